"""Comparable plants and properties: one a row, with what it is worth."""

import re
from functools import partial

import numpy as np
import pandas as pd

from schemas.batch import Batch
from schemas.cell_text import Cell, fold
from wycena.language import Phrase, phrase
from wycena.readers.cells import CellError
from wycena.readers.tables import units
from wycena.readers.tables.areas import read_areas_m2
from wycena.readers.tables.headers import Field, Layout
from wycena.readers.tables.table import Floats, Table, text_or_none
from wycena.readers.tables.table_batch import to_batch

PLANT = Field(
    "obiekt|nazwa obiektu|elektrownia|farma|instalacja|nieruchomość|plant name|property|comparable"
)
REGISTER_NUMBERS = {"krs": Field("nr KRS|numer KRS|KRS number"), "nip": Field("nr NIP|numer NIP")}
COMPARABLES = Layout(
    phrase("a list of comparables"),
    {
        "plant": Field(f"{PLANT.aliases}|nazwa|name"),
        "technology": Field("technologia|rodzaj obiektu|rodzaj|typ|type"),
        "region": Field("województwo|woj.|voivodeship|province"),
        "capacity": Field("moc|moc elektrowni|moc zainstalowana|installed capacity", units.POWER),
        "area": Field(
            "powierzchnia gruntu|powierzchnia nieruchomości|powierzchnia|pow.|land area", units.AREA
        ),
        "land_price": Field("cena gruntu|cena jednostkowa gruntu|land", units.PRICE_PER_AREA),
        "construction": Field("koszt budowy|koszty budowy|construction cost", units.MONEY),
        "catalogue": Field("katalog|katalog kosztów|catalog"),
        "units": Field("liczba jednostek|jednostki|liczba turbin", units.COUNT),
        "transaction_price": Field("cena transakcyjna|cena transakcji|sale price", units.MONEY),
        **REGISTER_NUMBERS,
    },
    required=(("plant",), ("technology",), ("catalogue", "transaction_price", "construction")),
)

_TECHNOLOGIES = {
    "pv": r"pv|solar(farm|pv)?|photovoltaics?|(farma|elektrownia)?(fotowoltai\w+|sloneczna)",
    "wind": r"wind(farm)?|wiatr|(farma|elektrownia)?wiatrowa",
}


def read_comparables(table: Table) -> Batch:
    plants, technologies = table.texts("plant"), table.parse("technology", _parse_technology)
    table.mark_totals(pd.isna(technologies))
    table.require("plant", pd.isna(plants))
    table.require("technology", pd.isna(technologies))
    land_pln_per_m2 = _with_unit(table, "land_price", phrase("zł/m² or zł/ha"))
    table.reject(land_pln_per_m2 < 0, "land_price", phrase("is below zero"))
    capacities_mw = _with_unit(table, "capacity", phrase("MW or kW"))
    table.reject(capacities_mw <= 0, "capacity", phrase("is not above zero"))
    columns = {
        "plant": plants,
        "technology": technologies,
        "region": table.texts("region"),
        "capacity_mw": capacities_mw,
        "area_m2": read_areas_m2(table, "area"),
        "land_pln_per_m2": land_pln_per_m2,
        "construction_pln": table.positive_numbers("construction"),
        "catalogue": table.texts("catalogue"),
        "units": table.positive_numbers("units"),
        "transaction_price_pln": table.positive_numbers("transaction_price"),
        **{
            name: table.parse(name, partial(parse_register_number, name)) for name in ("krs", "nip")
        },
    }
    has = {name: pd.notna(values) for name, values in columns.items()}
    has_cost = has["construction_pln"] | (has["catalogue"] & (has["units"] | has["capacity_mw"]))
    table.reject(
        ~has["transaction_price_pln"] & ~(has["area_m2"] & has["land_pln_per_m2"] & has_cost),
        None,
        phrase(
            "the row gives no worth: it needs a transaction price, or an area and a land price "
            "with a construction cost or a catalogue and units"
        ),
    )
    table.reject_repeats("plant", plants)
    return to_batch(table, "comparables", columns, plants)


def is_about_plants(table: Table) -> bool:
    """A deed extract can also have a name, a kind and a transaction price."""
    names_technology = fold(table.headings["technology"].text).startswith("technolog")
    return names_technology or any(name in table for name in ("capacity", "construction"))


def parse_register_number(register: str, cell: Cell) -> str | None:
    """Ten digits. A spreadsheet drops the zeros that start a KRS number."""
    text = text_or_none(cell)
    if text is None:
        return None
    digits = re.sub(r"^(PL|KRS|NIP):?|[- ]", "", text.upper())
    digits = digits.zfill(10) if register == "krs" else digits
    if not re.fullmatch("[0-9]{10}", digits):
        raise CellError(
            phrase("is not a {register} number of ten digits", register=register.upper())
        )
    return digits


def _parse_technology(cell: Cell) -> str | None:
    text = text_or_none(cell)
    known = (name for name, words in _TECHNOLOGIES.items() if re.fullmatch(words, fold(cell)))
    return text and next(known, text.lower())


def _with_unit(table: Table, field: str, choices: Phrase) -> Floats:
    values, is_bare = table.numbers(field), table.is_bare(field) & ~table.is_total
    if table.stated_power(field) is None and is_bare.any():
        remedy = phrase(
            "Put {units} in the header, or under `units` in a --mapping file.", units=choices
        )
        raise table.stop(int(np.argmax(is_bare)), field, phrase("has no unit"), remedy)
    return values
