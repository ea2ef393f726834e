"""The residual value, and the last step from the flows to the value."""

from schemas.valuation import Residual, ScenarioValue
from wycena.reports.document import Block, Figure, Formula, Paragraph, Row, Table, pln, total
from wycena.reports.labels import INCOME_LINES
from wycena.reports.valuation.case import Case
from wycena.reports.wording import raised


def residual_and_value(
    case: Case, scenario: ScenarioValue, residual: Residual, factor_to_today: float
) -> tuple[list[Block], float]:
    """The steps and their result, on the day that `factor_to_today` discounts from."""
    say, on_completion = case.say, case.is_valued_on_completion
    flows_pln = sum(x.present_value_pln for x in case.discounted_years(scenario)) / factor_to_today
    factor = residual.discount_factor / factor_to_today
    value_pln = flows_pln + residual.present_value_pln / factor_to_today
    building_years = sum(not year.operating_year for year in scenario.years)
    years = residual.year - building_years + (0 if on_completion else case.years_to_completion)
    figures = {"flows": flows_pln, "factor": factor, "left": residual.value_pln}

    value, label = say("V"), say("Value")
    if on_completion:
        value, label = say("Vc"), say("Value on completion, in the prices of that day")
    steps = _residual_value(case, scenario, residual, flows_pln)
    if residual.method == "none" and residual.debt_pln < 0.5:
        return [*steps, Formula(label, f"{value} = ΣPV", "", pln(value_pln))], value_pln
    label += say(": the flows and the residual value")
    kept, template = "RV", "{flows:pln} + {left:pln} × {factor:num.8}"
    if residual.debt_pln >= 0.5:
        kept, template = "(RV − D)", "{flows:pln} + ({left:pln} − {debt:pln}) × {factor:num.8}"
        label += say(", less the debt D still owed")
    if residual.year > scenario.years[-1].year:
        label += say("; as in Polny, RV falls in the year after the last flow")
    symbols = f"{value} = ΣPV + {kept} / (1 + r){raised(say.exact(years, 4))}"
    substituted = say.fill(template, debt=residual.debt_pln, **figures)
    return [*steps, Formula(label, symbols, substituted, pln(value_pln))], value_pln


def _residual_value(
    case: Case, scenario: ScenarioValue, residual: Residual, flows_pln: float
) -> list[Block]:
    say = case.say
    if residual.method == "none":
        return [Paragraph(say("No residual value is assumed after the last year of the forecast."))]
    if residual.method == "capitalised":
        return _capitalised(case, scenario, residual)
    if residual.method == "unworn_share":
        return _retained(case, scenario, residual, flows_pln)
    label, steps = say("Residual value"), []
    if residual.method == "land":
        label += say(": the land alone")
    elif residual.method == "depreciated_cost":
        steps = _depreciated_cost(case, scenario, residual)
    substituted = ""
    if residual.price_index not in (None, 1):
        label += say(", indexed to the end of the forecast")
        assert case.spec.forecast
        substituted = say.fill(
            "{today:pln} × (1 + {rate}){years}",
            today=residual.in_todays_prices_pln,
            rate=say.exact_percent(case.spec.forecast.indexation_rate),
            years=raised(say.exact(case.years_to_completion + (scenario.forecast_years or 0), 4)),
        )
    return [*steps, Formula(label, "RV", substituted, pln(residual.value_pln))]


def _depreciated_cost(case: Case, scenario: ScenarioValue, residual: Residual) -> list[Block]:
    say, spec, built = case.say, case.spec.forecast, case.result.construction
    assert spec and built and residual.in_todays_prices_pln is not None
    unworn = residual.computed_unworn_share or 0
    age = f"({say.exact(spec.years_in_service)} + {scenario.forecast_years})"
    return [
        Formula(
            say("Unworn share after the forecast: straight-line wear over the plant's life"),
            "u",
            f"1 − {age} / {spec.life_years}" if unworn else "",
            Figure(unworn, 6),
        ),
        Formula(
            say("The land and the unworn cost, in today's prices"),
            "",
            say.fill(
                "{land:pln} + {built:pln} × {unworn:num.6}",
                land=case.result.land_value_pln or 0,
                built=built.total_pln,
                unworn=unworn,
            ),
            pln(residual.in_todays_prices_pln),
        ),
    ]


def _capitalised(case: Case, scenario: ScenarioValue, residual: Residual) -> list[Block]:
    say, rate, last = case.say, case.result.discount_rate, scenario.years[-1]
    assert rate and case.spec.forecast
    income_pln = (
        last.net_operating_income_pln if residual.income_pln is None else residual.income_pln
    )
    substituted = say.fill("{x:pln} / {r:pct.4}", x=income_pln, r=rate.capitalisation_rate)
    if (residual.income_year or 0) <= last.year:
        label = say("Residual value") + say(": the last year's income, capitalised")
        return [Formula(label, "RV", substituted, pln(residual.value_pln))]
    lines = [
        (say.label(INCOME_LINES, name), Figure(sign * amount_pln))
        for sign, amounts in ((1, residual.revenue_pln), (-1, residual.deduction_lines_pln))
        for name, amount_pln in amounts.items()
        if amount_pln
    ]
    summed: list[Row] = (
        [(say("Net operating income"), total([x for _, x in lines]))] if lines else []
    )
    note = say(
        "Contracts that end are left out, and each lease is on the terms that follow it, with no "
        "void. The price index of that year is {index:num.6}.",
        index=(last.price_index or 1) * (1 + case.spec.forecast.indexation_rate),
    )
    title = say("Income in the year after the forecast, on market terms") + case.suffix(scenario)
    label = say("Residual value") + say(": that income, capitalised")
    return [
        Table(title, [say("Item"), say("Amount [zł]")], lines, summed, note),
        Formula(label, "RV", substituted, pln(residual.value_pln)),
    ]


def _retained(
    case: Case, scenario: ScenarioValue, residual: Residual, flows_pln: float
) -> list[Block]:
    say, value, retained = case.say, case.say("V"), residual.retained_share
    steps = _retained_share(case, residual)
    is_own = case.spec.stage == "operating"
    if is_own:
        steps.append(
            Formula(
                say("The value, whose residual is the share R of that same value"),
                f"{value} = ΣPV / (1 − R / (1 + r){raised(residual.year)})",
                say.fill(
                    "{flows:pln} / (1 − {retained:num.6} × {factor:num.8})",
                    flows=flows_pln,
                    retained=retained,
                    factor=residual.discount_factor,
                ),
                pln(scenario.market_value_pln),
            )
        )
    base = scenario.market_value_pln if is_own else case.result.total_cost_pln
    return [
        *steps,
        Formula(
            say("Residual value"),
            f"RV = R × {value if is_own else 'K'}",
            say.fill("{retained:num.6} × {base:pln}", retained=retained, base=base),
            pln(residual.value_pln),
        ),
    ]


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
