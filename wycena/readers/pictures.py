"""Makes photographs and scans fit for a report: upright, of a sensible size, without metadata."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image, ImageCms, ImageOps, ImageSequence, UnidentifiedImageError

from schemas.enclosures import Photograph
from wycena.errors import InputError
from wycena.language import phrase

# 300 dpi across 15 cm.
LONGEST_SIDE_PX = 1800
MOST_PAGES = 50
# Below the size at which Pillow itself starts to warn.
MOST_PIXELS = 80_000_000

_FORMATS = ("JPEG", "PNG", "TIFF", "WEBP", "BMP")
_HEIC_BRANDS = (b"heic", b"heix", b"hevc", b"heim", b"heis", b"mif1", b"msf1")
_JPEG_QUALITY = 85
# Whatever its own size, a page is drawn ten inches long.
_PDF_PAGE_PPI = LONGEST_SIDE_PX / 10
_PDF_PAGE = """#set page(width: auto, height: auto, margin: 0pt, fill: white)
#let sheet(..size) = image("given.pdf", page: int(sys.inputs.page), ..size)
#context {
  let own = measure(sheet())
  if own.width > own.height { sheet(width: 10in) } else { sheet(height: 10in) }
}"""


def prepare_photograph(content: bytes, name: str) -> Photograph:
    """A new JPEG of the pixels alone, so that no position, time or camera goes with it."""
    with _refusing(content, name):
        return _as_jpeg(_opened(content))


def prepare_pages(content: bytes, name: str) -> list[Photograph]:
    """Each page of a PDF or a scan as a picture, which every format of a report can show."""
    if b"%PDF-" in content[:1024]:
        return _pdf_pages(content, name)
    with _refusing(content, name):
        scan = _opened(content)
        if scan.format != "TIFF":
            return [_as_jpeg(scan)]
        _limit_pages(getattr(scan, "n_frames", 1), name)
        return [_as_jpeg(_within_limit(page).copy()) for page in ImageSequence.Iterator(scan)]


def _limit_pages(count: int, name: str) -> None:
    if count > MOST_PAGES:
        cause = phrase("it has more than {most} pages", most=MOST_PAGES)
        raise InputError(name, cause, phrase("Attach only the pages that matter."))


def _pdf_pages(content: bytes, name: str) -> list[Photograph]:
    import typst

    pages: list[Photograph] = []
    with TemporaryDirectory() as folder:
        source = Path(folder, "page.typ")
        source.write_text(_PDF_PAGE)
        Path(folder, "given.pdf").write_bytes(content)
        compiler = typst.Compiler(source, root=Path(folder), ignore_system_fonts=True)
        while True:
            inputs = {"page": str(len(pages) + 1)}
            try:
                drawn = compiler.compile(format="png", ppi=_PDF_PAGE_PPI, sys_inputs=inputs)
            except typst.TypstError as error:
                # Typst tells the number of pages in no other way.
                if pages and "does not exist" in str(error):
                    return pages
                cause = phrase("the PDF is damaged, or has a password")
                remedy = phrase("Print it to a new PDF, and give that.")
                raise InputError(name, cause, remedy) from None
            _limit_pages(len(pages) + 1, name)
            assert isinstance(drawn, bytes)
            pages.append(_as_jpeg(_opened(drawn)))


@contextmanager
def _refusing(content: bytes, name: str) -> Iterator[None]:
    if content[4:8] == b"ftyp" and content[8:12] in _HEIC_BRANDS:
        raise InputError(
            name,
            phrase("it is a HEIC photograph, which cannot be read"),
            phrase("Save it as JPEG: in Windows, open it in Photos and choose Save as."),
        )
    try:
        yield
    except Image.DecompressionBombError:
        cause = phrase("it has more than {most} million pixels", most=MOST_PIXELS // 10**6)
        raise InputError(name, cause, phrase("Save a smaller copy, and give that.")) from None
    except UnidentifiedImageError:
        cause = phrase("it is damaged, or is not a JPEG, PNG, TIFF, WebP or BMP picture")
        remedy = phrase("Save it again as JPEG, or an attachment as PDF.")
        raise InputError(name, cause, remedy) from None
    except (OSError, ValueError, SyntaxError, EOFError, TypeError):
        cause = phrase("the picture is damaged or incomplete")
        raise InputError(name, cause, phrase("Copy it again from the camera.")) from None


def _opened(content: bytes) -> Image.Image:
    return _within_limit(Image.open(BytesIO(content), formats=_FORMATS))


def _within_limit(image: Image.Image) -> Image.Image:
    if image.width * image.height > MOST_PIXELS:
        raise Image.DecompressionBombError
    return image


def _as_jpeg(given: Image.Image) -> Photograph:
    image = _decoded(given)
    image.info.clear()
    buffer = BytesIO()
    image.save(buffer, "JPEG", quality=_JPEG_QUALITY)
    return Photograph(buffer.getvalue(), *image.size)


def _decoded(image: Image.Image) -> Image.Image:
    profile = image.info.get("icc_profile")
    # A JPEG is then decoded at a fraction of its size.
    image.draft(None, (LONGEST_SIDE_PX, LONGEST_SIDE_PX))
    ImageOps.exif_transpose(image, in_place=True)
    if image.mode.startswith("I;16"):
        # A plain conversion would clip all but the darkest greys to white.
        image = image.convert("I").point(lambda grey: grey / 257)
    mode = "RGBA" if image.has_transparency_data else "RGB"
    if image.mode != mode:
        image = image.convert(mode)
    image.thumbnail((LONGEST_SIDE_PX, LONGEST_SIDE_PX), Image.Resampling.LANCZOS)
    if mode == "RGBA":
        paper = Image.new("RGBA", image.size, "white")
        image = Image.alpha_composite(paper, image).convert("RGB")
    if profile:
        # A phone's wide-gamut colours would fade once the profile is gone.
        with suppress(ImageCms.PyCMSError):
            standard = ImageCms.createProfile("sRGB")
            ImageCms.profileToProfile(image, BytesIO(profile), standard, inPlace=True)
    return image
