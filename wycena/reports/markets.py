"""Each market's trend and price index, and each technology's rate, for the overview."""

from collections.abc import Mapping, Sequence, Set
from datetime import date

from schemas.market import MarketSummary
from schemas.monitoring import RateSnapshot
from wycena.language import phrase
from wycena.monitoring.markets import changed_markets, direction, summarise
from wycena.reports.charts.kinds import Axis, Chart, Line, Plot, Points
from wycena.reports.document import Block, Figure, Paragraph, Row, Table, figure, pct
from wycena.reports.wording import Labels, Wording
from wycena.store.monitoring import list_market_snapshots
from wycena.workspace import Workspace

_MOST_CHARTS = 24
_TECHNOLOGIES: Labels = {
    "pv": phrase("solar farms"),
    "wind": phrase("wind farms"),
    "warehouse": phrase("warehouses"),
}


def current_markets(workspace: Workspace, on: date) -> dict[str, MarketSummary]:
    """Monitoring's snapshot where the sales have not changed since, else worked out afresh."""
    markets: dict[str, MarketSummary] = {
        snapshot.market: snapshot
        for snapshot in list_market_snapshots(workspace)
        if snapshot.taken_on <= on
    }
    for market in changed_markets(workspace, on):
        markets[market.name] = summarise(workspace, market, on)
    return dict(sorted(markets.items()))


def market_blocks(
    say: Wording, markets: Mapping[str, MarketSummary], in_use: Set[str]
) -> list[Block]:
    """A row for each market. Those that engagements use, then the largest, also get a chart."""
    if not markets:
        return []
    headers = say.headers(
        phrase("Market"),
        phrase("Sales"),
        phrase("Last sale"),
        phrase("Median price [zł/m²]"),
        phrase("Change a month"),
        phrase("95% interval from"),
        phrase("95% interval to"),
        phrase("Trend"),
    )
    blocks: list[Block] = [Table("", headers, [_row(say, *each) for each in markets.items()])]
    indexed = [name for name, market in markets.items() if market.index]
    indexed.sort(key=lambda name: (name not in in_use, -markets[name].sales))
    if len(indexed) > _MOST_CHARTS:
        drawn = say(
            "Only {count} indexes are drawn: those of markets in use, then of the largest.",
            count=_MOST_CHARTS,
        )
        blocks.append(Paragraph(drawn, small=True))
    return blocks + [index_chart(say, name, markets[name]) for name in indexed[:_MOST_CHARTS]]


def _row(say: Wording, name: str, market: MarketSummary) -> Row:
    trend, low, high = (
        None if factor is None else pct(factor - 1)
        for factor in (market.monthly_trend, market.low_monthly_trend, market.high_monthly_trend)
    )
    going = direction(market)
    return (
        name,
        Figure(market.sales),
        market.last_sale_date,
        figure(market.median_price_pln_m2, 2),
        trend,
        low,
        high,
        say.notice(going) if going else None,
    )


def index_chart(say: Wording, name: str, market: MarketSummary) -> Chart:
    traded = [point for point in market.index if point.sales]
    plot = Plot(
        Axis(kind="date"),
        Axis(say("First month = 100")),
        [
            Line(
                say("Index at constant quality"),
                [point.month for point in market.index],
                [point.value for point in market.index],
            ),
            Points(
                say("Months with sales"),
                [point.month for point in traded],
                [point.value for point in traded],
            ),
        ],
    )
    title = say("Price index: {name}", name=name)
    return Chart("market_index", title, say.language, plot)


def rate_blocks(say: Wording, snapshots: Sequence[RateSnapshot]) -> list[Block]:
    rows: list[Row] = [
        (
            say.label(_TECHNOLOGIES, each.technology),
            each.taken_on,
            Figure(len(each.plants)),
            figure(each.rate, 2, "%"),
        )
        for each in snapshots
    ]
    headers = say.headers(
        phrase("Technology"),
        phrase("As at"),
        phrase("Comparables"),
        phrase("Discount rate"),
    )
    title = say("Rates from the comparables")
    return [Table(title, headers, rows)] if rows else []
