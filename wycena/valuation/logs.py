"""What each stage logs of its result."""

from collections.abc import Iterator

from schemas.costs import Construction
from schemas.discount_rate import DiscountRate
from schemas.engagement import Engagement
from schemas.income import Income
from schemas.land import LandValue, SaleSelection, TimeCorrection
from schemas.valuation import ScenarioValue
from wycena.language import money, number, percent
from wycena.valuation.series import LookedUp


def series(looked_up: LookedUp[Engagement]) -> Iterator[str]:
    for used in looked_up.series:
        point = used.point
        yield f"{used.key} is {point.value:g}: {point.series} of {point.observed_on}."


def sales(selection: SaleSelection) -> Iterator[str]:
    yield f"Sales used in {selection.market}: {len(selection.sales):,}."


def trend(correction: TimeCorrection) -> Iterator[str]:
    yield f"Monthly trend: {percent(correction.monthly_trend - 1, 'en')}."
    yield correction.explanation.message


def land(valued: LandValue) -> Iterator[str]:
    yield f"Land: {money(valued.value_pln, 'en')}."


def construction(costs: Construction | None) -> Iterator[str]:
    yield (
        f"Construction: {money(costs.total_pln, 'en')}." if costs else "No construction is costed."
    )


def income(yearly: Income | None) -> Iterator[str]:
    if yearly:
        yield f"Net operating income: {money(yearly.net_operating_income_pln, 'en')} a year."
    else:
        yield "Bare land has no income."


def discount_rate(derived: DiscountRate | None) -> Iterator[str]:
    yield f"Discount rate: {percent(derived.rate, 'en')}." if derived else "No rate is needed."


def values(scenarios: tuple[ScenarioValue, ...]) -> Iterator[str]:
    for each in scenarios:
        interval = "no interval"
        if each.low_pln is not None and each.high_pln is not None:
            interval = f"{number(each.low_pln, 'en')} to {money(each.high_pln, 'en')}"
        yield f"Value, {each.name}: {money(each.market_value_pln, 'en')} ({interval})."
