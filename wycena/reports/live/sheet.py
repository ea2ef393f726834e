"""A sheet that is written from the top down, with inputs and fixed figures marked."""

import re
import textwrap
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
from xlsxwriter.utility import quote_sheetname

from wycena.reports.live.terms import Term, call, reference
from wycena.reports.wording import Wording, printable

MONEY, PRICE, RATE, FACTOR, PLAIN = "#,##0", "#,##0.00", "0.00%", "0.000000", "General"
# A decimal calendar year.
YEAR = "0.0000"
_HEADER = {"bold": True, "font_color": "white", "bg_color": "#17375E", "text_wrap": True}
_LOOKS: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 13, "font_color": "#17375E"},
    "corner": _HEADER,
    "header": _HEADER | {"align": "right"},
    "note": {"font_color": "#566372", "align": "left", "indent": 1},
    "label": {"text_wrap": True},
    "text": {"align": "right"},
    "input": {
        "font_color": "#0000FF",
        "bg_color": "#FFF7D6",
        "border": 1,
        "border_color": "#D9DFE6",
    },
    "fixed": {"italic": True, "bg_color": "#E7E9EC"},
    "formula": {},
    "result": {"bold": True, "bg_color": "#DDE8F5"},
}
_LABEL_WIDTH, _FIGURE_WIDTH, _LINE_HEIGHT_PT = 50, 17, 15
# Letters to a line in the cells that wrap; a header is bold.
_WRAPS_AT = {"label": _LABEL_WIDTH, "header": _FIGURE_WIDTH - 3}
_SAFE_NAME = re.compile(r"[a-z_]{4,}[a-z0-9_.]*")


@dataclass(frozen=True)
class Input:
    """A cell that the reader may change. `name` is what Excel's name box calls it."""

    value: float | date | None
    name: str = ""


@dataclass(frozen=True)
class Fixed:
    """A figure from the stored run that no formula can give."""

    value: float | date


Content = Input | Fixed | Term | str | None


class Sheet:
    def __init__(self, workbook: Any, name: str, say: Wording) -> None:
        self.workbook, self.name, self.say = workbook, name, say
        self.row = 0
        self._subject = ""
        self._formats: dict[tuple[str, str], Any] = {}
        self._lines: dict[int, int] = {}
        self._sheet = workbook.add_worksheet(name)
        self._sheet.set_column(0, 0, _LABEL_WIDTH)
        self._sheet.set_column(1, 200, _FIGURE_WIDTH)
        self._sheet.set_tab_color("#E0A800")
        self._sheet.set_paper(9)
        self._sheet.set_landscape()
        self._sheet.fit_to_pages(1, 0)

    @contextmanager
    def about(self, subject: str) -> Iterator[None]:
        """The labels of the lines written meanwhile begin with the subject."""
        self._subject = subject
        yield
        self._subject = ""

    def title(self, text: str) -> None:
        self.row += self.row > 0
        self.note(text, "title")

    def note(self, text: str, look: str = "note") -> None:
        self.text(self.row, 0, text, look)
        self.row += 1

    def text(self, row: int, column: int, text: str, look: str = "label") -> None:
        self._sheet.write_string(row, column, printable(text), self._format(look, PLAIN))
        # LibreOffice does not grow a row to fit wrapped text.
        lines = len(textwrap.wrap(text, _WRAPS_AT[look])) if look in _WRAPS_AT else 1
        if lines > self._lines.get(row, 1):
            self._lines[row] = lines
            self._sheet.set_row(row, lines * _LINE_HEIGHT_PT)

    def line(
        self, label: str, content: Input | Fixed | Term, style: str, note: str = "", name: str = ""
    ) -> Term:
        """One labelled figure. A named one is a result."""
        if self._subject:
            label = f"{self._subject}: {label[:1].lower()}{label[1:]}"
        self.text(self.row, 0, label)
        cell = self.put(self.row, 1, content, style, name)
        if note:
            self.text(self.row, 2, note, "note")
        self.row += 1
        return cell

    def overridable(
        self, label: str, computed: Term, override: float | None, style: str, name: str
    ) -> Term:
        """A computed figure, a cell for the appraiser's own, and the one in use."""
        say = self.say
        computed = self.line(say("{x}, computed", x=label), computed, style)
        own = self.line(
            say("{x}, your own", x=label),
            Input(override, f"overrides.{name}"),
            style,
            say("Leave empty to use the computed one."),
        )
        return self.line(label, call("IF", call("ISNUMBER", own), own, computed), style, name=name)

    def table(self, header: str, labels: Sequence[str]) -> "Table":
        """Rows with these labels. Columns are added one by one."""
        self.text(self.row, 0, header, "corner")
        for row, label in enumerate(labels, start=self.row + 1):
            self.text(row, 0, label)
        table = Table(self, self.row)
        self.row += len(labels) + 1
        return table

    def put(
        self, row: int, column: int, content: Input | Fixed | Term, style: str, name: str = ""
    ) -> Term:
        value = content.value
        if isinstance(value, date):
            style = self.say("yyyy-mm-dd")
        elif value is not None:
            value = np.float64(value)
        if isinstance(content, Term):
            formula = content.text.replace(f"{quote_sheetname(self.name)}!", "")
            look = self._format("result" if name else "formula", style)
            self._sheet.write_formula(row, column, f"={formula}", look, value)
        else:
            look = self._format("input" if isinstance(content, Input) else "fixed", style)
            self._sheet.write(row, column, value, look)
            name = content.name if isinstance(content, Input) else name
        cell = reference(value, self.name, row, column)
        if _SAFE_NAME.fullmatch(name):
            self.workbook.define_name(name, f"={cell.text}")
        return cell

    def _format(self, look: str, style: str) -> Any:
        if (look, style) not in self._formats:
            properties = {"num_format": style, "valign": "top", **_LOOKS[look]}
            self._formats[look, style] = self.workbook.add_format(properties)
        return self._formats[look, style]


class Table:
    def __init__(self, sheet: Sheet, header_row: int) -> None:
        self._sheet, self._header_row, self._columns = sheet, header_row, 0

    def column(self, header: str, cells: Sequence[Content], style: str = PLAIN) -> list[Term]:
        """The cells that hold figures, top to bottom. Text and None leave a row out."""
        self._columns += 1
        self._sheet.text(self._header_row, self._columns, header, "header")
        written = []
        for row, content in enumerate(cells, start=self._header_row + 1):
            if isinstance(content, str):
                self._sheet.text(row, self._columns, content, "text")
            elif content is not None:
                written.append(self._sheet.put(row, self._columns, content, style))
        return written

    def sparse(
        self, header: str, cells: Sequence[Input | Term | None], style: str
    ) -> list[Term | None]:
        """Each row's cell, if it has one. A column with none is left out."""
        written = iter(self.column(header, cells, style) if any(cells) else ())
        return [next(written) if cell else None for cell in cells]
