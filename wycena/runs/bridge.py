"""From one run's value to another's, swapping in one group of inputs at a time."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any

from pydantic import ValidationError

from schemas.appraisal import AppraisalSpec
from schemas.conventions import PRACTICE, Conventions
from schemas.engagement import Engagement, Project
from schemas.evidence import Evidence
from schemas.land import LandSpec, SaleChoice
from schemas.run import AppraisalRun, ValuationRun
from schemas.uncertainty import UncertaintySpec
from schemas.valuation import Valuation
from schemas.versions import Bridge, BridgeStep
from wycena.appraisal import appraise
from wycena.appraisal.lending import without_risk
from wycena.errors import InputError
from wycena.methods.revisions import Rules, rules_of
from wycena.runs.roll_forward import roll_forward
from wycena.valuation.chain import value
from wycena.valuation.series import look_up_series

# What is left when no input differs: the two runs were computed by different formulas.
FORMULAS = "formulas"
_NO_WHAT_IF = UncertaintySpec(draws=0, sensitivity=())
_NOISE_PLN = 1e-4
_UNNAMED = {"id": "bridge", "title": "bridge"}
_NOT_APPRAISED = {*_UNNAMED, "files", "report"}


@dataclass(frozen=True)
class _Group:
    name: str
    keys: tuple[str, ...] = ()
    overrides: tuple[str, ...] = ()
    evidence: tuple[str, ...] = ()
    # Keys of `land` that are a step of their own, where they differ.
    land_keys: tuple[str, ...] = ()
    # Whether it is a step between these two. If not, a later group takes its keys.
    applies: Callable[[Engagement, Engagement], bool] = lambda *_: True


def _has_rents(*specs: Engagement) -> bool:
    return any(spec.income and spec.income.method == "investment" for spec in specs)


def _is_residual(*specs: Engagement) -> bool:
    return any(spec.project and spec.project.method == "residual" for spec in specs)


# The date goes first, or newer sales would count as later than the valuation and show no effect.
_GROUPS = (
    _Group("date", ("valuation_date",)),
    _Group("conventions", applies=lambda old, new: old.conventions != new.conventions),
    _Group("sales", evidence=("sales", "features")),
    _Group("land", ("land",), ("monthly_trend", "land_value_pln")),
    _Group("right", land_keys=("right", "usufruct_ratio", "unstated_right")),
    _Group("factor_k", land_keys=("factor_k",)),
    _Group("exchange", ("exchange_rates",), applies=_has_rents),
    _Group(
        "costs", ("construction", "exchange_rates"), ("construction_pln",), ("catalogue_items",)
    ),
    _Group("income", ("income", "forecast", "technique"), ("unworn_share",)),
    _Group("rate", ("discount_rate", "capitalisation_rate"), ("discount_rate",), ("comparables",)),
    _Group("project", ("stage", "project"), applies=_is_residual),
    _Group("financing", ("stage", "project", "scenarios")),
)
# Which sales are taken belongs with the sales, not with how the land is valued.
_VALUING_LAND = tuple(
    LandSpec.model_fields.keys() - SaleChoice.model_fields.keys()
    | {"method", "features", "scales", "sale_grades"}
)
_OWN_STEPS = tuple(key for group in _GROUPS for key in group.land_keys)


# What was swapped in, and each scenario's value afterwards.
_Stop = tuple[list[str], dict[str, float]]


def valuation_bridges(before: ValuationRun, after: ValuationRun) -> tuple[Bridge, ...]:
    """One for each scenario that both runs have, else one between their first scenarios."""
    start, end = _values(before.result), _values(after.result)
    stops = [([], start), *_stops(before, after), ([FORMULAS], end)]
    names = [name for name in end if name in start] or list(end)[:1]
    return tuple(_bridge(name, stops) for name in names)


def appraisal_bridges(before: AppraisalRun, after: AppraisalRun) -> tuple[Bridge, ...]:
    """Between two headline figures of one method, a key of the file at a time."""
    start, end = before.result.headline, after.result.headline
    if before.spec.method != after.spec.method or start.value is None or end.value is None:
        return ()
    spec, target = (
        without_risk(run.result.inputs).model_dump(exclude=_NOT_APPRAISED)
        for run in (before, after)
    )
    stops: list[_Stop] = [([], {end.label: start.value})]
    waiting = []
    for key in (FORMULAS, *(key for key in target if target[key] != spec[key])):
        spec |= {key: target[key]} if key in target else {}
        waiting.append(key)
        try:
            figure = appraise(AppraisalSpec.model_validate(spec | _UNNAMED)).headline.value
        except (ValidationError, InputError):
            continue
        if figure is not None:
            stops.append((waiting, {end.label: figure}))
            waiting = []
    return (_bridge(end.label, [*stops, (waiting or [FORMULAS], {end.label: end.value})]),)


def _values(valuation: Valuation) -> dict[str, float]:
    return {scenario.name: scenario.market_value_pln for scenario in valuation.scenarios}


def _bridge(name: str, stops: list[_Stop]) -> Bridge:
    values_pln = [values.get(name, next(iter(values.values()))) for _, values in stops]
    changes_pln: dict[tuple[str, ...], float] = {}
    for (causes, _), start_pln, end_pln in zip(stops[1:], values_pln, values_pln[1:], strict=False):
        changes_pln[tuple(causes)] = changes_pln.get(tuple(causes), 0) + end_pln - start_pln
    steps = tuple(
        BridgeStep(causes=causes, change_pln=change_pln)
        for causes, change_pln in changes_pln.items()
        if causes != (FORMULAS,) or abs(change_pln) > _NOISE_PLN
    )
    return Bridge(scenario=name, start_pln=values_pln[0], steps=steps, end_pln=values_pln[-1])


def _stops(before: ValuationRun, after: ValuationRun) -> Iterator[_Stop]:
    spec, target = _inputs(before), _inputs(after)
    evidence, rules = before.evidence, rules_of(after.result.revision)
    # The thesis's are tried first, since they fill in no option.
    conventions = sorted({before.spec.conventions, after.spec.conventions}, reverse=True)
    if scenarios := _scenarios(spec, conventions, evidence, rules):
        yield [FORMULAS], scenarios
        waiting = []
    else:
        waiting = [FORMULAS]
    for group in (each for each in _GROUPS if each.applies(before.spec, after.spec)):
        earlier = spec, evidence
        land = spec["land"]
        spec = spec | {key: target[key] for key in group.keys}
        spec["overrides"] = spec["overrides"] | {k: target["overrides"][k] for k in group.overrides}
        if group.name == "date" and after.origin != "appraiser":
            spec |= _aged(before, after.spec.valuation_date)
        if group.name == "conventions":
            for option in PRACTICE:
                spec = _with_option(spec, target, option.split("."))
        if group.name == "sales":
            spec["land"] = _mixed(target["land"], land, _VALUING_LAND) or land
        if group.name == "land":
            spec["land"] = _mixed(target["land"], land, _OWN_STEPS) or target["land"]
        if group.land_keys:
            spec["land"] = _mixed(land, target["land"], group.land_keys) or land
            if spec["land"] == land:
                continue
        rows = {key: getattr(after.evidence, key) for key in group.evidence}
        evidence = evidence.model_copy(update=rows)
        if (spec, evidence) == earlier:
            if not waiting:
                yield [group.name], scenarios
            continue
        waiting.append(group.name)
        if scenarios := _scenarios(spec, conventions, evidence, rules):
            yield waiting, scenarios
            waiting = []


def _mixed(land: Any, other: Any, keys: tuple[str, ...]) -> dict[str, Any] | None:
    """One `land` block with some keys of the other, if both are valued from sales."""
    if not (land and other and "market" in land and "market" in other):
        return None
    return {**land, **{key: other[key] for key in keys}}


def _with_option(block: Any, target: Any, keys: list[str]) -> Any:
    """With the target's setting, if both have the block that it belongs to."""
    if not keys:
        return target
    key, *rest = keys
    if not all(isinstance(each, dict) and key in each for each in (block, target)):
        return block
    return block | {key: _with_option(block[key], target[key], rest)}


