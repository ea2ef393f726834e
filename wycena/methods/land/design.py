"""The terms of the two regressions."""

from typing import NamedTuple

import numpy as np

from wycena.language import Phrase, in_both, joined, notice, phrase, translated
from wycena.methods.arrays import Array
from wycena.methods.land.features import follows_area
from wycena.methods.land.sample import Folds, NotApplicableError, Plots, Sample

_SALES_PER_OPTIONAL_TERM = 10
_LEAST_SHARE_LOCATED = 0.8
_LEAST_EIGENVALUE = 1e-7


class Term(NamedTuple):
    """`values` holds the sales' and then the targets'."""

    name: str
    label_en: str
    label_pl: str
    values: Array


def plain_terms(sample: Sample, folds: Folds) -> list[Term]:
    """The month, unless the trend is given, and each feature."""
    plots = _joined(sample, folds.targets)
    return _checked([*_month(sample, plots), *_features(sample, plots)], sample.count)


def robust_terms(sample: Sample, folds: Folds) -> list[Term]:
    """As `plain_terms`, with log area in place of the size grade.

    While there are ten sales a term, it adds position, the squares of measurements and log area,
    and a curved surface of position, in that order. Position needs located subjects.
    """
    plots, count = _joined(sample, folds.targets), sample.count
    log_area = _term("log_area", phrase("ln(area in m²)"), np.log(plots.areas_m2))
    features = list(zip(sample.features, _features(sample, plots), strict=True))
    kept = [term for feature, term in features if not follows_area(feature)]
    terms = _checked([*_month(sample, plots), *kept, log_area], count)
    if count < _SALES_PER_OPTIONAL_TERM * (len(terms) + 2):
        return terms
    measured = [term for feature, term in features if feature.low is None]
    subjects_located = not np.isnan(folds.targets.positions_m[: folds.subjects]).all()
    position = _position(plots, count) if subjects_located else []
    squares = [
        _product(term, term, count)
        for term in (*measured, log_area)
        if len(np.unique(term.values[:count])) > 2
    ]
    surface = [_product(a, b, count) for row, a in enumerate(position) for b in position[row:]]
    for optional in (position, squares, surface):
        wider = terms + _varying(optional, count)
        if count >= _SALES_PER_OPTIONAL_TERM * (len(wider) + 1) and not _entangled(wider, count):
            terms = wider
    return terms


def _joined(sample: Sample, targets: Plots) -> Plots:
    return Plots(*map(np.concatenate, zip(sample.plots, targets, strict=True)))


def _month(sample: Sample, plots: Plots) -> list[Term]:
    return [_term("month", phrase("Month"), plots.months)] if sample.given_slope is None else []


def _features(sample: Sample, plots: Plots) -> list[Term]:
    return [
        Term(feature.name, feature.label_en, feature.label_pl, values)
        for feature, values in zip(sample.features, plots.grades.T, strict=True)
    ]


def _position(plots: Plots, count: int) -> list[Term]:
    """In km. A plot of unknown position stands at the centre of the sales."""
    kilometres = plots.positions_m / 1000
    known = ~np.isnan(kilometres)
    if known[:count].mean() < _LEAST_SHARE_LOCATED:
        return []
    east, north = np.where(known, kilometres, np.nanmean(kilometres[:count], axis=0)).T
    return [
        _term("easting_km", phrase("Easting [km]"), east),
        _term("northing_km", phrase("Northing [km]"), north),
    ]


def _product(first: Term, second: Term, count: int) -> Term:
    """Of gaps from the sales' means. It stays level past their range, where a curve runs wild."""

    def gaps(term: Term) -> Array:
        sold = term.values[:count]
        centred: Array = np.clip(term.values, sold.min(), sold.max()) - sold.mean()
        return centred

    def centred(term: Term) -> Phrase:
        return phrase("({term} - mean)", term=in_both(term.label_en, term.label_pl))

    if first is second:
        return _term(f"{first.name}^2", centred(first) + "²", gaps(first) ** 2)
    label = joined(" × ", [centred(first), centred(second)])
    return _term(f"{first.name}*{second.name}", label, gaps(first) * gaps(second))


def _term(name: str, label: Phrase, values: Array) -> Term:
    return Term(name, str(label), translated(label, "pl"), values)


def _varying(terms: list[Term], count: int) -> list[Term]:
    return [term for term in terms if (term.values[:count] != term.values[0]).any()]


def _entangled(terms: list[Term], count: int) -> list[Term]:
    """The terms of which one is a linear function of the others."""
    if len(terms) < 2:
        return []
    sizes, directions = np.linalg.eigh(np.corrcoef([term.values[:count] for term in terms]))
    involved = (np.abs(directions[:, sizes < _LEAST_EIGENVALUE]) > 0.01).any(1)
    return [term for term, flagged in zip(terms, involved, strict=True) if flagged]


def _checked(terms: list[Term], count: int) -> list[Term]:
    terms = _varying(terms, count)
    if count < (needed := fewest_regression_sales(len(terms))):
        raise too_few_sales(count, needed)
    if entangled := _entangled(terms, count):
        raise NotApplicableError(
            notice(
                "singular_design",
                "in these sales {names} move together, so their effects cannot be told apart",
                names=joined(", ", (in_both(term.name, term.label_pl) for term in entangled)),
            )
        )
    return terms


def fewest_regression_sales(terms: int) -> int:
    """One a term, one for the intercept, one to estimate the error and one to leave out."""
    return terms + 3


def too_few_sales(count: int, needed: int) -> NotApplicableError:
    return NotApplicableError(
        notice(
            "too_few_sales",
            "it needs at least {needed} sales and has {count}",
            count=count,
            needed=needed,
        )
    )
