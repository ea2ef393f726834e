from datetime import date
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from schemas.flags import FLAGS
from schemas.run import EvidenceQuery
from wycena.intake.ingestion import ingest_file
from wycena.store.evidence import load_evidence, load_market
from wycena.store.statement_checks import far_years

DATA = Path(__file__).parents[2] / "data"


def test_the_papers_sales_raise_only_its_seven_size_grades(workspace):
    """Polny (2021): rows 1, 10, 20 and 21 of table 11, and rows 12 to 14 of table 20."""
    flagged = {}
    for market in ("gryfice", "podkarpackie", "przemysl", "siedlce"):
        ingest_file(workspace, DATA / f"deeds/{market}.csv")
        sales = load_market(workspace, market).sales
        flagged |= {(market, sale.source.line - 1): sale.flags for sale in sales if sale.flags}
    rows = [*(("siedlce", n) for n in (1, 10, 20, 21)), *(("przemysl", n) for n in (12, 13, 14))]
    assert flagged == dict.fromkeys(rows, ("size_grade_disagrees",))


def test_the_papers_typos_are_flagged_until_they_are_mended(workspace):
    def flagged():
        query = EvidenceQuery(on=date(2021, 4, 30), plants=("WF-1", "WF-2", "WF-3", "WF-4"))
        plants = load_evidence(workspace, query).comparables
        return [(s.plant, s.item, s.year) for p in plants for s in p.statement if s.flags]

    ingest_file(workspace, DATA / "comparables.csv")
    result = ingest_file(workspace, DATA / "statements/wind-with-typos.csv")
    assert result.tables[0].flags == {"far_from_other_years": 4}
    certificates = [("WF-3", "certificate_sales", year) for year in (2018, 2019, 2020)]
    assert flagged() == [("WF-2", "management", 2018), *certificates]
    for name in ("wind.csv", "pv.csv"):
        assert ingest_file(workspace, DATA / "statements" / name).tables[0].flags == {}
    assert flagged() == []


@pytest.mark.parametrize("order", [(0, 1), (1, 0)])
def test_each_flag_is_raised_whatever_the_order_of_files(store, extract, order):
    cases = {
        "1": ({"stated_unit_price_pln_m2": 104.0}, ("unit_price_disagrees",)),
        "2": ({"price_pln": 100_400.0, "stated_unit_price_pln_m2": 100.0}, ()),
        "3": ({"vat_pln": 23_000.0, "stated_unit_price_pln_m2": 123.0}, ()),
        "4": ({"sale_kind": "enforcement"}, ("not_open_market",)),
        "5": ({"sale_kind": "tender", "share": 0.5}, ("fractional_share",)),
        "6": ({"price_pln": 1000.0}, ("token_price",)),
        "7": ({"price_pln": 40_000_000.0}, ("outlying_price",)),
        # Cheap land is not a token price.
        "8": ({"area_m2": 50_000.0, "price_pln": 150_000.0}, ("outlying_price",)),
        "9": ({"area_m2": 2500.0, "price_pln": 250_000.0, "feature:size": 5.0}, ()),
        "10": (
            {"area_m2": 2501.0, "price_pln": 250_000.0, "feature:size": 5.0},
            ("size_grade_disagrees",),
        ),
        "11": ({"deed_hash": "d"}, ("shared_deed_price",)),
        "12": ({"deed_hash": "d", "area_m2": 1100.0}, ("shared_deed_price",)),
        "13": ({"feature:region": 2.0}, ()),
        "300504_5.0005.13": ({"sale_date": "2021-03-17"}, ("duplicate",)),
    }
    plain = {"sale_date": "2021-03-01", "area_m2": 1000.0, "price_pln": 100_000.0}
    rows = [plain | {"parcels": parcels} | values for parcels, (values, _) in cases.items()]
    files = [rows[::2] + extract, rows[1::2]]
    for index in order:
        store.deeds(f"{index}.csv", files[index])
    flagged = {sale.parcels: sale.flags for sale in store.market.sales if sale.flags}
    assert flagged == {parcels: flags for parcels, (_, flags) in cases.items() if flags}
    assert {flag for flags in flagged.values() for flag in flags} <= FLAGS.keys()


@pytest.mark.parametrize(
    ("amounts", "far"),
    [
        ((100, 110, 250), {2}),
        ((100, 110, 190), set()),
        ((100, 102, 1010), {0, 1, 2}),
        ((100, 300), {0, 1}),
        ((100, -100, 104), {1}),
        ((0, 0, 300), {2}),
        ((1, 2, 9), set()),
        ((100,), set()),
    ],
)
def test_far_years_of_a_plant_whose_largest_amount_is_ten_thousand(amounts, far):
    assert far_years(dict(enumerate(amounts)), 10_000) == far


@given(st.lists(st.floats(1, 1.99), min_size=1, max_size=8), st.floats(1, 1e9))
def test_amounts_within_a_factor_of_two_are_never_far(ratios, scale):
    assert far_years({year: ratio * scale for year, ratio in enumerate(ratios)}, scale) == set()
