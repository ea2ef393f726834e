"""Who pays for a project and when (Polny 2021, section 5)."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from schemas.engagement import DeveloperProfit, LifeStage, Project, Scenario
from wycena.methods.arrays import Array, Values, by_case, side_by_side

_ROUNDING = 1e-12


@dataclass(frozen=True)
class Budget:
    """A project's costs in złoty, in the order in which they are paid."""

    land_pln: Values
    design_pln: Values
    permits_pln: Values
    works_pln: Values

    @property
    def total_pln(self) -> Array:
        return by_case(self.land_pln + self.design_pln + self.permits_pln + self.works_pln)

    def spent(self, stage: LifeStage, works_done: float) -> "Budget":
        """What has been paid on reaching a stage."""
        return Budget(
            land_pln=self.land_pln * (stage != "planned"),
            design_pln=self.design_pln * (stage not in ("planned", "land_bought")),
            permits_pln=self.permits_pln * is_permitted(stage),
            works_pln=self.works_pln * works_done,
        )


@dataclass(frozen=True)
class Sources:
    equity_pln: Array
    grant_pln: Array
    loan_pln: Array

    def drawn(self, spent_pln: Array) -> "Sources":
        """Once equity is used up, the loan and the grant pay side by side."""
        equity_pln = np.minimum(spent_pln, self.equity_pln)
        share = (spent_pln - equity_pln) / np.maximum(self.loan_pln + self.grant_pln, _ROUNDING)
        return Sources(equity_pln, share * self.grant_pln, share * self.loan_pln)


def is_permitted(stage: LifeStage) -> bool:
    return stage in ("permitted", "under_construction", "finished")


def stated_equity(scenario: Scenario, budget: Budget) -> Values:
    if not isinstance(scenario.equity, str):
        return scenario.equity
    whole_pln = (1 - scenario.grant_share) * budget.total_pln
    return {"all": whole_pln, "land": budget.land_pln, "none": 0.0}[scenario.equity]


def sources(scenario: Scenario, budget: Budget) -> Sources:
    """With no loan terms, equity pays all that the grant leaves, a cost overrun too."""
    unfunded_pln = (1 - scenario.grant_share) * budget.total_pln
    equity_pln = unfunded_pln
    if scenario.loan:
        equity_pln = np.minimum(stated_equity(scenario, budget), unfunded_pln)
    return Sources(equity_pln, budget.total_pln - unfunded_pln, unfunded_pln - equity_pln)


def works_left_by_year(project: Project, stage: LifeStage, works_done: float) -> Array:
    """The share of the works in each building year that is still to come."""
    return _works_left(project.building_years, project.works_by_year, stage, works_done)


@lru_cache(maxsize=256)
def _works_left(
    years: int, shares: tuple[float, ...] | None, stage: LifeStage, works_done: float
) -> Array:
    later_years = years - 1
    even = [0.0] + [1 / later_years] * later_years if later_years else [1.0]
    done_by_year = np.cumsum(shares or even)
    left = np.maximum(done_by_year / done_by_year[-1] - works_done, 0)
    if is_permitted(stage):
        left = left[left > _ROUNDING]
    return np.asarray(np.diff(left, prepend=0))


def year_lengths(months: int) -> Array:
    """So many months as years, of which the first takes the odd months."""
    whole_years, odd_months = divmod(months - 1, 12)
    return np.array([(odd_months + 1) / 12] + [1.0] * whole_years)


def equity_outlays(budget: Budget, spent: Budget, works_left: Array, equity_pln: Array) -> Array:
    """In each building year to come, in today's prices. Equity pays the earliest outlays."""
    works_to_come_pln = budget.works_pln * (works_left.sum() - np.cumsum(works_left))
    paid_pln = side_by_side(spent.total_pln, budget.total_pln - works_to_come_pln)
    return np.diff(np.minimum(paid_pln, equity_pln))


def developer_profit(
    profit: DeveloperProfit,
    budget: Budget,
    spent: Budget,
    works_left: Array,
    price_index: Array,
    on_completion_pln: Array,
) -> Array:
    """For the building that is still to be done, whoever pays for it; due on completion."""
    to_come_pln = equity_outlays(budget, spent, works_left, budget.total_pln)
    if profit.of == "remaining_costs":
        return by_case(profit.share * np.sum(to_come_pln * price_index, axis=1, keepdims=True))
    undone = np.sum(to_come_pln, axis=1, keepdims=True) / (budget.total_pln - budget.land_pln)
    return by_case(profit.share * undone * np.maximum(on_completion_pln, 0))
