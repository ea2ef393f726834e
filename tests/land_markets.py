"""Markets for the land tests: the paper's four, and synthetic ones with a known truth."""

import csv
from dataclasses import replace
from datetime import date
from functools import cache
from pathlib import Path

import numpy as np
import yaml

from schemas.evidence import Evidence, Feature, Sale, Source
from schemas.land import LandSpec
from wycena.methods.land.features import DEFAULT_FEATURES
from wycena.methods.revisions import CURRENT
from wycena.methods.trend import first_day, month_number
from wycena.valuation.land import value_land
from wycena.valuation.selection import select_sales
from wycena.valuation.time_correction import correct_for_time

DATA = Path(__file__).parents[1] / "data"
CASES = ("cieszanow-pv", "borki-wyrki-pv-project", "przemysl-wind", "trzebiatow-wind-project")
ON = date(2024, 12, 31)
# For tests of how a method itself stands wild prices.
UNSCREENED = replace(CURRENT, leaves_out_outliers=False, refuses_absurd_values=False)
SOURCE = Source(file_name="deeds.csv", sha256="0" * 64, line=1)
QUALITY = Feature(name="quality", label_pl="Jakość", label_en="Quality", low=1, high=5)
ACCESS = Feature(name="access", label_pl="Dojazd", label_en="Access", low=1, high=3)
ROAD = Feature(name="road_km", label_pl="Do drogi", label_en="To a road")


def sale(sale_id, unit_price=100.0, months_ago=0, area_m2=1000.0, **fields):
    defaults = {
        "row_id": 1,
        "source": SOURCE,
        "market": "m",
        "sale_date": first_day(month_number(ON) - int(months_ago)),
        "price_pln": unit_price * area_m2,
    }
    return Sale(sale_id=str(sale_id), area_m2=area_m2, **defaults | fields)


def spec(grades=None, area_m2=1000, **fields):
    parcels = [{"name": "A", "area_m2": area_m2, "grades": grades or {}}]
    return LandSpec(**{"market": "m", "parcels": parcels} | fields)


def value(land_spec, evidence, on=ON, trend=None, rules=CURRENT, **options):
    selection = select_sales(land_spec, evidence, on, rules)
    correction = correct_for_time(selection, on, trend, rules)
    return value_land(
        land_spec, selection, correction, on, rules=rules, evidence=evidence, **options
    )


def by_method(land):
    return {each.method: each for each in land.methods}


def codes(result):
    return [warning.code for warning in result.warnings]


def changed(evidence, change):
    """`change` gives the new fields of a sale."""
    sales = tuple(each.model_copy(update=change(each)) for each in evidence.sales)
    return evidence.model_copy(update={"sales": sales})


def true_unit_value(quality, access, area_m2=1000.0, months_ago=0, trend=1.0):
    return 50 * 1.15**quality * 1.08**access * (area_m2 / 1000) ** -0.1 / trend**months_ago


def synthetic(seed=0, count=40, trend=1.01, noise=0.1, token_share=0.0, same_area=False):
    """Three years of sales, with none in every third month nor from 10 to 15 months ago."""
    random = np.random.default_rng(seed)
    months = random.choice([m for m in range(36) if m % 3 != 2 and not 10 <= m <= 15], count)
    quality, access = random.integers(1, 6, count), random.integers(1, 4, count)
    areas_m2 = np.full(count, 1000.0) if same_area else random.lognormal(np.log(1000), 0.6, count)
    prices = true_unit_value(quality, access, areas_m2, months, trend)
    prices *= random.lognormal(0, noise, count)
    tokens = random.random(count) < token_share
    prices[tokens] *= 10 ** random.uniform(-4, -1, tokens.sum())
    sales = tuple(
        sale(
            f"{'T' if tokens[row] else 'S'}{row}",
            prices[row],
            months[row],
            areas_m2[row],
            features={"quality": quality[row], "access": access[row]},
        )
        for row in range(count)
    )
    return Evidence(features=(QUALITY, ACCESS), sales=sales)


@cache
def paper_case(name):
    """The land block, the sales and the valuation date of one of Polny's (2021) cases."""
    engagement = yaml.safe_load((DATA / "engagements" / f"{name}.yaml").read_text("utf-8"))
    land_spec = LandSpec(**engagement["land"])
    text = (DATA / "deeds" / f"{land_spec.market}.csv").read_text("utf-8-sig")
    sales = []
    for row in list(csv.reader(text.splitlines(), delimiter=";"))[1:]:
        area_m2, price_pln, _, *grades = (
            float("".join(cell.split()).replace(",", ".")) for cell in row[4:]
        )
        month, year = map(int, row[1].split("."))
        features = {each.name: grade for each, grade in zip(DEFAULT_FEATURES, grades, strict=True)}
        sales.append(
            sale(
                row[0],
                area_m2=area_m2,
                price_pln=price_pln,
                sale_date=date(year, month, 1),
                features=features,
            )
        )
    return land_spec, Evidence(sales=tuple(sales)), engagement["valuation_date"]
