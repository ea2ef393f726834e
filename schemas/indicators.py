"""What a row of yearly cash flows is worth, and how several compare. Year 0 comes first."""

from typing import Literal

from schemas.base import Notice, Result


class Indicators(Result):
    """Amounts are in the flows' own unit. An undefined figure is None."""

    rate: float
    reinvestment_rate: float
    npv: float
    npvr: float | None
    profitability_index: float | None
    # Every root above -100%, ascending.
    irr: tuple[float, ...]
    mirr: float | None
    mnpv: float
    payback_years: float | None
    discounted_payback_years: float | None
    arr: float | None
    roe: float | None
    safety_margin: float | None
    equivalent_annuity: float
    warnings: tuple[Notice, ...] = ()


class RankedProject(Result):
    place: int
    name: str
    years: int
    indicators: Indicators
    # NPV of the project repeated until the ranking's `chain_years`.
    chain_npv: float


class Crossover(Result):
    """The rates at which two projects, each done once, have the same NPV."""

    first: str
    second: str
    rates: tuple[float, ...]


class Ranking(Result):
    ranked_by: Literal["npv", "chain_npv"]
    chain_years: int
    projects: tuple[RankedProject, ...]
    crossovers: tuple[Crossover, ...]
    warnings: tuple[Notice, ...] = ()
