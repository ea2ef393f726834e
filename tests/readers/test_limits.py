import zipfile

import pytest

from wycena.errors import InputError
from wycena.readers import limits
from wycena.readers.limits import Limit, check_size, open_archive


def archive_of(path, size, members=1, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(path, "w", method) as archive:
        for number in range(members):
            archive.writestr(str(number), bytes(size))
    return path


def unzip(path, limit=limits.REGISTER):
    with open_archive(path, limit) as archive:
        return archive.read("0")


def test_a_city_fits_and_a_file_past_the_limit_is_refused_unread(tmp_path):
    path = tmp_path / "city.gml"
    with path.open("wb") as file:
        file.truncate(3 * 10**9)
        check_size(path, limits.REGISTER)
        file.truncate(21 * 10**9)
    with pytest.raises(InputError, match=r"has 21 GB, and the limit .* is 20 GB"):
        check_size(path, limits.REGISTER)


def test_unzipped_size(tmp_path):
    path = archive_of(tmp_path / "a.zip", 10**6, members=2)
    assert len(unzip(path, Limit("a test", 10**6, 2 * 10**6))) == 10**6
    with pytest.raises(InputError, match="unzips to 2 MB"):
        unzip(path, Limit("a test", 10**6, 10**6))


def test_ratio_and_number_of_files(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "_RATIO_APPLIES_FROM_BYTES", 10**6)
    monkeypatch.setattr(limits, "MOST_ARCHIVE_MEMBERS", 3)
    with pytest.raises(InputError, match="500 times its size"):
        unzip(archive_of(tmp_path / "a.zip", 5 * 10**6))
    with pytest.raises(InputError, match="holds 4 files"):
        unzip(archive_of(tmp_path / "b.zip", 1, members=4))


def test_padding_does_not_hide_the_ratio(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "_RATIO_APPLIES_FROM_BYTES", 10**6)
    path = archive_of(tmp_path / "a.zip", 5 * 10**6)
    with zipfile.ZipFile(path, "a", zipfile.ZIP_STORED) as archive:
        archive.writestr("padding", bytes(10**5))
    with pytest.raises(InputError, match="500 times its size"):
        unzip(path)


@pytest.mark.parametrize(
    ("offset", "value", "cause"),
    [(8, 1, "password"), (10, 9, "unknown way"), (10, 12, "damaged"), (25, 1, "damaged")],
    ids=["encrypted", "deflate64", "not bzip2", "larger than declared"],
)
def test_a_changed_directory_entry(tmp_path, offset, value, cause):
    content = bytearray(archive_of(tmp_path / "a.zip", 50_000).read_bytes())
    content[content.index(b"PK\x01\x02") + offset] = value
    (tmp_path / "a.zip").write_bytes(content)
    with pytest.raises(InputError, match=cause):
        unzip(tmp_path / "a.zip")
