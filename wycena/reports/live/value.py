"""Each scenario's cash flows, value and interval, as formulas."""

from dataclasses import dataclass

from schemas.engagement import Scenario
from schemas.financing import LoanTerms
from schemas.valuation import ScenarioValue
from wycena.methods.building import is_permitted
from wycena.reports.labels import SCENARIOS
from wycena.reports.live.costs import Costs
from wycena.reports.live.forecast import Assumptions, Operating
from wycena.reports.live.rate import Rates
from wycena.reports.live.sheet import FACTOR, MONEY, PLAIN, RATE, Input, Sheet, Table
from wycena.reports.live.terms import Term, added, call, span, term
from wycena.valuation.model import Property


@dataclass(frozen=True)
class Model:
    """The cells that every scenario reads."""

    asset: Property
    land_pln: Term
    costs: Costs
    rates: Rates
    assumed: Assumptions
    operating: Operating
    total_cost_pln: Term
    land_share: Term
    confidence: Term


def write_retained_share(sheet: Sheet, model: Model) -> Term | None:
    """The share of the value that is left after the forecast, where the residual value uses it."""
    say, forecast = sheet.say, model.asset.engagement.forecast
    if forecast is None or forecast.residual != "unworn_share":
        return None
    sheet.title(say("Wear at the end of the forecast"))
    age = model.assumed.years_in_service + len(model.operating.incomes_pln)
    general = unworn = (1 - model.assumed.wear_rate) ** age
    for part in forecast.components:
        label = say("Yearly wear: {x}", x=part.name)
        rate = sheet.line(label, Input(part.wear_rate), RATE)
        cost = added([model.costs.items[name] for name in part.items])
        unworn += cost / model.costs.itemised_pln * ((1 - rate) ** age - general)
    override = model.asset.engagement.overrides.values().get("unworn_share")
    label = say("Unworn share", context="live workbook")
    unworn = sheet.overridable(label, unworn, override, FACTOR, "unworn_share")
    retained = model.land_share + (1 - model.land_share) * unworn
    return sheet.line(say("Share retained"), retained, FACTOR)


def write_scenario(
    sheet: Sheet, model: Model, scenario: Scenario, retained: Term | None
) -> tuple[Term, Term]:
    """The value, and the dispersion of its yearly flows."""
    say, incomes, rate = sheet.say, model.operating.incomes_pln, model.rates.rate
    if model.asset.engagement.forecast is None:
        return incomes[0] / rate, term(0)
    sheet.title(say("Cash flows: {x}", x=say.label(SCENARIOS, scenario.name)))
    outlays, loan = _write_financing(sheet, model, scenario)
    terms = scenario.loan and _write_loan_terms(sheet, scenario.loan)

    lead, last = len(outlays), len(outlays) + len(incomes)
    waiting: list[None] = [None] * lead
    table = sheet.table(say("Year"), [str(year) for year in range(1, last + 1)])
    if outlays:
        outlays = table.column(say("Equity outlay"), outlays, MONEY)
    debt, recurring = term(0), incomes
    if terms:
        instalments, debt = _write_loan(sheet, table, loan, terms, waiting, len(incomes))
        recurring = [income - paid for income, paid in zip(incomes, instalments, strict=True)]
    recurring = table.column(say("Income stream"), [*waiting, *recurring], MONEY)
    earned = recurring
    if one_offs := model.operating.one_offs_pln:
        earned = [flow - cost for flow, cost in zip(recurring, one_offs, strict=True)]
    flows = table.column(say("Cash flow"), [*(0 - o for o in outlays), *earned], MONEY)
    factors = table.column(
        say("Discount factor"),
        [1 / (1 + rate) ** year for year in range(1, last + 1)],
        FACTOR,
    )
    present = [flow * factor for flow, factor in zip(flows, factors, strict=True)]
    present = table.column(say("Present value"), present, MONEY)
    label = say("Present value of the flows")
    flows_worth = sheet.line(label, call("SUM", span(present)), MONEY)

    factor, residual = factors[-1], model.land_pln
    if retained:
        factor, as_new = factor / (1 + rate), model.total_cost_pln
        if model.asset.engagement.stage == "operating":
            as_new = flows_worth / (1 - retained * factor)
        residual = retained * as_new
    elif model.rates.capitalisation_rate:
        residual = incomes[-1] / model.rates.capitalisation_rate
    residual = sheet.line(say("Residual value"), residual, MONEY)
    label = say("Present residual value, less any debt")
    residual_worth = sheet.line(label, (residual - debt if terms else residual) * factor, MONEY)
    value = sheet.line(say("Value"), flows_worth + residual_worth, MONEY)
    scatter = call("STDEV", span(recurring)) / call("ABS", call("AVERAGE", span(recurring)))
    label = say("Dispersion of the income stream")
    dispersion = sheet.line(label, call("IFERROR", scatter, 0), FACTOR)
    return value, dispersion


