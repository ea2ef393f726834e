"""The workbook in which sales are graded. Its headers are ones that the table readers know."""

import io
import re
from collections.abc import Sequence
from functools import partial
from textwrap import shorten
from typing import Any, NamedTuple

import xlsxwriter
from xlsxwriter.utility import xl_rowcol_to_cell

from schemas.evidence import Feature, Sale
from schemas.flags import FLAGS
from schemas.mapping import TableMapping
from wycena.language import Language, phrase, translated
from wycena.methods.land.features import follows_area
from wycena.readers.tables.deed_headers import deed_layout


class _Column(NamedTuple):
    header: str
    width: int
    number_format: str = "@"


# The store keeps what is not here. "For information" is never read back.
_SALE_COLUMNS = {
    "sale_id": _Column(phrase("Sale id", context="grading workbook"), 12),
    "sale_date": _Column(phrase("Sale date", context="grading workbook"), 12, "yyyy-mm-dd"),
    "parcels": _Column(phrase("Parcels"), 26),
    "market": _Column(phrase("Market"), 12),
    "teryt": _Column(phrase("For information: TERYT"), 15),
    "zoning": _Column(phrase("Land use", context="grading workbook"), 10),
    "land_right": _Column(phrase("Land right", context="grading workbook"), 14),
    "area_m2": _Column(phrase("Acquired area [m²]", context="grading workbook"), 14, "#,##0.00"),
    "price_pln": _Column(phrase("Net price [zł]", context="grading workbook"), 15, "#,##0.00"),
    "unit_price": _Column(phrase("For information: zł/m²"), 15, "#,##0.00"),
    "doubts": _Column(phrase("For information: doubts"), 36),
}
# After the grades, whose places a user's macro may count on, and only if some sale has them.
_PLACE_COLUMNS = {
    "locality_name": _Column(phrase("For information: locality"), 15),
    "precinct": _Column(phrase("For information: precinct"), 15),
}
_FEATURE_COLUMNS = (
    _Column(phrase("Market"), 14),
    _Column(phrase("Feature"), 16),
    _Column(phrase("Label", context="grading workbook"), 42),
    _Column(phrase("Grade"), 8),
    _Column(phrase("Description"), 90),
)
_LAND_RIGHTS = {
    "freehold": phrase("freehold"),
    "perpetual_usufruct": phrase("perpetual usufruct"),
}
_HEADER_ROW = 1
_FROZEN_COLUMNS = 3
_PARCEL_ID = re.compile(r"[0-9]{6}_[0-9]\.[0-9]{4}\.[\w./]{1,40}", re.ASCII)
_MAP_ADDRESS = "https://mapy.geoportal.gov.pl/imap/Imgp_2.html?identifyParcel="
# Excel's limits, in characters.
_LONGEST_TITLE, _LONGEST_HINT, _LONGEST_LINK_TEXT, _LONGEST_TEXT = 32, 255, 255, 32_767


def grading_workbook(
    sales: Sequence[Sale], features: Sequence[Feature], language: Language
) -> bytes:
    """One market's sales, and a sheet that describes each grade."""
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        writer = _Writer(book, tuple(features), language)
        writer.write_sales(sales)
        writer.write_features(sales[0].market)
    return stream.getvalue()


