"""`best` against a plain median, where the appraiser picks only a few nearby sales.

    python -m benchmarks.land_samples HOME MARKET FIRST_DAY [MARKET FIRST_DAY ...]

Up to 100 sales of each stored market, evenly spread from that day on, are each valued from a
shortlist of earlier months' sales: those of the same zoning first, then the nearest, then the
newest. The market's other earlier sales teach kriging its variances.
"""

import math
import sys
from collections.abc import Iterator, Sequence
from datetime import date
from pathlib import Path
from statistics import median

import numpy as np

from cli.output import print_table
from schemas.evidence import Evidence, Sale
from schemas.land import LandSpec
from wycena.errors import InputError
from wycena.methods.land.sample import evenly_spread
from wycena.store.evidence import load_market
from wycena.valuation.land import value_land
from wycena.valuation.sale_places import commune_code
from wycena.valuation.selection import leaving_flag, select_sales
from wycena.valuation.time_correction import correct_for_time
from wycena.workspace import Workspace

SIZES = (12, 25, 40)
_MOST_TESTED = 100


def _remoteness(sale: Sale, tested: Sale) -> tuple[float, ...]:
    distance_m = 0.0
    if sale.easting_m and sale.northing_m and tested.easting_m and tested.northing_m:
        distance_m = math.hypot(
            sale.easting_m - tested.easting_m, sale.northing_m - tested.northing_m
        )
    return (
        sale.zoning != tested.zoning,
        distance_m,
        sale.teryt != tested.teryt,
        commune_code(sale.teryt) != commune_code(tested.teryt),
        -sale.sale_date.toordinal(),
    )


def _trial(tested: Sale, picked: Sequence[Sale], known: Evidence) -> tuple[float, ...]:
    """The errors of `best` and of the median, and whether the price is within the interval.

    A refusal counts as an infinite error.
    """
    place = {"easting_m": tested.easting_m, "northing_m": tested.northing_m}
    parcel = {"area_m2": tested.area_m2, "grades": tested.features, "zoning": tested.zoning}
    parcel |= {"teryt": tested.teryt, "location": place if tested.easting_m else None}
    shortlist = {"sale_ids": [sale.sale_id for sale in picked], "reason": "nearest"}
    spec = LandSpec(market=tested.market, method="best", parcels=[parcel], shortlist=shortlist)
    plain = median(sale.unit_price_pln_m2 for sale in picked) / tested.unit_price_pln_m2 - 1
    on = tested.sale_date
    try:
        selection = select_sales(spec, known, on)
        land = value_land(spec, selection, correct_for_time(selection, on), on, evidence=known)
    except InputError:
        return math.inf, abs(plain), False
    covered = land.low_pln <= tested.price_pln <= land.high_pln
    return abs(land.value_pln / tested.price_pln - 1), abs(plain), covered


def trials(evidence: Evidence, first_day: date) -> Iterator[list[tuple[float, ...]]]:
    """For each tested sale, a trial of each size."""
    usable = [sale for sale in evidence.sales if not leaving_flag(sale)]
    due = [sale for sale in usable if sale.sale_date >= first_day]
    for tested in (due[row] for row in evenly_spread(len(due), _MOST_TESTED)):
        earlier = [sale for sale in usable if sale.sale_date < tested.sale_date.replace(day=1)]
        known = evidence.model_copy(update={"sales": tuple(earlier)})
        earlier.sort(key=lambda sale: _remoteness(sale, tested))
        yield [_trial(tested, earlier[:size], known) for size in SIZES]


def main(home: Path, markets: dict[str, str]) -> None:
    found = {
        market: np.array(
            list(trials(load_market(Workspace.at(home), market), date.fromisoformat(day)))
        )
        for market, day in markets.items()
    }
    found["pooled"] = np.concatenate(list(found.values()))
    print_table(
        ["Market", "Sales picked", "Median error", "A plain median's", "Covered", "Refused"],
        (
            (
                market,
                size,
                *(f"{figure:.1%}" for figure in (np.median(ours), np.median(plain), inside.mean())),
                int(np.isinf(ours).sum()),
            )
            for market, table in found.items()
            for size, (ours, plain, inside) in zip(SIZES, table.transpose(1, 2, 0), strict=True)
        ),
    )


if __name__ == "__main__":
    if len(sys.argv) < 4 or len(sys.argv) % 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), dict(zip(sys.argv[2::2], sys.argv[3::2], strict=True)))
