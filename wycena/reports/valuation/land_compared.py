"""The sales that a method names, described beside the parcel."""

import math
from collections.abc import Sequence

from schemas.land import ParcelValue
from wycena.language import phrase
from wycena.reports.document import Figure, Row, Table, as_given
from wycena.reports.valuation.land_case import LandCase
from wycena.valuation.sale_filter import position_m


def middle_places(prices: Sequence[float]) -> list[int]:
    """Where the one or two prices stand that give the median."""
    ranked = sorted(range(len(prices)), key=prices.__getitem__)
    return ranked[(len(prices) - 1) // 2 : len(prices) // 2 + 1]


def sales_named(case: LandCase) -> list[int]:
    """The place in the selection of each sale that the text of the report names."""
    prices, change = case.correction.corrected_prices_pln_m2, case.land.conversion
    places = {0, prices.index(min(prices)), prices.index(max(prices))}
    if case.land.method == "median":
        places.update(middle_places(prices))
    ids = list(change.sale_ids[:1] if change else ())
    for parcel in case.land.chosen.parcels:
        ids += [pair.sale_id for pair in parcel.pairs]
        ids += [sale.sale_id for sale in parcel.named_sales]
    return sorted(places | {case.numbers[sale_id] - 1 for sale_id in ids})


def compared_sales(
    case: LandCase, valued: ParcelValue, sale_ids: Sequence[str], subject: str, graded: bool
) -> Table:
    say = case.say
    parcel = case.spec.parcels[case.land.chosen.parcels.index(valued)]
    features = list(case.features) if graded else []
    own = position_m(parcel.location) if parcel.location else None
    rows: list[Row] = [
        (
            case.numbers[sale.sale_id],
            sale.sale_date,
            case.place(sale.sale_id),
            as_given(sale.area_m2, most_decimals=2),
            sale.zoning,
            None
            if own is None or sale.easting_m is None or sale.northing_m is None
            else Figure(math.dist(own, (sale.easting_m, sale.northing_m)) / 1000, 1),
            *(case.grade(case.sale(sale.sale_id).grades[name]) for name in features),
        )
        for sale in (case.stored[sale_id] for sale_id in sale_ids)
    ]
    headers = say.headers(
        phrase("No.", context="of a sale"),
        phrase("Date"),
        phrase("Precinct or place"),
        phrase("Area [m²]", context="short"),
        phrase("Zoning", context="short"),
        phrase("Distance [km]"),
    )
    valued_row: Row = (
        say("Parcel"),
        case.valuation_date,
        parcel.precinct or parcel.teryt,
        as_given(valued.area_m2, most_decimals=2),
        parcel.zoning,
        "",
        *(case.grade(valued.grades[name]) for name in features),
    )
    return Table(
        say("The sales compared with: {subject}", subject=subject),
        [*headers, *(case.symbols[name] for name in features)],
        rows,
        [valued_row],
        case.feature_key(features),
    ).without_empty_columns()
