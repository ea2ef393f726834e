"""The ranges are those of docs/data-quality.md; each unit price is worked from its row."""

import pandas as pd
import pytest

from schemas.batch import Batch
from wycena.errors import InputError
from wycena.intake.validation import validate

ORDINARY = [(1000, 150_000), (1200, 170_000), (900, 160_000)]


def checked(sales, **columns):
    rows = pd.DataFrame(sales, columns=["area_m2", "price_pln"], dtype=float)
    rows = rows.assign(
        line=rows.index + 2, market="m", sale_date=pd.Timestamp(2024, 5, 6), **columns
    )
    return validate(Batch("deeds", rows), "sales.csv")


def flags(batch):
    return list(batch.rows.get("flags", [None] * len(batch.rows)))


@pytest.mark.parametrize(
    "sale", [(50_000, 150_000), (600, 6_000_000), (3_000_000, 1_500_000), (150, 4_000_000)]
)
def test_cheap_farmland_and_dear_city_plots_pass(sale):
    assert flags(checked([sale] * 5)) == [None] * 5


@pytest.mark.parametrize(
    ("sale", "slip"),
    [
        ((1.4, 500_000), "areas are probably in hectares"),
        ((12, 110_000), "in ares or hectares"),
        ((64, 520_000), "those of flats"),
        ((8_000_000, 400_000), "in m², not hectares"),
        ((25_000_000, 9_000_000), "in m², not hectares"),
        ((1000, 250), "in thousands of złoty, or per m²"),
        ((1000, 250_000_000), "in złoty, not thousands"),
    ],
)
def test_a_slip_of_unit_is_named(sale, slip):
    with pytest.raises(InputError, match=f"sales.csv: 3 of 4 sales .*{slip}"):
        checked([sale] * 3 + ORDINARY[:1])
    alone = checked([sale])
    assert flags(alone) == ["implausible_figures"]
    assert slip in alone.warnings[0].message


def test_single_sales_are_flagged():
    batch = checked([*ORDINARY, (1.4, 500_000), (45, 9000), (15_000_000, 200_000), *ORDINARY])
    assert flags(batch)[2:6] == [None, "implausible_figures", "sliver", "implausible_figures"]
    assert [warning.message[:17] for warning in batch.warnings] == [
        "sales.csv, line 5",
        "sales.csv, line 7",
    ]


def test_flats_shares_and_gifts_do_not_condemn_a_table():
    flats = checked([(40, 400_000)] * 3, flags="not_bare_land")
    assert flags(flats) == ["not_bare_land"] * 3
    assert flags(checked([(200, 100)] * 3, share=0.02)) == ["small_share"] * 3
    assert flags(checked([(1000, 500)] * 3, sale_kind="gift")) == [None] * 3


def test_a_list_of_flats_with_ids_is_flagged_and_one_among_land_is_refused():
    flats, ids = [(64, 520_000), (71, 900_000), (95, 990_000)], ["T1", "T2", "T3"]
    batch = checked(flats, sale_id=ids)
    assert flags(batch) == ["like_a_flat"] * 3
    assert [warning.code for warning in batch.warnings] == ["like_a_flat"]
    for other in (ORDINARY[0], (12, 110_000)):
        with pytest.raises(InputError, match="outside the range"):
            checked([*flats, other], sale_id=[*ids, "T4"])


def test_a_grading_workbooks_shares_are_not_taken_for_whole_plots():
    ids = ["S0000000a", "S0000000b", "S0000000c"]
    assert flags(checked([(9, 55_000)] * 3, sale_id=ids)) == [None] * 3