def _write_financing(sheet: Sheet, model: Model, scenario: Scenario) -> tuple[list[Term], Term]:
    """The equity outlay of each building year that is left, and the loan."""
    say, asset, costs, total = sheet.say, model.asset, model.costs, model.total_cost_pln
    if asset.engagement.stage != "project":
        return [], term(0)
    grant = sheet.line(say("Grant's share"), Input(scenario.grant_share), RATE)
    equity = unfunded = (1 - grant) * total
    if scenario.loan:
        stated = model.land_pln if scenario.equity == "land" else None
        amount = 0 if isinstance(scenario.equity, str) else scenario.equity
        label = say("Equity on hand")
        equity = call("MIN", stated or sheet.line(label, Input(amount), MONEY), unfunded)
    equity = sheet.line(say("Equity", context="own funds"), equity, MONEY)
    loan = sheet.line(say("Loan"), unfunded - equity, MONEY)

    stage, scale = asset.project.reached, costs.total_pln / costs.itemised_pln
    prepared = costs.preparation_items
    documents = scale * added([costs.items[name] for name in prepared])
    works = sheet.line(say("Works"), costs.total_pln - documents, MONEY)
    spent = term(0) if stage == "planned" else model.land_pln
    if is_permitted(stage):
        spent += documents + works * asset.works_done(stage)
    elif stage == "designed":
        spent += scale * added([costs.items[n] for n in prepared if n not in asset.permit_items])
    paid = [sheet.line(say("Already spent"), spent, MONEY)]
    left = asset.works_left(stage)
    paid += [total - works * float(left[at + 1 :].sum()) for at in range(len(left))]
    return [
        (call("MIN", paid[year], equity) - call("MIN", paid[year - 1], equity))
        * (1 + model.assumed.indexation_rate) ** year
        for year in range(1, len(paid))
    ], loan


@dataclass(frozen=True)
class _Loan:
    repayment: str
    rate: Term
    years: Term
    grace_years: Term


def _write_loan_terms(sheet: Sheet, terms: LoanTerms) -> _Loan:
    say = sheet.say
    return _Loan(
        terms.repayment,
        sheet.line(say("Interest rate"), Input(terms.rate), RATE),
        sheet.line(say("Years of the loan"), Input(terms.years), PLAIN),
        sheet.line(say("Years of grace"), Input(terms.grace_years), PLAIN),
    )


def _write_loan(
    sheet: Sheet, table: Table, loan: Term, terms: _Loan, waiting: list[None], years: int
) -> tuple[list[Term], Term]:
    """Each year's twelve instalments, and the debt after the last year."""
    say, monthly = sheet.say, terms.rate / 12
    months = 12 * (terms.years - terms.grace_years)
    whole = call("PV", monthly, months, -1)

    def owed(year: int) -> Term:
        left = call("MAX", 0, call("MIN", 12 * (terms.years - year), months))
        if terms.repayment == "annuity":
            return loan * call("PV", monthly, left, -1) / whole
        return loan * (left / months if terms.repayment == "equal_principal" else left > 0)

    closing = table.column(
        say("Debt at the year's end"),
        [*waiting, *map(owed, range(1, years + 1))],
        MONEY,
    )

    def paid(year: int, opening: Term, left: Term) -> Term:
        repaid, interest = opening - left, terms.rate * opening
        if terms.repayment == "annuity":
            is_repaying = (term(year) > terms.grace_years) * (term(year) <= terms.years)
            return call("IF", is_repaying, 12 * loan / whole, interest)
        # The balance falls by a twelfth of the year's principal each month.
        saved = monthly * repaid * 5.5 if terms.repayment == "equal_principal" else 0
        return repaid + interest - saved

    instalments = [*waiting, *map(paid, range(1, years + 1), [loan, *closing], closing)]
    return table.column(say("Instalments"), instalments, MONEY), closing[-1]


def write_answer(
    sheet: Sheet, model: Model, stored: ScenarioValue, value: Term, dispersion: Term, name: str
) -> None:
    say, rates = sheet.say, model.rates
    value = write_market_value(sheet, stored, value, name)
    sheet.line(
        say("The land's part of the value"),
        value * model.land_share,
        MONEY,
    )
    label = say("The improvements' part")
    sheet.line(label, value * (1 - model.land_share), MONEY)
    spread = call("SQRT", dispersion**2 + (rates.risk / (1 + rates.rate)) ** 2)
    margin = call("NORMSINV", (1 + model.confidence) / 2) * call("ABS", value) * spread
    sheet.line(say("The method's interval, from"), value - margin, MONEY)
    sheet.line(say("The method's interval, to"), value + margin, MONEY)


def write_market_value(sheet: Sheet, stored: ScenarioValue, value: Term, name: str) -> Term:
    say = sheet.say
    sheet.title(say("Scenario: {x}", x=say.label(SCENARIOS, stored.name)))
    label = say("Market value [zł]")
    if stored.is_after_loan:
        label = say("Value of the owner's equity [zł]")
    value = sheet.line(label, value, MONEY, name=name)
    label = say("Change from the stored run")
    sheet.line(label, call("ROUND", value - stored.market_value_pln, 0), MONEY)
    return value