def _aged(run: ValuationRun, on: date) -> dict[str, Any]:
    """In a revaluation the property ages with the date, which is no change of income."""
    spec = look_up_series(run.spec, run.evidence, run.spec.valuation_date).spec
    try:
        return roll_forward(spec, run.evidence, on).spec.model_dump(include={"forecast", "income"})
    except InputError:
        return {}


def _inputs(run: ValuationRun) -> dict[str, Any]:
    """With series as numbers, so that a new price counts as income and a new yield as rate."""
    spec = look_up_series(run.spec, run.evidence, run.spec.valuation_date).spec
    if spec.stage == "project" and not spec.project:
        spec = spec.model_copy(update={"project": Project()})
    return spec.model_dump(exclude={"uncertainty", "investor_rate"})


def _scenarios(
    spec: dict[str, Any], conventions: list[Conventions], evidence: Evidence, rules: Rules
) -> dict[str, float]:
    """Nothing, where a half-swapped engagement cannot be valued."""
    for each in conventions:
        try:
            # With no draws this interval costs nothing, and needs no input.
            plain = Engagement.model_validate(spec | {"conventions": each, "interval": "simulated"})
            plain = plain.model_copy(update={"uncertainty": _NO_WHAT_IF})
            return _values(value(plain, evidence, rules))
        except (ValidationError, InputError):
            continue
    return {}
