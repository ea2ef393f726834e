"""The operating years, as formulas."""

from dataclasses import dataclass

from schemas.engagement import Engagement, Forecast
from schemas.income import ProfitsIncome
from schemas.revenue import RevenueStream, figure
from wycena.language import Phrase, phrase
from wycena.methods.cash_flows import (
    Timeline,
    calendar_parts,
    market_overlap,
    path_weights,
    stream_term,
)
from wycena.reports.live.income import Earnings
from wycena.reports.live.sheet import FACTOR, MONEY, PLAIN, PRICE, RATE, Fixed, Input, Sheet
from wycena.reports.live.terms import Term, added, term
from wycena.valuation.model import Property


@dataclass(frozen=True)
class Assumptions:
    wear_rate: Term
    indexation_rate: Term
    years_in_service: Term


@dataclass(frozen=True)
class Operating:
    incomes_pln: list[Term]
    one_offs_pln: list[Term]


def write_assumptions(sheet: Sheet, engagement: Engagement) -> Assumptions:
    forecast = engagement.forecast
    if forecast is None:
        return Assumptions(term(0), term(0), term(0))

    def line(key: str, style: str, label: Phrase) -> Term:
        stated = Input(getattr(forecast, key), f"forecast.{key}")
        return sheet.line(sheet.say(label), stated, style)

    return Assumptions(
        line("wear_rate", RATE, phrase("Yearly wear", context="live workbook")),
        line("indexation_rate", RATE, phrase("Yearly indexation")),
        line("years_in_service", PLAIN, phrase("Years in service", context="live workbook"))
        if engagement.stage == "operating"
        else term(0),
    )


def write_operating_years(
    sheet: Sheet, asset: Property, timeline: Timeline, earnings: Earnings, assumed: Assumptions
) -> Operating:
    say, forecast = sheet.say, asset.engagement.forecast
    streams = asset.income.streams if isinstance(asset.income, ProfitsIncome) else ()
    terms = [_write_stream(sheet, stream, assumed) for stream in streams]
    parts = calendar_parts(streams, timeline) if streams else []
    prices = [paid for part in parts for paid in _write_stream_prices(sheet, terms, part)]
    one_offs = _write_one_offs(sheet, forecast, timeline.years)

    sheet.title(say("Operating years [zł]"))
    sheet.note(say("Not a formula: the number of years."))
    years = range(1, timeline.years + 1)
    table = sheet.table(say("Operating year"), [str(year) for year in years])
    is_worn_already = forecast is None or forecast.income_stated == "today"
    age = term(0) if is_worn_already else assumed.years_in_service
    unworn = table.column(
        say("Output left"),
        [(1 - assumed.wear_rate) ** (age + year) for year in years],
        FACTOR,
    )
    index = table.column(
        say("Price level"),
        [(1 + assumed.indexation_rate) ** (timeline.lead_years + year) for year in years],
        FACTOR,
    )
    revenue = table.column(
        say("Revenue"),
        [
            earnings.owner_share
            * unworn[at]
            * added(
                [earnings.revenue_pln * index[at], *(earnings.energy_mwh * p[at] for p in prices)]
            )
            for at in range(timeline.years)
        ],
        MONEY,
    )
    spared = forecast is not None and forecast.wear_applies_to == "revenue"
    expenses = table.column(
        say("Expenses"),
        [
            earnings.owner_share * earnings.expenses_pln * (level if spared else level * left)
            for level, left in zip(index, unworn, strict=True)
        ],
        MONEY,
    )
    incomes = table.column(
        say("Net operating income"),
        [earned - spent for earned, spent in zip(revenue, expenses, strict=True)],
        MONEY,
    )
    if not one_offs:
        return Operating(incomes, [])
    costs = [
        added([cost for due, cost in one_offs if due == year]) * index[year - 1] for year in years
    ]
    header = say("Replacements, decommissioning")
    return Operating(incomes, table.column(header, costs, MONEY))


