"""Which columns of a table of hours are prices or output, and what their series are called."""

import re
from collections.abc import Sequence
from pathlib import PurePath
from typing import NamedTuple

from schemas.cell_text import Cell, cell_text, fold
from schemas.hours import OUTPUT_UNIT
from wycena.errors import InputError
from wycena.language import phrase
from wycena.readers.cells import is_nothing
from wycena.readers.grid import Grid
from wycena.readers.series.points import Table
from wycena.readers.series.units import UNITS, split_header

RCE = "pse:rce"

# A bare `w` is also a Polish word, so watts need their brackets.
_OUTPUT = re.compile(
    r"(?<![^\W_])(?<!/)(?<!/ )(?<!per.)(?<!za )(?<!\d )"
    r"(?P<scale>[kMG] ?|(?<=[\[(])|(?=Wh))W(?P<hours>[ ·*]?h)?(?![^\W_]| ?/| h)",
    re.I,
)
_MONEY = re.compile(r"z[łl?]|\b(pln|eur|usd|gr)\b|[€$]|cena|price|koszt|cost|\btys\b|\d{3}", re.I)
_POWERS = {"": -6, "k": -3, "m": 0, "g": 3}
_GENERIC_NAME = re.compile(r"|warto.{0,2}|cena|value|price")
_ZONE = re.compile(r"(?:BZN|CTY|CTA) ?\| ?(\S+)|.*\((\w\w)\)", re.I)


class ValueColumn(NamedTuple):
    at: int
    series: str
    unit: str
    # The stored value is the given one times ten to this power, and per hour if it is an energy.
    power: int = 0
    is_energy: bool = False


def is_pvgis(table: Table) -> bool:
    return any(re.fullmatch(r"\d{8}:\d{4}", cell_text(cell)) for cell in table.rows[0][1])


def value_columns(
    grid: Grid, table: Table, times: set[int | None], wanted: str | None
) -> list[ValueColumn]:
    """`wanted` picks a column by its header, or renames the only one, or prefixes them all."""
    stem = PurePath(grid.file_name).stem
    if is_pvgis(table):
        if "p" not in table.labels:
            raise InputError(
                grid.where(),
                phrase("this PVGIS file has no column P, the plant's power"),
                phrase("Download its hourly data with 'PV power' ticked."),
            )
        return [ValueColumn(table.labels.index("p"), wanted or stem, OUTPUT_UNIT, -6)]
    found = (_column(at, cell) for at, cell in enumerate(table.header) if at not in times)
    columns = [
        column
        for column in found
        if column and not all(is_blank(cells[column.at]) for _, cells in table.rows)
    ]
    if not columns:
        raise InputError(
            grid.where(),
            phrase(
                "the rows are hours or parts of one, but no column has values under a known unit"
            ),
            phrase(
                "End each header with its unit: [zł/MWh] or [EUR/MWh] for a price; [kW], [MW], "
                "[kWh] or [MWh] for output."
            ),
        )
    _check_currency(grid, table, columns)
    if wanted and (named := [each for each in columns if fold(each.series) == fold(wanted)]):
        columns = named
    if len(columns) == 1 and (wanted or _GENERIC_NAME.fullmatch(fold(columns[0].series))):
        return [columns[0]._replace(series=wanted or stem)]
    names = [_name(table, each, columns, wanted, _bidding_zone(grid, table)) for each in columns]
    if twice := [name for name in names if names.count(name) > 1]:
        cause = phrase("two columns are headed '{name}'", name=twice[0])
        raise InputError(grid.where(), cause, phrase("Give each its own name."))
    return [each._replace(series=name) for each, name in zip(columns, names, strict=True)]


def is_blank(cell: Cell) -> bool:
    """ENTSO-E writes `n/e` for a figure that is not expected."""
    return is_nothing(cell) or cell == "n/e"


def _column(at: int, header: Cell) -> ValueColumn | None:
    text = cell_text(header)
    if fold(text) in ("rce", "rcepln"):
        return ValueColumn(at, RCE, "PLN/MWh")
    # Saving in another code page loses the letter.
    name, unit = split_header(re.sub(r"\bz[?³\ufffd](?= ?/)", "zł", text))
    if unit and unit.stored.endswith("/MWh"):
        return ValueColumn(at, RCE if fold(name) == "rce" else name, unit.stored, unit.power)
    if len(outputs := list(_OUTPUT.finditer(text))) != 1:
        return None
    [output] = outputs
    bracket = re.search(r"[\[(][^\])]*$", text[: output.start()])
    if _MONEY.search(bracket[0] if bracket else re.sub(r"\d", "", text)):
        return None
    name = re.sub(r"( w| in)?[\s_,\[(]*$", "", text[: output.start()])
    name += re.sub(r"^\s*[\])]", "", text[output.end() :])
    power = _POWERS[output["scale"].strip().lower()]
    return ValueColumn(at, name.strip(), OUTPUT_UNIT, power, bool(output["hours"]))


def _name(
    table: Table, column: ValueColumn, columns: Sequence[ValueColumn], prefix: str | None, zone: str
) -> str:
    name = column.series
    if not name or sum(each.series == name for each in columns) > 1:
        name = cell_text(table.header[column.at])
    if zone:
        name = name.removesuffix(" - Actual Aggregated")
        prefix = prefix or f"entsoe:{zone}"
        if fold(name) == "dayaheadprice":
            return prefix
    return f"{prefix}:{name}" if prefix else name


def _texts(table: Table, *labels: str) -> set[str]:
    columns = [at for at, label in enumerate(table.labels) if label in labels]
    return {cell_text(cells[at]) for at in columns for _, cells in table.rows} - {"", "-"}


def _bidding_zone(grid: Grid, table: Table) -> str:
    """Of a download from ENTSO-E, whose times are headed MTU."""
    if not any(label.startswith("mtu") for label in table.labels):
        return ""
    texts = _texts(table, "area") | {text for text in map(cell_text, table.header) if "|" in text}
    zones = sorted(
        {(found[1] or found[2]).upper() for found in map(_ZONE.fullmatch, texts) if found}
    )
    if len(zones) > 1:
        cause = phrase("the rows are of several areas: {areas}", areas=", ".join(zones))
        raise InputError(grid.where(), cause, phrase("Download one area at a time."))
    return zones[0] if zones else PurePath(grid.file_name).stem


def _check_currency(grid: Grid, table: Table, columns: Sequence[ValueColumn]) -> None:
    prices = [each.unit for each in columns if each.unit != OUTPUT_UNIT]
    for text in sorted(_texts(table, "currency", "waluta")) if prices else ():
        unit = UNITS.get(fold(text))
        if not unit or f"{unit.stored}/MWh" not in prices:
            raise InputError(
                grid.where(),
                phrase(
                    "the header says {unit}, and the currency of some rows is '{text}'",
                    unit=prices[0],
                    text=text,
                ),
                phrase("Keep the rows of one currency, and put it in the header."),
            )
