"""The files that a report shows or is set in. A run keeps them, as it keeps its evidence."""

from dataclasses import dataclass, field
from typing import Literal

from schemas.base import Result

EnclosureKind = Literal["template", "photograph", "attachment"]


@dataclass(frozen=True)
class Photograph:
    """Upright and without metadata, as `readers.pictures` makes it."""

    jpeg: bytes = field(repr=False)
    width_px: int
    height_px: int


class Piece(Result):
    """What is stored, by its hash: a page as a JPEG of this size, or a template."""

    sha256: str
    width_px: int = 0
    height_px: int = 0


class Enclosure(Result):
    """`sha256` is that of the file as it was given."""

    kind: EnclosureKind
    file_name: str
    sha256: str
    caption: str | None = None
    pieces: tuple[Piece, ...]
