"""An engagement as it stands on a later date. docs/monitoring.md gives the reason for each rule."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any

from schemas.base import Notice
from schemas.engagement import Engagement, Forecast
from schemas.evidence import Evidence
from schemas.income import ProfitsIncome
from schemas.revenue import SeriesName
from wycena.errors import InputError
from wycena.language import Phrase, notice, phrase
from wycena.methods.cash_flows import decimal_year_after
from wycena.what_if.inputs import Keys, replaced

_Step = tuple[dict[Keys, Any], Notice]


@dataclass(frozen=True)
class Rolled:
    """The warnings say what moved with the date, and what did not."""

    spec: Engagement
    warnings: tuple[Notice, ...]


def roll_forward(spec: Engagement, evidence: Evidence, on: date) -> Rolled:
    if on < spec.valuation_date:
        raise InputError(
            "valuation_date",
            phrase(
                "it is {valuation_date}, and a revaluation cannot go back to {on}",
                valuation_date=spec.valuation_date,
                on=on,
            ),
            phrase("Give a later date, or value a copy of the engagement at the earlier one."),
        )
    steps = list(_lapsed_decisions(spec, evidence))
    if on > spec.valuation_date:
        steps += [*_dates(spec, on), *_ageing(spec, on), *_contracts(spec), *_held(spec)]
    changes = {keys: new for changed, _ in steps for keys, new in changed.items()}
    return Rolled(replaced(spec, changes), tuple(warning for _, warning in steps))


def years_later(day: date, years: int) -> date:
    """29 February becomes the 28th in a year that lacks it."""
    try:
        return day.replace(year=day.year + years)
    except ValueError:
        return day.replace(year=day.year + years, day=28)


def _step(changes: dict[Keys, Any], code: str, text: Phrase, **values: Any) -> _Step:
    return changes, notice(code, text, **values)


def _lapsed_decisions(spec: Engagement, evidence: Evidence) -> Iterator[_Step]:
    if (land := spec.compared_land) is None:
        return
    for key, decisions in (("exclude", land.exclude), ("restore", land.restore)):
        known = {sale.sale_id for sale in evidence.sales} if decisions else set()
        if gone := [each.sale_id for each in decisions if each.sale_id not in known]:
            yield _step(
                {("land", key): tuple(each for each in decisions if each.sale_id in known)},
                "decision_lapsed",
                phrase(
                    "land.{key} names sales that are no longer stored: {ids}. If they were stored "
                    "again under other ids, the appraiser's decision no longer applies to them."
                ),
                key=key,
                ids=", ".join(gone),
            )


def _dates(spec: Engagement, on: date) -> Iterator[_Step]:
    yield _step(
        {("valuation_date",): on},
        "revalued",
        phrase(
            "Revalued at {on} from the engagement of {then}. The data in the store are current; "
            "the prices, rents, costs and rates typed in the engagement are neither updated nor "
            "indexed."
        ),
        on=on,
        then=spec.valuation_date,
    )
    if (land := spec.compared_land) and land.sold_to and land.sold_to < on:
        yield _step(
            {("land", "sold_to"): on},
            "later_sales_taken",
            phrase("land.sold_to was {then}; sales up to {on} are now taken."),
            on=on,
            then=land.sold_to,
        )


def _ageing(spec: Engagement, on: date) -> Iterator[_Step]:
    if spec.stage != "operating" or spec.forecast is None:
        return
    forecast = spec.forecast
    # Rounding takes off the float's noise, so that an anniversary is a whole year.
    elapsed = round(decimal_year_after(on) - decimal_year_after(spec.valuation_date), 6)
    age = round(forecast.years_in_service + elapsed, 6)
    if age > 200:
        raise InputError(
            "forecast.years_in_service",
            phrase("would be over 200 on {on}", on=on),
            phrase("Check --on."),
        )
    yield _step(
        {("forecast", "years_in_service"): age},
        "aged",
        phrase("Years in service have gone from {then:num.2} to {now:num.2}."),
        then=forecast.years_in_service,
        now=age,
    )
    yield from _remaining_life(forecast, elapsed)
    yield from _replacements(forecast, elapsed)


def _years_left(year: int, elapsed: float) -> int:
    """To the end of a forecast year that is still to come. The forecast has only whole years."""
    return max(year - int(elapsed + 0.5), 1)


def _remaining_life(forecast: Forecast, elapsed: float) -> Iterator[_Step]:
    if forecast.years == "payback" or not (forecast.decommissioning or forecast.residual == "land"):
        return
    if forecast.years <= elapsed:
        raise InputError(
            "forecast.years",
            phrase(
                "the {count} year that the property had left has passed",
                plural="the {count} years that the property had left have passed",
                count=forecast.years,
            ),
            phrase("Value it anew."),
        )
    years = _years_left(forecast.years, elapsed)
    yield _step(
        {("forecast", "years"): years},
        "life_shortened",
        phrase(
            "Of the property's {then} years, {left:num.2} are left. The forecast has whole years, "
            "and takes {now}."
        ),
        then=forecast.years,
        left=forecast.years - elapsed,
        now=years,
    )


def _replacements(forecast: Forecast, elapsed: float) -> Iterator[_Step]:
    ahead = tuple(
        part.model_copy(update={"year": _years_left(part.year, elapsed)})
        for part in forecast.replacements
        if part.year > elapsed
    )
    changes: dict[Keys, Any] = {("forecast", "replacements"): ahead}
    if done := [part.name for part in forecast.replacements if part.year <= elapsed]:
        yield _step(
            changes,
            "replacements_taken_as_done",
            phrase("Replacements that have fallen due are taken as done and paid for: {names}."),
            names=", ".join(done),
        )
    if ahead and ahead != forecast.replacements:
        yield _step(
            changes,
            "replacements_nearer",
            phrase("Replacements keep their dates, and now fall in these forecast years: {years}."),
            years=", ".join(f"{part.name} {part.year}" for part in ahead),
        )


def _contracts(spec: Engagement) -> Iterator[_Step]:
    """A term with no start runs from the valuation date, so it would never get any shorter."""
    is_running = spec.stage == "operating" or (spec.project and spec.project.reached == "finished")
    if not (is_running and isinstance(spec.income, ProfitsIncome)):
        return
    for place, stream in enumerate(spec.income.streams):
        if stream.years and not stream.starts:
            ends, keys = years_later(spec.valuation_date, stream.years), ("income", "streams")
            yield _step(
                {(*keys, place, "years"): None, (*keys, place, "ends"): ends},
                "term_fixed",
                phrase("The stream '{name}' still ends on {ends}."),
                name=stream.name,
                ends=ends,
            )


def _held(spec: Engagement) -> Iterator[_Step]:
    if spec.stage == "project":
        yield _step(
            {},
            "project_not_advanced",
            phrase("The project is taken to be no further on than it was on {then}."),
            then=spec.valuation_date,
        )
    if overridden := spec.overrides.values():
        yield _step(
            {},
            "overrides_held",
            phrase(
                "The appraiser's overrides of {then} still apply, so new data cannot move: {names}."
            ),
            then=spec.valuation_date,
            names=", ".join(overridden),
        )
    for currency, rate in spec.exchange_rates.items():
        if currency != "PLN" and not isinstance(rate, SeriesName):
            yield _step(
                {},
                "exchange_rate_held",
                phrase(
                    "{currency} is still at {rate:pln.4}, as typed for {then}. To follow the "
                    "market, name a series in exchange_rates."
                ),
                currency=currency,
                rate=rate,
                then=spec.valuation_date,
            )
