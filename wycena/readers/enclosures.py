"""Reads the template, photographs and attachments that an engagement's `report` block names."""

from dataclasses import dataclass, field
from hashlib import sha256
from pathlib import Path

from schemas.enclosures import Enclosure, EnclosureKind, Piece
from schemas.report import EnclosedFile, ValuationReportSpec
from wycena.errors import InputError, system_reason
from wycena.language import phrase

MOST_BYTES = 100_000_000


@dataclass(frozen=True)
class Enclosed:
    enclosures: list[Enclosure] = field(default_factory=list)
    # Each piece's content, by its hash.
    pieces: dict[str, bytes] = field(default_factory=dict, repr=False)

    def keep(self, content: bytes, width_px: int = 0, height_px: int = 0) -> Piece:
        digest = sha256(content).hexdigest()
        self.pieces[digest] = content
        return Piece(sha256=digest, width_px=width_px, height_px=height_px)


def named_files(
    folder: Path, report: ValuationReportSpec
) -> list[tuple[EnclosureKind, Path, str | None]]:
    """Each file's kind, place and caption."""
    entries: dict[EnclosureKind, tuple[EnclosedFile, ...]] = {
        "template": (EnclosedFile(path=report.template),) if report.template else (),
        "photograph": report.photographs,
        "attachment": report.attachments,
    }
    return [
        (kind, folder / Path(entry.path.replace("\\", "/")).expanduser(), entry.caption)
        for kind, listed in entries.items()
        for entry in listed
    ]


def read_enclosures(folder: Path, report: ValuationReportSpec) -> Enclosed:
    enclosed = Enclosed()
    for kind, path, caption in named_files(folder, report):
        if kind == "template":
            content = read_template(path)
            pieces = [enclosed.keep(content)]
        else:
            from wycena.readers.pictures import prepare_pages, prepare_photograph

            content = _content(path)
            pages = (
                prepare_pages(content, str(path))
                if kind == "attachment"
                else [prepare_photograph(content, str(path))]
            )
            pieces = [enclosed.keep(page.jpeg, page.width_px, page.height_px) for page in pages]
        enclosed.enclosures.append(
            Enclosure(
                kind=kind,
                file_name=path.name,
                sha256=sha256(content).hexdigest(),
                caption=caption,
                pieces=tuple(pieces),
            )
        )
    return enclosed


def read_template(path: Path) -> bytes:
    """A firm's .docx or .dotx, once it is known to serve."""
    from wycena.readers.word_templates import from_template

    content = _content(path)
    from_template(content, str(path))
    return content


def _content(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(MOST_BYTES + 1)
    except OSError as error:
        cause = phrase("it cannot be read: {cause}", cause=system_reason(error))
        raise InputError(str(path), cause, phrase("Check the file's path.")) from None
    if len(content) > MOST_BYTES:
        cause = phrase("the file is larger than {most} MB", most=MOST_BYTES // 10**6)
        raise InputError(str(path), cause, phrase("Save a smaller copy, and give that."))
    return content
