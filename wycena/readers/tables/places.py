"""Where a sale lies: its parcels, TERYT code and point in the national grid (EPSG:2180)."""

import re
from datetime import date

import numpy as np
import pandas as pd

from schemas.cell_text import Cell
from wycena.language import phrase
from wycena.readers.cells import CellError
from wycena.readers.tables.table import Floats, Table, text_or_none

_WGS_84 = 4326
_VOIVODESHIPS = {f"{number:02}" for number in range(2, 33, 2)}
# Poland with a margin.
_EASTINGS_M, _NORTHINGS_M = (100_000, 900_000), (100_000, 850_000)
_MONTH = (
    "sty|lut|mar|kwi|maj|cze|lip|sie|wrz|pa[zź]|lis|gru|jan|feb|apr|may|jun|jul|aug|sep|oct|nov|dec"
)
# What a spreadsheet makes of 12/4 or 2/74, as a text file then has it.
_TURNED_DATE = re.compile(
    rf"\d\d?[-. ]({_MONTH})([-. ]\d+)?|({_MONTH})[-. ]\d\d|\d{{4}}-\d\d-\d\d([ t][0:]+)?"
    r"|\d\d\.\d\d\.(19|20)\d\d",
    re.I,
)


def read_parcels(table: Table, parcels_text: str) -> dict[str, pd.Categorical]:
    """`parcels_text` is the whole column, and spares a long one a look at each cell."""
    if "parcels" not in table:
        return {}
    is_plain = parcels_text.count("\n") < len(table.column("parcels").cells)
    if is_plain and re.fullmatch("[0-9/\n]*", parcels_text):
        return {"parcels": table.categories("parcels", lambda cell: str(cell) or None)}
    may_be_date = any(sign in parcels_text for sign in "-.aeiouy")
    return {"parcels": table.categories("parcels", _parse_parcels if may_be_date else text_or_none)}


def _parse_parcels(cell: Cell) -> str | None:
    text = text_or_none(cell)
    if isinstance(cell, date) or _TURNED_DATE.fullmatch(text or ""):
        raise CellError(
            phrase(
                "is a date, which a spreadsheet makes of a number such as 12/4: retype it as text"
            )
        )
    return text


def parse_teryt(cell: Cell) -> str | None:
    """Digits, or the start of a parcel's id as the register has it.

    A spreadsheet drops the zero that starts 02, 04, 06 and 08.
    """
    text = text_or_none(cell)
    if text is None:
        return None
    if re.fullmatch(r"[0-9]{6}_[0-9](\.[0-9]{4})?", text):
        return text
    digits = re.sub(r"[ _]", "", text)
    if len(digits) in (1, 3, 5) or (len(digits) == 6 and digits[:2] not in _VOIVODESHIPS):
        digits = "0" + digits
    if not re.fullmatch("[0-9]{2,7}", digits) or digits[:2] not in _VOIVODESHIPS:
        raise CellError(phrase("is not a TERYT code"))
    return digits


def read_points(table: Table) -> dict[str, Floats]:
    """No column is taken for X or Y: surveyors and GIS programs mean opposite axes by them."""
    if "easting" in table and "northing" in table:
        field = "easting"
        eastings_m, northings_m = table.numbers("easting"), table.numbers("northing")
        is_stated = ~np.isnan(eastings_m + northings_m)
    elif "longitude" in table and "latitude" in table:
        from wycena.readers.rcn.outlines import to_national_grid

        field = "longitude"
        degrees = table.numbers("longitude"), table.numbers("latitude")
        is_stated = ~np.isnan(degrees[0] + degrees[1])
        transformer = to_national_grid(_WGS_84)
        assert transformer is not None
        eastings_m, northings_m = transformer.transform(*degrees)
    else:
        return {}
    is_inside = (eastings_m == eastings_m.clip(*_EASTINGS_M)) & (
        northings_m == northings_m.clip(*_NORTHINGS_M)
    )
    reason = phrase("is not in Poland, as degrees or in the national grid (EPSG:2180, not PL-2000)")
    table.doubt(is_stated & ~is_inside, field, reason)
    return {
        "easting_m": np.where(is_inside, eastings_m, np.nan),
        "northing_m": np.where(is_inside, northings_m, np.nan),
    }
