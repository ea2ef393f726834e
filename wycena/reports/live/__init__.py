"""The valuation as live spreadsheet formulas, from the sales through to the value."""

from typing import Any

from schemas.run import ValuationRun
from wycena.language import Language, Phrase, phrase
from wycena.reports.live.costs import write_costs, write_exchange_rates
from wycena.reports.live.forecast import write_assumptions, write_operating_years
from wycena.reports.live.income import write_income
from wycena.reports.live.land import Land, write_land
from wycena.reports.live.rate import write_rates
from wycena.reports.live.sales import write_sales
from wycena.reports.live.sheet import FACTOR, MONEY, RATE, Input, Sheet
from wycena.reports.live.value import (
    Model,
    write_answer,
    write_market_value,
    write_retained_share,
    write_scenario,
)
from wycena.reports.wording import Wording
from wycena.valuation.model import Property
from wycena.valuation.series import look_up_series

# Each sale costs a row of formulas, which a spreadsheet works out again at every change.
MOST_LIVE_SALES = 2_000


def add_live_sheets(workbook: Any, run: ValuationRun, language: Language) -> None:
    say = Wording(language)

    def new_sheet(name: Phrase) -> Sheet:
        return Sheet(workbook, f"Model - {say(name)}", say)

    answer = new_sheet(phrase("result", context="sheet name"))
    if run.result.land and run.result.land.sales > MOST_LIVE_SALES:
        too_many = phrase("There is no live model, as the sales used number over {most:num}.")
        answer.note(say(too_many, most=MOST_LIVE_SALES))
        return
    _write_key(answer)
    sales = write_sales(new_sheet(phrase("sales", context="sheet name")), run)
    land = write_land(new_sheet(phrase("land", context="sheet name")), run, sales)
    if run.result.stage == "land":
        write_market_value(answer, run.result.scenarios[0], land.value_pln, "market_value_pln_1")
        return

    sheets = [
        new_sheet(name)
        for name in (
            phrase("costs", context="sheet name"),
            phrase("income", context="sheet name"),
            phrase("rate", context="sheet name"),
            phrase("value", context="sheet name"),
        )
    ]
    model = _write_model(run, land, *sheets)
    retained = write_retained_share(sheets[-1], model)
    scenarios = zip(model.asset.engagement.financing_scenarios, run.result.scenarios, strict=True)
    for number, (scenario, stored) in enumerate(scenarios, start=1):
        value, dispersion = write_scenario(sheets[-1], model, scenario, retained)
        write_answer(answer, model, stored, value, dispersion, f"market_value_pln_{number}")


def _write_key(sheet: Sheet) -> None:
    say = sheet.say
    sheet.title(say("The live model"))
    for note in (
        phrase("Change a yellow cell on any Model sheet, and the figures below follow."),
        phrase("A grey cell is no formula. It holds a figure of the stored run."),
        phrase("The other sheets show the stored run, its simulation included, and do not change."),
    ):
        sheet.note(say(note))


def _write_model(
    run: ValuationRun, land: Land, costs: Sheet, income: Sheet, rate: Sheet, value: Sheet
) -> Model:
    result, say = run.result, value.say
    assert result.construction and result.discount_rate
    engagement = look_up_series(run.spec, run.evidence, result.valuation_date).spec
    asset = Property(engagement, run.evidence.catalogue_items, result.land.value_pln)
    exchange_rates = write_exchange_rates(costs, engagement)
    built = write_costs(costs, engagement, result.construction, exchange_rates)
    earnings = write_income(income, asset.income, land, built, exchange_rates)
    rates = write_rates(rate, engagement, run.evidence, result.discount_rate, exchange_rates)

    value.title(say("Assumptions"))
    total = land.value_pln + built.total_pln
    total = value.line(say("Total cost [zł]"), total, MONEY)
    land_share = value.line(say("Land's share"), land.value_pln / total, FACTOR)
    label = say("Confidence level")
    confidence = value.line(label, Input(result.confidence), RATE)
    assumed = write_assumptions(value, engagement)
    years = result.scenarios[0].forecast_years
    timeline = asset.timeline(years) if years else asset.first_year()
    operating = write_operating_years(value, asset, timeline, earnings, assumed)
    return Model(
        asset, land.value_pln, built, rates, assumed, operating, total, land_share, confidence
    )
