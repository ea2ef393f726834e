"""The cumulative-cost method (Kusto). Yearly arrays are (cases, years), for years 1, 2, ..."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

import numpy as np

from schemas.appraisal_variants import ELECTRICITY, EnergySource, Fuel
from wycena.methods.arrays import Array, Values, total
from wycena.methods.cash_flows import Timeline
from wycena.methods.discounting import compounded, varying_discount_factors
from wycena.methods.project_flows import or_else, stated

_KJ_PER_KWH = 3600


def delivered_kwh(source: EnergySource) -> float:
    if source.energy_kwh is not None:
        return source.energy_kwh
    return stated(source.capacity_kw) * stated(source.full_load_hours)


def fuel_pln_per_kwh(fuel: Fuel, timeline: Timeline) -> Array:
    """Each year's price of a kWh held in the fuel.

    Equations 14 and 16 divide kWh by a heating value in kJ, and leave out the 3,600 between them.
    """
    if fuel.price_path is None:
        prices = stated(fuel.price_pln) * timeline.index(fuel.indexation_rate)
    else:
        years, known = zip(*sorted(fuel.price_path.items()), strict=True)
        rate = or_else(fuel.indexation_rate, timeline.indexation_rate)
        beyond = np.maximum(timeline.operating_years - years[-1], 0)
        prices = np.interp(timeline.operating_years, years, known) * compounded(rate, beyond)
    return prices * _KJ_PER_KWH / or_else(fuel.heating_value_kj, _KJ_PER_KWH)


def bought_kwh(source: EnergySource) -> Iterator[tuple[str, float]]:
    """Each fuel and its yearly amount, raised for consumables as in equations 13 to 16."""
    factor = source.consumables_factor
    if source.kind != "solar":
        output_per_kwh = (source.cop or 1) * (source.efficiency or 1)
        yield source.fuel or ELECTRICITY, factor * delivered_kwh(source) / output_per_kwh
    if source.auxiliary_kwh:
        yield ELECTRICITY, source.auxiliary_kwh * (factor if source.kind == "solar" else 1)


def variable_costs_pln(source: EnergySource, prices_pln_per_kwh: Mapping[str, Array]) -> Array:
    return total(prices_pln_per_kwh[fuel] * amount for fuel, amount in bought_kwh(source))


def at_year_0_pln(outlays_pln: Mapping[int, float], yearly_rates: Array) -> Array:
    """Staged outlays brought to year 0 (equations 8 and 9); earlier ones at year 1's rate."""
    factors = varying_discount_factors(yearly_rates)
    return total(
        amount * (factors[:, [year - 1]] if year > 0 else compounded(yearly_rates[:, :1], -year))
        for year, amount in outlays_pln.items()
    )


def capital_return_pln(capital_pln: Values, years: int, factors: Array) -> Array:
    """Equal yearly sums whose present value is the capital (equation 11).

    At a constant rate this is equation 12. Where the rate varies, that equation's geometric mean
    would not return the capital in full.
    """
    is_due = np.arange(factors.shape[-1]) < years
    returned: Array = capital_pln * is_due / (factors * is_due).sum(axis=-1, keepdims=True)
    return returned


def crossings(first_pln: Array, second_pln: Array) -> Iterator[tuple[float, bool]]:
    """The years where two curves cross, and whether the first is the lower one after each."""
    gap = first_pln - second_pln
    apart = np.flatnonzero(np.abs(gap) > 1e-9 * np.maximum(first_pln, second_pln))
    for before, after in pairwise(apart):
        if gap[before] * gap[after] < 0:
            year = before + 1 + gap[before] / (gap[before] - gap[before + 1])
            yield float(year), bool(gap[after] < 0)
