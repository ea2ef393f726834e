"""From one valuation's value to another's, swapping in one group of inputs at a time."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from pydantic import ValidationError

from schemas.engagement import Engagement
from schemas.evidence import Evidence
from schemas.run import ValuationRun
from schemas.uncertainty import UncertaintySpec
from schemas.valuation import ScenarioValue
from schemas.versions import Bridge, BridgeStep
from wycena.errors import InputError
from wycena.stages.series import look_up_series
from wycena.valuation import value

# What is left when no input differs: the two runs were computed by different formulas.
FORMULAS = "formulas"
_NO_WHAT_IF = UncertaintySpec(draws=0, sensitivity=())
_NOISE_PLN = 1e-4


@dataclass(frozen=True)
class _Group:
    name: str
    keys: tuple[str, ...] = ()
    overrides: tuple[str, ...] = ()
    evidence: tuple[str, ...] = ()


# The date goes first, or newer sales would count as later than the valuation and show no effect.
_GROUPS = (
    _Group("date", ("valuation_date",)),
    _Group("sales", evidence=("sales", "features")),
    _Group("land", ("land",), ("monthly_trend", "land_value_pln")),
    _Group(
        "costs", ("construction", "exchange_rates"), ("construction_pln",), ("catalogue_items",)
    ),
    _Group("income", ("income", "forecast", "technique"), ("unworn_share",)),
    _Group("rate", ("discount_rate", "capitalisation_rate"), ("discount_rate",), ("comparables",)),
    _Group("financing", ("stage", "project", "scenarios")),
)
# Which sales are taken belongs with the sales, not with how the land is valued.
_VALUING_LAND = ("method", "parcels", "features", "weights", "paired_sales")


def bridges(before: ValuationRun, after: ValuationRun) -> tuple[Bridge, ...]:
    """One for each scenario that both runs have, else one between their first scenarios."""
    stops = [([], before.result.scenarios), *_stops(before, after)]
    stops.append(([FORMULAS], after.result.scenarios))
    earlier = {scenario.name for scenario in before.result.scenarios}
    names = [scenario.name for scenario in after.result.scenarios if scenario.name in earlier]
    return tuple(_bridge(name, stops) for name in names or [after.result.scenarios[0].name])


_Stop = tuple[list[str], tuple[ScenarioValue, ...]]


def _bridge(name: str, stops: list[_Stop]) -> Bridge:
    values_pln = [
        next((each for each in scenarios if each.name == name), scenarios[0]).market_value_pln
        for _, scenarios in stops
    ]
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
    evidence = before.evidence
    if scenarios := _scenarios(spec, evidence):
        yield [FORMULAS], scenarios
    waiting = []
    for group in _GROUPS:
        spec = spec | {key: target[key] for key in group.keys}
        spec["overrides"] = spec["overrides"] | {k: target["overrides"][k] for k in group.overrides}
        if group.name == "sales":
            spec["land"] = target["land"] | {key: spec["land"][key] for key in _VALUING_LAND}
        rows = {key: getattr(after.evidence, key) for key in group.evidence}
        evidence = evidence.model_copy(update=rows)
        waiting.append(group.name)
        if scenarios := _scenarios(spec, evidence):
            yield waiting, scenarios
            waiting = []


def _inputs(run: ValuationRun) -> dict[str, Any]:
    """With series as numbers, so that a new price counts as income and a new yield as rate."""
    spec = look_up_series(run.spec, run.evidence, run.spec.valuation_date).spec
    return spec.model_dump(exclude={"uncertainty", "investor_rate"})


def _scenarios(spec: dict[str, Any], evidence: Evidence) -> tuple[ScenarioValue, ...]:
    """Nothing, where a half-swapped engagement cannot be valued."""
    try:
        engagement = Engagement.model_validate(spec)
        return value(engagement.model_copy(update={"uncertainty": _NO_WHAT_IF}), evidence).scenarios
    except (ValidationError, InputError):
        return ()
