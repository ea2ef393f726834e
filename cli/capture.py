"""`wycena capture`."""

from pathlib import Path
from typing import Annotated, Literal

from cyclopts import Parameter

from cli.options import AsJson, Home
from cli.output import print_json, print_table, print_warnings, say
from wycena.errors import InputError
from wycena.workspace import Workspace


def capture(
    *,
    prices: str,
    output: str,
    negative_prices: Literal["six_hours", "every_hour"] = "six_hours",
    typical: Annotated[bool, Parameter(negative=())] = False,
    chart: Path | None = None,
    lang: Literal["pl", "en"] = "pl",
    home: Home = None,
    as_json: AsJson = False,
) -> None:
    """Work out what a plant's hours are worth, year by year.

    Parameters
    ----------
    prices
        A stored series of prices. `wycena show hours` lists the names.
    output
        A stored series of output.
    negative_prices
        Which hours of negative prices lose an auction's support: runs of six or more, or all.
    typical
        Lay the output on the prices' calendar, whatever years it is from.
    chart
        The PNG or SVG file for the chart. Default: the workspace's reports; with --json, none.
    lang
        The chart's language.
    """
    from schemas.hours import HourPair
    from wycena.reports.capture import capture_table, write_chart
    from wycena.store.captures import load_pair
    from wycena.store.database import reading

    if chart and chart.suffix.lower() not in (".png", ".svg"):
        raise InputError("--chart", "is neither PNG nor SVG", "End its name with .png or .svg.")
    if not (prices.strip() and output.strip()):
        raise InputError("capture", "a series' name is empty", "`wycena show hours` lists them.")
    pair = HourPair(prices=prices, output=output, negative_prices=negative_prices, typical=typical)
    workspace = Workspace.at(home)
    with reading(workspace) as connection:
        loaded = load_pair(connection, pair)
    years = loaded.years()
    if not years:
        raise loaded.nothing_shared()
    written = write_chart(workspace, years, lang, chart) if chart or not as_json else None
    if as_json:
        print_json(years)
        return
    table = capture_table(years)
    print_table(table.headers, table.rows, table.title)
    print_warnings(dict.fromkeys(each.message for year in years for each in year.warnings))
    say(f"Chart: {written}")
