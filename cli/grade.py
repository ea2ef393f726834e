"""`wycena grade`."""

from datetime import date
from pathlib import Path
from typing import Literal

from cli.options import AsJson, Home
from cli.output import print_json, say
from cli.sale_options import Words, from_options, location, option_name
from wycena.errors import InputError


def grade(
    *,
    market: str,
    out: Path,
    teryt: Words = None,
    centre: tuple[float, float] | None = None,
    radius_m: float | None = None,
    zoning: Words = None,
    land_right: Words = None,
    min_area_m2: float | None = None,
    max_area_m2: float | None = None,
    sold_from: date | None = None,
    sold_to: date | None = None,
    lang: Literal["pl", "en"] = "pl",
    home: Home = None,
    as_json: AsJson = False,
) -> None:
    """Write a market's sales to a workbook, to grade them and ingest it back.

    Parameters
    ----------
    market
        The market's name.
    out
        The .xlsx file to write. It must not exist yet.
    teryt
        Take sales within these TERYT codes.
    centre
        Latitude and longitude, or easting and northing in EPSG:2180, as in 52.17 22.28.
    radius_m
        Take sales this near the centre.
    zoning
        Take sales with these zoning codes.
    land_right
        Take sales of freehold, or of perpetual_usufruct.
    min_area_m2
        Take no smaller sale.
    max_area_m2
        Take no larger sale.
    sold_from
        Take no sale before this day, as in 2024-01-01.
    sold_to
        Take no sale after this day.
    lang
        The workbook's language.
    """
    from schemas.land import SaleFilter
    from wycena.grading import export_for_grading
    from wycena.workspace import Workspace

    sale_filter = from_options(
        SaleFilter,
        "grade",
        market=market,
        teryt=teryt,
        centre=location(centre),
        radius_m=radius_m,
        zoning=zoning,
        land_right=land_right,
        min_area_m2=min_area_m2,
        max_area_m2=max_area_m2,
        sold_from=sold_from,
        sold_to=sold_to,
    )
    try:
        export = export_for_grading(Workspace.at(home), sale_filter, out, lang)
    except InputError as error:
        if error.where not in SaleFilter.model_fields:
            raise
        raise InputError(option_name(error.where), error.cause, error.remedy) from None
    if as_json:
        print_json(export._asdict())
        return
    say(f"Wrote {export.sales} of the {export.market_sales} sales of '{market}' to {out}.")
    say("Fill in the yellow cells, save the workbook, and give it to `wycena ingest`.")
