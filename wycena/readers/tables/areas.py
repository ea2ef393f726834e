"""Areas in m². A number with no unit anywhere is never judged by its size."""

import numpy as np

from wycena.readers.tables import units
from wycena.readers.tables.table import Floats, Table

_AGREEMENT = 0.05


def read_areas_m2(table: Table, field: str, expected_m2: Floats | None = None) -> Floats:
    """`expected_m2`, the price over the stated unit price, can show which unit is meant."""
    is_bare = table.is_bare(field)
    if table.stated_power(field) is not None or not is_bare.any():
        return table.positive_numbers(field)
    if table.options.area_unit:
        return table.positive_numbers(field, units.AREA[table.options.area_unit])
    if expected_m2 is not None:
        known = is_bare & (expected_m2 > 0)
        for unit in ("m2", "ha"):
            areas_m2 = table.positive_numbers(field, units.AREA[unit])
            agrees = np.abs(areas_m2[known] / expected_m2[known] - 1) < _AGREEMENT
            if agrees.sum() > is_bare.sum() / 2:
                return areas_m2
    raise table.stop(
        int(is_bare.argmax()),
        field,
        "has no unit, and may be in m² or in hectares",
        "Give --area-unit m2 or --area-unit ha, or put the unit in the header.",
    )
