"""Every indicator of one row of yearly cash flows, with what a reader should know about them."""

import math
from collections.abc import Iterator

import numpy as np

from schemas.appraisal_results import NpvPoint, View
from schemas.base import Notice
from schemas.indicators import Indicators
from wycena.errors import InputError
from wycena.language import in_both, notice, percent, phrase
from wycena.methods import indicators as formulas
from wycena.methods.arrays import Array, Values, by_case, single
from wycena.methods.discounting import present_value
from wycena.methods.irr import every_rate, without_rounding

_PROFILE_POINTS = 61
# What is left of an outlay that a grant and a loan pay in full.
_ROUNDING_PLN = 1e-4


def defined(value: Values) -> float | None:
    number = single(value)
    return number if math.isfinite(number) else None


def row(amounts: Array) -> list[float]:
    """The one case of a yearly array. Adding zero turns -0.0 into 0.0."""
    values: list[float] = (np.ravel(amounts) + 0.0).tolist()
    return values


def by_year(**columns: Array) -> list[dict[str, float]]:
    """Yearly arrays of one case, turned into a record for each year."""
    table = zip(*map(row, np.broadcast_arrays(*columns.values())), strict=True)
    return [dict(zip(columns, values, strict=True)) for values in table]


def compute_indicators(
    flows: Array,
    rate: float,
    reinvestment_rate: float | None = None,
    finance_rate: float | None = None,
    outlays: Array | None = None,
    operating_years: int | None = None,
) -> Indicators:
    """Unless `outlays` are given, the negative flows stand for them."""
    flows = without_rounding(by_case(flows))
    years = flows.shape[-1] - 1
    reinvestment_rate = rate if reinvestment_rate is None else reinvestment_rate
    finance_rate = rate if finance_rate is None else finance_rate
    npv = single(present_value(flows, rate))
    invested = present_value(np.maximum(-flows, 0) if outlays is None else outlays, rate)
    # An owner who puts in nothing has no ratio, whatever rounding leaves of the outlay.
    invested = np.where(invested > 1e-9 * np.abs(flows).max(), invested, 0)
    with np.errstate(over="ignore", invalid="ignore"):
        mnpv = single(formulas.modified_npv(flows, rate, reinvestment_rate))
    if not math.isfinite(mnpv):
        raise InputError(
            "inputs", phrase("they give no finite result"), phrase("Check the amounts and rates.")
        )
    rates = every_rate(flows)
    return Indicators(
        rate=rate,
        reinvestment_rate=reinvestment_rate,
        npv=npv,
        npvr=defined(formulas.ratio(npv, invested)),
        profitability_index=defined(formulas.ratio(npv + invested, invested)),
        irr=rates,
        mirr=defined(formulas.modified_irr(flows, finance_rate, reinvestment_rate)),
        mnpv=mnpv,
        payback_years=defined(formulas.payback_years(flows)),
        discounted_payback_years=defined(formulas.payback_years(formulas.discounted(flows, rate))),
        arr=defined(formulas.ratio(flows.sum() / (operating_years or years), invested)),
        roe=defined(formulas.return_on_equity(flows, reinvestment_rate)),
        safety_margin=_safety_margin(npv, rate, rates),
        equivalent_annuity=single(formulas.equivalent_annuity(npv, rate, years)),
        warnings=tuple(_irr_notices(flows, rates)),
    )


def _safety_margin(npv: float, rate: float, roots: tuple[float, ...]) -> float | None:
    """How far the rate may rise before a gain ends, or must fall before a loss does."""
    margins = [root - rate for root in roots]
    if any(abs(margin) < 1e-12 for margin in margins):
        return 0.0
    return min((margin for margin in margins if margin * npv > 0), key=abs, default=None)


def _irr_notices(flows: Array, rates: tuple[float, ...]) -> Iterator[Notice]:
    if not rates:
        yield notice(
            "no_irr", "There is no IRR: NPV has the same sign at every rate. Judge by NPV."
        )
    elif len(rates) > 1:
        yield notice(
            "several_irr",
            "There are {count} rates of return ({rates}), because the flows change sign more "
            "than once. Judge by NPV or MIRR.",
            count=len(rates),
            rates=in_both(
                ", ".join(percent(rate, "en") for rate in rates),
                "; ".join(percent(rate, "pl") for rate in rates),
            ),
        )
    elif (signs := np.sign(flows[flows != 0]))[0] == signs[-1]:
        yield notice(
            "irr_touches",
            "NPV only touches zero at the IRR, and has the same sign on both sides. Judge by NPV.",
        )
    elif signs[0] > 0:
        yield notice(
            "irr_of_borrowing",
            "The flows begin with money received, like a loan's, so a higher IRR is no better. "
            "Judge by NPV.",
        )


def view_of(
    flows: Array,
    rate: float,
    outlays: Array,
    operating_years: int,
    reinvestment_rate: float | None = None,
) -> View:
    flows = np.where(np.abs(flows) < _ROUNDING_PLN, 0, flows)
    indicators = compute_indicators(
        flows, rate, reinvestment_rate, outlays=outlays, operating_years=operating_years
    )
    # Near -100% NPV grows without bound, and would flatten the rest of a chart.
    marks = [rate, *(root for root in indicators.irr if -0.1 < root < 1)]
    rates = np.linspace(min(0, min(marks) - 0.01), max(0.15, 1.3 * max(marks)), _PROFILE_POINTS)
    profile = by_year(rate=rates[:, None], npv_pln=present_value(flows, rates[:, None]))
    return View(
        flows_pln=tuple(row(flows)),
        outlays_pln=tuple(row(outlays)),
        cumulative_pln=tuple(row(np.cumsum(flows))),
        discounted_cumulative_pln=tuple(row(np.cumsum(formulas.discounted(flows, rate)))),
        indicators=indicators,
        npv_profile=tuple(NpvPoint(**point) for point in profile),
    )


def about(subject: Notice, warnings: tuple[Notice, ...]) -> Iterator[Notice]:
    """The same warnings, each saying which flows it concerns."""
    for item in warnings:
        yield notice(item.code, "{who}: {what}", who=subject, what=item)
