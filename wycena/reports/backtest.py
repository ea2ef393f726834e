"""A backtest as a page: values against prices, and errors by method, zoning, month and place."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

import numpy as np

from schemas.backtest import Backtest, BacktestScore, ValuedSale
from schemas.land import METHOD_LABELS
from wycena.language import Language, phrase
from wycena.reports.charts.kinds import Axis, Band, Chart, Line, Map, Place, Plot, Points
from wycena.reports.document import (
    Block,
    Callout,
    Document,
    Figure,
    KeyFigure,
    KeyFigures,
    Paragraph,
    Row,
    Section,
    Table,
    figure,
    pct,
)
from wycena.reports.wording import Labels, Wording, capitalised
from wycena.valuation.sale_places import commune_code

Key = TypeVar("Key")

_METHODS: Labels = {
    "plain_median": phrase("plain median of all earlier prices"),
    **{str(method): label for method, label in METHOD_LABELS.items()},
    "best": phrase("the method chosen on earlier sales"),
}
_FAR_OFF = 0.2
_MOST_COMMUNES = 30


def backtest_report(result: Backtest, language: Language) -> Document:
    say, sales = Wording(language), result.valued_sales
    sections: dict[str, Sequence[Block]] = {
        say("Values against prices"): [_against_prices(say, result)] if sales else [],
        say("Methods compared"): _methods(say, result),
        say("Errors by zoning"): _zonings(say, result),
        say("Errors by month"): [_by_month(say, sales)] if sales else [],
        say("Errors by place"): list(_by_place(say, sales)),
    }
    return Document(
        language=language,
        kind=say("Backtest"),
        title=say("Market: {market}", market=result.market),
        subtitle=say(
            "Sales from {first} to {last}, each valued from those of earlier months",
            first=result.tested_from,
            last=result.tested_to,
        ),
        reference=f"wycena · {result.market}",
        opening=list(_opening(say, result)),
        sections=[Section(title, blocks) for title, blocks in sections.items() if blocks],
    )


def _opening(say: Wording, result: Backtest) -> Iterator[Block]:
    scores = {score.method: score for score in result.scores}
    if best := scores.get("best"):
        baseline = say("a plain median: {error:pct.1}", error=scores["plain_median"].median_error)
        items = [
            KeyFigure(say("Sales tested"), Figure(best.sales)),
            KeyFigure(say("Median error"), pct(best.median_error, 1), baseline),
        ]
        for label, coverage, width in (
            (say("Prices within the 80% interval"), best.coverage_80, best.width_80),
            (say("Prices within the 95% interval"), best.coverage_95, best.width_95),
        ):
            reach = say.fill("×/÷ {width:num.2}", width=width)
            items.append(KeyFigure(label, figure(coverage, 1, "%"), reach))
        yield KeyFigures(items)
    yield Paragraph(
        say(
            "An error is value / price - 1, and the median error is its typical size. An interval "
            "of width 1.5 runs from the value divided by 1.5 to the value times 1.5."
        ),
        small=True,
    )
    if result.warnings:
        yield Callout(say("Warnings"), say.notices(result.warnings))


def _against_prices(say: Wording, result: Backtest) -> Chart:
    sales = result.valued_sales
    missed = [sale for sale in sales if not _covered(sale)]
    prices = [sale.price_pln_m2 for sale in sales]
    ends = [min(prices), max(prices)]
    groups = (
        (say("Price within the interval"), [sale for sale in sales if _covered(sale)], False),
        (say("Outside the {level:pct.0} interval", level=result.confidence), missed, True),
    )
    points = [
        Points(label, [s.price_pln_m2 for s in some], [s.value_pln_m2 for s in some], odd=odd)
        for label, some, odd in groups
        if some
    ]
    plot = Plot(
        Axis(say("Unit price [zł/m²]"), "log"),
        Axis(say("Value [zł/m²]"), "log"),
        [*points, Line(say("Value = price"), ends, ends)],
    )
    return Chart("backtest_values", say("Each tested sale"), say.language, plot)


def _covered(sale: ValuedSale) -> bool:
    return sale.low_pln_m2 <= sale.price_pln_m2 <= sale.high_pln_m2


def _scores(say: Wording, first: str, named: Sequence[tuple[str, BacktestScore]]) -> Table:
    headers = say.headers(
        phrase("Sales"),
        phrase("Median error"),
        phrase("Value / price, median"),
        phrase("In the 80% interval"),
        phrase("Its width"),
        phrase("In the 95% interval"),
        phrase("Its width"),
    )
    rows: list[Row] = [
        (
            name,
            Figure(score.sales),
            pct(score.median_error, 1),
            Figure(score.median_ratio, 3),
            figure(score.coverage_80, 1, "%"),
            figure(score.width_80, 2),
            figure(score.coverage_95, 1, "%"),
            figure(score.width_95, 2),
        )
        for name, score in named
    ]
    return Table("", [first, *headers], rows)


def _methods(say: Wording, result: Backtest) -> list[Block]:
    named = [(capitalised(say.label(_METHODS, score.method)), score) for score in result.scores]
    chosen = "; ".join(
        say.fill("{method}: {count:num}", method=say.label(_METHODS, method), count=count)
        for method, count in result.best_methods.items()
    )
    note = Paragraph(say("Sales valued by each method chosen: {counts}.", counts=chosen), True)
    return [_scores(say, say("Method"), named), *([note] if chosen else [])]


def _zonings(say: Wording, result: Backtest) -> list[Block]:
    named = [(score.zoning or say("zoning not stated"), score) for score in result.by_zoning]
    return [_scores(say, say("Zoning"), named)] if named else []


def _error(sale: ValuedSale) -> float:
    return sale.value_pln_m2 / sale.price_pln_m2 - 1


def _errors_by(
    sales: Sequence[ValuedSale], key: Callable[[ValuedSale], Key]
) -> dict[Key, list[float]]:
    errors = defaultdict(list)
    for sale in sales:
        errors[key(sale)].append(_error(sale))
    return errors


def _by_month(say: Wording, sales: Sequence[ValuedSale]) -> Chart:
    errors = _errors_by(sales, lambda sale: sale.sale_date.replace(day=1))
    months = list(errors)
    low, middle, high = np.transpose([np.quantile(e, (0.25, 0.5, 0.75)) for e in errors.values()])
    plot = Plot(
        Axis(kind="date"),
        Axis(say("Value / price - 1"), "percent"),
        [
            Band(say("The middle half of the sales"), months, low.tolist(), high.tolist()),
            Points(say("The month's median"), months, middle.tolist()),
        ],
    )
    note = say("Above zero, values ran higher than prices.")
    title = say("Values over and under prices")
    return Chart("backtest_months", title, say.language, plot, note)


def _by_place(say: Wording, sales: Sequence[ValuedSale]) -> Iterator[Block]:
    located = [
        (Place("", sale.easting_m, sale.northing_m), _error(sale))
        for sale in sales
        if sale.easting_m is not None and sale.northing_m is not None
    ]
    if located:
        content = Map(
            [],
            [place for place, error in located if abs(error) <= _FAR_OFF],
            above=[place for place, error in located if error > _FAR_OFF],
            below=[place for place, error in located if error < -_FAR_OFF],
            labels=(
                say("Within {limit:pct.0} of the price", limit=_FAR_OFF),
                say("Valued higher"),
                say("Valued lower"),
            ),
        )
        note = say("Sales with coordinates: {count} of {all}.", count=len(located), all=len(sales))
        yield Chart("backtest_map", say("Where the values missed"), say.language, content, note)
    communes = _errors_by(sales, lambda sale: commune_code(sale.teryt))
    busiest = sorted(filter(None, communes), key=lambda code: (-len(communes[code]), code))
    rows: list[Row] = [
        (
            code,
            Figure(len(communes[code])),
            pct(float(np.median(np.abs(communes[code]))), 1),
            Figure(1 + float(np.median(communes[code])), 3),
        )
        for code in busiest[:_MOST_COMMUNES]
    ]
    if len(rows) > 1:
        headers = say.headers(
            phrase("Commune's TERYT code"),
            phrase("Sales"),
            phrase("Median error"),
            phrase("Value / price, median"),
        )
        yield Table(say("The communes with most sales"), headers, rows)