class _Writer:
    """Text goes through `write_string` alone, which never makes a formula or a link of it."""

    def __init__(self, book: Any, features: tuple[Feature, ...], language: Language) -> None:
        self.book, self.features, self.language = book, features, language
        self.say = partial(translated, language=language)
        self.header = book.add_format(
            {"bold": True, "text_wrap": True, "valign": "top", "bg_color": "#DDE5EE", "bottom": 1}
        )
        self.to_fill = book.add_format(
            {"bg_color": "#FFF8D6", "align": "center", "border": 1, "border_color": "#D9D9D9"}
        )
        self.formats = {
            key: book.add_format({"num_format": column.number_format, "text_wrap": key == "doubts"})
            for key, column in _SALE_COLUMNS.items()
        }

    def write_sales(self, sales: Sequence[Sale]) -> None:
        sheet = self.book.add_worksheet(self.say(phrase("Sales")))
        sheet.write_string(
            0,
            0,
            self.say(phrase("Grade in the yellow cells. Leave the ids as they are.")),
        )
        grade_columns = [_Column(text, 16) for text in map(self._heading, self.features)]
        columns = [*_SALE_COLUMNS.values(), *grade_columns]
        for key, place in _PLACE_COLUMNS.items():
            names = {row: getattr(sale, key) for row, sale in enumerate(sales, _HEADER_ROW + 1)}
            for row in filter(names.get, names):
                sheet.write_string(row, len(columns), names[row])
            columns += [place] if any(names.values()) else []
        self._write_header(sheet, _HEADER_ROW, columns)
        sheet.set_row(_HEADER_ROW, 62)
        sheet.freeze_panes(_HEADER_ROW + 1, _FROZEN_COLUMNS)
        last_row = _HEADER_ROW + len(sales)
        sheet.autofilter(_HEADER_ROW, 0, last_row, len(columns) - 1)
        sheet.ignore_errors({"number_stored_as_text": f"A1:G{last_row + 1}"})
        for row, sale in enumerate(sales, start=_HEADER_ROW + 1):
            self._write_sale(sheet, row, sale)
        for column, feature in enumerate(self.features, start=len(_SALE_COLUMNS)):
            sheet.data_validation(_HEADER_ROW + 1, column, last_row, column, self._rule(feature))

    def write_features(self, market: str) -> None:
        sheet = self.book.add_worksheet(self.say(phrase("Features")))
        self._write_header(sheet, 0, _FEATURE_COLUMNS)
        sheet.freeze_panes(1, 0)
        no_grade: list[int | None] = [None]
        grades = [(f, grade) for f in self.features for grade in _grades(f) or no_grade]
        for row, (feature, grade) in enumerate(grades, start=1):
            for column, text in enumerate((market, feature.name, self._label(feature))):
                sheet.write_string(row, column, text)
            if grade is not None:
                sheet.write_number(row, 3, grade)
                sheet.write_string(row, 4, self._descriptions(feature).get(grade, ""))

    def _write_header(self, sheet: Any, row: int, columns: Sequence[_Column]) -> None:
        for position, column in enumerate(columns):
            sheet.set_column(position, position, column.width)
            sheet.write_string(row, position, self.say(column.header), self.header)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(row)

    def _write_sale(self, sheet: Any, row: int, sale: Sale) -> None:
        right = _LAND_RIGHTS.get(sale.land_right or "")
        flags = (FLAGS[code] for code in sale.flags if code in FLAGS)
        values = vars(sale) | {
            "land_right": right and self.say(right),
            "doubts": "; ".join(self.say(flag.text) for flag in flags),
        }
        at = {key: column for column, key in enumerate(_SALE_COLUMNS)}
        for key, column in at.items():
            value, style = values.get(key), self.formats[key]
            if value is not None and not isinstance(value, str):
                sheet.write(row, column, value, style)
            # An empty cell keeps the stored text; a shortened one would replace it.
            elif value and len(value) <= _LONGEST_TEXT:
                sheet.write_string(row, column, value, style)
        price, area = (xl_rowcol_to_cell(row, at[key]) for key in ("price_pln", "area_m2"))
        style = self.formats["unit_price"]
        sheet.write_formula(
            row, at["unit_price"], f"={price}/{area}", style, sale.unit_price_pln_m2
        )
        parcels = sale.parcels or ""
        if (parcel := _PARCEL_ID.match(parcels)) and len(parcels) <= _LONGEST_LINK_TEXT:
            sheet.write_url(row, at["parcels"], _MAP_ADDRESS + parcel[0], string=parcels)
        for column, feature in enumerate(self.features, start=len(_SALE_COLUMNS)):
            sheet.write(row, column, sale.features.get(feature.name), self.to_fill)

    def _label(self, feature: Feature) -> str:
        return feature.label_pl if self.language == "pl" else feature.label_en

    def _descriptions(self, feature: Feature) -> dict[int, str]:
        return feature.descriptions_pl if self.language == "pl" else feature.descriptions_en

    def _heading(self, feature: Feature) -> str:
        """The label, unless it would be read as another column, as `Powierzchnia` would."""
        layout, label = deed_layout([self.features]), self._label(feature)
        grade = self.say(phrase("Grade"))
        for text in (label, f"{grade}: {label}"):
            heading = layout.heading(text, TableMapping())
            if heading and heading.field == f"feature:{feature.name}":
                return text
        return f"{grade}: {feature.name}"

    def _rule(self, feature: Feature) -> dict[str, object]:
        grades = _grades(feature)
        rule: dict[str, object]
        if not grades:
            rule = {"validate": "decimal", "criteria": ">", "value": -1e300}
        elif len(",".join(map(str, grades))) <= _LONGEST_HINT:
            rule = {"validate": "list", "source": grades}
        else:
            limits = {"minimum": grades[0], "maximum": grades[-1]}
            rule = {"validate": "integer", "criteria": "between", **limits}
        title = self._label(feature)[:_LONGEST_TITLE]
        return rule | {"input_title": title, "input_message": self._hint(feature)}

    def _hint(self, feature: Feature) -> str:
        """What the selected cell shows: every description, shortened until they all fit."""
        if not _grades(feature):
            return self.say(phrase("A measurement: any number."))
        lines = [f"{grade}: {text}" for grade, text in self._descriptions(feature).items()]
        if follows_area(feature):
            lines.append(self.say(phrase("Empty: from the area.")))
        for width in range(_LONGEST_HINT, 10, -1):
            hint = "\n".join(shorten(line, width, placeholder="…") for line in lines)
            if 0 < len(hint) <= _LONGEST_HINT:
                return hint
        return f"{feature.low}–{feature.high}"


def _grades(feature: Feature) -> list[int]:
    if feature.low is None or feature.high is None:
        return []
    return list(range(feature.low, feature.high + 1))
