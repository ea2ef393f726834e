"""One scenario's yearly cash flows, its residual value and its value."""

from schemas.valuation import Residual, ScenarioValue
from wycena.language import phrase
from wycena.reports.charts.kinds import Axis, Bars, Chart, Layer, Line, Plot
from wycena.reports.document import Block, Figure, Formula, Heading, Row, Table, pln, total
from wycena.reports.labels import INCOME_LINES, LIFE_STAGES
from wycena.reports.valuation.case import Case
from wycena.reports.wording import raised


def scenario_value(case: Case, scenario: ScenarioValue) -> list[Block]:
    say = case.say
    if case.is_capitalised:
        return _capitalised(case, scenario)
    if scenario.residual is None:
        return []
    return [
        Heading(say("Cash flows and value") + case.suffix(scenario)),
        _flows_chart(case, scenario),
        _flows_table(case, scenario),
        *_residual_and_value(case, scenario, scenario.residual),
        *_life_stages(case, scenario),
    ]


def _capitalised(case: Case, scenario: ScenarioValue) -> list[Block]:
    say, income, rate = case.say, case.result.income, case.result.discount_rate
    assert income and rate
    substituted = say.fill(
        "{income:pln} / {rate:pct.4}", income=income.net_operating_income_pln, rate=rate.rate
    )
    return [
        Heading(say("Capitalisation of the income")),
        Formula(
            say("Value"),
            say("V = NOI / r"),
            substituted,
            pln(scenario.market_value_pln),
        ),
    ]


def revenue_by_year(case: Case) -> list[Block]:
    """Streams begin and end, so each is shown year by year. It is the same in every scenario."""
    say = case.say
    years = [year for year in case.result.scenarios[0].years if year.operating_year]
    if not (years and case.has_streams):
        return []
    names = list(years[0].revenue_pln)
    rows: list[Row] = []
    for year in years:
        amounts = [Figure(year.revenue_pln[name]) for name in names]
        rows.append((year.year, *amounts, total(amounts)))
    headers = [say("Year t"), *(say.label(INCOME_LINES, name) for name in names)]
    title = say("Revenue by stream [zł]")
    return [Table(title, [*headers, say("Total")], rows)]


def _flows_table(case: Case, scenario: ScenarioValue) -> Table:
    say = case.say
    present = [Figure(year.present_value_pln) for year in scenario.years]
    rows: list[Row] = [
        (
            year.year,
            *(
                Figure(amount) if amount else None
                for amount in (
                    year.outlay_pln,
                    sum(year.revenue_pln.values()),
                    year.deductions_pln,
                    year.net_operating_income_pln,
                    year.instalments_pln,
                    year.one_off_pln,
                )
            ),
            Figure(year.cash_flow_pln),
            Figure(year.discount_factor, 6),
            present_value,
        )
        for year, present_value in zip(scenario.years, present, strict=True)
    ]
    headers = say.headers(
        phrase("Year t"),
        phrase("Outlays"),
        phrase("Revenue", context="cash inflow"),
        phrase("Expenses"),
        phrase("Net income"),
        phrase("Instalments"),
        phrase("One-off costs"),
        phrase("Cash flow"),
        phrase("Discount factor"),
        phrase("Present value"),
    )
    title = say("Yearly cash flows [zł]") + case.suffix(scenario)
    summed: Row = (say("Total"), *[""] * 8, total(present))
    note = say("The discount factor is 1 / (1 + r)ᵗ. The total is ΣPV in the formulas below.")
    return Table(title, headers, rows, [summed], note).without_empty_columns()


def _flows_chart(case: Case, scenario: ScenarioValue) -> Chart:
    say, years = case.say, scenario.years
    x = [float(year.year) for year in years]
    parts = {
        say("Net income"): [year.net_operating_income_pln for year in years],
        say("Outlays"): [-year.outlay_pln for year in years],
        say("Instalments"): [-year.instalments_pln for year in years],
        say("One-off costs"): [-year.one_off_pln for year in years],
    }
    layers: list[Layer] = [Bars(label, x, y) for label, y in parts.items() if any(y)]
    present = [year.present_value_pln for year in years]
    layers.append(Line(say("Present value of the flow"), x, present))
    plot = Plot(
        Axis(say("Years from the valuation date"), "whole"),
        Axis(kind="pln"),
        layers,
    )
    title = say("Yearly cash flows") + case.suffix(scenario)
    return Chart("cash_flows", title, say.language, plot)


