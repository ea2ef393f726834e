"""A lease as consecutive periods, each with one rent."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from schemas.leases import Lease, PeriodKind, Rent
from schemas.revenue import Indexation
from wycena.methods.arrays import Array, Values
from wycena.methods.cash_flows import Timeline, decimal_year, decimal_year_after
from wycena.methods.costs import ExchangeRates, exchange_rate


@dataclass(frozen=True)
class Period:
    """Between two decimal calendar years, which may be infinite. The rent is in today's prices."""

    kind: PeriodKind
    starts: Values
    ends: Values
    yearly_rent_pln: Values = 0.0
    indexation_rate: Indexation | None = None
    vacancy_rate: Values = 0.0

    def rent_by_year_pln(self, timeline: Timeline) -> Array:
        running = timeline.share_between(self.starts, self.ends)
        return self.yearly_rent_pln * running * timeline.index(self.indexation_rate)


def yearly_rent(rent: Rent, area_m2: float | None) -> float:
    """In the lease's currency."""
    if rent.rent_per_year is not None:
        return rent.rent_per_year
    assert rent.rent_per_m2_month is not None and area_m2 is not None
    return 12 * rent.rent_per_m2_month * area_m2


def lease_periods(lease: Lease, usual_vacancy: float, rates: ExchangeRates) -> Iterator[Period]:
    """In order of time. A period may be empty, since its months may differ by case."""
    opens = decimal_year(lease.starts) if lease.starts else -np.inf
    closes = decimal_year_after(lease.ends) if lease.ends else np.inf
    paying: Values = opens
    if lease.rent_free_months is not None:
        paying = np.minimum(opens + lease.rent_free_months / 12, closes)
        yield Period("rent_free", opens, paying)
    edges = [opens, *(decimal_year(step.starts) for step in lease.steps), closes]
    for rent, starts, ends in zip((lease, *lease.steps), edges, edges[1:], strict=False):
        yield Period(
            "contract",
            np.maximum(starts, paying),
            ends,
            yearly_rent(rent, lease.area_m2) * exchange_rate(lease.currency, rates),
            lease.indexation_rate,
            usual_vacancy if lease.vacancy_rate is None else lease.vacancy_rate,
        )
    if then := lease.then:
        let_again = closes + then.void_months / 12
        paying = let_again + then.rent_free_months / 12
        yield Period("void", closes, let_again)
        yield Period("rent_free", let_again, paying)
        yield Period(
            "market",
            paying,
            np.inf,
            yearly_rent(then, lease.area_m2)
            * exchange_rate(then.currency or lease.currency, rates),
            then.indexation_rate,
            usual_vacancy if then.vacancy_rate is None else then.vacancy_rate,
        )


def lasting_lease(lease: Lease) -> Lease | None:
    """On the terms that it comes to in the end, as if they held throughout. None if it lapses."""
    undated = {"starts": None, "ends": None, "rent_free_months": None, "steps": (), "then": None}
    if then := lease.then:
        market = {key: getattr(then, key) for key in ("vacancy_rate", "indexation_rate")}
        market["currency"] = then.currency or lease.currency
        return lease.model_copy(update=undated | market | _rent_of(then))
    if lease.ends:
        return None
    return lease.model_copy(update=undated | _rent_of((lease, *lease.steps)[-1]))


def _rent_of(rent: Rent) -> dict[str, float | None]:
    return {key: getattr(rent, key) for key in Rent.model_fields}
