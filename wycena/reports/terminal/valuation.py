"""A valuation at a glance, as small tables of text: for the terminal and for Prefect's UI."""

from collections.abc import Iterator
from dataclasses import dataclass

from schemas.land import RIGHT_LABELS, LandValue
from schemas.uncertainty import Uncertainty
from schemas.valuation import Valuation
from wycena.language import money, number, percent
from wycena.valuation.sale_screening import left_out_counts

Row = tuple[str, ...]
_MOST_DRIVERS = 3


@dataclass(frozen=True)
class SummaryTable:
    title: str
    headers: Row
    rows: list[Row]


def _pln(amount_pln: float) -> str:
    return money(amount_pln, "en")


def _between(low_pln: float | None, high_pln: float | None) -> str:
    if low_pln is None or high_pln is None:
        return "none"
    return f"{number(low_pln, 'en')} to {_pln(high_pln)}"


def short_number(value: float) -> str:
    """An input of any size, from a rate to a total cost."""
    return number(value, "en") if abs(value) >= 10_000 else f"{value:.5g}"


def valuation_summary(valuation: Valuation) -> list[SummaryTable]:
    """The value first. A table with no rows is left out."""
    level = percent(valuation.confidence, "en", 0 if valuation.confidence * 100 % 1 < 1e-9 else 1)
    left_out = left_out_counts(valuation.selection) if valuation.selection else ()
    tables = [
        SummaryTable(
            "Value",
            ("Scenario", "Figure", "Amount", f"{level} interval"),
            list(_value_rows(valuation)),
        ),
        SummaryTable("Stages", ("Stage", "Figure", "Basis"), list(_stage_rows(valuation))),
        SummaryTable(
            "Sales left out",
            ("Reason", "Sales"),
            [(why.message, str(count)) for why, count in left_out],
        ),
        SummaryTable(
            "Land by each method",
            ("Method", "Value", f"{level} interval", "Leave-one-out error"),
            list(_method_rows(valuation)),
        ),
        SummaryTable(
            "Value at each stage of life",
            ("Scenario", "Stage", "Value", "Land", "Documents", "Works", "Debt", "Grant", "Gain"),
            list(_life_rows(valuation)),
        ),
        SummaryTable(
            "Uncertainty",
            ("Scenario", "Question", "Answer"),
            [
                (scenario.name, *row)
                for scenario in valuation.scenarios
                if scenario.uncertainty
                for row in uncertainty_rows(scenario.uncertainty)
            ],
        ),
        SummaryTable(
            "Overrides",
            ("Figure", "Computed", "Used", "Reason"),
            [
                (each.name, short_number(each.computed or 0), short_number(each.value), each.reason)
                for each in valuation.overrides
            ],
        ),
    ]
    return [table for table in tables if table.rows]


def _value_rows(valuation: Valuation) -> Iterator[Row]:
    for each in valuation.scenarios:
        interval = _between(each.low_pln, each.high_pln)
        figure = "Equity's value, after the loan" if each.is_after_loan else "Market value"
        yield each.name, figure, _pln(each.market_value_pln), interval
        if valuation.construction and each.land_part_pln is not None:
            yield "", "  of which land", _pln(each.land_part_pln), ""
            yield "", "  of which improvements", _pln(each.improvements_part_pln or 0), ""
        if drawn := each.uncertainty and each.uncertainty.simulation:
            median_pln = drawn.percentiles_pln[50]
            yield "", "Simulated median", _pln(median_pln), _between(drawn.low_pln, drawn.high_pln)
        if each.investment_value_pln is not None:
            yield "", "Investment value", _pln(each.investment_value_pln), "at the investor's rate"


def _right_and_k_rows(land: LandValue) -> Iterator[Row]:
    if land.right:
        yield "Right valued", RIGHT_LABELS[land.right], ""
    if change := land.conversion:
        sales = f"the prices of {len(change.sale_ids)} of {land.sales} sales"
        yield "  conversion", f"× {change.factor:.4g}", f"{sales}; {change.reason}"
    if k := land.factor_k:
        yield "Factor K", f"× {k.value:g}", k.reason


