"""A synthetic county's register: seeded sales with a price surface, zonings and token prices."""

from datetime import date, timedelta
from pathlib import Path

import numpy as np

from schemas.evidence import Evidence, Sale, Source

MARKET = "synthetic-county"
LAST_DAY = date(2025, 12, 31)
WEST_M, SOUTH_M, SIDE_M = 600_000, 450_000, 40_000
_DAYS = 6 * 365
_PRECINCT_M = 4_000
_TOWNS = 12
# Each zoning's share of the sales, price in zł/m², usual area in m² and pull towards towns.
_ZONINGS = {
    "MN": (0.5, 90, 1_100, 1.0),
    "R": (0.3, 6, 15_000, 0.4),
    "U": (0.1, 120, 2_500, 1.2),
    "P": (0.1, 60, 8_000, 0.8),
}
_TOKEN_SHARE = 0.01
_COLUMNS = (
    *("sale_id", "sale_date", "area_m2", "price_pln"),
    *("zoning", "teryt", "easting_m", "northing_m"),
)


def _towns() -> np.ndarray:
    return np.random.default_rng(0).uniform(0.1 * SIDE_M, 0.9 * SIDE_M, (_TOWNS, 2))


def county(count: int) -> Evidence:
    """The towns are the same whatever the count. Prices scatter by Student's t."""
    towns = _towns()
    reaches_m = np.geomspace(800, 6_000, _TOWNS)
    random = np.random.default_rng(count)
    shares, levels, usual_areas_m2, pulls = np.array(list(_ZONINGS.values())).T
    kinds = random.choice(len(shares), count, p=shares)
    places = (random.choice(towns, count) + random.normal(0, 3_000, (count, 2))).clip(0, SIDE_M - 1)
    nearness = np.exp(-np.linalg.norm(places[:, None] - towns, axis=2) / reaches_m).sum(1)
    ages_days = np.sort(random.integers(_DAYS, size=count))[::-1]
    sizes = random.normal(0, 0.6, count)
    logs = pulls[kinds] * nearness - 0.2 * sizes + 0.15 * random.standard_t(4, count)
    logs += -0.07 * ages_days / 365 + 0.06 * np.sin(ages_days / 200)
    logs -= 4 * (random.random(count) < _TOKEN_SHARE)
    areas_m2 = (usual_areas_m2[kinds] * np.exp(sizes)).round()
    prices_pln = (areas_m2 * levels[kinds] * np.exp(logs)).round()
    zonings, cells = list(_ZONINGS), (places // _PRECINCT_M).astype(int).tolist()
    return Evidence(
        sales=tuple(
            Sale(
                row_id=row,
                sale_id=f"S{row}",
                source=Source(file_name="synthetic", sha256="", line=row + 2),
                market=MARKET,
                sale_date=LAST_DAY - timedelta(int(ages_days[row])),
                area_m2=areas_m2[row],
                price_pln=prices_pln[row],
                zoning=zonings[kinds[row]],
                teryt=f"1426{east // 3 * 4 + north // 3 + 1:02}_2.{10 * east + north + 1:04}",
                easting_m=WEST_M + places[row, 0].round(),
                northing_m=SOUTH_M + places[row, 1].round(),
            )
            for row, (east, north) in enumerate(cells)
        )
    )


def write_engagement(folder: Path, count: int) -> Path:
    """A file that values one plot by the default method, beside its table of deeds."""
    folder.mkdir(parents=True, exist_ok=True)
    sales = county(count).sales
    rows = [_COLUMNS, *([str(getattr(sale, name)) for name in _COLUMNS] for sale in sales)]
    (folder / f"{MARKET}.csv").write_text("\n".join(map(",".join, rows)), "utf-8")
    east_m, north_m = _towns()[-1].round() + np.array([WEST_M, SOUTH_M])
    place = f"{{easting_m: {east_m}, northing_m: {north_m}}}"
    path = folder / "plot.yaml"
    path.write_text(
        f"id: plot\nstage: land\nvaluation_date: {LAST_DAY}\nfiles: [{MARKET}.csv]\n"
        f"land:\n  market: {MARKET}\n"
        f"  parcels: [{{name: A, area_m2: 1100, zoning: MN, location: {place}}}]\n",
        "utf-8",
    )
    return path
