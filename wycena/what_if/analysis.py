"""Simulation, sensitivity, grid, named cases and break-even, for a valuation or an appraisal."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from schemas.base import Notice
from schemas.uncertainty import (
    BreakEven,
    BreakEvenSpec,
    Case,
    Distribution,
    Driver,
    Grid,
    GridSpec,
    Simulation,
    Swing,
    Uncertainty,
    UncertaintySpec,
)
from wycena.errors import InputError, suggest
from wycena.language import joined, notice, phrase
from wycena.methods.arrays import Array
from wycena.methods.simulation import draw, normal_scores, rank_correlations

_PERCENTS = (5, 10, 25, 50, 75, 90, 95)
_HISTOGRAM_BINS = 40
# Batches that fit the processor's cache run quicker than one large one, in flat memory.
_CASES_AT_ONCE = 2_500
_NEAR_ZERO = 1e-9


@dataclass(frozen=True)
class Model:
    """A figure in złoty as a function of named inputs."""

    inputs: Mapping[str, float]
    # From changed inputs, each of shape (cases, 1), to the figure for each case.
    figure_pln: Callable[[Mapping[str, Array]], Array]
    accepts: Callable[[str, float], bool]
    # Moved one at a time, unless the file lists its own.
    main_inputs: Sequence[str] = ()
    # Drawn on their estimated errors, unless the file gives them a distribution.
    estimated: Mapping[str, Distribution] = field(default_factory=dict)
    loss_below_pln: float = 0.0

    def evaluate(self, changes: Mapping[str, Array]) -> Array:
        """The figure for each case, given a flat array of cases for each changed input."""
        cases = max(map(len, changes.values()), default=1)
        results = np.empty(cases)
        for start in range(0, cases, _CASES_AT_ONCE):
            batch = slice(start, start + _CASES_AT_ONCE)
            columns = {name: values[batch, None] for name, values in changes.items()}
            with np.errstate(all="ignore"):
                results[batch] = np.ravel(self.figure_pln(columns))
        return results

    def value_of(self, name: str, key: str) -> float:
        if name not in self.inputs:
            raise InputError(
                f"uncertainty.{key}",
                phrase("'{name}' is not an input that can be varied", name=name),
                suggest(name, self.inputs),
            )
        return self.inputs[name]

    def check(self, name: str, values: Sequence[float], key: str) -> None:
        stated = self.value_of(name, key)
        for value in values:
            if not self.accepts(name, value):
                raise InputError(
                    f"uncertainty.{key}",
                    phrase("{name} cannot be {value:g}", name=name, value=value),
                    phrase(
                        "Give the input's own values, as its {stated:g} is; rates are fractions.",
                        stated=stated,
                    ),
                )


def analyse(spec: UncertaintySpec, model: Model, confidence: float = 0.95) -> Uncertainty:
    point_pln = float(model.evaluate({})[0])
    simulation, warnings = simulate(spec, model, point_pln, confidence)
    return Uncertainty(
        point_pln=point_pln,
        simulation=simulation,
        sensitivity=sensitivity(spec, model),
        grid=spec.grid and grid(spec.grid, model),
        cases=tuple(case(name, inputs, model) for name, inputs in spec.cases.items()),
        break_even=tuple(break_even(wanted, model) for wanted in spec.break_even),
        warnings=warnings,
    )


def draw_inputs(spec: UncertaintySpec, model: Model) -> tuple[dict[str, Array], tuple[Notice, ...]]:
    """The draws of each input. One that an input cannot take is moved to its limit, 0 or 1."""
    shapes = dict(sorted({**model.estimated, **spec.inputs}.items()))
    if not (shapes and spec.draws):
        return {}, ()
    drawn, warnings = {}, []
    for (name, shape), scores in zip(shapes.items(), _scores(spec, list(shapes)), strict=True):
        centre = model.value_of(name, "inputs")
        if shape.low is not None and shape.high is not None:
            model.check(name, (shape.low, shape.high), "inputs")
            if not shape.low <= centre <= shape.high:
                raise InputError(
                    "uncertainty.inputs",
                    phrase(
                        "{name} is {centre:g}, outside its range of {low:g} to {high:g}",
                        name=name,
                        centre=centre,
                        low=shape.low,
                        high=shape.high,
                    ),
                    phrase(
                        "The input's own value is the likeliest one, so put low and high around it."
                    ),
                )
        values = draw(shape, centre, scores)
        drawn[name] = np.clip(values, *_limits(model, name, values))
        if (moved := float(np.mean(drawn[name] != values))) > 0.001:
            warnings.append(
                notice(
                    "draws_at_limit",
                    "{moved:pct.1} of the draws of {name} were impossible and were set to its "
                    "limit. A triangular or PERT distribution would suit it better.",
                    moved=moved,
                    name=name,
                )
            )
    return drawn, tuple(warnings)


def _scores(spec: UncertaintySpec, names: list[str]) -> Array:
    matrix = np.eye(len(names))
    for pair in spec.correlations:
        for name in pair.between:
            if name not in names:
                raise InputError(
                    "uncertainty.correlations",
                    phrase("'{name}' is not drawn", name=name),
                    suggest(name, names),
                )
        first, second = map(names.index, pair.between)
        if matrix[first, second]:
            raise InputError(
                "uncertainty.correlations",
                phrase(
                    "{between} already have a correlation",
                    between=joined(phrase(" and "), pair.between),
                ),
                phrase("Name two different inputs, and each pair once."),
            )
        matrix[first, second] = matrix[second, first] = pair.value
    try:
        return normal_scores(matrix, spec.draws, spec.seed)
    except ValueError as error:
        raise InputError(
            "uncertainty.correlations", error.args[0], phrase("Bring them nearer 0.")
        ) from None


def _limits(model: Model, name: str, values: Array) -> tuple[float, float]:
    least, most = float(values.min()), float(values.max())
    if least <= 0 and not model.accepts(name, least):
        least = min(_NEAR_ZERO, model.inputs[name])
    if most >= 1 and not model.accepts(name, most):
        most = max(1 - _NEAR_ZERO, model.inputs[name])
    return least, most


def _finite(results: Array, key: str) -> Array:
    if not np.isfinite(results).all():
        raise InputError(
            f"uncertainty.{key}",
            phrase("some of these inputs give no finite result"),
            phrase("Narrow them."),
        )
    return results


def simulate(
    spec: UncertaintySpec, model: Model, point_pln: float, confidence: float
) -> tuple[Simulation | None, tuple[Notice, ...]]:
    drawn, warnings = draw_inputs(spec, model)
    if not drawn:
        return None, ()
    results = _finite(model.evaluate(drawn), "inputs")
    tail = 1 - confidence
    shares = [tail / 2, 1 - tail / 2, tail, 0.001, 0.999, *(p / 100 for p in _PERCENTS)]
    low, high, at_risk, first, last, *percentiles = np.quantile(results, shares).tolist()
    edges = np.linspace(first - 0.5, last + 0.5, _HISTOGRAM_BINS + 1)
    loss_below_pln = model.loss_below_pln if spec.loss_below_pln is None else spec.loss_below_pln

    correlations = rank_correlations(list(drawn.values()), results)
    explained = sum(value**2 for value in correlations) or 1
    shapes = {**model.estimated, **spec.inputs}
    drivers = [
        Driver(
            input=name,
            value=model.inputs[name],
            distribution=shapes[name],
            rank_correlation=correlation,
            share=correlation**2 / explained,
        )
        for name, correlation in zip(drawn, correlations, strict=True)
    ]
    simulation = Simulation(
        draws=spec.draws,
        seed=spec.seed,
        confidence=confidence,
        mean_pln=results.mean(),
        std_dev_pln=(results - point_pln).std(),
        low_pln=low,
        high_pln=high,
        percentiles_pln=dict(zip(_PERCENTS, percentiles, strict=True)),
        loss_below_pln=loss_below_pln,
        chance_of_loss=np.mean(results < loss_below_pln),
        value_at_risk_pln=point_pln - at_risk,
        drivers=tuple(sorted(drivers, key=lambda driver: -driver.share)),
        histogram_edges_pln=tuple(edges.tolist()),
        histogram_counts=tuple(np.histogram(results.clip(first, last), edges)[0].tolist()),
    )
    return simulation, warnings


def sensitivity(spec: UncertaintySpec, model: Model) -> tuple[Swing, ...]:
    """Each input moved down and up by the step, the widest swing first."""
    default = [name for name in (*model.main_inputs, *spec.inputs) if model.inputs.get(name)]
    names = list(dict.fromkeys(default if spec.sensitivity is None else spec.sensitivity))
    changes = {}
    for position, name in enumerate(names):
        value = model.value_of(name, "sensitivity")
        moved = np.sort(value * np.array([1 - spec.sensitivity_step, 1 + spec.sensitivity_step]))
        changes[name] = np.full(2 * len(names), value)
        limits = _limits(model, name, moved) if 0 < value <= 1 else (None, None)
        changes[name][2 * position : 2 * position + 2] = np.clip(moved, *limits)
    results = _finite(model.evaluate(changes), "sensitivity")
    swings = [
        Swing(
            input=name,
            value=model.inputs[name],
            low_input=changes[name][2 * position],
            high_input=changes[name][2 * position + 1],
            at_low_pln=results[2 * position],
            at_high_pln=results[2 * position + 1],
        )
        for position, name in enumerate(names)
    ]
    return tuple(sorted(swings, key=lambda swing: -abs(swing.at_high_pln - swing.at_low_pln)))


def grid(spec: GridSpec, model: Model) -> Grid:
    if spec.rows.input == spec.columns.input:
        raise InputError(
            "uncertainty.grid", phrase("rows and columns are one input"), phrase("Name two.")
        )
    for axis in (spec.rows, spec.columns):
        model.check(axis.input, axis.values, "grid")
    rows, columns = np.meshgrid(spec.rows.values, spec.columns.values, indexing="ij")
    results = model.evaluate({spec.rows.input: rows.ravel(), spec.columns.input: columns.ravel()})
    table = _finite(results, "grid").reshape(rows.shape).tolist()
    return Grid(rows=spec.rows, columns=spec.columns, values_pln=table)


def case(name: str, inputs: dict[str, float], model: Model) -> Case:
    for key, value in inputs.items():
        model.check(key, [value], f"cases.{name}")
    results = model.evaluate({key: np.array([value]) for key, value in inputs.items()})
    return Case(name=name, inputs=inputs, value_pln=_finite(results, f"cases.{name}")[0])


def break_even(spec: BreakEvenSpec, model: Model) -> BreakEven:
    """Scans from a thousandth to a thousand times the input, then narrows the nearest crossing."""
    stated = model.value_of(spec.input, "break_even")
    sizes = abs(stated) * np.logspace(-3, 3, 241) if stated else np.logspace(-6, 10, 241)
    trials = np.concatenate([-sizes[::-1], [0], sizes])

    def crossings(values: Array) -> list[tuple[float, float]]:
        sides = np.sign(model.evaluate({spec.input: values}) - spec.target_pln)
        found = (sides[:-1] * sides[1:] <= 0) & (sides[:-1] != sides[1:])
        return [(values[at], values[at + 1]) for at in np.flatnonzero(found)]

    root = None
    for low, high in sorted(crossings(trials), key=lambda ends: abs(sum(ends) / 2 - stated)):
        for _ in range(6):
            low, high = next(iter(crossings(np.linspace(low, high, 257))), (low, high))
        [at_root] = model.evaluate({spec.input: np.array([high])})
        # A pole changes sign too.
        if abs(at_root - spec.target_pln) < 1 and model.accepts(spec.input, float(high)):
            root = float(high)
            break
    return BreakEven(
        input=spec.input, value=stated, target_pln=spec.target_pln, break_even_value=root
    )
