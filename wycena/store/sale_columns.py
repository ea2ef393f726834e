"""The columns of a sale, and how a reader's row becomes one."""

from schemas.flags import FLAGS
from wycena.store.kinds import GRADE_COLUMNS

CORE = {"sale_date": "DATE", "area_m2": "DOUBLE", "price_pln": "DOUBLE"}
# True only of the area and the price that they came with.
PRICE_DETAILS = {"stated_unit_price_pln_m2": "DOUBLE", "share": "DOUBLE", "vat_pln": "DOUBLE"}
DESCRIPTIONS = {
    **dict.fromkeys(["parcels", "zoning", "land_right", "sale_kind", "teryt"], "VARCHAR"),
    **dict.fromkeys(["precinct", "locality_name"], "VARCHAR"),
    **dict.fromkeys(["easting_m", "northing_m"], "DOUBLE"),
    "deed_hash": "VARCHAR",
}
FEATURES = {**dict.fromkeys(GRADE_COLUMNS.values(), "DOUBLE"), "other_features": "JSON"}
_AS_READ = {
    "line": "INTEGER",
    **dict.fromkeys(["sheet", "market", "version"], "VARCHAR"),
    **CORE,
    **PRICE_DETAILS,
    **DESCRIPTIONS,
    **FEATURES,
}
STAGED_TYPES = _AS_READ | dict.fromkeys(["sale_id", "source_key", "reader_flags"], "VARCHAR")

# An id longer than this is a register's key, which nobody would type.
LONGEST_ID = 20
OUR_ID = "'S[0-9a-f]{8}(~[0-9]+)?'"

# sql/flag_sales.sql works these out, so a workbook that brings them back must not fix them.
_DERIVED_FLAGS = {
    "unit_price_disagrees",
    "size_grade_disagrees",
    "duplicate",
    "likely_duplicate",
    "not_open_market",
    "token_price",
    "outlying_price",
    "fractional_share",
    "shared_deed_price",
}


def hundredths(column: str) -> str:
    """Hectares turned into m² differ in their last bits, so figures are compared like this."""
    return f"round({column} * 100)"


def staged_expressions(present: set[str]) -> dict[str, str]:
    """SQL for each staged column, from the columns that a batch has.

    A derived id comes from the sale itself, so it is the same in every workspace.
    """
    expressions = {name: f"{name}::{kind}" for name, kind in _AS_READ.items() if name in present}
    parcels = "parcels::VARCHAR" if "parcels" in present else "NULL"
    area, price = (f"try_cast({name} * 100 AS BIGINT)" for name in ("area_m2", "price_pln"))
    identity = f"concat(sale_date::DATE, '|', {area}, '|', {price}, '|', {parcels})"
    expressions["sale_id"] = f"'S' || left(md5({identity}), 8)"
    given = "NULL::VARCHAR"
    if "sale_id" in present:
        given = expressions["source_key"] = "nullif(trim(batch.sale_id::VARCHAR), '')"
        expressions["sale_id"] = (
            f"CASE WHEN length({given}) <= {LONGEST_ID} THEN {given}"
            f" ELSE 'S' || left(md5(coalesce({given}, {identity})), 8) END"
        )
    if "flags" in present:
        codes = "string_split(replace(flags::VARCHAR, ' ', ''), ',')"
        known = (
            f"CASE WHEN regexp_full_match({given}, {OUR_ID})"
            f" THEN {sorted(FLAGS.keys() - _DERIVED_FLAGS)} ELSE {sorted(FLAGS)} END"
        )
        expressions["reader_flags"] = joined(f"list_intersect({codes}, {known})")
    return expressions


def joined(codes: str) -> str:
    """SQL for a list of flags as stored: sorted, joined by commas, and NULL if there are none."""
    return f"nullif(array_to_string(list_sort(list_distinct({codes})), ','), '')"
