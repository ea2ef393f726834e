"""`wycena grade`."""

from pathlib import Path
from typing import Literal

from cli.options import AsJson, Home
from cli.output import print_json, say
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


def grade(
    *,
    market: str,
    out: Path,
    teryt: Teryt = None,
    centre: Centre = None,
    radius_m: Radius = None,
    zoning: Zoning = None,
    land_right: LandRight = None,
    min_area_m2: MinArea = None,
    max_area_m2: MaxArea = None,
    sold_from: SoldFrom = None,
    sold_to: SoldTo = None,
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
    lang
        The workbook's language.
    """
    from schemas.land import SaleFilter
    from wycena.intake.grading import export_for_grading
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
