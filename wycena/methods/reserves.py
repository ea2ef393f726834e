"""Cash that a project holds back from its owner: balances at years' ends, from year 0."""

import numpy as np

from wycena.methods.arrays import Array, Values, total
from wycena.methods.project_flows import ProjectFlows


def replacement_reserve(project: ProjectFlows, saving_years: int) -> Array:
    """Each replacement is saved for in equal parts, the last in its own year."""
    balances = [0 * project.years]
    for part in project.spec.replacements:
        years_left = part.year - project.years_in_use
        saved = np.maximum(1 - years_left / min(saving_years, part.year), 0) * (years_left > 0)
        balances.append(saved * project.replacing_pln(part).sum(axis=-1, keepdims=True))
    return total(balances)


def debt_service_reserve(
    instalments_pln: Array, months: Values, spare_pln: Array, filled_in: int
) -> Array:
    """So many months of the next year's instalments, which the owner pays in at start-up.

    From then on it makes up a year's shortfall, and is refilled only from `spare_pln`, the cash
    that is left after the instalments.
    """
    wanted_pln, spare_pln = np.broadcast_arrays(
        months / 12 * instalments_pln[:, 1:], spare_pln[:, :-1]
    )
    balance_pln = np.zeros((instalments_pln.shape[1], len(spare_pln)))
    balance_pln[filled_in] = wanted_pln[:, filled_in]
    for year in np.flatnonzero(wanted_pln.any(axis=0)):
        if year > filled_in:
            kept_pln = np.maximum(balance_pln[year - 1] + spare_pln[:, year], 0)
            balance_pln[year] = np.minimum(kept_pln, wanted_pln[:, year])
    return balance_pln.T
