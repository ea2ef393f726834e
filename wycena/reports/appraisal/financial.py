"""The report of a financial model: the project after tax, to all capital and to its owner."""

from schemas.appraisal import AppraisalSpec
from schemas.appraisal_results import FinancialModel
from wycena.language import phrase
from wycena.reports.appraisal.assumptions import assumptions
from wycena.reports.appraisal.lender import lender_page, output_levels, sources_and_uses
from wycena.reports.appraisal.views import (
    Judged,
    flows_chart,
    indicator_table,
    npv_chart,
    running_totals,
)
from wycena.reports.appraisal.yearly import YearlyTables
from wycena.reports.charts.kinds import Axis, Chart, Layer, Line, Plot
from wycena.reports.document import (
    Block,
    Cell,
    Facts,
    Figure,
    Formula,
    KeyFigure,
    KeyFigures,
    Paragraph,
    Row,
    Section,
    Table,
    figure,
    pct,
)
from wycena.reports.wording import Wording


def financial_model(
    say: Wording, spec: AppraisalSpec, model: FinancialModel
) -> tuple[list[Block], list[Section]]:
    """The opening and the sections."""
    tables, rates, year_0 = YearlyTables(say, model.years), model.cost_of_capital, spec.first_year
    assert year_0 is not None
    equity = Judged(
        say,
        say("Owner's equity"),
        model.equity,
        tables.equity.sums,
        pct(rates.cost_of_equity, 3),
    )
    all_capital = Judged(
        say,
        say("All capital"),
        model.all_capital,
        tables.all_capital.sums,
        pct(rates.wacc, 3),
    )
    views = (equity, all_capital)
    points_of_view = say(
        "The project is judged twice. The owner's flows, after the loan and any grant, are "
        "discounted at the cost of equity. The flows to all capital are those of the same project "
        "with no loan and no grant, discounted at WACC. Both are after income tax."
    )
    sections = [
        Section(
            say("Assumptions"),
            assumptions(say, spec),
            sheet=say("Assumptions"),
        ),
        *_financing(say, spec, model),
        Section(
            say("Indicators"),
            [
                Paragraph(points_of_view),
                indicator_table(say, views),
                npv_chart(say, views),
                *_further_figures(say, spec, model),
                *([] if model.break_even else output_levels(say, model)),
                _worth_chart(say, model),
            ],
            sheet=say("Indicators", context="short"),
            new_page=bool(model.break_even),
        ),
        Section(
            say("Year by year"),
            [*tables.blocks(), running_totals(say, year_0, views)],
            sheet=say("Year by year", context="short"),
        ),
    ]
    return [*_answer(say, model, equity, all_capital), flows_chart(say, year_0, equity)], sections


def _answer(say: Wording, model: FinancialModel, equity: Judged, whole: Judged) -> list[Block]:
    own = equity.indicators
    headline = [
        KeyFigure(
            say("NPV of the owner's equity"),
            equity.npv,
            say("at a cost of equity of {x:pct}", x=own.rate),
        ),
        KeyFigure(
            say("NPV of all capital"),
            whole.npv,
            say("at a WACC of {x:pct}", x=whole.indicators.rate),
        ),
    ]
    discounted = equity.payback(own.discounted_payback_years)
    figures = [
        KeyFigure(say("The owner's IRR"), equity.irr),
        KeyFigure(
            say("The owner's payback"),
            equity.payback(own.payback_years),
            say("discounted: {x}", x=discounted),
        ),
        KeyFigure(say("Lowest DSCR"), figure(model.lowest_dscr, 2)),
        KeyFigure(
            say("Cost of energy (LCOE)"),
            figure(model.lcoe_pln_per_mwh, 2, "zł/MWh"),
        ),
    ]
    shown = [each for each in figures if each.value is not None]
    return [KeyFigures(headline, lead=True), KeyFigures(shown)]


def _financing(say: Wording, spec: AppraisalSpec, model: FinancialModel) -> list[Section]:
    """A run that was stored without a lender's figures has no such page."""
    rates = _cost_of_capital(say, spec, model)
    if model.break_even:
        return [Section(say("The cost of capital"), rates), lender_page(say, spec, model)]
    funds = sources_and_uses(say, model.funding)
    return [Section(say("Funding and the cost of capital"), [funds, *rates])]


