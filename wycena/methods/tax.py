"""Depreciation, income tax and VAT, after sections 2.8 to 2.10 of Pstraś (2014).

Yearly arrays are (cases, years). Amounts are in złoty; rates are fractions.
"""

from collections.abc import Sequence

import numpy as np

from wycena.methods.arrays import Array, Values


def written_off_share(rate: Values, years_in_use: Array) -> Array:
    """The share of an asset written off in each year, in a straight line; a rate of 1 is at once.

    `years_in_use` is 1 in the first year of use, and 0 or less before it.
    """
    by_year_end = np.clip(rate * years_in_use, 0, 1)
    return by_year_end - np.clip(rate * (years_in_use - 1), 0, 1)


def income_after_losses(
    income_pln: Array, loss_years: int, loss_share: Values, loss_at_once_pln: Values
) -> Array:
    """Each year's tax base, after deducting earlier losses, oldest first.

    A loss lapses after `loss_years`. One year may deduct `loss_share` of it, or
    `loss_at_once_pln` if that is more (article 7(5) of the corporate income tax act).
    """
    base = np.maximum(income_pln, 0)
    for year in np.flatnonzero((income_pln < 0).any(axis=0)):
        left = np.maximum(-income_pln[:, [year]], 0)
        most = np.maximum(loss_share * left, loss_at_once_pln)
        base = base + np.zeros_like(most) if len(most) > len(base) else base
        for later in range(year + 1, min(year + 1 + loss_years, base.shape[1])):
            deducted = np.minimum(np.minimum(left, most), base[:, [later]])
            base[:, [later]] -= deducted
            left = left - deducted
    return base


def banded_tax(income_pln: Values, rate: Values, bands: Sequence[tuple[Values, Values]]) -> Values:
    """Tax at `rate`, and at each band's rate on the part above its threshold, in rising order."""
    tax = rate * income_pln
    for above_pln, band_rate in bands:
        tax = tax + (band_rate - rate) * np.maximum(income_pln - above_pln, 0)
        rate = band_rate
    return tax


def vat_carried_forward(input_vat_pln: Array, output_vat_pln: Array) -> Array:
    """The input VAT not yet recovered at each year's end.

    It is last year's balance plus VAT paid less VAT charged, and never below zero.
    """
    excess = np.cumsum(input_vat_pln - output_vat_pln, axis=-1)
    return excess - np.minimum(np.minimum.accumulate(excess, axis=-1), 0)
