"""A transaction as every format gives it. Values are the file's text; an absent one is empty."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from wycena.language import Phrase, phrase

# (EPSG code or 0, easting comes first, WKB or rings); a ring is (is a hole, dimensions, text).
Shape = tuple[int, bool, bytes | list[tuple[bool, int, str]]]

# The fields that a rejection can name.
AREA = phrase("area", context="register field")
PARCEL_AREA = phrase("parcel's area", context="register field")
PROPERTY_AREA = phrase("property's area", context="register field")
PRICE = phrase("price", context="register field")
VAT = phrase("VAT", context="register field")
SHARE = phrase("share", context="register field")
DATE = phrase("date", context="register field")


class Outline(NamedTuple):
    """Measured in EPSG:2180."""

    area_m2: float
    easting_m: float
    northing_m: float


@dataclass(slots=True)
class Parcel:
    cadastral_id: str
    zoning: str
    area: str
    area_unit: str
    price: str
    vat: str
    shape: Shape | None
    locality: str = ""
    outline: Outline | None = None

    @property
    def county(self) -> str:
        return self.cadastral_id[:4] if self.cadastral_id[6:7] == "_" else ""


@dataclass(slots=True)
class Property:
    kind: str
    right: str
    share: str
    area: str
    area_unit: str
    price: str
    vat: str
    has_buildings: bool
    parcels: Sequence[Parcel] = ()


@dataclass(slots=True)
class Transaction:
    line: int
    member: str | None
    namespace: str
    local_id: str
    version: str
    kind: str
    seller: str
    price: str
    vat: str
    county: str = ""
    deed_date: str = ""
    deed_number: str = ""
    properties: Sequence[Property] = ()
    # Why its make-up is not known for sure, such as a link that leads nowhere.
    defect: Phrase | None = None


class Unusable(Exception):
    """Why a transaction gives no price of undeveloped land."""

    def __init__(self, reason: Phrase, column: str | None = None, cell: str | None = None) -> None:
        super().__init__(reason)
        self.reason = reason
        self.column = column
        # Any field can hold free text, and free text can name a person.
        self.cell = None if cell is None or any(map(str.isalpha, cell)) else cell[:40]
