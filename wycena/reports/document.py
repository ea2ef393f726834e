"""What a report is made of. Content is described once in these terms and rendered four ways."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from schemas.enclosures import Photograph
from wycena.language import Language, day, number, percent
from wycena.reports.charts.kinds import Chart

NO_FIGURE = "–"


@dataclass(frozen=True, eq=False, slots=True)
class Figure:
    """A number with its format. A workbook keeps the number; the other formats print it."""

    value: float
    decimals: int = 0
    # With "%" the value is a fraction.
    unit: str = ""
    live: "Live | None" = None

    def computed_as(self, pattern: str, *arguments: "Figure | Sequence[Figure]") -> "Figure":
        """The same figure, which a workbook works out from other figures of the document."""
        return replace(self, live=Live(pattern, arguments))

    def repeated(self, sign: int = 1) -> "Figure":
        """A copy for another table, which a workbook links to this one."""
        return replace(self, value=sign * self.value).computed_as(
            "{0}" if sign > 0 else "-{0}", self
        )


@dataclass(frozen=True)
class Live:
    """A spreadsheet formula. `{0}` is a figure's cell, or the range of several adjacent ones."""

    pattern: str
    arguments: Sequence[Figure | Sequence[Figure]]


# An int is a label, such as a year or a row's number, and takes no thousands separator.
Cell = str | int | date | Figure | None
Row = Sequence[Cell]


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    text: str
    small: bool = False


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]


@dataclass(frozen=True)
class KeyFigure:
    label: str
    value: Cell
    note: str = ""


@dataclass(frozen=True)
class KeyFigures:
    """The answer in large type, or with `lead` false the figures that go with it."""

    items: Sequence[KeyFigure]
    lead: bool = False


@dataclass(frozen=True)
class Gap:
    """Something that the appraiser has yet to supply."""

    text: str


@dataclass(frozen=True)
class Facts:
    rows: Sequence[tuple[str, Cell | Gap]]


@dataclass(frozen=True)
class Formula:
    """One step: its name, the rule in symbols, the rule with figures substituted, the result."""

    label: str
    symbols: str
    substituted: str
    result: Figure


@dataclass(frozen=True)
class Table:
    title: str
    headers: Sequence[str]
    rows: Sequence[Row]
    totals: Sequence[Row] = ()
    note: str = ""
    # Indexes of rows that stand out, such as the method chosen.
    marked: frozenset[int] = frozenset()

    def figure_columns(self) -> list[bool]:
        """For each column, whether it holds figures and so aligns right."""
        rows = [*self.rows, *self.totals]
        return [
            any(isinstance(row[index], Figure) for row in rows)
            for index in range(len(self.headers))
        ]

    def without_empty_columns(self) -> "Table":
        """Without the columns that hold nothing but zeros and blanks."""
        return self.without_columns(
            *(
                index
                for index in range(1, len(self.headers))
                if not any(_says_something(row[index]) for row in self.rows)
            )
        )

    def without_columns(self, *dropped: int) -> "Table":
        kept = [index for index in range(len(self.headers)) if index not in dropped]
        return replace(
            self,
            headers=[self.headers[index] for index in kept],
            rows=[[row[index] for index in kept] for row in self.rows],
            totals=[[row[index] for index in kept] for row in self.totals],
        )


def _says_something(cell: Cell) -> bool:
    return abs(cell.value) > 1e-7 if isinstance(cell, Figure) else cell not in (None, "")


@dataclass(frozen=True)
class Callout:
    """Boxed text: warnings, or with `warning` false a statement that must not be missed."""

    title: str
    items: Sequence[str]
    warning: bool = True


@dataclass(frozen=True)
class Signature:
    """Lines to sign on, each with its caption."""

    captions: Sequence[str]
    # Says what is signed. Whatever comes before, no page break parts it from the lines.
    statement: str = ""


@dataclass(frozen=True)
class Picture:
    photograph: Photograph
    caption: str
    # A page of a document: it fills the page, and has no number.
    is_page: bool = False


@dataclass(frozen=True)
class PageBreak:
    """What follows starts a page. It never makes an empty one."""


@dataclass(frozen=True)
class Technical:
    """Blocks for the technical annex. A valuation report moves them there, under this title."""

    title: str
    blocks: Sequence["Block"]


Block = (
    Heading
    | Paragraph
    | Bullets
    | KeyFigures
    | Gap
    | Facts
    | Formula
    | Table
    | Chart
    | Callout
    | Signature
    | Picture
    | PageBreak
    | Technical
)


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]
    number: str = ""
    # In a workbook a section with a sheet name starts that sheet; one without follows on.
    sheet: str = ""
    new_page: bool = False


@dataclass(frozen=True)
class Listing:
    """A list too long to print. Only a workbook has it, as a sheet of plain values."""

    sheet: str
    # Each column's header, and the decimals of its numbers.
    columns: Sequence[tuple[str, int]]
    rows: Callable[[], Iterable[Sequence[str | float | date | None]]]


@dataclass(frozen=True)
class Document:
    language: Language
    kind: str
    title: str
    subtitle: str
    # Names the stored run, at the foot of every page.
    reference: str
    opening: Sequence[Block]
    sections: Sequence[Section]
    # Marks every page as a draft, unless the document is final.
    stamp: str = ""
    # Says which of a workbook's cells follow a change.
    workbook_note: str = ""
    final: bool = False
    listings: Sequence[Listing] = ()

    def blocks(self) -> Iterator[Block]:
        yield from self.opening
        for section in self.sections:
            yield from section.blocks


def printed(cell: Cell, language: Language) -> str:
    if cell is None:
        return NO_FIGURE
    if isinstance(cell, date):
        return day(cell, language)
    if not isinstance(cell, Figure):
        return str(cell)
    if cell.unit == "%":
        return percent(cell.value, language, cell.decimals)
    digits = number(cell.value, language, cell.decimals)
    return f"{digits}\u00a0{cell.unit}" if cell.unit else digits


def figure(value: float | None, decimals: int = 0, unit: str = "") -> Figure | None:
    """A figure, or nothing where it is undefined."""
    return None if value is None else Figure(value, decimals, unit)


def pln(value: float, decimals: int = 0) -> Figure:
    return Figure(value, decimals, "zł")


def pct(fraction: float, decimals: int = 2) -> Figure:
    return Figure(fraction, decimals, "%")


def total(figures: Sequence[Figure]) -> Figure:
    """The sum of adjacent figures, in their format."""
    summed = replace(figures[0], value=sum(item.value for item in figures))
    return summed.computed_as("SUM({0})", figures)


def as_given(value: float, unit: str = "", most_decimals: int = 6) -> Figure:
    """An input with the decimals that it has, and no more. Złoty have none or at least two."""
    shown = value * 100 if unit == "%" else value
    decimals = len(f"{shown:.{most_decimals}f}".rstrip("0").partition(".")[2])
    return Figure(value, 2 if decimals == 1 and unit.startswith("zł") else decimals, unit)
