"""An engagement as it stands on a later date. docs/monitoring.md gives the reason for each rule."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any

from schemas.base import Notice
from schemas.engagement import Engagement, Forecast
from schemas.evidence import Evidence
from schemas.income import InvestmentIncome, ProfitsIncome
from schemas.revenue import SeriesName, Term
from wycena.errors import InputError
from wycena.language import Phrase, notice, phrase
from wycena.methods.cash_flows import decimal_year_after
from wycena.what_if.inputs import Keys, replaced

_Step = tuple[dict[Keys, Any], Notice]
# With these the property goes on after the forecast, whose length is then only a horizon.
_GOING_ON = ("unworn_share", "capitalised", "depreciated_cost")
_LINES = ("revenue_pln", "operator_costs_pln", "expenses_pln")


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
        steps += [*_dates(spec, on), *_ageing(spec, on), *_contracts(spec)]
        steps += [*_ended_leases(spec, on), *_held(spec)]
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
    yield from _worn_output(spec, forecast, elapsed)
    yield from _remaining_life(forecast, elapsed)
    yield from _replacements(forecast, elapsed)


def _worn_output(spec: Engagement, forecast: Forecast, elapsed: float) -> Iterator[_Step]:
    """Output that is stated as today's is not cut for the years in service."""
    wears = forecast.wear_rate and forecast.wear_applies_to == "output"
    then_mwh = spec.income.energy_mwh if isinstance(spec.income, ProfitsIncome) else None
    if wears and then_mwh and forecast.income_stated == "today":
        now_mwh = round(then_mwh * (1 - forecast.wear_rate) ** elapsed, 3)
        yield _step(
            {("income", "energy_mwh"): now_mwh},
            "output_worn",
            phrase("Wear has taken the yearly output from {then:num} to {now:num} MWh."),
            then=then_mwh,
            now=now_mwh,
        )


def _years_left(year: int, elapsed: float) -> int:
    """To the end of a forecast year that is still to come. The forecast has only whole years."""
    return max(year - int(elapsed + 0.5), 1)


def _remaining_life(forecast: Forecast, elapsed: float) -> Iterator[_Step]:
    goes_on = forecast.residual in _GOING_ON and not forecast.decommissioning
    if forecast.years == "payback" or goes_on:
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
    if not is_running:
        return
    terms: list[tuple[str, Keys, object]] = [
        (stream.name, ("income", "streams", place), stream)
        for place, stream in enumerate(getattr(spec.income, "streams", ()))
    ]
    for block in _LINES:
        lines = getattr(spec.income, block, {})
        terms += [(name, ("income", block, name), line) for name, line in lines.items()]
    for name, keys, term in terms:
        if isinstance(term, Term) and term.years and not term.starts:
            ends = years_later(spec.valuation_date, term.years)
            yield _step(
                {(*keys, "years"): None, (*keys, "ends"): ends},
                "term_fixed",
                phrase("'{name}' still ends on {ends}."),
                name=name,
                ends=ends,
            )


def _ended_leases(spec: Engagement, on: date) -> Iterator[_Step]:
    leases = spec.income.rent_roll if isinstance(spec.income, InvestmentIncome) else ()
    if ended := [x.name for x in leases if x.ends and spec.valuation_date < x.ends <= on]:
        yield _step(
            {},
            "leases_ended",
            phrase(
                "These leases have ended since {then}, and what the engagement assumed would "
                "follow is taken to have happened: {names}."
            ),
            then=spec.valuation_date,
            names=", ".join(ended),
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
