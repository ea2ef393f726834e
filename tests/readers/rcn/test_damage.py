"""A damaged file gives an InputError or sound rows, never another exception."""

import io
import math
import re
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks import register_files
from benchmarks.register_files import Deal, Lot, Plot
from wycena.errors import InputError
from wycena.readers.options import ReadOptions
from wycena.readers.rcn import is_register, read_register

DEALS = [
    Deal([Lot(area=1000, price=123_000)], 123_000, vat=23_000),
    Deal([Lot([Plot(800, "226101_1.0091.2")]), Lot([Plot(4900)], share="1/49")], 450_000, id="T2"),
    Deal([Lot(kind=4)], 7, id="T3"),
]
RIGHT = {(100_000, 1000), (450_000, 900)}
TEXTS = st.one_of(
    st.sampled_from(["", "0", "-1", "nan", "inf", "1e999", "1e-320", "9" * 400, "1/0", "0/0", "²"]),
    st.sampled_from(
        ["0." + "0" * 320 + "1", "9999-12-31T23:00:00Z", "1,234", "23%", "1/9" + "9" * 11]
    ),
    st.text("0123456789 .,/-+eE:T#ałZ", max_size=12),
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("damage")


@pytest.fixture(scope="module")
def originals(folder):
    contents = {
        layout: getattr(register_files, f"write_{layout}")(folder / layout, DEALS).read_bytes()
        for layout in ("gml", "wfs", "geopackage", "parquet")
    }
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr(zipfile.ZipInfo("a.gml"), contents["gml"], zipfile.ZIP_DEFLATED)
    return contents | {"zip": buffer.getvalue()}


def figures(folder, content):
    """The sales' prices and areas, or None if the file is refused."""
    path = folder / "damaged"
    path.write_bytes(content)
    try:
        if not is_register(path, content):
            return None
        batches = list(read_register(path, ReadOptions()))
    except InputError:
        return None
    found = {(row.price_pln, row.area_m2) for batch in batches for row in batch.rows.itertuples()}
    assert all(0 < value < math.inf for pair in found for value in pair)
    return found


@pytest.mark.parametrize("layout", ["gml", "wfs", "geopackage", "parquet", "zip"])
@settings(max_examples=20)
@given(kept=st.floats(0, 1))
def test_a_truncated_file_is_refused_or_right(folder, originals, layout, kept):
    content = originals[layout]
    assert figures(folder, content[: round(kept * len(content))]) in (None, RIGHT)


@pytest.mark.parametrize("layout", ["gml", "wfs", "geopackage", "parquet", "zip"])
@settings(max_examples=30)
@given(randomness=st.randoms(use_true_random=True))
def test_changed_bytes(folder, originals, layout, randomness):
    content = bytearray(originals[layout])
    for _ in range(randomness.randint(1, 3)):
        content[randomness.randrange(len(content))] = randomness.randrange(256)
    found = figures(folder, bytes(content))
    # Only an archive has a checksum; elsewhere a changed digit is just another figure.
    assert found in (None, RIGHT) or layout != "zip"


@pytest.mark.parametrize("layout", ["gml", "wfs"])
@settings(max_examples=100)
@given(data=st.data(), text=TEXTS)
def test_one_odd_value_spares_the_other_transactions(folder, originals, layout, data, text):
    content = originals[layout].decode()
    start, end = data.draw(
        st.sampled_from([m.span(1) for m in re.finditer(r">([^<\n]*)</", content)])
    )
    assert figures(folder, (content[:start] + text + content[end:]).encode()) & RIGHT


@given(data=st.data())
def test_a_lost_object_never_changes_a_price(folder, originals, data):
    content = originals["gml"]
    members = re.findall(rb"(?s)<gml:featureMember>.*?</gml:featureMember>", content)
    assert figures(folder, content.replace(data.draw(st.sampled_from(members)), b"")) <= RIGHT
