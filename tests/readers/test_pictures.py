"""Photographs as cameras, phones and scanners write them. All are synthetic."""

from io import BytesIO

import pytest
import typst
from hypothesis import given
from hypothesis import strategies as st
from PIL import ExifTags, Image, ImageCms
from pypdf import PdfWriter

from schemas.report import ValuationReportSpec
from wycena.errors import InputError
from wycena.readers import enclosures, pictures
from wycena.readers.pictures import prepare_pages, prepare_photograph


def saved(image, file_format="JPEG", **options):
    buffer = BytesIO()
    image.save(buffer, file_format, **options)
    return buffer.getvalue()


def read_photograph(path):
    return enclosures.read_enclosures(path.parent, ValuationReportSpec(photographs=[path.name]))


def prepared(content):
    photograph = prepare_photograph(content, "a.jpg")
    image = Image.open(BytesIO(photograph.jpeg))
    assert image.size == (photograph.width_px, photograph.height_px)
    return image


@pytest.mark.parametrize("file_format", ["JPEG", "PNG", "TIFF", "WEBP"])
@pytest.mark.parametrize(
    ("orientation", "size", "corner"),
    # Where the EXIF standard puts the stored top left corner.
    [
        (1, (80, 40), (5, 5)),
        (3, (80, 40), (75, 35)),
        (6, (40, 80), (35, 5)),
        (8, (40, 80), (5, 75)),
    ],
)
def test_a_rotated_photograph_is_set_upright(file_format, orientation, size, corner):
    image, exif = Image.new("RGB", (80, 40), "white"), Image.Exif()
    image.paste("black", (0, 0, 16, 16))
    exif[ExifTags.Base.Orientation] = orientation
    upright = prepared(saved(image, file_format, exif=exif))
    assert upright.size == size
    assert max(upright.getpixel(corner)) < 30


def test_no_metadata_is_kept():
    exif = Image.Exif()
    exif[ExifTags.Base.Artist] = "secret"
    exif[ExifTags.IFD.GPSInfo] = {ExifTags.GPS.GPSLatitude: (52.0, 10.0, 0.0)}
    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    extras = {"exif": exif, "comment": "secret", "xmp": b"secret", "icc_profile": profile}
    content = saved(Image.new("RGB", (20, 20)), **extras)
    assert content.count(b"secret") == 3
    assert b"secret" not in prepare_photograph(content, "a.jpg").jpeg
    assert all(key.startswith("jfif") for key in prepared(content).info)


def test_a_large_photograph_is_scaled_down_and_a_small_one_is_not():
    assert prepared(saved(Image.new("L", (6000, 4000)))).size == (1800, 1200)
    assert prepared(saved(Image.new("L", (60, 40)))).size == (60, 40)


@pytest.mark.parametrize(
    ("mode", "colour", "file_format", "shown"),
    [
        ("RGBA", (0, 0, 0, 0), "PNG", (255, 255, 255)),
        ("I;16", 128 * 257, "PNG", (128, 128, 128)),
        ("CMYK", (255, 0, 0, 0), "JPEG", (0, 255, 255)),
        ("1", 1, "TIFF", (255, 255, 255)),
    ],
)
def test_colours_survive(mode, colour, file_format, shown):
    image = prepared(saved(Image.new(mode, (16, 16), colour), file_format))
    assert image.getpixel((8, 8)) == pytest.approx(shown, abs=3)


@pytest.mark.filterwarnings("ignore::PIL.Image.DecompressionBombWarning")
@pytest.mark.parametrize("side", [9000, 20000])
def test_too_many_pixels_are_refused_before_they_are_decoded(side):
    content = bytearray(saved(Image.new("L", (8, 8))))
    at = content.index(b"\xff\xc0") + 5
    content[at : at + 4] = side.to_bytes(2) * 2
    with pytest.raises(InputError, match="more than 80 million pixels"):
        prepare_photograph(bytes(content), "a.jpg")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "not a JPEG"),
        (b"%PDF-1.7", "not a JPEG"),
        (b"\0\0\0\x18ftypheic\0\0\0\0mif1heic", "HEIC.*Save it as JPEG"),
        (saved(Image.linear_gradient("L"))[:-400], "damaged or incomplete"),
    ],
    ids=["empty", "pdf", "heic", "cut"],
)
def test_what_cannot_be_shown_is_refused_by_name(tmp_path, content, cause):
    (tmp_path / "front.jpg").write_bytes(content)
    with pytest.raises(InputError, match=rf"front\.jpg: .*{cause}"):
        read_photograph(tmp_path / "front.jpg")


def test_a_missing_or_oversized_file_is_refused(tmp_path, monkeypatch):
    with pytest.raises(InputError, match="cannot be read"):
        read_photograph(tmp_path / "a.jpg")
    monkeypatch.setattr(enclosures, "MOST_BYTES", 10)
    (tmp_path / "a.jpg").write_bytes(saved(Image.new("L", (8, 8))))
    with pytest.raises(InputError, match="larger than"):
        read_photograph(tmp_path / "a.jpg")


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("file_format", ["JPEG", "PNG", "TIFF", "WEBP", "BMP"])
@given(at=st.integers(0, 200), byte=st.integers(0, 255))
def test_a_changed_byte_gives_a_photograph_or_a_clear_refusal(file_format, at, byte):
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = 6
    content = bytearray(saved(Image.linear_gradient("L").resize((16, 16)), file_format, exif=exif))
    content[at % len(content)] = byte
    try:
        assert prepared(bytes(content)).mode == "RGB"
    except InputError as error:
        assert error.where == "a.jpg"


TWO_PAGES = b"#page(fill: red)[] #page(fill: blue, width: 841mm, height: 594mm)[]"


def test_each_page_of_a_pdf_or_a_scan_is_kept():
    red, blue = Image.new("RGB", (20, 30), "red"), Image.new("RGB", (30, 20), "blue")
    scan = saved(red, "TIFF", save_all=True, append_images=[blue])
    for content in (typst.compile(TWO_PAGES), scan):
        first, second = (Image.open(BytesIO(page.jpeg)) for page in prepare_pages(content, "a"))
        assert first.width < first.height and first.getpixel((9, 9))[0] > 200
        assert second.height < second.width <= 1800 and second.getpixel((9, 9))[2] > 200


def test_a_pdf_that_is_damaged_locked_or_too_long_is_refused(monkeypatch):
    whole, locked = typst.compile(TWO_PAGES), BytesIO()
    writer = PdfWriter(clone_from=BytesIO(whole))
    writer.encrypt("secret")
    writer.write(locked)
    for content in (whole[:200], locked.getvalue()):
        with pytest.raises(InputError, match="damaged, or has a password"):
            prepare_pages(content, "a.pdf")
    monkeypatch.setattr(pictures, "MOST_PAGES", 1)
    with pytest.raises(InputError, match="more than 1 pages"):
        prepare_pages(whole, "a.pdf")
