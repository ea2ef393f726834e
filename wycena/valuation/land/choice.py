"""Which method's value is taken, and when none is fit to sign."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from schemas.base import Notice
from schemas.land import METHOD_LABELS, LandMethod, LandSpec, SaleSelection
from wycena.errors import InputError
from wycena.language import in_both, joined, notice, phrase, translated
from wycena.methods.land.side_by_side import Estimate, SideBySide
from wycena.methods.revisions import Rules
from wycena.methods.trend import STEEP_SLOPE, is_spurious
from wycena.valuation.sale_screening import appraisers_grades

_REMEDIES = {
    "too_few_sales": phrase("Widen the filter, or compare on fewer features with land.features."),
    "singular_design": phrase("Leave one of them out with land.features, or add sales."),
    "implausible_value": phrase("Check the parcel's grades, or add sales that are more like it."),
}
_MOST_TIMES_THE_MEDIANS_ERROR = 3
# An error this small is no absurdity, however well the median does.
_TOLERABLE_ERROR = 0.15
# Times off both the best method's value and the median, on the same side.
_STRAY = 3
# The most that a steep trend may move a value: past the last sale, and at all if it is spurious.
_FURTHEST_CARRIED = 1.5
_FURTHEST_SPURIOUS = 1.3


def named_method(spec: LandSpec, selection: SaleSelection, rules: Rules) -> LandMethod | None:
    """None leaves the choice to `best`."""
    if spec.method is None:
        return "mean_price" if appraisers_grades(selection.features) else rules.method_for_ungraded
    return None if spec.method == "best" else spec.method


def choose(
    named: LandMethod | None,
    compared: SideBySide,
    inapplicable: dict[LandMethod, Notice],
    rules: Rules,
) -> LandMethod:
    usable = [method for method in compared.best_first if method not in inapplicable]
    if named is None:
        if usable:
            sound = _sound(compared, usable) if rules.refuses_absurd_values else []
            return (sound or usable)[0]
        reasons = joined("; ", (joined(": ", pair) for pair in inapplicable.items()))
        raise InputError(
            "land.method",
            phrase("no method can be used ({reasons})", reasons=reasons),
            _REMEDIES["implausible_value"],
        )
    if reason := inapplicable.get(named):
        others = phrase("Methods that can be used: {names}.", names=", ".join(usable))
        raise InputError(
            "land.method",
            phrase("{named} cannot be used: {message}", named=named, message=reason),
            _REMEDIES[reason.code] + (" " + others if usable else ""),
        )
    return named


def method_named(method: LandMethod) -> Notice:
    """English gives the key that a file would set, and Polish the profession's name."""
    return in_both(method, translated(METHOD_LABELS[method], "pl"))


def absurdities(method: LandMethod, compared: SideBySide) -> Iterator[Notice]:
    """Why a professional would not sign this method's value."""
    estimate = compared.estimates[method]
    for error, baseline in zip(estimate.errors, compared.plain_median_errors, strict=True):
        if error > max(_MOST_TIMES_THE_MEDIANS_ERROR * baseline, _TOLERABLE_ERROR):
            yield notice(
                "far_worse_than_median",
                "On these sales {method} errs by {error:pct.0}, where a plain median errs by "
                "{baseline:pct.0}.",
                method=method_named(method),
                error=error,
                baseline=baseline,
            )
            break
    leader = compared.estimates[compared.best_first[0]]
    others = np.array([leader.unit_values, compared.estimates["median"].unit_values])
    own = estimate.unit_values
    if (stray := (own > _STRAY * others.max(0)) | (own < others.min(0) / _STRAY)).any():
        row = int(stray.argmax())
        yield notice(
            "far_from_better_methods",
            "{method} gives {own:pln.2}/m², where the best method gives {best:pln.2}/m² and the "
            "median {median:pln.2}/m².",
            method=method_named(method),
            own=own[row],
            best=others[0, row],
            median=others[1, row],
        )
    if _runs_away(estimate, compared):
        yield notice(
            "runaway_trend",
            "{method} carries a trend of {change:pct.1} a month further than the sales support.",
            method=method_named(method),
            change=math.expm1(estimate.slope),
        )
    if estimate.too_wide.any():
        row = int(estimate.spans.argmax())
        reach = estimate.spans[row] ** 0.5
        yield notice(
            "interval_too_wide",
            "The 95% interval of {method} spans orders of magnitude, from {low:pln.2} to "
            "{high:pln}/m².",
            method=method_named(method),
            low=estimate.unit_values[row] / reach,
            high=estimate.unit_values[row] * reach,
        )


def refusal(
    spec: LandSpec,
    selection: SaleSelection,
    method: LandMethod,
    compared: SideBySide,
    blind_spots: Sequence[Notice] = (),
) -> InputError:
    causes = joined(" ", (*absurdities(method, compared), *blind_spots))
    usable = [name for name in compared.best_first if compared.estimates[name].usable.all()]
    steps = []
    if sound := _sound(compared, usable):
        steps.append(phrase("Set land.method to best, which takes {method}.", method=sound[0]))
    months = int(compared.months_since_sales.min())
    if months > 12 or _runs_away(compared.estimates[method], compared):
        steps.append(
            phrase(
                "Months from the last sale to valuation_date: {months}. Ingest "
                "newer sales, or set overrides.monthly_trend.",
                months=months,
            )
        )
    if selection.restored:
        steps.append(phrase("Look again at the sales in land.restore."))
    prices = [sale.unit_price_pln_m2 for sale in selection.sales]
    areas = [sale.area_m2 for sale in selection.sales]
    steps += [
        phrase(
            "The {count} sales run from {prices} zł/m² and from {areas} m²: "
            "narrow them to like land with land.zoning, land.teryt, land.min_area_m2 and "
            "land.max_area_m2, or grade them (`wycena grade --market {market}`).",
            count=len(prices),
            prices=phrase("{low:num.2} to {high:num.2}", low=min(prices), high=max(prices)),
            areas=phrase("{low:num} to {high:num}", low=min(areas), high=max(areas)),
            market=spec.market,
        ),
        phrase("To take the value as it is, add {key}.", key="land.insist: {reason: ...}"),
    ]
    where = "land.method" if sound else "land"
    return InputError(
        where, phrase("the value is not fit to sign. {causes}", causes=causes), joined(" ", steps)
    )


def _runs_away(estimate: Estimate, compared: SideBySide) -> bool:
    slope, months = abs(estimate.slope), compared.months_since_sales
    if is_spurious(slope, estimate.slope_std_error):
        return bool(slope * months.mean() > math.log(_FURTHEST_SPURIOUS))
    return bool(slope > STEEP_SLOPE and slope * months.min() > math.log(_FURTHEST_CARRIED))


def _sound(compared: SideBySide, methods: list[LandMethod]) -> list[LandMethod]:
    if "kriging" in methods and compared.estimates["kriging"].too_wide.any():
        methods = [method for method in methods if method not in compared.outclassed]
    return [method for method in methods if not any(absurdities(method, compared))]
