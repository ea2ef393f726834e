"""The workings of kriging: the named sales whose corrected prices give a parcel's value."""

from schemas.land import CORRECTION_LABELS, ParcelValue
from wycena.language import phrase
from wycena.reports.document import Block, Figure, Paragraph, Row, Table, pct, total
from wycena.reports.valuation.land_case import LandCase
from wycena.reports.valuation.land_compared import compared_sales

# A factor nearer to 1 than this is 1, but for rounding.
_ROUNDING = 1e-9


def market_basis(case: LandCase) -> list[Block]:
    say, learned = case.say, case.land.market_model
    assert learned
    basis = say(
        "How much each difference is worth was measured on the sales used, in the light of all the "
        "market's usable sales up to the valuation date ({count:num}).",
        count=learned.sales,
    )
    if case.correction.overridden:
        timing = say("The correction for date follows the appraiser's trend.")
    else:
        timing = say(
            "The correction for date follows the prices of like land nearby, and so may differ "
            "from the market's plain trend."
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
        price = case.price(sale.price_pln_m2)
        factors = [Figure(sale.corrections[name], 4) for name in made]
        corrected = case.price(sale.corrected_price_pln_m2).computed_as(
            "PRODUCT({0})", [price, *factors]
        )
        weights.append(pct(sale.weight))
        share = Figure(sale.weight * corrected.value, 4)
        shares.append(share.computed_as("{0}*{1}", corrected, weights[-1]))
        rows.append(
            (case.numbers[sale.sale_id], price, *factors, corrected, weights[-1], shares[-1])
        )
    headers = say.headers(
        phrase("No.", context="of a sale"),
        phrase("Unit price [zł/m²]", context="short"),
        *(CORRECTION_LABELS[name] for name in made),
        phrase("Corrected [zł/m²]"),
        phrase("Weight"),
        phrase("Part of the value [zł/m²]"),
    )
    return [
        compared_sales(case, parcel, [sale.sale_id for sale in named], subject, graded=True),
        *(_by_feature(case, parcel, subject) if "features" in made else []),
        Table(
            say("Corrections and weights: {subject}", subject=subject),
            headers,
            rows,
            [(say("Total"), *[""] * (len(made) + 2), total(weights), total(shares))],
            say(
                "A corrected price is the price times its corrections. A correction over 1 raises "
                "the price. The total is the unit value: w = {value:pln.4}/m².",
                value=parcel.method_value_pln_m2,
            ),
        ),
    ]


def _by_feature(case: LandCase, parcel: ParcelValue, subject: str) -> list[Block]:
    say = case.say
    names = [name for name in case.features if name in parcel.named_sales[0].feature_corrections]
    if len(names) < 2:
        return []
    rows: list[Row] = []
    for sale in parcel.named_sales:
        factors = [Figure(sale.feature_corrections[name], 4) for name in names]
        product = Figure(sale.corrections["features"], 4).computed_as("PRODUCT({0})", factors)
        rows.append((case.numbers[sale.sale_id], *factors, product))
    headers = [
        say("No.", context="of a sale"),
        *(f"×\u00a0{case.symbols[name]}" for name in names),
        say(CORRECTION_LABELS["features"]),
    ]
    note = say(
        "Each factor takes a sale's grade to the parcel's. The last column is their product."
    )
    title = say("Corrections for the features: {subject}", subject=subject)
    return [Table(title, headers, rows, note=note)]
