"""The workings of kriging: the named sales whose corrected prices give a parcel's value."""

import math
from collections.abc import Sequence

from schemas.land import CORRECTION_LABELS, NamedSale, ParcelValue
from wycena.language import phrase
from wycena.methods.land.features import follows_area
from wycena.reports.document import Block, Figure, Paragraph, Row, Table, pct, total
from wycena.reports.valuation.land_case import LandCase
from wycena.valuation.sale_filter import position_m

# A factor nearer to 1 than this is 1, but for rounding.
_ROUNDING = 1e-9


def market_basis(case: LandCase) -> list[Block]:
    say, learned = case.say, case.land.market_model
    assert learned
    basis = say(
        "How much each difference is worth was measured on the sales used, in the light of all the "
        "market's usable sales up to the valuation date ({count:num}). The weights of the features "
        "in the market analysis play no part.",
        count=learned.sales,
    )
    if case.correction.overridden:
        timing = say("The correction for date follows the appraiser's trend.")
    else:
        timing = say(
            "The correction for date follows the prices of like land nearby, and so may differ "
            "from the trend in the market analysis."
        )
    return [Paragraph(f"{basis} {timing}")]


def named_sales_grid(case: LandCase, parcel: ParcelValue, subject: str) -> list[Block]:
    say, named = case.say, parcel.named_sales
    made = [
        name
        for name in CORRECTION_LABELS
        if any(abs(sale.corrections[name] - 1) > _ROUNDING for sale in named)
    ]
    rows: list[Row] = []
    weights, shares = [], []
    for sale in named:
        price = Figure(sale.price_pln_m2, 2)
        factors = [Figure(sale.corrections[name], 4) for name in made]
        corrected = Figure(sale.corrected_price_pln_m2, 2).computed_as(
            "PRODUCT({0})", [price, *factors]
        )
        weights.append(pct(sale.weight))
        share = Figure(sale.weight * corrected.value, 4)
        shares.append(share.computed_as("{0}*{1}", corrected, weights[-1]))
        rows.append(
            (case.numbers[sale.sale_id], price, *factors, corrected, weights[-1], shares[-1])
        )
    headers = say.headers(
        phrase("No."),
        phrase("Unit price [zł/m²]", context="short"),
        *(CORRECTION_LABELS[name] for name in made),
        phrase("Corrected [zł/m²]"),
        phrase("Weight"),
        phrase("Part of the value [zł/m²]"),
    )
    return [
        _described(case, parcel, named, subject),
        Table(
            say("Corrections and weights: {subject}", subject=subject),
            headers,
            rows,
            [(say("Total"), *[""] * (len(made) + 2), total(weights), total(shares))],
            say(
                "A corrected price is the price times its corrections. A correction over 1 raises "
                "the price. The total is the unit value: w = {value:pln.2}/m².",
                value=parcel.method_value_pln_m2,
            ),
        ),
    ]


def _described(
    case: LandCase, valued: ParcelValue, named: Sequence[NamedSale], subject: str
) -> Table:
    say = case.say
    parcel = case.spec.parcels[case.land.chosen.parcels.index(valued)]
    sales = [case.stored[each.sale_id] for each in named]
    compared = {sale.sale_id: sale for sale in case.selection.sales}
    features = [name for name, feature in case.features.items() if not follows_area(feature)]
    own = position_m(parcel.location) if parcel.location else None
    rows: list[Row] = [
        (
            case.numbers[sale.sale_id],
            sale.sale_date,
            Figure(sale.area_m2),
            sale.zoning,
            sale.precinct or sale.locality_name or sale.teryt,
            None
            if own is None or sale.easting_m is None or sale.northing_m is None
            else Figure(math.dist(own, (sale.easting_m, sale.northing_m)) / 1000, 1),
            *(case.grade(compared[sale.sale_id].grades[name]) for name in features),
        )
        for sale in sales
    ]
    headers = say.headers(
        phrase("No."),
        phrase("Date"),
        phrase("Area [m²]", context="short"),
        phrase("Zoning"),
        phrase("Precinct or place"),
        phrase("Distance [km]"),
    )
    valued_row: Row = (
        say("Parcel"),
        case.valuation_date,
        Figure(valued.area_m2),
        parcel.zoning,
        parcel.precinct or parcel.teryt,
        "",
        *(case.grade(valued.grades[name]) for name in features),
    )
    return Table(
        say("The sales compared with: {subject}", subject=subject),
        [*headers, *(case.symbols[name] for name in features)],
        rows,
        [valued_row],
        case.feature_key() if features else "",
    ).without_empty_columns()
