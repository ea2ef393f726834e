"""A workbook in which numbers are numbers, and text is never a formula or a link."""

from collections.abc import Callable, Sequence
from datetime import date
from io import BytesIO
from math import ceil
from typing import Any

import xlsxwriter
from xlsxwriter.utility import quote_sheetname, xl_range

from wycena.reports.charts.kinds import Chart
from wycena.reports.document import (
    Block,
    Bullets,
    Callout,
    Cell,
    Document,
    Facts,
    Figure,
    Formula,
    Gap,
    Heading,
    KeyFigures,
    Listing,
    Live,
    Paragraph,
    Picture,
    Row,
    Signature,
    Table,
    printed,
)
from wycena.reports.wording import Wording, printable

_NAVY, _PALE, _AMBER, _CREAM, _MUTED = "#17375E", "#EEF3F8", "#955400", "#FDF5E4", "#566372"
_RULED = {"bottom": 1, "bottom_color": "#D9DFE6"}
_LOOKS: dict[str, dict[str, Any]] = {
    "plain": {},
    "title": {"bold": True, "font_size": 16, "font_color": _NAVY},
    "section": {"bold": True, "font_size": 13, "font_color": _NAVY, "bottom": 1},
    "heading": {"bold": True, "font_color": _NAVY},
    "note": {"font_color": _MUTED},
    "warning": {"font_color": _AMBER, "bg_color": _CREAM},
    "statement": {"bg_color": _PALE},
    "header": {"bold": True, "font_color": "white", "bg_color": _NAVY},
    "cell": _RULED,
    # The text of a last column runs on over the empty cells to its right.
    "unwrapped": {"text_wrap": False, **_RULED},
    "strong": {"bold": True, "bg_color": _PALE, **_RULED},
}
# Widths are in characters. Running text spans the first column and those after it.
_FIRST_WIDTH, _WIDTH, _TEXT_COLUMNS = 40, 16, 7
_LINE_POINTS, _HIGHEST_ROW_POINTS = 14.5, 409
_LONGEST_TEXT, _LONGEST_UNWRAPPED = 32767, 120
_CHART_DPI, _ROW_PIXELS = 120, 20


def render(document: Document, add_sheets: Callable[[Any], None] | None = None) -> bytes:
    """`add_sheets` may add sheets of its own, which come straight after the summary."""
    buffer = BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(buffer, options) as workbook:
        workbook.set_properties({"title": printable(document.title)})
        writer = _Writer(workbook, document)
        writer.start_sheet(writer.say("Summary"))
        writer.line(document.title, "title")
        for text in (document.kind, document.subtitle, document.reference, document.workbook_note):
            writer.line(text, "note")
        writer.row += 1
        for block in document.opening:
            writer.block(block)
        if add_sheets:
            add_sheets(workbook)
        for section in document.sections:
            if section.sheet:
                writer.start_sheet(section.sheet)
            writer.line(f"{section.number}. {section.title}".removeprefix(". "), "section")
            for block in section.blocks:
                writer.block(block)
            writer.row += 1
        for listing in document.listings:
            writer.listing(listing)
        writer.link_formulas()
    return buffer.getvalue()


