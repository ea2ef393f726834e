"""What to vary in a valuation or an appraisal, and what came of it.

An input is named by its keys joined with dots, such as `income.energy_mwh`.
"""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from schemas.base import Amount, Count, Notice, Number, Rate, Result, Spec, Text
from schemas.phrases import joined, phrase


class Distribution(Spec):
    """Centred on the input's own value: a normal's mean, a lognormal's median, else the mode."""

    distribution: Literal["normal", "lognormal", "triangular", "pert"]
    # The standard deviation as a share of the value; of its logarithm for a lognormal.
    spread: Rate | None = None
    std_dev: Amount | None = None
    # With `high`, for `triangular` and `pert`.
    low: Number | None = None
    high: Number | None = None

    @model_validator(mode="after")
    def _has_its_parameters(self) -> Self:
        given = {key for key in ("spread", "std_dev", "low", "high") if vars(self)[key] is not None}
        allowed = {"normal": [{"spread"}, {"std_dev"}], "lognormal": [{"spread"}]}.get(
            self.distribution, [{"low", "high"}]
        )
        if given not in allowed:
            needs = joined(
                phrase(" or "),
                (joined(phrase(" and "), sorted(keys, reverse=True)) for keys in allowed),
            )
            raise ValueError(
                phrase(
                    "a {distribution} distribution takes {needs}, and no more",
                    distribution=self.distribution,
                    needs=needs,
                )
            )
        return self


class Correlation(Spec):
    between: tuple[Text, Text]
    value: Annotated[Number, Field(ge=-1, le=1)]


class GridAxis(Spec):
    input: Text
    values: Annotated[tuple[Number, ...], Field(min_length=1, max_length=25)]


class GridSpec(Spec):
    rows: GridAxis
    columns: GridAxis


class BreakEvenSpec(Spec):
    input: Text
    target_pln: Number = 0.0


class UncertaintySpec(Spec):
    # 0 turns the simulation off. Scenarios × draws may be 20 million at most.
    draws: Annotated[Count, Field(le=1_000_000)] = 10_000
    # The same seed gives the same result.
    seed: Count = 0
    inputs: dict[Text, Distribution] = {}
    # Between normal scores. A contradictory set is refused.
    correlations: tuple[Correlation, ...] = ()
    # What counts as a loss, such as the price asked. Default: the equity already spent on a
    # project, else 0.
    loss_below_pln: Number | None = None
    # The inputs to move one at a time, by the share `sensitivity_step`. Default: the main ones.
    sensitivity: tuple[Text, ...] | None = None
    sensitivity_step: Rate = 0.1
    grid: GridSpec | None = None
    # Named sets of values.
    cases: dict[Text, dict[Text, Number]] = {}
    # The value nearest the input's own that gives the target, if there is one within a factor of
    # 1,000.
    break_even: tuple[BreakEvenSpec, ...] = ()

    @property
    def named_inputs(self) -> set[str]:
        """Every input that the file itself says to vary."""
        axes = (self.grid.rows, self.grid.columns) if self.grid else ()
        return {
            *(self.inputs if self.draws else ()),
            *(self.sensitivity or ()),
            *(each.input for each in (*self.break_even, *axes)),
            *(name for inputs in self.cases.values() for name in inputs),
        }

    def varies(self, main_input: str) -> bool:
        return self.sensitivity is None or main_input in self.named_inputs


class Driver(Result):
    """A drawn input. Shares are squared rank correlations with the result, scaled to sum to 1."""

    input: str
    value: float
    distribution: Distribution
    rank_correlation: float
    share: float


class Simulation(Result):
    draws: int
    seed: int
    confidence: float
    mean_pln: float
    std_dev_pln: float
    low_pln: float
    high_pln: float
    # Keyed by per cent: 5, 10, 25, 50, 75, 90, 95.
    percentiles_pln: dict[int, float]
    loss_below_pln: float
    chance_of_loss: float
    # The point value less the percentile that `confidence` of the draws exceed.
    value_at_risk_pln: float
    drivers: tuple[Driver, ...]
    histogram_edges_pln: tuple[float, ...]
    histogram_counts: tuple[int, ...]


class Swing(Result):
    """The result with one input moved down, then up."""

    input: str
    value: float
    low_input: float
    high_input: float
    at_low_pln: float
    at_high_pln: float


class Grid(Result):
    rows: GridAxis
    columns: GridAxis
    values_pln: tuple[tuple[float, ...], ...]


class Case(Result):
    name: str
    inputs: dict[str, float]
    value_pln: float


class BreakEven(Result):
    """The input's value, nearest its own, at which the result is the target. None: none found."""

    input: str
    value: float
    target_pln: float
    break_even_value: float | None


class Uncertainty(Result):
    point_pln: float
    simulation: Simulation | None = None
    sensitivity: tuple[Swing, ...] = ()
    grid: Grid | None = None
    cases: tuple[Case, ...] = ()
    break_even: tuple[BreakEven, ...] = ()
    warnings: tuple[Notice, ...] = ()
