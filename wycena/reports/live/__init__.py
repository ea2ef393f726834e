"""The valuation as live spreadsheet formulas, from the sales through to the value."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from schemas.engagement import Engagement
from schemas.run import ValuationRun
from wycena.language import Language, Phrase, phrase
from wycena.reports.live.costs import write_costs, write_exchange_rates
from wycena.reports.live.forecast import write_operating_years
from wycena.reports.live.income import IncomeWriter
from wycena.reports.live.land import Land, write_land
from wycena.reports.live.project import Works
from wycena.reports.live.rate import write_rates
from wycena.reports.live.sales import compared_land, write_sales
from wycena.reports.live.sheet import MONEY, Input, Sheet
from wycena.reports.live.terms import call, span, term
from wycena.reports.live.value import Model, write_answer, write_finished, write_market_value
from wycena.reports.live.years import write_assumptions, write_years
from wycena.reports.wording import Wording
from wycena.valuation.model import Property
from wycena.valuation.series import look_up_series

# Each sale costs a row of formulas, which a spreadsheet works out again at every change.
MOST_LIVE_SALES = 2_000


def add_live_sheets(workbook: Any, run: ValuationRun, language: Language) -> None:
    say = Wording(language)

    def new_sheet(name: Phrase) -> Sheet:
        return Sheet(workbook, f"Model - {say(name)}", say)

    answer, land = new_sheet(phrase("result", context="sheet name")), None
    if run.result.land and len(compared_land(run).sales) > MOST_LIVE_SALES:
        too_many = phrase("There is no live model, as the sales used number over {most:num}.")
        answer.note(say(too_many, most=MOST_LIVE_SALES))
        return
    _write_key(answer)
    if run.result.land:
        sales = write_sales(new_sheet(phrase("sales", context="sheet name")), run)
        land = write_land(new_sheet(phrase("land", context="sheet name")), run, sales)
    elif run.spec.land:
        land = _write_parcels(new_sheet(phrase("land", context="sheet name")), run.spec)
    if land and run.result.stage == "land":
        write_market_value(answer, run.result.scenarios[0], land.value_pln, "market_value_pln_1")
        return

    model, sheet = _write_model(run, land, new_sheet)
    engagement, incomes = model.asset.engagement, model.operating.incomes_pln
    if engagement.forecast is None:
        sheet.title(say("Result"))
        income = sheet.line(say("The income capitalised"), incomes[0], MONEY)
        values = [(sheet.line(say("Value"), income / model.rates.rate, MONEY), incomes)]
    elif engagement.stage == "operating":
        values = [(write_finished(sheet, model).value_pln, incomes)]
    else:
        works = Works(sheet, model, write_finished(sheet, model))
        values = [works.write_scenario(sheet, each) for each in engagement.financing_scenarios]
    for at, stored in enumerate(run.result.scenarios):
        write_answer(answer, model, stored, *values[at], f"market_value_pln_{at + 1}")


def _write_key(sheet: Sheet) -> None:
    say = sheet.say
    sheet.title(say("The live model"))
    for note in (
        phrase("Change a yellow cell on any Model sheet, and the figures below follow."),
        phrase("A grey cell is no formula. It holds a figure of the stored run."),
        phrase("The other sheets show the stored run, its simulation included, and do not change."),
    ):
        sheet.note(say(note))


def _write_parcels(sheet: Sheet, engagement: Engagement) -> Land:
    """Land that no sales value."""
    say = sheet.say
    assert engagement.land
    parcels = engagement.land.parcels
    table = sheet.table(say("Parcel"), [parcel.name for parcel in parcels])
    stated = [Input(each.area_m2, f"parcel_{at}.area_m2") for at, each in enumerate(parcels, 1)]
    areas = table.column(say("Area [m²]"), stated, MONEY)
    sheet.title(say("Result"))
    area = sheet.line(say("Area [m²]"), call("SUM", span(areas)), MONEY)
    if (given := engagement.overrides.land_value_pln) is None:
        return Land(area, term(0))
    value = Input(given.value, "overrides.land_value_pln")
    return Land(area, sheet.line(say("Land value [zł]"), value, MONEY, given.reason))


def _write_model(
    run: ValuationRun, land: Land | None, new_sheet: Callable[[Phrase], Sheet]
) -> tuple[Model, Sheet]:
    """All but the value, and the sheet for that."""
    result = run.result
    assert result.discount_rate
    engagement = look_up_series(run.spec, run.evidence, result.valuation_date).spec
    asset = Property(engagement, run.evidence.catalogue_items, result.land_value_pln or 0.0)
    costs = new_sheet(phrase("costs", context="sheet name")) if result.construction else None
    income = new_sheet(phrase("income", context="sheet name"))
    yearly = new_sheet(phrase("forecast", context="sheet name"))
    rate = new_sheet(phrase("rate", context="sheet name"))

    assumed = write_assumptions(income, engagement)
    exchange_rates = write_exchange_rates(costs or income, engagement)
    land_pln = total = land.value_pln if land else term(0)
    built = None
    if costs and result.construction:
        built = write_costs(costs, engagement, result.construction, exchange_rates)
        total = costs.line(costs.say("Total cost [zł]"), land_pln + built.total_pln, MONEY)

    count = result.scenarios[0].forecast_years or 1
    timeline = asset.timeline(count) if engagement.forecast else asset.first_year()
    if engagement.forecast and engagement.capitalises and asset.forecast.residual_basis == "market":
        timeline = replace(timeline, years=count + 1)
    years = write_years(yearly, engagement, timeline, count, assumed)
    writer = IncomeWriter(income, yearly, years, exchange_rates, land, built)
    lines, owner_share = writer.write(asset.income)
    operating = write_operating_years(
        income, yearly, engagement.forecast, years, lines, owner_share
    )
    rates = write_rates(rate, engagement, run.evidence, result.discount_rate, exchange_rates)
    model = Model(asset, land_pln, built, rates, years, operating, total)
    return model, new_sheet(phrase("value", context="sheet name"))