class _Writer:
    def __init__(self, workbook: Any, document: Document) -> None:
        self.workbook = workbook
        self.say = Wording(document.language)
        self.sheet: Any = None
        self.row = 0
        self.formats: dict[tuple[str, str, bool], Any] = {}
        self.homes: dict[Figure, tuple[Any, int, int]] = {}
        self.formulas: list[tuple[Figure, Live, Any, int, int, Any]] = []

    def start_sheet(self, name: str) -> None:
        while self.workbook.get_worksheet_by_name(name):
            name += "+"
        self.sheet, self.row = self.workbook.add_worksheet(name), 0
        self.sheet.set_column(0, 0, _FIRST_WIDTH)
        self.sheet.set_column(1, 60, _WIDTH)
        self.sheet.hide_gridlines(2)
        self.sheet.set_paper(9)
        self.sheet.set_landscape()
        self.sheet.fit_to_pages(1, 0)
        self.sheet.set_footer("&C&P / &N")

    def format(self, look: str, number_format: str = "General", right: bool = False) -> Any:
        key = (look, number_format, right)
        if key not in self.formats:
            common = {"num_format": number_format, "text_wrap": True, "valign": "top"}
            aligned = {"align": "right"} if right else {"align": "left", "indent": 1}
            self.formats[key] = self.workbook.add_format(common | aligned | _LOOKS[look])
        return self.formats[key]

    def cell(self, column: int, cell: Cell, look: str, right: bool = False) -> None:
        at = (self.row, column)
        if isinstance(cell, Figure):
            unit = "%" if cell.unit == "%" else f' "{cell.unit}"' if cell.unit else ""
            cell_format = self.format(look, _digits(cell.decimals) + unit, right)
            self.sheet.write_number(*at, cell.value, cell_format)
            if cell in self.homes:
                self.formulas.append((cell, Live("{0}", [cell]), self.sheet, *at, cell_format))
            else:
                self.homes[cell] = (self.sheet, *at)
                if cell.live:
                    self.formulas.append((cell, cell.live, self.sheet, *at, cell_format))
        elif isinstance(cell, date):
            pattern = self.say("yyyy-mm-dd")
            self.sheet.write_datetime(*at, cell, self.format(look, pattern, right))
        elif isinstance(cell, int):
            self.sheet.write_number(*at, cell, self.format(look, "0", right))
        else:
            text = printable(printed(cell, self.say.language))[:_LONGEST_TEXT]
            self.sheet.write_string(*at, text, self.format(look, "@", right))

    def spread(self, column: int, text: str, look: str) -> int:
        """Write text from a column to the end of the line; return the lines that it needs."""
        self.sheet.merge_range(self.row, column, self.row, _TEXT_COLUMNS - 1, "", self.format(look))
        self.cell(column, text, look)
        width = (_TEXT_COLUMNS - max(column, 1)) * _WIDTH + (0 if column else _FIRST_WIDTH)
        return _lines(text, width * 11 / _LOOKS[look].get("font_size", 11))

    def end_row(self, lines: float) -> None:
        if lines > 1:
            self.sheet.set_row(self.row, min(lines * _LINE_POINTS + 2, _HIGHEST_ROW_POINTS))
        self.row += 1

    def line(self, text: str, look: str = "plain") -> None:
        if text:
            self.end_row(self.spread(0, text, look) * _LOOKS[look].get("font_size", 11) / 11)

    def labelled(self, label: str, value: Cell | Gap, look: str, remark: str = "") -> None:
        self.cell(0, label, look)
        if isinstance(value, Gap):
            lines = self.spread(1, self.gap(value), "warning")
        elif isinstance(value, str) and not remark:
            lines = self.spread(1, value, look)
        else:
            self.cell(1, value, look)
            lines = self.spread(2, remark, look)
            if isinstance(value, str):
                lines = max(lines, _lines(value, _WIDTH))
        self.end_row(max(lines, _lines(label, _FIRST_WIDTH)))

    def gap(self, gap: Gap) -> str:
        return self.say("[To be completed: {text}]", text=gap.text)

    def block(self, block: Block) -> None:
        match block:
            case Heading():
                self.row += 1
                self.line(block.text, "section")
            case Paragraph():
                self.line(block.text, "note" if block.small else "plain")
            case Gap():
                self.line(self.gap(block), "warning")
            case Bullets():
                for item in block.items:
                    self.line(f"• {item}")
            case Callout():
                self.line(block.title, "heading")
                for item in block.items:
                    self.line(item, "warning" if block.warning else "statement")
            case Signature():
                self.line(block.statement)
                for caption in block.captions:
                    self.labelled(caption, "", "cell")
            case KeyFigures():
                for key in block.items:
                    self.labelled(
                        key.label, key.value, "strong" if block.lead else "cell", key.note
                    )
            case Facts():
                for label, value in block.rows:
                    self.labelled(label, value, "cell")
            case Formula():
                sides = " = ".join(side for side in (block.symbols, block.substituted) if side)
                self.labelled(block.label, block.result, "cell", sides)
            case Table():
                self.table(block)
            case Chart():
                self.chart(block)
            case Picture():
                self.line(self.say("{caption} (shown in the report)", caption=block.caption))
        self.row += isinstance(block, Table | Facts | Callout | KeyFigures | Chart)

    def table(self, table: Table) -> None:
        self.line(table.title, "heading")
        right = table.figure_columns()
        self.table_row(table.headers, "header", right)
        for index, row in enumerate(table.rows):
            self.table_row(row, "strong" if index in table.marked else "cell", right)
        for row in table.totals:
            self.table_row(row, "strong", right)
        self.line(table.note, "note")

    def table_row(self, row: Row, look: str, right: list[bool]) -> None:
        lines = 1
        for column, cell in enumerate(row):
            is_last_text = (
                0 < column == len(row) - 1 and isinstance(cell, str) and not right[column]
            )
            if is_last_text and look == "cell" and len(str(cell)) < _LONGEST_UNWRAPPED:
                self.cell(column, cell, "unwrapped")
                continue
            self.cell(column, cell, look, right[column])
            if isinstance(cell, str):
                lines = max(lines, _lines(cell, _WIDTH if column else _FIRST_WIDTH))
        self.end_row(lines)

    def listing(self, listing: Listing) -> None:
        self.start_sheet(listing.sheet)
        sheet, headers = self.sheet, [header for header, _ in listing.columns]
        for column, (_, decimals) in enumerate(listing.columns):
            look = self.workbook.add_format({"num_format": _digits(decimals)})
            sheet.set_column(column, column, _WIDTH, look)
        self.table_row(headers, "header", [False] * len(headers))
        days = self.workbook.add_format({"num_format": self.say("yyyy-mm-dd")})
        for row in listing.rows():
            for column, cell in enumerate(row):
                if isinstance(cell, str):
                    sheet.write_string(self.row, column, printable(cell)[:_LONGEST_TEXT])
                elif isinstance(cell, date):
                    sheet.write_datetime(self.row, column, cell, days)
                elif cell is not None:
                    sheet.write_number(self.row, column, cell)
            self.row += 1
        sheet.hide_gridlines(0)
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, self.row - 1, len(headers) - 1)

    def chart(self, chart: Chart) -> None:
        from wycena.reports.charts.draw import as_png

        self.line(chart.title, "heading")
        picture = as_png(chart, _CHART_DPI)
        scale = _CHART_DPI / 96
        options = {"x_scale": scale, "y_scale": scale, "description": printable(chart.title)}
        self.sheet.insert_image(
            self.row, 0, "chart.png", {"image_data": BytesIO(picture), **options}
        )
        height_pixels = int.from_bytes(picture[20:24])
        self.row += ceil(height_pixels / _ROW_PIXELS)
        self.line(chart.note, "note")

    def link_formulas(self) -> None:
        """Turn figures into formulas, now that every figure's cell is known."""
        for figure, live, sheet, row, column, cell_format in self.formulas:
            ranges = [self.cells_of(argument, sheet) for argument in live.arguments]
            formula = "=" + live.pattern.format(*ranges)
            sheet.write_formula(row, column, formula, cell_format, figure.value)

    def cells_of(self, figures: Figure | Sequence[Figure], seen_from: Any) -> str:
        """A figure that has no cell is a zero, whose column was left out."""
        listed = [figures] if isinstance(figures, Figure) else figures
        homes = [self.homes[figure] for figure in listed if figure in self.homes]
        if not homes:
            return "0"
        (sheet, top, left), (_, bottom, right) = homes[0], homes[-1]
        assert (bottom - top + 1) * (right - left + 1) == len(homes), "the cells are not adjacent"
        prefix = "" if sheet is seen_from else quote_sheetname(sheet.name) + "!"
        return f"{prefix}{xl_range(top, left, bottom, right)}"


def _digits(decimals: int) -> str:
    return "#,##0" + ("." + "0" * decimals if decimals else "")


def _lines(text: str, width: float) -> int:
    return sum(max(1, ceil(len(part) / (width - 2))) for part in text.split("\n"))
