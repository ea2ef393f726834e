"""The finished property's worth, its residual value and the answer, as formulas."""

from dataclasses import dataclass

from schemas.valuation import ScenarioValue
from wycena.reports.labels import SCENARIOS
from wycena.reports.live.costs import Costs
from wycena.reports.live.forecast import Operating
from wycena.reports.live.rate import Rates
from wycena.reports.live.sheet import FACTOR, MONEY, PLAIN, RATE, Input, Sheet
from wycena.reports.live.terms import Term, added, call, span, term
from wycena.reports.live.years import Years
from wycena.valuation.model import Property


@dataclass(frozen=True)
class Model:
    """The cells that every scenario reads. Land that is not valued is a bare 0."""

    asset: Property
    land_pln: Term
    costs: Costs | None
    rates: Rates
    years: Years
    operating: Operating
    total_cost_pln: Term

    @property
    def land_share(self) -> Term:
        return self.land_pln / self.total_cost_pln


@dataclass(frozen=True)
class Finished:
    """The property's worth when its first operating year begins, before any loan."""

    value_pln: Term
    # To that day: of each year's recurring flows, and of the residual value.
    factors: list[Term]
    residual_factor: Term


def write_finished(sheet: Sheet, model: Model) -> Finished:
    say, rate, operating = sheet.say, model.rates.rate, model.operating
    is_project = model.asset.engagement.stage == "project"
    sheet.title(say("The finished property [zł]") if is_project else say("Cash flows [zł]"))
    if is_project:
        sheet.note(say("Discounted to the day when building ends."))
    numbers, early = [year.number for year in model.years.forecast], model.years.assumed.early_years
    table = sheet.table(say("Operating year"), list(map(str, numbers)))
    incomes = table.column(say("Net operating income"), operating.incomes_pln, MONEY)
    factors = [1 / (1 + rate) ** (number - early) for number in numbers]
    factors = table.column(say("Discount factor"), factors, FACTOR)
    present = [income * factor for income, factor in zip(incomes, factors, strict=True)]
    if operating.one_offs_pln:
        costs = table.column(say("Replacements, decommissioning"), operating.one_offs_pln, MONEY)
        at_end = [1 / (1 + rate) ** number for number in numbers]
        at_end = table.column(say("Discount factor at the year's end"), at_end, FACTOR)
        present = [
            x - cost * factor for x, cost, factor in zip(present, costs, at_end, strict=True)
        ]
    present = table.column(say("Present value"), present, MONEY)
    flows = sheet.line(say("Present value of the flows"), call("SUM", span(present)), MONEY)

    sheet.title(say("Residual value"))
    is_a_year_later = model.asset.forecast.residual_kind == "unworn_share"
    factor = 1 / (1 + rate) ** (len(numbers) + is_a_year_later)
    factor = sheet.line(say("Discount factor"), factor, FACTOR)
    residual = _write_residual(sheet, model, flows, factor)
    residual = sheet.line(say("Residual value"), residual, MONEY)
    worth = sheet.line(say("Present residual value"), residual * factor, MONEY)
    sheet.title(say("Result"))
    label = say("Value on completion") if is_project else say("Value")
    return Finished(sheet.line(label, flows + worth, MONEY, name="finished_pln"), factors, factor)


def _write_residual(sheet: Sheet, model: Model, flows_worth: Term, factor: Term) -> Term:
    say, forecast, years = sheet.say, model.asset.forecast, len(model.years.forecast)
    age, kind = model.years.assumed.years_in_service + years, forecast.residual_kind
    if kind == "unworn_share":
        retained = _write_retained_share(sheet, model, age)
        if model.asset.engagement.stage == "operating":
            return retained * (flows_worth / (1 - retained * factor))
        return retained * model.total_cost_pln
    if kind == "capitalised":
        assert model.rates.capitalisation_rate
        income = sheet.line(say("The income capitalised"), model.operating.last_income_pln, MONEY)
        return income / model.rates.capitalisation_rate
    if kind == "none":
        return term(0)

    today: Input | Term = model.land_pln
    if kind == "depreciated_cost":
        assert model.costs
        stated = Input(forecast.life_years, "forecast.life_years")
        life = sheet.line(say("Life from new [years]"), stated, PLAIN)
        label = say("Unworn share", context="live workbook")
        unworn = sheet.line(label, call("MAX", 0, 1 - age / life), FACTOR)
        today = model.land_pln + model.costs.total_pln * unworn
    elif not isinstance(forecast.residual, str):
        today = Input(forecast.residual, "forecast.residual")
    today = sheet.line(say("In today's prices"), today, MONEY)
    if forecast.residual_basis != "market":
        return today
    return today * sheet.line(say("Price level"), model.years.year_end_level(years), FACTOR)


def _write_retained_share(sheet: Sheet, model: Model, age: Term) -> Term:
    """The share of the value that is left after the forecast."""
    say, costs = sheet.say, model.costs
    assert costs
    general = unworn = (1 - model.years.assumed.wear_rate) ** age
    for part in model.asset.forecast.components:
        label = say("Yearly wear: {x}", x=part.name)
        rate = sheet.line(label, Input(part.wear_rate), RATE)
        cost = added([costs.items[name] for name in part.items])
        unworn += cost / costs.itemised_pln * ((1 - rate) ** age - general)
    override = model.asset.engagement.overrides.values().get("unworn_share")
    label = say("Unworn share", context="live workbook")
    unworn = sheet.overridable(label, unworn, override, FACTOR, "unworn_share")
    land_share = sheet.line(say("Land's share"), model.land_share, FACTOR)
    return sheet.line(say("Share retained"), land_share + (1 - land_share) * unworn, FACTOR)


def write_answer(
    sheet: Sheet, model: Model, stored: ScenarioValue, value: Term, flows: list[Term], name: str
) -> None:
    """`flows` are the yearly ones whose scatter sets the method's interval."""
    say, rates, engagement = sheet.say, model.rates, model.asset.engagement
    value = write_market_value(sheet, stored, value, name)
    if stored.land_part_pln is not None:
        land = sheet.line(say("The land's part of the value"), value * model.land_share, MONEY)
        sheet.line(say("The improvements' part"), value - land, MONEY)
    if engagement.interval != "method":
        return
    assert rates.risk
    dispersion = term(0)
    if engagement.forecast:
        scatter = call("STDEV", span(flows)) / call("ABS", call("AVERAGE", span(flows)))
        label = say("Dispersion of the income stream")
        dispersion = sheet.line(label, call("IFERROR", scatter, 0), FACTOR)
    confidence = sheet.line(say("Confidence level"), Input(engagement.confidence), RATE)
    spread = call("SQRT", dispersion**2 + (rates.risk / (1 + rates.rate)) ** 2)
    margin = call("NORMSINV", (1 + confidence) / 2) * call("ABS", value) * spread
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
