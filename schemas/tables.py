"""The tables that readers produce. Cells are parsed first, so nothing here coerces."""

import os

import pandas as pd

# pandera reads these as it loads. Some turn validation off, and others break it.
_hidden = {name: os.environ.pop(name) for name in list(os.environ) if name.startswith("PANDERA_")}
try:
    import pandera.pandas as pa
finally:
    os.environ.update(_hidden)

_FINITE = float("inf")

# A sale's grade or measure, in a column named `feature:<name>`.
FEATURE = pa.Column(float, [pa.Check.gt(-_FINITE), pa.Check.lt(_FINITE)], nullable=True)


class Rows(pa.DataFrameModel):
    """Every row knows its line, and its sheet or archive member."""

    line: int = pa.Field(ge=0)
    sheet: str = pa.Field(nullable=True)


class Deeds(Rows):
    """Sales of land. Each `FEATURE` follows as a column."""

    market: str
    # The register's key, or the id column of an exported workbook. Empty: the store derives one.
    sale_id: str = pa.Field(nullable=True)
    sale_date: pd.Timestamp
    parcels: str = pa.Field(nullable=True)
    # Acquired area: whole parcels times the share sold.
    area_m2: float = pa.Field(gt=0, lt=_FINITE)
    price_pln: float = pa.Field(gt=0, lt=_FINITE)
    stated_unit_price_pln_m2: float = pa.Field(nullable=True)
    share: float = pa.Field(gt=0, le=1, nullable=True)
    vat_pln: float = pa.Field(ge=0, nullable=True)
    zoning: str = pa.Field(nullable=True)
    land_right: str = pa.Field(nullable=True)
    sale_kind: str = pa.Field(nullable=True)
    teryt: str = pa.Field(nullable=True)
    # The cadastral precinct (obręb) and the town or village, as the file names them.
    precinct: str = pa.Field(nullable=True)
    locality_name: str = pa.Field(nullable=True)
    # In the national grid, EPSG:2180.
    easting_m: float = pa.Field(nullable=True)
    northing_m: float = pa.Field(nullable=True)
    # The register's edit time as ISO text: an older version never supersedes a newer one.
    version: str = pa.Field(nullable=True)
    deed_hash: str = pa.Field(nullable=True)
    # Codes from schemas.flags that the reader raised, joined by commas.
    flags: str = pa.Field(nullable=True)


class Statements(Rows):
    """One amount a row. An expense is positive."""

    plant: str
    krs: str = pa.Field(str_matches=r"^\d{10}$", nullable=True)
    nip: str = pa.Field(str_matches=r"^\d{10}$", nullable=True)
    year: int = pa.Field(ge=1990, le=2100)
    item: str
    side: str = pa.Field(isin=["revenue", "expense"])
    amount_pln: float = pa.Field(gt=-_FINITE, lt=_FINITE)
    # A filing's date as ISO text: an older filing never supersedes a newer one.
    version: str = pa.Field(nullable=True)
    flags: str = pa.Field(nullable=True)


class Comparables(Rows):
    """Worth is a transaction price, or land plus a stated or catalogue cost."""

    plant: str
    technology: str
    region: str = pa.Field(nullable=True)
    capacity_mw: float = pa.Field(gt=0, lt=_FINITE, nullable=True)
    area_m2: float = pa.Field(gt=0, lt=_FINITE, nullable=True)
    land_pln_per_m2: float = pa.Field(ge=0, lt=_FINITE, nullable=True)
    construction_pln: float = pa.Field(gt=0, lt=_FINITE, nullable=True)
    catalogue: str = pa.Field(nullable=True)
    units: float = pa.Field(gt=0, lt=_FINITE, nullable=True)
    transaction_price_pln: float = pa.Field(gt=0, lt=_FINITE, nullable=True)
    krs: str = pa.Field(str_matches=r"^\d{10}$", nullable=True)
    nip: str = pa.Field(str_matches=r"^\d{10}$", nullable=True)


class Catalogues(Rows):
    """Cost items."""

    catalogue: str
    unit: str
    item: str
    phase: str = pa.Field(isin=["preparation", "construction"])
    amount: float = pa.Field(ge=0, lt=_FINITE)
    currency: str = pa.Field(str_matches=r"^[A-Z]{3}$")
    scaling: float = pa.Field(ge=0, le=1)


class Series(Rows):
    """Dated values. Rates and yields are fractions."""

    series: str
    observed_on: pd.Timestamp
    value: float = pa.Field(gt=-_FINITE, lt=_FINITE)
    unit: str
    frequency: str = pa.Field(isin=["daily", "monthly", "yearly", "irregular"])


class Hours(Rows):
    """Prices per MWh, or output as mean power, for intervals that start at an instant in UTC."""

    series: str
    starts_at: pd.Timestamp
    minutes: int = pa.Field(isin=[5, 10, 15, 30, 60])
    value: float = pa.Field(gt=-_FINITE, lt=_FINITE)
    unit: str = pa.Field(isin=["PLN/MWh", "EUR/MWh", "USD/MWh", "MW"])
    typical: bool


class Features(Rows):
    """A market's own features: a row for each grade of a scale, or one row with no grade."""

    market: str
    name: str
    label: str
    grade: float = pa.Field(nullable=True)
    description: str = pa.Field(nullable=True)
