"""Puts the value in force on the valuation date in place of each named series."""

from dataclasses import dataclass
from datetime import date
from typing import Generic

from pydantic import BaseModel, ValidationError

from schemas.base import AnySpec, Notice
from schemas.evidence import Evidence
from schemas.revenue import SeriesName
from schemas.valuation import SeriesInput
from wycena.errors import InputError, reason_of
from wycena.language import notice, phrase
from wycena.what_if.inputs import Keys, leaves, replaced

# A little over the time from one figure to the publication of the next.
_STALE_AFTER_DAYS = {"daily": 7, "monthly": 75, "yearly": 450, "irregular": 365}


@dataclass(frozen=True)
class LookedUp(Generic[AnySpec]):
    spec: AnySpec
    series: tuple[SeriesInput, ...] = ()
    warnings: tuple[Notice, ...] = ()


def named_series(spec: BaseModel) -> list[tuple[str, Keys, str]]:
    """Each key that names a series, the way to it, and the series."""
    found = (leaf for leaf in leaves(spec) if isinstance(leaf[2], SeriesName))
    return [(key, keys, named.series) for key, keys, named in found]


def look_up_series(spec: AnySpec, evidence: Evidence, on: date) -> LookedUp[AnySpec]:
    used, warnings = [], []
    for key, keys, name in named_series(spec):
        in_force = (p for p in evidence.series if p.series == name and p.observed_on <= on)
        point = max(in_force, key=lambda each: each.observed_on, default=None)
        if point is None:
            raise InputError(
                key,
                phrase("the series '{name}' has no value by {on}", name=name, on=on),
                phrase("Ingest one, or give a number."),
            )
        if point.unit not in (unit := _unit_of(keys), "unstated"):
            raise InputError(
                key,
                phrase(
                    "needs {unit}, but '{name}' is in {unit2}",
                    unit=unit,
                    name=name,
                    unit2=point.unit,
                ),
                phrase("Name another series."),
            )
        spec = replaced(spec, {keys: point.value})
        try:
            type(spec).model_validate(spec.model_dump())
        except ValidationError as error:
            cause = reason_of(error.errors()[0])
            raise InputError(
                key,
                phrase(
                    "'{name}' gives {value:g}: {cause}", name=name, value=point.value, cause=cause
                ),
                phrase("State the unit in its file."),
            ) from None
        used.append(SeriesInput(key=key, point=point))
        if (age_days := (on - point.observed_on).days) > _STALE_AFTER_DAYS[point.frequency]:
            warnings.append(
                notice(
                    "stale_series",
                    "The last value of {name} is from {day}, {age} days before the valuation date.",
                    name=name,
                    day=point.observed_on,
                    age=age_days,
                )
            )
    return LookedUp(spec, tuple(used), tuple(warnings))


def _unit_of(keys: Keys) -> str:
    if "exchange_rates" in keys:
        return f"PLN/{keys[-1]}"
    return "PLN/MWh" if str(keys[-1]).endswith("pln_per_mwh") else "fraction"
