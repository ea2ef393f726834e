"""An appraisal at a glance, as small tables of text: for the terminal and for Prefect's UI."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from schemas.appraisal_results import (
    Appraisal,
    BreakEvenLevel,
    CumulativeCosts,
    FinancialModel,
    TargetCosting,
)
from schemas.indicators import Indicators, Ranking
from schemas.uncertainty import Uncertainty
from wycena.language import money, number, percent
from wycena.reports.terminal.valuation import SummaryTable, short_number, uncertainty_rows

_MOST_SWINGS = 3
_LEVELS = {"prices": "All prices", "market_price": "The market price alone", "output": "Output"}


def _shown(write: Callable[[float], str]) -> Callable[[float | None], str]:
    return lambda value: "-" if value is None else write(value)


_pln = _shown(lambda value: money(value, "en"))
_whole = _shown(lambda value: number(value, "en"))
_two = _shown(lambda value: number(value, "en", 2))
_rate = _shown(lambda value: percent(value, "en"))
_per_mwh = _shown(lambda value: f"{number(value, 'en', 2)} zł/MWh")


def _rates(rates: tuple[float, ...]) -> str:
    return " and ".join(map(_rate, rates)) or "-"


def indicator_table(
    columns: Mapping[str, Indicators], amount: Callable[[float], str] = _two
) -> SummaryTable:
    lines: tuple[tuple[str, str, Callable[[Any], str]], ...] = (
        ("Discount rate", "rate", _rate),
        ("NPV", "npv", amount),
        ("IRR", "irr", _rates),
        ("Safety margin", "safety_margin", _rate),
        ("NPVR", "npvr", _two),
        ("Profitability index", "profitability_index", _two),
        ("Reinvestment rate", "reinvestment_rate", _rate),
        ("MNPV", "mnpv", amount),
        ("MIRR", "mirr", _rate),
        ("ROE", "roe", _rate),
        ("ARR", "arr", _rate),
        ("Payback, years", "payback_years", _two),
        ("Discounted payback, years", "discounted_payback_years", _two),
        ("Equivalent annuity", "equivalent_annuity", amount),
    )
    rows = [
        (label, *(write(getattr(each, key)) for each in columns.values()))
        for label, key, write in lines
    ]
    return SummaryTable("Indicators", ("", *columns), rows)


def ranking_tables(ranking: Ranking) -> list[SummaryTable]:
    basis = "NPV" if ranking.ranked_by == "npv" else f"NPV over {ranking.chain_years} years"
    headers = ("Place", "Project", "Years", "Rate", "NPV", "IRR", "PI", "Annuity", "Chain NPV")
    places = [
        (
            *(str(each.place), each.name, str(each.years), _rate(each.indicators.rate)),
            *(_two(each.indicators.npv), _rates(each.indicators.irr)),
            _two(each.indicators.profitability_index),
            *(_two(each.indicators.equivalent_annuity), _two(each.chain_npv)),
        )
        for each in ranking.projects
    ]
    pairs = [(pair.first, pair.second, _rates(pair.rates)) for pair in ranking.crossovers]
    return [
        SummaryTable(f"Ranked by {basis}", headers, list(places)),
        SummaryTable("Crossover rates", ("Project", "Against", "Same NPV at"), list(pairs)),
    ]


def appraisal_summary(appraisal: Appraisal) -> list[SummaryTable]:
    """A table with no rows is left out."""
    tables: list[SummaryTable] = []
    if appraisal.financial_model:
        tables += _financial_tables(appraisal.financial_model)
    if appraisal.target_costing:
        tables += _target_tables(appraisal.target_costing)
    if appraisal.cumulative_costs:
        tables += _cumulative_tables(appraisal.cumulative_costs)
    if appraisal.uncertainty:
        rows = list(_risk_rows(appraisal.uncertainty, appraisal.financial_model))
        whose = "the owner's" if appraisal.financial_model else "target costing's"
        tables.append(SummaryTable(f"Uncertainty of {whose} NPV", ("", "Figure"), rows))
    return [table for table in tables if table.rows]


def _financial_tables(model: FinancialModel) -> Iterator[SummaryTable]:
    views = {"All capital": model.all_capital.indicators, "Owner's equity": model.equity.indicators}
    yield indicator_table(views, _pln)
    funding, last = model.funding, model.years[-1]
    figures = (
        ("Outlays", funding.outlays_pln, _pln),
        ("Loan fee and interest while building", funding.building_finance_pln, _pln),
        ("VAT still out at start-up", funding.vat_pln, _pln),
        ("Debt service reserve", funding.reserve_pln, _pln),
        ("Paid by equity", funding.equity_pln, _pln),
        ("Paid by the grant", funding.grant_pln, _pln),
        ("Paid by the loan", funding.loan_pln, _pln),
        ("Lowest debt cover (DSCR)", model.lowest_dscr, _two),
        ("Loan life cover (LLCR)", model.llcr, _two),
        ("Levelised cost of energy", model.lcoe_pln_per_mwh, _per_mwh),
        (f"The owner's worth in {last.calendar_year}", last.worth_pln, _pln),
        ("The same payments at the safe rate", last.safe_alternative_pln, _pln),
    )
    rows = [(label, write(value)) for label, value, write in figures if value]
    if sizing := model.sizing:
        limit = f"its cover in the case {sizing.case}"
        rows.append(
            ("The loan is limited by", limit if sizing.limited_by == "cover" else "its share")
        )
    yield SummaryTable("Funding and worth", ("", "Figure"), list(rows))
    yield from _lending_tables(model)
    headers = ("Year", "Earned", "Costs", "Tax", "Instalments", "Owner's flow", "DSCR")
    years = [
        (
            str(year.calendar_year),
            _whole(year.revenue_pln + year.savings_pln),
            _whole(year.costs_pln + year.replacements_pln),
            _whole(year.income_tax_pln),
            _whole(year.interest_pln + year.principal_pln),
            _whole(year.equity_flow_pln),
            _two(year.dscr),
        )
        for year in model.years
    ]
    yield SummaryTable("Year by year, in zł", headers, list(years))


def _lending_tables(model: FinancialModel) -> Iterator[SummaryTable]:
    cases = [
        (
            *(case.name, _whole(case.energy_mwh or None), _whole(case.equity_npv_pln)),
            *map(_two, (case.lowest_dscr, case.mean_dscr, case.llcr)),
        )
        for case in model.cases
    ]
    headers = ("Case", "MWh", "Owner's NPV, zł", "Lowest DSCR", "Mean DSCR", "LLCR")
    yield SummaryTable("Cases", headers, list(cases) if len(cases) > 1 else [])

    def at(level: BreakEvenLevel, factor: float | None) -> str:
        if factor is None or level.stated is None:
            return _rate(factor)
        amount = level.stated * factor
        shown = f"{_whole(amount)} MWh" if level.input == "output" else _per_mwh(amount)
        return f"{shown} ({percent(factor, 'en', 1)})"

    yield SummaryTable(
        "Break-even, in the first operating year's terms",
        ("", "Lowest DSCR of 1", "Owner's NPV of 0"),
        [(_LEVELS[x.input], at(x, x.for_cover), at(x, x.for_npv)) for x in model.break_even],
    )


def _target_tables(target: TargetCosting) -> Iterator[SummaryTable]:
    yield SummaryTable(
        f"The planned cost is {'within' if target.meets_target else 'above'} the allowable cost",
        ("", "Figure"),
        [
            ("Price", _per_mwh(target.price_pln_per_mwh)),
            ("Minimum return on sales", _rate(target.minimum_return_on_sales)),
            ("Planned return on sales", _rate(target.planned_return_on_sales)),
            ("Allowable cost", _per_mwh(target.allowable_cost_pln_per_mwh)),
            ("Planned cost, with depreciation", _per_mwh(target.planned_cost_pln_per_mwh)),
            ("Price leverage", _two(target.price_leverage)),
            ("Outlay leverage", _two(target.outlay_leverage)),
            ("No cost is allowable above a rate of", _rate(target.highest_rate)),
        ],
    )
    names = ("Target costing's flows", "Ordinary free cash flow")
    views = (target.planned.indicators, target.ordinary.indicators)
    yield indicator_table(dict(zip(names, views, strict=True)), _pln)
    both = (target.planned_break_even, target.ordinary_break_even)
    yield SummaryTable(
        "What alone would bring NPV to zero",
        ("", *names),
        [
            ("Price", *(_per_mwh(each.price_pln_per_mwh) for each in both)),
            ("Grant", *(_pln(each.grant_pln) for each in both)),
            ("Outlays", *(_pln(each.outlays_pln) for each in both)),
        ],
    )
    yield SummaryTable(
        "At other discount rates",
        ("Rate", "Minimum return on sales", "Allowable cost"),
        [
            (
                _rate(at.rate),
                _rate(at.minimum_return_on_sales),
                _per_mwh(at.allowable_cost_pln_per_mwh),
            )
            for at in target.by_rate
        ],
    )


def _cumulative_tables(costs: CumulativeCosts) -> Iterator[SummaryTable]:
    yield SummaryTable(
        "Cheapest for each horizon",
        ("From year", "To year", "Variant"),
        [(str(span.from_year), str(span.to_year), span.variant) for span in costs.cheapest],
    )
    yield SummaryTable(
        "Where the curves cross",
        ("Year", "Cheaper from then on", "Than"),
        [(_two(found.year), found.cheaper, found.dearer) for found in costs.crossings],
    )
    curves = zip(*(variant.years for variant in costs.variants), strict=True)
    yield SummaryTable(
        "Discounted cumulative cost, in zł",
        ("Year", *(variant.name for variant in costs.variants)),
        [(str(years[0].year), *(_whole(y.cumulative_pln) for y in years)) for years in curves],
    )


def _risk_rows(risk: Uncertainty, model: FinancialModel | None) -> Iterator[tuple[str, ...]]:
    if drawn := risk.simulation:
        level = f"{drawn.confidence * 100:g}% of {drawn.draws:,} draws"
        yield level, f"{_whole(drawn.low_pln)} to {_pln(drawn.high_pln)}"
    if model and model.cash_flow_at_risk:
        worst = max(model.cash_flow_at_risk, key=lambda year: year.at_risk_pln)
        year = model.years[worst.year].calendar_year
        yield f"Largest cash flow at risk, in {year}", _pln(worst.at_risk_pln)
    # A financial model's cases have a table of their own.
    has_cases = model and model.cases
    yield from uncertainty_rows(risk.model_copy(update={"cases": ()}) if has_cases else risk)
    for swing in risk.sensitivity[:_MOST_SWINGS]:
        moved = " to ".join(map(short_number, (swing.low_input, swing.high_input)))
        yield (
            f"{swing.input} from {moved}",
            f"{_whole(swing.at_low_pln)} to {_pln(swing.at_high_pln)}",
        )
