"""Puts the value in force on the valuation date in place of each named series."""

from dataclasses import dataclass
from datetime import date
from typing import Any, Generic

from pydantic import BaseModel, ValidationError

from schemas.base import AnySpec, Notice
from schemas.evidence import Evidence, SeriesPoint
from schemas.hours import YearOfHours
from schemas.revenue import SeriesName
from schemas.run import EvidenceQuery
from schemas.valuation import SeriesInput
from wycena.errors import InputError, reason_of
from wycena.language import notice, phrase
from wycena.valuation.hours import capture_of, mean_point, mean_price, stream_points
from wycena.what_if.inputs import Keys, leaves, replaced

# A little over the time from one figure to the publication of the next.
_STALE_AFTER_DAYS = {"daily": 7, "monthly": 75, "yearly": 450, "irregular": 365}


@dataclass(frozen=True)
class LookedUp(Generic[AnySpec]):
    spec: AnySpec
    series: tuple[SeriesInput, ...] = ()
    warnings: tuple[Notice, ...] = ()


def named_series(spec: BaseModel) -> list[tuple[str, Keys, SeriesName | YearOfHours]]:
    """Each key that names stored series, the way to it, and what it asks for."""
    return [leaf for leaf in leaves(spec) if isinstance(leaf[2], SeriesName | YearOfHours)]


def series_query(spec: BaseModel, on: date) -> EvidenceQuery:
    asked = list(dict.fromkeys(named for _, _, named in named_series(spec)))
    names = [each for each in asked if isinstance(each, SeriesName)]
    return EvidenceQuery(
        on=on,
        series=tuple(sorted(each.series for each in names if not (each.year or each.months))),
        means=tuple(each for each in names if each.year or each.months),
        hours=tuple(each for each in asked if isinstance(each, YearOfHours)),
    )


def look_up_series(spec: AnySpec, evidence: Evidence, on: date) -> LookedUp[AnySpec]:
    used: list[SeriesInput] = []
    warnings: list[Notice] = []
    for key, keys, named in named_series(spec):
        changes: dict[Keys, Any]
        if isinstance(named, YearOfHours):
            capture = capture_of(key, named, evidence)
            points = dict(stream_points(key, _at(spec, keys[:-1]), capture))
            changes = {keys: None} | {(*keys[:-1], name): p.value for name, p in points.items()}
            inputs = {key.removesuffix("hours") + name: point for name, point in points.items()}
            warnings += capture.warnings
        else:
            point, doubts = _point_of(key, named, evidence, on)
            if point.unit not in (unit := _unit_of(keys), "unstated"):
                cause = phrase(
                    "needs {unit}, but '{name}' is in {unit2}",
                    unit=unit,
                    name=named.series,
                    unit2=point.unit,
                )
                raise InputError(key, cause, phrase("Name another series."))
            changes, inputs = {keys: point.value}, {key: point}
            warnings += doubts
        spec = replaced(spec, changes)
        point = list(inputs.values())[-1]
        try:
            type(spec).model_validate(spec.model_dump())
        except ValidationError as error:
            cause = phrase(
                "'{name}' gives {value:g}: {cause}",
                name=point.series,
                value=point.value,
                cause=reason_of(error.errors()[0]),
            )
            remedy = (
                phrase("Give a number.")
                if point.hours_from
                else phrase("State the unit in its file.")
            )
            raise InputError(key, cause, remedy) from None
        used += [SeriesInput(key=name, point=each) for name, each in inputs.items()]
        if (age_days := (on - point.observed_on).days) > _STALE_AFTER_DAYS[point.frequency]:
            warnings.append(
                notice(
                    "stale_series",
                    "The last value of {name} is from {day}, {age} days before the valuation date.",
                    name=point.series,
                    day=point.observed_on,
                    age=age_days,
                )
            )
    return LookedUp(spec, tuple(used), tuple(warnings))


def _point_of(
    key: str, named: SeriesName, evidence: Evidence, on: date
) -> tuple[SeriesPoint, tuple[Notice, ...]]:
    if mean := mean_price(named, evidence):
        return mean_point(mean), mean.warnings
    name, is_dated = named.series, not (named.year or named.months)
    in_force = (p for p in evidence.series if is_dated and p.series == name and p.observed_on <= on)
    point = max(in_force, key=lambda each: each.observed_on, default=None)
    if point is None:
        raise InputError(
            key,
            phrase("the series '{name}' has no value by {on}", name=name, on=on),
            phrase("Ingest one, or give a number."),
        )
    return point, ()


def _at(node: Any, keys: Keys) -> Any:
    for key in keys:
        node = getattr(node, str(key)) if isinstance(node, BaseModel) else node[key]
    return node


def _unit_of(keys: Keys) -> str:
    if "exchange_rates" in keys:
        return f"PLN/{keys[-1]}"
    return "PLN/MWh" if str(keys[-1]).endswith("pln_per_mwh") else "fraction"