def _write_one_offs(sheet: Sheet, forecast: Forecast | None, years: int) -> list[tuple[int, Term]]:
    say = sheet.say
    if forecast is None or not (forecast.replacements or forecast.decommissioning):
        return []
    sheet.title(say("One-off costs in today's prices [zł]"))
    costs = [
        (
            part.year,
            sheet.line(part.name, Input(part.cost_pln), MONEY, say("year {x}", x=part.year)),
        )
        for part in forecast.replacements
    ]
    if end := forecast.decommissioning:
        cost = sheet.line(say("Decommissioning"), Input(end.cost_pln), MONEY)
        salvage = sheet.line(say("Salvage", context="live workbook"), Input(end.salvage_pln), MONEY)
        costs.append((years, cost - salvage))
    return costs


@dataclass(frozen=True)
class _Stream:
    spec: RevenueStream
    # None: the prices are a path.
    price: Term | None
    path: dict[int, Term]
    indexation_rate: Term
    multiplier: Term
    # A market stream's capture rate, or another's share of the energy.
    part: Term


def _write_stream(sheet: Sheet, spec: RevenueStream, assumed: Assumptions) -> _Stream:
    say, price, rate = sheet.say, None, assumed.indexation_rate
    sheet.title(say("Revenue stream: {x}", x=spec.name))
    if spec.price_pln_per_mwh is not None:
        stated = Input(figure(spec.price_pln_per_mwh))
        price = sheet.line(say("Price [zł/MWh]"), stated, PRICE)
    path = {
        year: sheet.line(
            say("Price in {x} [zł/MWh]", x=year),
            Input(stated_price, f"market.price_{year}" if spec.kind == "market" else ""),
            PRICE,
        )
        for year, stated_price in sorted((spec.price_path or {}).items())
    }
    if spec.indexation_rate is not None:
        rate = sheet.line(say("Indexation"), Input(spec.indexation_rate), RATE)
    multiplier = sheet.line(say("Price multiplier"), Input(spec.multiplier), PLAIN)
    if spec.kind == "market":
        stated = Input(spec.capture_rate, "market.capture_rate")
        part = sheet.line(say("Capture rate", context="live workbook"), stated, RATE)
    else:
        part = sheet.line(say("Share of the energy"), Input(spec.share), RATE)
    return _Stream(spec, price, path, rate, multiplier, part)


def _write_stream_prices(
    sheet: Sheet, streams: list[_Stream], timeline: Timeline
) -> list[list[Term]]:
    """What each stream pays, in złoty for each MWh produced."""
    say, years = sheet.say, range(timeline.years)
    title = say("Revenue streams by year")
    if timeline.part[0] > 0:
        title += say(": from 1 January")
    elif timeline.part[1] < 1:
        title += say(": to 31 December")
    sheet.title(title)
    sheet.note(say("Not formulas: the grey cells, which follow from dates."))
    table = sheet.table(say("Operating year"), [str(at + 1) for at in years])
    prices = {}
    for stream in streams:
        name = stream.spec.name
        prices[name] = table.column(
            say("{x}: price [zł/MWh]", x=name),
            [stream.multiplier * price for price in _nominal_prices(stream, timeline)],
            PRICE,
        )
    market = next((stream for stream in streams if stream.spec.kind == "market"), None)
    paid = []
    for stream in streams:
        spec = stream.spec
        live = timeline.share_between(*stream_term(spec, timeline))
        header = say("{x}: part of the year", x=spec.name)
        shares = table.column(header, [Fixed(share) for share in live], RATE)
        for other in streams if stream is market else ():
            if other.spec.kind == "fixed_price":
                overlap = market_overlap(spec, other.spec, timeline)
                shares = [share - other.part * overlap[at] for at, share in enumerate(shares)]
        price = prices[spec.name]
        if market and spec.kind == "contract_for_difference":
            price = [own - base for own, base in zip(price, prices[market.spec.name], strict=True)]
        paid.append(
            table.column(
                say("{x}: for each MWh produced", x=spec.name),
                [stream.part * shares[at] * price[at] for at in years],
                PRICE,
            )
        )
    return paid


def _nominal_prices(stream: _Stream, timeline: Timeline) -> list[Term]:
    growth = 1 + stream.indexation_rate
    if stream.price is not None:
        return [
            stream.price * growth ** (timeline.lead_years + y) for y in timeline.operating_years
        ]
    weights, years_indexed = path_weights(stream.spec, timeline)
    prices = []
    for at, indexed in enumerate(years_indexed):
        price = added(
            [p * weights[year][at] for year, p in stream.path.items() if weights[year][at]]
        )
        prices.append(price * growth**indexed if indexed else price)
    return prices
