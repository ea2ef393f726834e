"""`wycena backtest`."""

from collections.abc import Iterator
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

from cyclopts import Parameter, validators

from cli.options import AsJson, Home
from cli.output import console, print_json, print_table, print_warnings, say
from cli.sale_options import (
    Centre,
    LandRight,
    MaxArea,
    MinArea,
    Radius,
    SoldFrom,
    SoldTo,
    Teryt,
    Zoning,
    from_options,
    location,
    option_name,
)
from wycena.errors import InputError

if TYPE_CHECKING:
    from schemas.backtest import Backtest, BacktestScore


def backtest(
    *,
    market: str,
    test_from: date | None = None,
    window_months: Annotated[int | None, Parameter(validator=validators.Number(gte=1))] = None,
    sold_from: SoldFrom = None,
    sold_to: SoldTo = None,
    min_area_m2: MinArea = None,
    max_area_m2: MaxArea = None,
    teryt: Teryt = None,
    centre: Centre = None,
    radius_m: Radius = None,
    zoning: Zoning = None,
    land_right: LandRight = None,
    features: Annotated[
        list[str] | None, Parameter(consume_multiple=True, negative="--no-features")
    ] = None,
    out: Path | None = None,
    lang: Literal["pl", "en"] = "pl",
    home: Home = None,
    as_json: AsJson = False,
) -> None:
    """Test the land methods: value a market's later sales from its earlier ones.

    Parameters
    ----------
    market
        The market's name.
    test_from
        Test the sales from this day on, as in 2024-01-01. Default: the later half.
    window_months
        Value each sale from this many months before it. Default: from all earlier sales.
    features
        Compare on these features. Default: all that the sales have.
    out
        Also write a page with charts and a map to this file, such as backtest.html.
    lang
        The language of that page.
    """
    from rich.progress import track

    from schemas.land import SaleChoice
    from wycena.reports.backtest import backtest_report
    from wycena.reports.files import chosen_format, render, write_file
    from wycena.runs.backtest import backtest_market
    from wycena.workspace import Workspace

    choice = from_options(
        SaleChoice,
        "backtest",
        market=market,
        sold_from=sold_from,
        sold_to=sold_to,
        min_area_m2=min_area_m2,
        max_area_m2=max_area_m2,
        teryt=teryt,
        centre=location(centre),
        radius_m=radius_m,
        zoning=zoning,
        land_right=land_right,
        features=features,
    )
    file_format = chosen_format(None, out)
    errors = console(stderr=True)
    try:
        result = backtest_market(
            Workspace.at(home),
            choice,
            test_from,
            window_months,
            progress=lambda months: track(
                months, "Testing", console=errors, transient=True, disable=not errors.is_terminal
            ),
        )
    except InputError as error:
        # The selection names an engagement's keys, which here are options.
        _, _, key = error.where.partition("land.")
        where = option_name(key) if error.where.startswith("land.") else f"market '{market}'"
        raise InputError(where, error.cause, error.remedy) from None
    if out:
        write_file(out, render(backtest_report(result, lang), file_format))
    if as_json:
        print_json(result)
        return
    print_scores(result)
    if out:
        say(f"Report: {out}")


def print_scores(result: "Backtest") -> None:
    from wycena.language import number, percent

    def ratios(score: "BacktestScore") -> tuple[int | str, ...]:
        error, ratio = percent(score.median_error, "en", 1), number(score.median_ratio, "en", 3)
        return score.sales, error, ratio, number(score.cod, "en", 1)

    def intervals(score: "BacktestScore") -> Iterator[str]:
        levels = (score.coverage_80, score.width_80), (score.coverage_95, score.width_95)
        for coverage, width in levels:
            yield "-" if coverage is None else percent(coverage, "en", 1)
            yield "-" if width is None else f"×/÷ {number(width, 'en', 2)}"

    figures = ["Sales", "Median error", "Median ratio", "COD"]
    covered = ["In 80% interval", "Its width", "In 95% interval", "Its width"]
    print_table(
        ["Method", *figures, "PRD", "PRB"],
        (
            (
                score.method,
                *ratios(score),
                number(score.prd, "en", 3),
                "-" if score.prb is None else number(score.prb, "en", 3),
            )
            for score in result.scores
        ),
        title=f"{result.market}: {result.tested_sales} of {result.sales} sales, "
        f"{result.tested_from} to {result.tested_to}, valued from earlier months",
    )
    print_table(
        ["Method", *covered],
        ((score.method, *intervals(score)) for score in result.scores if score.width_95),
        title="Intervals",
    )
    if result.by_zoning:
        print_table(
            ["Zoning", *figures[:2], *covered],
            (
                (score.zoning or "not stated", *ratios(score)[:2], *intervals(score))
                for score in result.by_zoning
            ),
            title="best, by zoning",
        )
    chosen = ", ".join(f"{name} for {count}" for name, count in result.best_methods.items())
    say(f"Choosing on earlier sales alone, best took {chosen or 'no method'}.")
    print_warnings(warning.message for warning in result.warnings)
