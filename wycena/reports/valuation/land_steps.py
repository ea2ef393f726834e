"""The right valued, the conversion of prices to it, and the factor K."""

from schemas.land import RIGHT_LABELS, ParcelValue
from wycena.reports.document import Block, Figure, Formula, Paragraph
from wycena.reports.valuation.land_case import UNIT_PRICE, LandCase


def right_and_conversion(case: LandCase) -> list[Block]:
    say, right, change = case.say, case.land.right, case.land.conversion
    if not right:
        return []
    blocks: list[Block] = [Paragraph(say("The right valued: {right}.", right=RIGHT_LABELS[right]))]
    if not change:
        return blocks
    text = say(
        "On the market, perpetual usufruct fetches {ratio} of the price of freehold. So the unit "
        "price of each sale of the other right ({count:num} of {sales:num}) is converted wherever "
        "it is shown; the list of sales gives the factor. Basis: {reason}",
        ratio=say.exact_percent(change.usufruct_ratio),
        count=len(change.sale_ids),
        sales=case.land.sales,
        reason=change.reason,
    )
    sale = case.sale(change.sale_ids[0])
    example = Formula(
        say("A price converted to the right valued: sale {x}", x=case.sale_name(sale.sale_id)),
        "c",
        say.fill(
            "{price:pln} / {area}\u00a0m² {sign} {ratio}",
            price=sale.price_pln,
            area=say.exact(sale.area_m2, 2),
            sign="/" if right == "freehold" else "×",
            ratio=say.exact(change.usufruct_ratio),
        ),
        case.price(sale.unit_price_pln_m2, UNIT_PRICE),
    )
    return [*blocks, Paragraph(text), example]


def falling_features(case: LandCase) -> str:
    """A sentence to end a note with, where more of a measured feature lowers the price."""
    names = [case.feature_label(x.feature) for x in case.land.features if x.direction < 0]
    return " " + case.say("Less is better in: {names}.", names=", ".join(names)) if names else ""


def factor_k(case: LandCase, parcel: ParcelValue) -> list[Block]:
    say, k = case.say, case.land.factor_k
    if not k:
        return []
    return [
        Paragraph(say("The reason for the factor K: {reason}", reason=k.reason)),
        Formula(
            say("Unit value after the factor K"),
            "w × K",
            say.fill(
                "{unit:num.4} × {k}", unit=parcel.method_value_pln_m2, k=say.exact(k.value, 4)
            ),
            Figure(parcel.unit_value_pln_m2, 4, UNIT_PRICE),
        ),
    ]
