"""The land methods on real sales: Minnesota farmland, a year valued from the three before it.

    python -m benchmarks.minnesota MinnLand.csv [YEAR]

The data is `MinnLand` of S. Weisberg's R package alr4, saved as CSV. It is not shipped here.
Prices stay in dollars, which changes no ratio.
"""

import csv
import sys
from collections.abc import Iterator
from datetime import date
from pathlib import Path

from cli.backtest import print_scores
from schemas.evidence import Evidence, Feature, Sale, Source
from schemas.land import SaleChoice
from wycena.valuation.backtest import run_backtest

M2_PER_ACRE = 4046.8564224
MEASUREMENTS = ("tillable", "productivity")


def read_sales(path: Path) -> Iterator[Sale]:
    """Bare land whose tillable share and productivity are known. Only a sale's year is given."""
    with path.open(encoding="utf-8", newline="") as file:
        for line, row in enumerate(csv.DictReader(file), start=2):
            needed = [row[name] for name in ("improvements", *MEASUREMENTS)]
            if {"", "NA"} & set(needed) or float(row["improvements"]) > 0:
                continue
            acres = float(row["acres"])
            yield Sale(
                row_id=line,
                sale_id=str(line),
                source=Source(file_name=path.name, sha256="", line=line),
                market="minnesota",
                sale_date=date(int(float(row["year"])), 7, 1),
                area_m2=acres * M2_PER_ACRE,
                price_pln=acres * float(row["acrePrice"]),
                features={name: float(row[name]) for name in MEASUREMENTS},
                locality_name=row["region"],
            )


def main(path: Path, year: int) -> None:
    scheme = tuple(Feature(name=name, label_pl=name, label_en=name) for name in MEASUREMENTS)
    sales = tuple(sale for sale in read_sales(path) if 0 <= year - sale.sale_date.year <= 3)
    evidence, choice = Evidence(features=scheme, sales=sales), SaleChoice(market="minnesota")
    print_scores(run_backtest(evidence, choice, date(year, 1, 1)))


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(Path(sys.argv[1]), int(sys.argv[2]) if len(sys.argv) == 3 else 2011)
