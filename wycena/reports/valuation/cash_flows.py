"""One scenario's yearly cash flows, its residual value and its value."""

from schemas.valuation import Residual, ScenarioValue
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
        Heading(
            say("Cash flows and value", "Przepływy pieniężne i wartość") + case.suffix(scenario)
        ),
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
        Heading(say("Capitalisation of the income", "Kapitalizacja dochodu")),
        Formula(
            say("Value", "Wartość"),
            say("V = NOI / r", "W = DON / r"),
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
    headers = [say("Year t", "Rok t"), *(say.label(INCOME_LINES, name) for name in names)]
    title = say("Revenue by stream [zł]", "Wpływy według strumieni [zł]")
    return [Table(title, [*headers, say("Total", "Razem")], rows)]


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
        ("Year t", "Rok t"),
        ("Outlays", "Nakłady"),
        ("Revenue", "Wpływy"),
        ("Expenses", "Wydatki"),
        ("Net income", "Dochód netto"),
        ("Instalments", "Raty kredytu"),
        ("One-off costs", "Koszty jednorazowe"),
        ("Cash flow", "Przepływ"),
        ("Discount factor", "Współczynnik dyskonta"),
        ("Present value", "Wartość bieżąca"),
    )
    title = say("Yearly cash flows [zł]", "Roczne przepływy pieniężne [zł]") + case.suffix(scenario)
    summed: Row = (say("Total", "Razem"), *[""] * 8, total(present))
    note = say(
        "The discount factor is 1 / (1 + r)ᵗ. The total is ΣPV in the formulas below.",
        "Współczynnik dyskonta to 1 / (1 + r)ᵗ. Sumę oznaczono w poniższych wzorach jako ΣPV.",
    )
    return Table(title, headers, rows, [summed], note).without_empty_columns()


def _flows_chart(case: Case, scenario: ScenarioValue) -> Chart:
    say, years = case.say, scenario.years
    x = [float(year.year) for year in years]
    parts = {
        say("Net income", "Dochód netto"): [year.net_operating_income_pln for year in years],
        say("Outlays", "Nakłady"): [-year.outlay_pln for year in years],
        say("Instalments", "Raty kredytu"): [-year.instalments_pln for year in years],
        say("One-off costs", "Koszty jednorazowe"): [-year.one_off_pln for year in years],
    }
    layers: list[Layer] = [Bars(label, x, y) for label, y in parts.items() if any(y)]
    present = [year.present_value_pln for year in years]
    layers.append(Line(say("Present value of the flow", "Wartość bieżąca przepływu"), x, present))
    plot = Plot(
        Axis(say("Years from the valuation date", "Lata od daty wyceny"), "whole"),
        Axis(kind="pln"),
        layers,
    )
    title = say("Yearly cash flows", "Roczne przepływy pieniężne") + case.suffix(scenario)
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
    value, worth = say("V", "W"), pln(scenario.market_value_pln)
    label = say("Residual value", "Wartość rezydualna")
    steps: list[Block] = []
    if residual.method == "land":
        label += say(": the land alone", ": sam grunt")
        rule = ("RV", "")
    elif residual.method == "capitalised":
        label += say(": the last year's income, capitalised", ": skapitalizowany ostatni dochód")
        income_pln = scenario.years[-1].net_operating_income_pln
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
                    say(
                        "The value, whose residual is the share R of that same value",
                        "Wartość, przy wartości rezydualnej równej części R tej samej wartości",
                    ),
                    f"{value} = ΣPV / (1 − R / (1 + r){raised(residual.year)})",
                    say.fill("{flows:pln} / (1 − {retained:num.6} × {factor:num.6})", **figures),
                    worth,
                )
            )
    steps.append(Formula(label, *rule, pln(residual.value_pln)))
    kept, template = "RV", "{flows:pln} + {residual:pln} × {factor:num.6}"
    label = say(
        "Value: the flows and the residual value", "Wartość: przepływy i wartość rezydualna"
    )
    if residual.debt_pln >= 0.5:
        kept, template = "(RV − D)", "{flows:pln} + ({residual:pln} − {debt:pln}) × {factor:num.6}"
        label += say(", less the debt D still owed", " pomniejszona o niespłacony kredyt D")
    symbols = f"{value} = ΣPV + {kept} / (1 + r){raised(residual.year)}"
    if residual.year > scenario.years[-1].year:
        label += say(
            "; as in Polny, RV falls in the year after the last flow",
            "; za Polnym RV przypada rok po ostatnim przepływie",
        )
    return [*steps, Formula(label, symbols, say.fill(template, **figures), worth)]


def _retained_share(case: Case, residual: Residual) -> list[Block]:
    say, spec = case.say, case.spec.forecast
    assert spec and residual.computed_unworn_share is not None
    assert residual.retained_share is not None
    age = say.exact(spec.years_in_service + (case.result.scenarios[0].forecast_years or 0))
    label = say(
        "Unworn share of the improvements after the forecast",
        "Niezużyta część budynków i budowli po okresie prognozy",
    )
    symbols = "u = (1 − z)ᵉ⁺ⁿ" if case.spec.stage == "operating" else "u = (1 − z)ⁿ"
    rule = (symbols, f"(1 − {say.exact(spec.wear_rate)}){raised(age)}")
    if spec.components:
        label += say(", weighted by the components' costs", ", ważony kosztami elementów")
        rule = ("u", f"Σ k × (1 − z){raised(age)} / Σ k")
    return [
        Formula(label, *rule, Figure(residual.computed_unworn_share, 6)),
        *case.overridden("unworn_share"),
        Formula(
            say(
                "Share of the worth that is retained; land does not wear",
                "Zachowana część wartości; grunt nie ulega zużyciu",
            ),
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
        ("Stage", "Etap"),
        ("Land", "Grunt"),
        ("Documentation", "Dokumentacja"),
        ("Works", "Roboty"),
        ("Debt", "Zadłużenie"),
        ("Grant", "Dotacja"),
        ("Investor's gain", "Korzyść inwestora"),
        ("Value", "Wartość"),
    )
    reached = case.spec.project.reached if case.spec.project else "planned"
    table = Table(
        say("The value at each stage [zł]", "Wartość na kolejnych etapach inwestycji [zł]")
        + case.suffix(scenario),
        headers,
        rows,
        note=say(
            "Each row is the value if that stage had been reached on the valuation date. What is "
            "already spent is no longer an outlay. The stage in fact reached is in bold.",
            "Każdy wiersz podaje wartość przy założeniu, że dany etap osiągnięto w dacie wyceny. "
            "Kwoty już wydane nie są nakładami. Wyróżniono etap faktycznie osiągnięty.",
        ),
        marked=frozenset(index for index, stage in enumerate(stages) if stage.stage == reached),
    )
    return [table.without_empty_columns()]
