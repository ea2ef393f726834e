"""Freehold and perpetual usufruct: which right each sale is of, and its price in the other."""

from collections.abc import Iterator, Sequence

from schemas.base import Notice
from schemas.land import (
    RIGHT_LABELS,
    LandRight,
    LandSpec,
    RightConversion,
    SaleChoice,
    SelectedSale,
)
from wycena.errors import InputError
from wycena.language import notice, phrase
from wycena.valuation.sale_screening import some_ids


def in_right_valued(spec: SaleChoice, sales: list[SelectedSale]) -> list[SelectedSale]:
    """Dz.U. 2023 poz. 1832, §29. Each price is converted, so that the sales may mix the rights."""
    if not isinstance(spec, LandSpec):
        return sales
    if unstated := spec.unstated_right:
        sales = [
            each if each.right else each.model_copy(update={"right": unstated}) for each in sales
        ]
    if not spec.usufruct_ratio:
        return sales
    if unknown := [sale.sale_id for sale in sales if not sale.right]:
        raise InputError(
            "land.usufruct_ratio",
            phrase(
                "sales that do not state the right sold cannot be converted: {count} ({ids})",
                count=len(unknown),
                ids=some_ids(unknown),
            ),
            phrase(
                "Say which right they are of in land.unstated_right, or leave them out with "
                "land.land_right."
            ),
        )
    factor = _factor(spec.usufruct_ratio.value, spec.right)
    return [
        sale
        if sale.right == spec.right
        else sale.model_copy(
            update={"right_factor": factor, "unit_price_pln_m2": sale.unit_price_pln_m2 * factor}
        )
        for sale in sales
    ]


def right_factor(spec: SaleChoice, sold: str | None) -> float:
    """The factor on the price of any sale of the market; 1 where its right is not known."""
    if not (isinstance(spec, LandSpec) and spec.usufruct_ratio):
        return 1
    is_other = (sold if sold in RIGHT_LABELS else spec.unstated_right) not in (None, spec.right)
    return _factor(spec.usufruct_ratio.value, spec.right) if is_other else 1


def right_valued(spec: LandSpec, sales: Sequence[SelectedSale]) -> LandRight | None:
    sold = {sale.right for sale in sales}
    return spec.right or (sold.pop() if len(sold) == 1 else None)


def conversion(spec: LandSpec, sales: Sequence[SelectedSale]) -> RightConversion | None:
    converted = tuple(sale.sale_id for sale in sales if sale.right != spec.right)
    if not (spec.usufruct_ratio and converted):
        return None
    return RightConversion(
        usufruct_ratio=spec.usufruct_ratio.value,
        reason=spec.usufruct_ratio.reason,
        factor=_factor(spec.usufruct_ratio.value, spec.right),
        sale_ids=converted,
    )


def right_warnings(spec: SaleChoice, sales: Sequence[SelectedSale]) -> Iterator[Notice]:
    sold = {sale.right for sale in sales if sale.right}
    if not (isinstance(spec, LandSpec) and spec.right):
        if len(sold) > 1:
            yield notice(
                "mixed_rights",
                "The sales mix freehold and perpetual usufruct. land.land_right takes one of them.",
            )
        elif sold == {"perpetual_usufruct"} and isinstance(spec, LandSpec):
            yield notice(
                "right_not_named",
                "The sales are of perpetual usufruct, so the value is not that of freehold. Name "
                "the right valued in land.right.",
            )
        return
    others = [sale.sale_id for sale in sales if sale.right not in (None, spec.right)]
    if others and not spec.usufruct_ratio:
        yield notice(
            "other_right",
            "The right valued is {right}, yet sales of the other right are used at their own "
            "prices: {count} of {total} ({ids}). Convert them with land.usufruct_ratio, or leave "
            "them out with land.land_right.",
            right=RIGHT_LABELS[spec.right],
            count=len(others),
            total=len(sales),
            ids=some_ids(others),
        )
    if spec.usufruct_ratio and not others:
        yield notice(
            "ratio_unused",
            "land.usufruct_ratio converts no price, as every sale is of the right valued.",
        )
    unknown = sum(not sale.right for sale in sales)
    if unknown and spec.right == "perpetual_usufruct":
        yield notice(
            "right_unknown",
            "Perpetual usufruct is valued, and sales that state no right may be of freehold: "
            "{count} of {total}. Say which in land.unstated_right.",
            count=unknown,
            total=len(sales),
        )


def _factor(usufruct_ratio: float, valued: LandRight | None) -> float:
    return usufruct_ratio if valued == "perpetual_usufruct" else 1 / usufruct_ratio
