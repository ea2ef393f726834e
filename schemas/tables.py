"""The tables that readers produce. Cells are parsed first, so nothing here coerces."""

import os
from math import inf

import pandas as pd

# pandera reads these as it loads. Some turn validation off, and others break it.
_hidden = {name: os.environ.pop(name) for name in list(os.environ) if name.startswith("PANDERA_")}
try:
    from pandera.pandas import Check, Column, DataFrameSchema
finally:
    os.environ.update(_hidden)

_FINITE = [Check.gt(-inf), Check.lt(inf)]
_POSITIVE = [Check.gt(0), Check.lt(inf)]
_NOT_NEGATIVE = [Check.ge(0), Check.lt(inf)]

# A sale's grade or measure, in a column named `feature:<name>`.
FEATURE = Column(float, _FINITE, nullable=True)


def _rows(**columns: Column) -> DataFrameSchema:
    """Every row knows its line, and its sheet or archive member."""
    # A DataFrameModel would import Dask where that is installed, which takes half a second.
    where = {"line": Column(int, Check.ge(0)), "sheet": Column(str, nullable=True)}
    return DataFrameSchema(where | columns)


# Sales of land. Each `FEATURE` follows as a column.
DEEDS = _rows(
    market=Column(str),
    # The register's key, or the id column of an exported workbook. Empty: the store derives one.
    sale_id=Column(str, nullable=True),
    sale_date=Column(pd.Timestamp),
    parcels=Column(str, nullable=True),
    # Acquired area: whole parcels times the share sold.
    area_m2=Column(float, _POSITIVE),
    price_pln=Column(float, _POSITIVE),
    stated_unit_price_pln_m2=Column(float, nullable=True),
    share=Column(float, [Check.gt(0), Check.le(1)], nullable=True),
    vat_pln=Column(float, Check.ge(0), nullable=True),
    zoning=Column(str, nullable=True),
    land_right=Column(str, nullable=True),
    sale_kind=Column(str, nullable=True),
    teryt=Column(str, nullable=True),
    # The cadastral precinct (obręb) and the town or village, as the file names them.
    precinct=Column(str, nullable=True),
    locality_name=Column(str, nullable=True),
    # In the national grid, EPSG:2180.
    easting_m=Column(float, nullable=True),
    northing_m=Column(float, nullable=True),
    # The register's edit time as ISO text: an older version never supersedes a newer one.
    version=Column(str, nullable=True),
    deed_hash=Column(str, nullable=True),
    # Codes from schemas.flags that the reader raised, joined by commas.
    flags=Column(str, nullable=True),
)

# One amount a row. An expense is positive.
STATEMENTS = _rows(
    plant=Column(str),
    krs=Column(str, Check.str_matches(r"^\d{10}$"), nullable=True),
    nip=Column(str, Check.str_matches(r"^\d{10}$"), nullable=True),
    year=Column(int, [Check.ge(1990), Check.le(2100)]),
    item=Column(str),
    side=Column(str, Check.isin(["revenue", "expense"])),
    amount_pln=Column(float, _FINITE),
    # A filing's date as ISO text: an older filing never supersedes a newer one.
    version=Column(str, nullable=True),
    flags=Column(str, nullable=True),
)

# Worth is a transaction price, or land plus a stated or catalogue cost.
COMPARABLES = _rows(
    plant=Column(str),
    technology=Column(str),
    region=Column(str, nullable=True),
    capacity_mw=Column(float, _POSITIVE, nullable=True),
    area_m2=Column(float, _POSITIVE, nullable=True),
    land_pln_per_m2=Column(float, _NOT_NEGATIVE, nullable=True),
    construction_pln=Column(float, _POSITIVE, nullable=True),
    catalogue=Column(str, nullable=True),
    units=Column(float, _POSITIVE, nullable=True),
    transaction_price_pln=Column(float, _POSITIVE, nullable=True),
    krs=Column(str, Check.str_matches(r"^\d{10}$"), nullable=True),
    nip=Column(str, Check.str_matches(r"^\d{10}$"), nullable=True),
)

# Cost items.
CATALOGUES = _rows(
    catalogue=Column(str),
    unit=Column(str),
    item=Column(str),
    phase=Column(str, Check.isin(["preparation", "construction"])),
    amount=Column(float, _NOT_NEGATIVE),
    currency=Column(str, Check.str_matches(r"^[A-Z]{3}$")),
    scaling=Column(float, [Check.ge(0), Check.le(1)]),
)

# Dated values. Rates and yields are fractions.
SERIES = _rows(
    series=Column(str),
    observed_on=Column(pd.Timestamp),
    value=Column(float, _FINITE),
    unit=Column(str),
    frequency=Column(str, Check.isin(["daily", "monthly", "yearly", "irregular"])),
)

# Prices per MWh, or output as mean power, for intervals that start at an instant in UTC.
HOURS = _rows(
    series=Column(str),
    starts_at=Column(pd.Timestamp),
    minutes=Column(int, Check.isin([5, 10, 15, 30, 60])),
    value=Column(float, _FINITE),
    unit=Column(str, Check.isin(["PLN/MWh", "EUR/MWh", "USD/MWh", "MW"])),
    typical=Column(bool),
)

# A market's own features: a row for each grade of a scale, or one row with no grade.
FEATURES = _rows(
    market=Column(str),
    name=Column(str),
    label=Column(str),
    grade=Column(float, nullable=True),
    description=Column(str, nullable=True),
)
