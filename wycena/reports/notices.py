"""Warnings: the weightiest on the first page, and all of them at the end."""

from collections.abc import Sequence

from schemas.base import Notice
from wycena.reports.document import Block, Bullets, Callout
from wycena.reports.wording import Wording

_MOST_ON_FIRST_PAGE = 5
# These put the figure itself in doubt. A code in neither list comes between the two.
_GRAVEST = (
    "far_worse_than_median",
    "far_from_better_methods",
    "runaway_trend",
    "interval_too_wide",
    "implausible_value",
    "unusual_input",
    "unusual_yield",
    "negative_value",
    "no_income",
    "debt_not_covered",
    "vat_carried_forward",
    "stream_unused",
    "interval_uninformative",
    "few_sales",
    "other_right",
    "mixed_rights",
    "right_not_named",
    "parcel_zoning_unknown",
    "zoning_outside_sample",
    "area_outside_sample",
    "location_outside_sample",
    "parcel_place_unknown",
    "doubtful_statement",
    "mixed_markets",
    "outliers_left_out",
    "gross_outliers",
    "no_better_than_median",
    "methods_disagree",
    "trend_spurious",
    "trends_disagree",
    "rates_far_apart",
    "rejected_rows",
    "stale_series",
    "financing_in_value",
    "simulation_holds_prices_fixed",
)
_SLIGHTEST = (
    "negative_correlation",
    "negative_coefficient",
    "grades_unused",
    "weights_unused",
    "unused_columns",
)


def _gravest_first(say: Wording, warnings: Sequence[Notice]) -> list[str]:
    ranks = {code: rank for rank, code in enumerate((*_GRAVEST, "", *_SLIGHTEST))}
    return say.notices(sorted(warnings, key=lambda each: ranks.get(each.code, ranks[""])))


def leading_warnings(say: Wording, warnings: Sequence[Notice]) -> list[Block]:
    texts = _gravest_first(say, warnings)
    title = say("Warnings")
    if len(texts) > _MOST_ON_FIRST_PAGE:
        title = say(
            "The chief warnings: {shown} of {count}. All are listed at the end of the report.",
            shown=_MOST_ON_FIRST_PAGE,
            count=len(texts),
        )
    return [Callout(title, texts[:_MOST_ON_FIRST_PAGE])] if texts else []


def all_warnings(say: Wording, warnings: Sequence[Notice]) -> list[Block]:
    return [Bullets(_gravest_first(say, warnings))] if warnings else []
