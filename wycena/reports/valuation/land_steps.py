"""The right valued, the conversion of prices to it, and the factor K."""

from schemas.land import RIGHT_LABELS, ParcelValue
from wycena.reports.document import Block, Figure, Formula, Paragraph
from wycena.reports.valuation.land_case import UNIT_PRICE, LandCase


def right_and_conversion(case: LandCase) -> list[Block]:
    say, right, change = case.say, case.land.right, case.land.conversion
    if not right:
        return []
    blocks: list[Block] = [Paragraph(say("The right valued: {right}.", right=RIGHT_LABELS[right]))]
    if change:
        text = say(
            "On the market, perpetual usufruct fetches {ratio} of the price of freehold. So the "
            "unit price of each sale of the other right is multiplied by {factor:num.6} wherever "
            "it is shown (no. {numbers}). Basis: {reason}",
            ratio=say.exact_percent(change.usufruct_ratio),
            factor=change.factor,
            numbers=", ".join(str(case.numbers[sale_id]) for sale_id in change.sale_ids),
            reason=change.reason,
        )
        blocks.append(Paragraph(text))
    return blocks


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
