"""The rules of method, by revision. A run keeps its revision, and is replayed under it.

A change that alters results adds a field to `Rules`, whose default is the behaviour until then,
and a revision that sets it. A revision that a release has stored is never edited.
"""

import math
from dataclasses import dataclass, replace

from schemas.land import LandMethod


@dataclass(frozen=True)
class Rules:
    revision: int = 1
    # What this revision corrected, as `wycena replay` names it.
    correction: str = ""
    land_methods: tuple[LandMethod, ...] = (
        "mean_price",
        "price_range",
        "paired_comparison",
        "regression",
        "robust_regression",
    )
    # Where the file names no method and the sales have no grades. None is `best`.
    method_for_ungraded: LandMethod | None = "mean_price"
    # What `best` takes, after kriging, unless another method beats it by more than chance.
    preferred_method: LandMethod | None = None
    leaves_out_shares: bool = False
    leaves_out_outliers: bool = False
    doubts_steep_trends: bool = False
    refuses_absurd_values: bool = False
    # The most that a trend too unsure to apply adds to an interval, in log price a month.
    most_unseen_drift: float = math.inf


_FIRST = Rules()
_SECOND = replace(
    _FIRST,
    revision=2,
    correction="gross outliers and ungraded sales of shares are left out, ungraded sales are "
    "valued by the best method, which may be kriging or the median, a spurious trend is not "
    "applied, and an absurd land value is refused",
    land_methods=(*_FIRST.land_methods, "median", "kriging"),
    method_for_ungraded=None,
    preferred_method="median",
    leaves_out_shares=True,
    leaves_out_outliers=True,
    doubts_steep_trends=True,
    refuses_absurd_values=True,
    most_unseen_drift=math.log(1.08) / 12,
)
REVISIONS = (_FIRST, _SECOND)
CURRENT = REVISIONS[-1]


def rules_of(revision: int) -> Rules:
    """Today's rules stand in for those of a later release."""
    return REVISIONS[min(revision, CURRENT.revision) - 1]