def _stage_rows(valuation: Valuation) -> Iterator[Row]:
    land, trend, selection = valuation.land, valuation.time_correction, valuation.selection
    overridden = {each.name for each in valuation.overrides}

    def basis(name: str, computed: str) -> str:
        return "override" if name in overridden else computed

    if land and trend and selection:
        left_out = sum(len(group.sale_ids) for group in selection.left_out)
        yield "Sales", str(land.sales), f"market {selection.market}; {left_out} left out"
        doubt = "spurious" if trend.explanation.code == "trend_spurious" else "not significant"
        use = "applied" if trend.applied else f"{doubt}, not applied"
        if land.finds_own_trend:
            use = f"not used; {land.method} corrects for date itself"
        yield "Monthly trend", percent(trend.monthly_trend - 1, "en"), basis("monthly_trend", use)
        yield from _right_and_k_rows(land)
        unit_value = f"{number(land.value_pln / land.area_m2, 'en', 2)} zł/m²"
        area = f"{number(land.area_m2, 'en')} m² at {unit_value}"
        yield "Land", _pln(land.value_pln), f"{area}; {basis('land_value_pln', land.method)}"
    if costs := valuation.construction:
        items = basis("construction_pln", f"{len(costs.items)} items")
        yield "Construction", _pln(costs.total_pln), items
    if income := valuation.income:
        made_of = f"revenue {_pln(income.revenue_pln)}; {income.method} method"
        yield "Net operating income", _pln(income.net_operating_income_pln), made_of
    if rate := valuation.discount_rate:
        if valuation.scenarios[0].years:
            method = basis("discount_rate", rate.method.replace("_", " "))
            yield (
                "Discount rate",
                percent(rate.rate, "en"),
                method + ("" if rate.risk is None else f"; risk {rate.risk:.3f}"),
            )
            for name, other in (
                ("comparables", rate.comparables),
                ("capital market", rate.capital_market),
            ):
                if other and name.replace(" ", "_") != rate.method:
                    yield "  cross-check", percent(other.rate, "en"), name
        if used_rate := rate.capitalisation_rate:
            earned = rate.comparables.capitalisation_rate if rate.comparables else None
            source = "comparables" if earned == used_rate else "given"
            yield "Capitalisation rate", percent(used_rate, "en"), source
            if earned and earned != used_rate:
                yield "  cross-check", percent(earned, "en"), "comparables' income over worth"
    if horizon := valuation.scenarios[0].payback_horizon_years:
        years = str(valuation.scenarios[0].forecast_years)
        yield "Forecast years", years, f"the cost is paid back in {horizon:.1f}"
    for used in valuation.series:
        point = used.point
        since = f"{point.hours_from} to " if point.hours_from else ""
        yield used.key, short_number(point.value), f"{point.series} of {since}{point.observed_on}"


def _method_rows(valuation: Valuation) -> Iterator[Row]:
    if (land := valuation.land) is None:
        return
    for each in land.methods:
        name = f"{each.method} (used)" if each.method == land.method else each.method
        interval = _between(each.low_pln, each.high_pln)
        yield name, _pln(each.value_pln), interval, percent(each.mean_error, "en")
    if land.baseline_differs:
        yield "a plain median", "", "", percent(land.validation.baseline_mean_error, "en")


def _life_rows(valuation: Valuation) -> Iterator[Row]:
    for scenario in valuation.scenarios:
        for each in scenario.life_stages:
            amounts_pln = (
                *(each.value_pln, each.land_pln, each.documentation_pln),
                *(each.works_pln, each.debt_pln, each.grant_pln, each.gain_pln),
            )
            stage = each.stage.replace("_", " ")
            if each.stage == "under_construction":
                stage = f"{percent(each.works_done, 'en', 0)} built"
            name = scenario.name if each is scenario.life_stages[0] else ""
            yield name, stage, *(number(amount, "en") for amount in amounts_pln)


def uncertainty_rows(uncertainty: Uncertainty) -> Iterator[Row]:
    """Questions and their answers, for a valuation or an appraisal."""
    if drawn := uncertainty.simulation:
        chance = percent(drawn.chance_of_loss, "en", 1)
        yield f"Chance of less than {_pln(drawn.loss_below_pln)}", chance
        yield "Value at risk", _pln(drawn.value_at_risk_pln)
        drivers = drawn.drivers[:_MOST_DRIVERS]
        yield "Drivers", ", ".join(f"{d.input} {percent(d.share, 'en', 0)}" for d in drivers)
    for case in uncertainty.cases:
        yield f"Case: {case.name}", _pln(case.value_pln)
    for each in uncertainty.break_even:
        found = each.break_even_value
        yield (
            f"{each.input} that gives {_pln(each.target_pln)}",
            f"{'none' if found is None else short_number(found)} (now {short_number(each.value)})",
        )
