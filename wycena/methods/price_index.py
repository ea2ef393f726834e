"""A quality-adjusted price index for thin markets.

    ln(unit price) = level of the month + β × qualities + error
    level = last month's level + drift + a random step

A time-series model takes the place of monthly dummies, after Francke (2007), "Repeat sales index
for real estate prices". The size of the steps is estimated by restricted maximum likelihood. So a
month with many sales has its own level, one with few leans on its neighbours, and an empty one
lies between.
"""

import numpy as np

from wycena.methods.arrays import Array
from wycena.methods.land.regression import gross_errors, robust_residuals

# The steps' variance over the errors'.
_VARIANCE_RATIOS = np.append(0, np.logspace(-5, 3, 65))
_FEWEST_SPARE_SALES = 3


def price_index(months: Array, log_prices: Array, qualities: Array) -> Array | None:
    """The level of each month from the first sale's to the last's, the first being 100.

    `qualities` has a row a sale; NaN stands for the column's mean. None if the sales are too few,
    or cannot tell time from quality.
    """
    since_first = (months - months.min()).astype(int)
    controls = _independent_columns(qualities)
    columns = np.column_stack([np.ones(len(months)), since_first, controls])
    if len(months) < columns.shape[1] + _FEWEST_SPARE_SALES or not _has_full_rank(columns):
        return None
    kept = ~gross_errors(robust_residuals(columns.T, log_prices))
    month, columns, response = since_first[kept], columns[kept], log_prices[kept]
    span = int(since_first.max()) + 1

    def after_each_step(values: Array) -> Array:
        """Z'values, where Z has a column a step, which is 1 for the sales that follow it."""
        totals = np.zeros((span, values.shape[1]))
        np.add.at(totals, month, values)
        return totals[::-1].cumsum(0)[::-1][1:]

    # With the fixed terms projected out, one eigendecomposition serves every variance ratio.
    inverse = np.linalg.pinv(columns)
    residuals = response - columns @ (inverse @ response)
    later = after_each_step(np.ones((len(month), 1)))[:, 0]
    explained = after_each_step(inverse.T)
    sizes, directions = np.linalg.eigh(
        np.minimum.outer(later, later) - after_each_step(columns) @ explained.T
    )
    signals = directions.T @ after_each_step(residuals[:, None])[:, 0]
    inflation = 1 + _VARIANCE_RATIOS[:, None] * np.maximum(sizes, 0)
    shrinkage = _VARIANCE_RATIOS[:, None] / inflation
    squares = np.maximum(residuals @ residuals - shrinkage @ signals**2, 1e-20)
    deviance = (len(month) - columns.shape[1]) * np.log(squares) + np.log(inflation).sum(1)

    steps = directions @ (shrinkage[deviance.argmin()] * signals)
    drift = inverse[1] @ response - explained[:, 1] @ steps
    levels: Array = 100 * np.exp(np.append(0, np.cumsum(drift + steps)))
    return levels


def _independent_columns(qualities: Array) -> Array:
    """Orthogonal columns that span the qualities' variation; their own effects are not needed."""
    known = qualities[:, ~np.isnan(qualities).all(0)]
    known = known[:, np.nanmax(known, axis=0) > np.nanmin(known, axis=0)]
    standard = np.nan_to_num((known - np.nanmean(known, axis=0)) / np.nanstd(known, axis=0))
    columns, sizes, _ = np.linalg.svd(standard, full_matrices=False)
    return columns[:, sizes > 1e-6]


def _has_full_rank(columns: Array) -> bool:
    return bool(np.linalg.matrix_rank(columns, tol=1e-6) == columns.shape[1])
