"""Stored input rows, as a valuation receives them and a run keeps them."""

from datetime import date
from typing import Any, Literal

from schemas.base import Notice, Result
from schemas.hours import HoursUsed, MeanPrice


class Source(Result):
    """Where a row came from."""

    file_name: str
    sha256: str
    line: int
    sheet: str | None = None


class Feature(Result):
    """A market feature: a grade from `low` to `high`, or a measurement if it has no scale."""

    name: str
    label_pl: str
    label_en: str
    low: int | None = None
    high: int | None = None
    descriptions_pl: dict[int, str] = {}
    descriptions_en: dict[int, str] = {}


class Sale(Result):
    """One sale of land. `sale_id` survives corrections; `row_id` names this version of it."""

    row_id: int
    sale_id: str
    source: Source
    market: str
    sale_date: date
    area_m2: float
    price_pln: float
    parcels: str | None = None
    features: dict[str, float] = {}
    zoning: str | None = None
    land_right: str | None = None
    sale_kind: str | None = None
    teryt: str | None = None
    precinct: str | None = None
    locality_name: str | None = None
    easting_m: float | None = None
    northing_m: float | None = None
    flags: tuple[str, ...] = ()

    @property
    def unit_price_pln_m2(self) -> float:
        return self.price_pln / self.area_m2


class StatementLine(Result):
    """One line of a plant's yearly statement. An expense is positive."""

    row_id: int
    source: Source
    plant: str
    year: int
    item: str
    side: Literal["revenue", "expense"]
    amount_pln: float
    flags: tuple[str, ...] = ()


class Comparable(Result):
    """A property whose income and worth are known, with its current statement lines."""

    row_id: int
    source: Source
    plant: str
    technology: str
    region: str | None = None
    capacity_mw: float | None = None
    area_m2: float | None = None
    land_pln_per_m2: float | None = None
    construction_pln: float | None = None
    catalogue: str | None = None
    units: float | None = None
    transaction_price_pln: float | None = None
    krs: str | None = None
    nip: str | None = None
    statement: tuple[StatementLine, ...] = ()


class CatalogueItem(Result):
    """The cost of one item for the first unit of a plant or building."""

    row_id: int
    source: Source
    catalogue: str
    unit: str
    item: str
    phase: Literal["preparation", "construction"]
    amount: float
    currency: str
    scaling: float


class SeriesPoint(Result):
    """The value of a dated series from `observed_on`. Rates and yields are fractions."""

    row_id: int
    source: Source
    series: str
    observed_on: date
    value: float
    unit: str
    frequency: Literal["daily", "monthly", "yearly", "irregular"]
    # Set for a figure of the hours from this day to `observed_on`, which is no stored row.
    hours_from: date | None = None


class MarketModel(Result):
    """What kriging learned from `sales` of a market. It serves again while they are the same."""

    fingerprint: str
    sales: int
    parameters: dict[str, Any]


class Evidence(Result):
    """Everything that a valuation reads from the store."""

    features: tuple[Feature, ...] = ()
    sales: tuple[Sale, ...] = ()
    # Sales that only an older reader found in their file. An engagement may still name them.
    former_sale_ids: tuple[str, ...] = ()
    # Of earlier runs. They save time, and change no figure.
    market_models: tuple[MarketModel, ...] = ()
    catalogue_items: tuple[CatalogueItem, ...] = ()
    comparables: tuple[Comparable, ...] = ()
    series: tuple[SeriesPoint, ...] = ()
    hours: tuple[HoursUsed, ...] = ()
    mean_prices: tuple[MeanPrice, ...] = ()
    # What the store knows and the rows do not show, such as rows of this market that it rejected.
    warnings: tuple[Notice, ...] = ()
