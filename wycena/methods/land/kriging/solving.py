"""The linear algebra of a Gaussian process, and Student-t noise as a variance for each sale."""

import numpy as np

from wycena.methods.arrays import Array

DEGREES_OF_FREEDOM = 4
# So wide that the level of prices comes from the sales alone.
LEVEL_VARIANCE = 100.0
_NOISE_STEPS = 8


def cholesky(covariance: Array, noise: Array) -> Array:
    """The lower factor of the covariance with the noise on its diagonal."""
    # Imported here, so that a valuation without kriging does not wait for it.
    from scipy.linalg import cholesky as factorise

    total = covariance.copy()
    total[np.diag_indices_from(total)] += noise
    return np.asarray(factorise(total.T, lower=True, overwrite_a=True, check_finite=False), float)


def inverse_factor(factor: Array) -> Array:
    """W, such that W'W is the inverse of the covariance."""
    from scipy.linalg.lapack import dtrtri

    return np.asarray(dtrtri(factor, lower=1)[0], float)


def errors_from_others(pulls: Array, precisions: Array, noise: Array) -> tuple[Array, Array]:
    """Each sale's error when valued from all the others, and that value's variance.

    `pulls` is K⁻¹y and `precisions` the diagonal of K⁻¹ (Rasmussen and Williams 2006, eq. 5.12).
    """
    return pulls / precisions, np.maximum(1 / precisions - noise, 0)


def student_noise(scales: Array, errors: Array, doubts: Array) -> Array:
    """Each sale's noise variance, given how far it lies from what the other sales say.

    This is the variational update for Student-t noise, run to its fixed point for each sale.
    """
    squares = errors**2
    unexplained = squares + doubts
    for _ in range(_NOISE_STEPS):
        noise = (DEGREES_OF_FREEDOM * scales + unexplained) / (DEGREES_OF_FREEDOM + 1)
        share = noise / (noise + doubts)
        unexplained = share**2 * squares + share * doubts
    return noise