def _cost_of_capital(say: Wording, spec: AppraisalSpec, model: FinancialModel) -> list[Block]:
    rates, capital = model.cost_of_capital, spec.capital
    built_up = ""
    if capital and capital.safe_rate is not None and capital.risk_premium is not None:
        built_up = " + ".join(map(say.exact_percent, (capital.safe_rate, capital.risk_premium)))
    label = say("Cost of equity")
    if built_up:
        label += say(": the safe rate and a risk premium")
    blocks: list[Block] = [
        Formula(label, "", built_up, pct(rates.cost_of_equity, 3)),
        Formula(
            say("Share of equity × its cost + share of debt × its cost × (1 − tax shield)"),
            "WACC",
            say.fill(
                "{own:pct} × {equity:pct.3} + {owed:pct} × {debt:pct.3} × (1 − {shield:pct})",
                own=rates.equity_share,
                equity=rates.cost_of_equity,
                owed=1 - rates.equity_share,
                debt=rates.cost_of_debt,
                shield=rates.tax_shield,
            ),
            pct(rates.computed_wacc, 3),
        ),
    ]
    if spec.loan:
        shares = say("The shares are those of the outlays less any grant.")
        if capital and capital.equity_share is not None:
            shares = say("The file sets the shares.")
        debt = say("The cost of debt is the loan's rate, with any fees spread over its years.")
        blocks.append(Paragraph(f"{shares} {debt}", small=True))
    if capital and capital.wacc is not None:
        given = say("The file sets WACC to {x:pct.3}, and that is the rate used.", x=rates.wacc)
        blocks.append(Paragraph(given))
    return blocks


def _further_figures(say: Wording, spec: AppraisalSpec, model: FinancialModel) -> list[Block]:
    short = ", ".join(str(model.years[year].calendar_year) for year in model.years_short_of_cash)
    rows: list[tuple[str, Cell]] = [
        (
            say("Levelised cost of energy (LCOE)"),
            figure(model.lcoe_pln_per_mwh, 2, "zł/MWh"),
        ),
        (
            say("Lowest debt cover (DSCR)"),
            figure(model.lowest_dscr, 2),
        ),
        (
            say("Mean debt cover (DSCR)"),
            figure(model.mean_dscr, 2),
        ),
        (say("Years short of cash"), short or say("none")),
    ]
    blocks: list[Block] = [Facts([row for row in rows if row[1] is not None])]
    if spec.loan:
        mismatch = say(
            "Some studies discount the owner's flows at WACC, which here would give {x:pln}. That "
            "mismatches the flows and the rate, and is given only for comparison.",
            x=model.equity_npv_at_wacc_pln,
        )
        blocks.append(Paragraph(mismatch, small=True))
    return blocks


def _worth_chart(say: Wording, model: FinancialModel) -> Chart:
    years = [float(year.calendar_year) for year in model.years]
    layers: list[Layer] = [Line(say("With the project"), years, [y.worth_pln for y in model.years])]
    if model.years[0].safe_alternative_pln is not None:
        safe = [year.safe_alternative_pln for year in model.years]
        label = say("The same payments at the safe rate")
        layers.append(Line(label, years, safe))
    return Chart(
        "worth",
        say("The owner's worth over time"),
        say.language,
        Plot(Axis(kind="whole"), Axis(kind="pln"), layers),
        say("The plant, written down in a straight line, less debt, plus the reinvested flows."),
    )


def cash_flow_at_risk(say: Wording, spec: AppraisalSpec, model: FinancialModel) -> list[Block]:
    rows: list[Row] = [
        (
            model.years[year.year].calendar_year,
            *map(Figure, (year.mean_pln, year.low_pln, year.at_risk_pln)),
            pct(year.chance_of_shortfall, 1),
        )
        for year in model.cash_flow_at_risk
    ]
    headers = say.headers(
        phrase("Year"),
        phrase("Mean flow [zł]"),
        phrase("Low flow [zł]"),
        phrase("At risk [zł]"),
        phrase("Chance of a negative flow"),
    )
    note = say(
        "{x} of the draws exceed the low flow. The amount at risk is the mean less the low.",
        x=say.exact_percent(spec.confidence),
    )
    title = say("The owner's cash flow at risk")
    return [Table(title, headers, rows, note=note)] if rows else []
