"""Sales that pass the filter and the flags, and still say nothing of an ordinary plot's price."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from datetime import date

from schemas.base import Notice
from schemas.evidence import Feature, Sale
from schemas.land import SaleSelection, SelectedSale
from wycena.language import notice
from wycena.methods.land.features import follows_area
from wycena.methods.land.outliers import gross_outliers
from wycena.valuation.sale_arrays import to_sample
from wycena.valuation.sale_places import kinds_of

_FEWEST_WHOLE_PLOTS = 5
_MOST_IDS_NAMED = 5
_OUTLIER = notice("gross_outlier", "a gross outlier among like land")


def some_ids(sale_ids: Iterable[str]) -> str:
    ids = sorted(sale_ids)
    return ", ".join(ids[:_MOST_IDS_NAMED]) + (", ..." if len(ids) > _MOST_IDS_NAMED else "")


def ungraded_shares(sales: Sequence[Sale], scheme: Sequence[Feature]) -> dict[str, Notice]:
    """Most are shares in an access road. One that the appraiser has graded was looked at."""
    shares = [sale for sale in sales if "fractional_share" in sale.flags]
    if len(sales) - len(shares) < _FEWEST_WHOLE_PLOTS:
        return {}
    grades = {feature.name for feature in appraisers_grades(scheme)}
    reason = notice(
        "fractional_share", "only a share was sold, which is not priced as a whole plot is"
    )
    return {sale.sale_id: reason for sale in shares if grades.isdisjoint(sale.features)}


def appraisers_grades(features: Sequence[Feature]) -> list[Feature]:
    """Neither measurements nor the size grade, which need no judgement."""
    return [each for each in features if each.low is not None and not follows_area(each)]


def outlying_sales(
    sales: Sequence[SelectedSale], features: Sequence[Feature], stored: Mapping[str, Sale], on: date
) -> dict[str, Notice]:
    sample = to_sample(sales, features, on)
    found = gross_outliers(sample, kinds_of([stored[sale.sale_id] for sale in sales]))
    return {
        sales[row].sale_id: notice(
            _OUTLIER.code,
            "a gross outlier: {price:pln.2}/m², where like land sold for about {like:pln.2}/m²",
            price=sales[row].unit_price_pln_m2,
            like=like_price,
        )
        for row, like_price in zip(found.rows, found.like_prices_pln_m2.tolist(), strict=True)
    }


def left_out_counts(selection: SaleSelection) -> list[tuple[Notice, int]]:
    """Each outlier's reason has its own figures, and here they count as one."""
    counts: Counter[Notice] = Counter()
    for group in selection.left_out:
        reason = _OUTLIER if group.reason.code == _OUTLIER.code else group.reason
        counts[reason] += len(group.sale_ids)
    return list(counts.items())
