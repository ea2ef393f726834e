"""The land methods on real sales: Minnesota farmland, a year valued from the three before it.

    python -m benchmarks.minnesota MinnLand.csv [YEAR]

The data is `MinnLand` of S. Weisberg's R package alr4, saved as CSV. It is not shipped here.
Prices stay in dollars, which changes no ratio.
"""

import csv
import math
import sys
from collections import defaultdict
from datetime import date
from pathlib import Path

from cli.output import print_table
from schemas.backtest import Backtest
from schemas.evidence import Evidence, Feature, Sale, Source
from schemas.land import SaleChoice
from wycena.errors import InputError
from wycena.valuation.backtest import run_backtest

M2_PER_ACRE = 4046.8564224
FEWEST_TESTED = 30
MEASUREMENTS = ("tillable", "productivity")


def read_regions(path: Path) -> dict[str, list[Sale]]:
    """Bare land whose tillable share and productivity are known. Only a sale's year is given."""
    regions = defaultdict(list)
    with path.open(encoding="utf-8", newline="") as file:
        for line, row in enumerate(csv.DictReader(file), start=2):
            needed = [row[name] for name in ("improvements", *MEASUREMENTS)]
            if {"", "NA"} & set(needed) or float(row["improvements"]) > 0:
                continue
            acres = float(row["acres"])
            regions[row["region"]].append(
                Sale(
                    row_id=line,
                    sale_id=str(line),
                    source=Source(file_name=path.name, sha256="", line=line),
                    market=row["region"],
                    sale_date=date(int(float(row["year"])), 7, 1),
                    area_m2=acres * M2_PER_ACRE,
                    price_pln=acres * float(row["acrePrice"]),
                    features={name: float(row[name]) for name in MEASUREMENTS}
                    | {"log_acres": math.log(acres)},
                )
            )
    return dict(sorted(regions.items()))


def backtest_year(sales: list[Sale], year: int, features: tuple[str, ...]) -> Backtest:
    scheme = tuple(Feature(name=name, label_pl=name, label_en=name) for name in features)
    choice = SaleChoice(
        market=sales[0].market,
        sold_from=date(year - 3, 1, 1),
        sold_to=date(year, 12, 31),
        features=features,
    )
    return run_backtest(Evidence(features=scheme, sales=tuple(sales)), choice, date(year, 1, 1))


def main(path: Path, year: int) -> None:
    for region, sales in read_regions(path).items():
        if sum(sale.sale_date.year == year for sale in sales) < FEWEST_TESTED:
            continue
        try:
            ours = backtest_year(sales, year, MEASUREMENTS)
        except InputError as error:
            print(f"Skipped {error}")
            continue
        with_area = backtest_year(sales, year, (*MEASUREMENTS, "log_acres"))
        scores = [(score.method, score) for score in ours.scores]
        scores += [
            ("regression, with log area", s) for s in with_area.scores if s.method == "regression"
        ]
        print_table(
            ["Method", "Median error", "Median ratio", "COD", "PRD", "PRB", "Coverage"],
            (
                (
                    name,
                    f"{score.median_error:.1%}",
                    f"{score.median_ratio:.3f}",
                    f"{score.cod:.1f}",
                    f"{score.prd:.3f}",
                    "-" if score.prb is None else f"{score.prb:.3f}",
                    "-" if score.coverage is None else f"{score.coverage:.1%}",
                )
                for name, score in scores
            ),
            title=f"{region}, {year}: {ours.tested_sales} sales; best took "
            + ", ".join(ours.best_methods),
        )


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(Path(sys.argv[1]), int(sys.argv[2]) if len(sys.argv) == 3 else 2011)