def _residual_and_value(case: Case, scenario: ScenarioValue, residual: Residual) -> list[Block]:
    say, rate = case.say, case.result.discount_rate
    assert rate
    figures = {
        "flows": sum(year.present_value_pln for year in scenario.years),
        "factor": residual.discount_factor,
        "retained": residual.retained_share,
        "residual": residual.value_pln,
        "debt": residual.debt_pln,
    }
    value, worth = say("V"), pln(scenario.market_value_pln)
    label = say("Residual value")
    steps: list[Block] = []
    if residual.in_todays_prices_pln is not None or residual.method == "land":
        if residual.method == "land":
            label += say(": the land alone")
        rule = ("RV", "")
    elif residual.method == "capitalised":
        label += say(": the last year's income, capitalised")
        income_pln = residual.income_pln or scenario.years[-1].net_operating_income_pln
        rule = ("RV", say.fill("{x:pln} / {r:pct.4}", x=income_pln, r=rate.capitalisation_rate))
    else:
        steps += _retained_share(case, residual)
        is_own = case.spec.stage == "operating"
        base = scenario.market_value_pln if is_own else case.result.total_cost_pln
        substituted = say.fill("{retained:num.6} × {base:pln}", base=base, **figures)
        rule = (f"RV = R × {value if is_own else 'K'}", substituted)
        if is_own:
            steps.append(
                Formula(
                    say("The value, whose residual is the share R of that same value"),
                    f"{value} = ΣPV / (1 − R / (1 + r){raised(residual.year)})",
                    say.fill("{flows:pln} / (1 − {retained:num.6} × {factor:num.6})", **figures),
                    worth,
                )
            )
    steps.append(Formula(label, *rule, pln(residual.value_pln)))
    kept, template = "RV", "{flows:pln} + {residual:pln} × {factor:num.6}"
    label = say("Value: the flows and the residual value")
    if residual.debt_pln >= 0.5:
        kept, template = "(RV − D)", "{flows:pln} + ({residual:pln} − {debt:pln}) × {factor:num.6}"
        label += say(", less the debt D still owed")
    symbols = f"{value} = ΣPV + {kept} / (1 + r){raised(residual.year)}"
    if residual.year > scenario.years[-1].year:
        label += say("; as in Polny, RV falls in the year after the last flow")
    return [*steps, Formula(label, symbols, say.fill(template, **figures), worth)]


def _retained_share(case: Case, residual: Residual) -> list[Block]:
    say, spec = case.say, case.spec.forecast
    assert spec and residual.computed_unworn_share is not None
    assert residual.retained_share is not None
    age = say.exact(spec.years_in_service + (case.result.scenarios[0].forecast_years or 0))
    label = say("Unworn share of the improvements after the forecast")
    symbols = "u = (1 − z)ᵉ⁺ⁿ" if case.spec.stage == "operating" else "u = (1 − z)ⁿ"
    rule = (symbols, f"(1 − {say.exact(spec.wear_rate)}){raised(age)}")
    if spec.components:
        label += say(", weighted by the components' costs")
        rule = ("u", f"Σ k × (1 − z){raised(age)} / Σ k")
    return [
        Formula(label, *rule, Figure(residual.computed_unworn_share, 6)),
        *case.overridden("unworn_share"),
        Formula(
            say("Share of the worth that is retained; land does not wear"),
            "R = g + (1 − g) × u",
            say.fill(
                "{g:num.6} + (1 − {g:num.6}) × {u:num.6}",
                g=case.result.land_share,
                u=residual.unworn_share,
            ),
            Figure(residual.retained_share, 6),
        ),
    ]


def _life_stages(case: Case, scenario: ScenarioValue) -> list[Block]:
    say, stages = case.say, scenario.life_stages
    if not stages:
        return []
    rows: list[Row] = [
        (
            say.label(LIFE_STAGES, stage.stage)
            + (f" ({say.exact_percent(stage.works_done)})" if 0 < stage.works_done < 1 else ""),
            *map(Figure, (stage.land_pln, stage.documentation_pln, stage.works_pln)),
            *map(Figure, (-stage.debt_pln, -stage.grant_pln)),
            Figure(stage.gain_pln),
            Figure(stage.value_pln),
        )
        for stage in stages
    ]
    headers = say.headers(
        phrase("Stage"),
        phrase("Land"),
        phrase("Documentation"),
        phrase("Works", context="short"),
        phrase("Debt"),
        phrase("Grant"),
        phrase("Investor's gain"),
        phrase("Value"),
    )
    reached = case.spec.project.reached if case.spec.project else "planned"
    table = Table(
        say("The value at each stage [zł]") + case.suffix(scenario),
        headers,
        rows,
        note=say(
            "Each row is the value if that stage had been reached on the valuation date. What is "
            "already spent is no longer an outlay. The stage in fact reached is in bold."
        ),
        marked=frozenset(index for index, stage in enumerate(stages) if stage.stage == reached),
    )
    return [table.without_empty_columns()]
