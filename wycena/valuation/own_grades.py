"""The scales and the grades that an engagement gives itself, laid over the stored ones."""

from collections.abc import Mapping
from typing import NamedTuple

from schemas.base import Notice
from schemas.evidence import Evidence, Feature, Sale
from schemas.land import SaleChoice, Scale
from wycena.errors import InputError, suggest
from wycena.language import in_both, joined, notice, phrase
from wycena.valuation.sale_features import market_features


class Regraded(NamedTuple):
    evidence: Evidence
    warnings: tuple[Notice, ...] = ()


def with_own_grades(spec: SaleChoice, evidence: Evidence) -> Regraded:
    """A stored grade means nothing on a scale with another number of grades, so it is dropped."""
    if not (spec.scales or spec.sale_grades):
        return Regraded(evidence)
    stored = {feature.name: feature for feature in market_features(evidence)}
    scheme = stored | {
        name: _feature(name, scale, stored.get(name)) for name, scale in spec.scales.items()
    }
    for sale_id, grades in spec.sale_grades.items():
        check_grades(grades, scheme, f"land.sale_grades.{sale_id}")
    rescaled = {
        name
        for name in spec.scales.keys() & stored.keys()
        if grades_of(scheme[name]) != grades_of(stored[name])
    }
    lost: set[str] = set()

    def regraded(sale: Sale) -> Sale:
        if sale.sale_id not in spec.sale_grades and rescaled.isdisjoint(sale.features):
            return sale
        own = spec.sale_grades.get(sale.sale_id, {})
        lost.update(rescaled.intersection(sale.features).difference(own))
        kept = {name: grade for name, grade in sale.features.items() if name not in rescaled}
        return sale.model_copy(update={"features": kept | own})

    changes = {"features": tuple(scheme.values()), "sales": tuple(map(regraded, evidence.sales))}
    warning = notice(
        "scale_replaced",
        "The engagement has another scale of {names}, so the grades stored on the market's scale "
        "are not used.",
        names=joined(", ", (in_both(name, scheme[name].label_pl) for name in sorted(lost))),
    )
    return Regraded(evidence.model_copy(update=changes), (warning,) if lost else ())


def grades_of(feature: Feature) -> range:
    """Empty for a measurement."""
    if feature.low is None or feature.high is None:
        return range(0)
    return range(feature.low, feature.high + 1)


def check_grades(grades: Mapping[str, float], scheme: Mapping[str, Feature], key: str) -> None:
    for name, grade in grades.items():
        if name not in scheme:
            raise InputError(
                f"{key}.{name}",
                phrase("the market has no feature '{name}'", name=name),
                suggest(name, scheme),
            )
        if (scale := grades_of(scheme[name])) and grade not in scale:
            raise InputError(
                f"{key}.{name}",
                phrase("{grade:g} is off the scale of {name}", grade=grade, name=name),
                phrase("Give a whole grade from {low} to {high}.", low=scale[0], high=scale[-1]),
            )


def _feature(name: str, scale: Scale, stored: Feature | None) -> Feature:
    """A scale that only rewords the stored one keeps its numbers, which need not start at 1."""
    old = grades_of(stored) if stored else range(0)
    described = dict(enumerate(scale.grades, old.start if len(old) == len(scale.grades) else 1))
    return Feature(
        name=name,
        label_pl=scale.label or (stored.label_pl if stored else name),
        label_en=scale.label or (stored.label_en if stored else name),
        low=min(described, default=None),
        high=max(described, default=None),
        descriptions_pl=described,
        descriptions_en=described,
    )
