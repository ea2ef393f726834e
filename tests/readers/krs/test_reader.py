"""Expected values are worked from the account in filings.py: expenses are 700 - 400 = 300."""

import contextlib
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from schemas.flags import FLAGS
from tests.readers.krs.filings import ACCOUNTS, KRS, NIP, account, codes, filing, totals
from wycena.errors import InputError

KALK = ("Inna", "RZiSKalk")
MICRO = ("Mikro", None)
THIS_YEAR = {2020: (1_000_000, 300_000)}


@pytest.mark.parametrize("layout", ACCOUNTS)
@pytest.mark.parametrize("negative_costs", [False, True])
@pytest.mark.parametrize("thousands", [False, True])
def test_every_layout_sign_and_unit_gives_the_same_income(read, layout, negative_costs, thousands):
    scale = 2 if thousands else 2000
    batch = read(
        filing(
            account(layout, scale, negative_costs),
            account(layout, scale // 2, negative_costs),
            layout=layout,
            thousands=thousands,
            depreciation=(400 * scale, 200 * scale) if layout[1] == "RZiSKalk" else None,
        )
    )
    assert totals(batch) == {2019: (1_000_000, 300_000), 2020: (2_000_000, 600_000)}
    mixed = {"other_items_left_out", "includes_financial_items"}
    assert codes(batch) == (mixed if layout == MICRO else set())


@pytest.mark.parametrize("generation", ["1-0", "1-2", "1-3", "2"])
@pytest.mark.parametrize("form", ["Inna", "Mala", "Mikro"])
def test_every_generation_and_form_names_the_company(read, generation, form):
    batch = read(filing(form=form, generation=generation))
    row = batch.rows.fillna("").iloc[0]
    assert (row.plant, row.krs) == ("Słoneczna Farma Sp. z o.o.", KRS)
    assert row.nip == ("" if generation == "1-0" else NIP)
    assert totals(batch) == THIS_YEAR


def test_the_container_decides_what_a_letter_means(read):
    def item(layout, amount_pln):
        rows = read(filing(layout=layout, form="Mikro")).rows
        return rows[rows.amount_pln == amount_pln]["item"].item()

    assert item(("Inna", "RZiSPor"), 80_000) == "Podatki i opłaty"
    assert item(("Mala", "RZiSPor"), 30_000) == "Wynagrodzenia"


def test_each_row_points_at_its_line_of_the_xml(read):
    text = filing()
    rows = read(text).rows.set_index("item")
    assert text.splitlines()[rows.line["Usługi obce"] - 1].startswith("<j:B_III>")


@pytest.mark.parametrize("depreciation", [None, (0, 0), (800_000, 0)])
def test_depreciation_that_cannot_be_found_stays_in_and_is_said(read, depreciation):
    batch = read(filing(layout=KALK, depreciation=depreciation))
    assert totals(batch) == {2020: (1_000_000, 700_000)}
    assert set(batch.rows["flags"]) == codes(batch) == {"depreciation_unknown"}


def test_costs_that_are_not_broken_down_have_unknown_depreciation(read):
    assert codes(read(filing({"A": 100, "B": 70, "C": 30}))) == {"depreciation_unknown"}
    assert not codes(read(filing({"A": 100, "B": 70, "B_III": 70, "C": 30})))


def test_the_accounts_own_depreciation_outranks_the_cash_flows(read):
    assert totals(read(filing(depreciation=(650_000,)))) == THIS_YEAR


def test_large_other_items_are_left_out_and_named(read):
    batch = read(filing(account() | {"D": 250_000, "D_II": 250_000}))
    assert totals(batch) == THIS_YEAR
    assert "250,000" in batch.warnings[0].message
    assert set(batch.rows["flags"]) == {"other_items_left_out"} <= FLAGS.keys()


def test_a_total_left_at_zero_is_the_sum_of_its_lines(read):
    batch = read(filing(account() | {"A": 0, "B": 0}))
    assert (totals(batch), codes(batch)) == (THIS_YEAR, set())


def test_a_negative_total_over_positive_lines(read):
    batch = read(filing(account() | {"B": -700_000}))
    assert totals(batch) == THIS_YEAR
    assert (batch.rows.amount_pln > 0).all()


def test_reversed_costs_stay_negative_when_the_result_says_so(read):
    batch = read(filing({"A": 1000, "B": -100, "B_III": -100, "C": 1100}))
    assert totals(batch) == {2020: (1000, -100)}


def test_a_filers_own_line_counts_once(read):
    own = (
        "<j:PozycjaUszczegolawiajaca_6><d:NazwaPozycji>Dotacje</d:NazwaPozycji><d:KwotyPozycji>"
        "<d:KwotaA>100000</d:KwotaA></d:KwotyPozycji></j:PozycjaUszczegolawiajaca_6></j:A>"
    )
    batch = read(filing(account() | {"A_I": 900_000}).replace("</j:A>", own))
    assert (totals(batch), codes(batch)) == (THIS_YEAR, set())


@pytest.mark.parametrize("change", [{"C": 310_000}, {"B_III": 1_500_000}])
def test_totals_that_disagree_are_flagged(read, change):
    assert codes(read(filing(account() | change))) == {"totals_disagree"}


@pytest.mark.parametrize(
    ("restated", "expected", "remarks"),
    [
        (account(scale=900), (900_000, 270_000), {"restated_year"}),
        ({"B": 710_000, "B_III": 160_000, "C": 290_000}, (1_000_000, 310_000), {"restated_year"}),
        (account(scale=0), (1_000_000, 300_000), set()),
        (
            account(scale=0) | {"B": 10_000, "B_III": 10_000, "C": -10_000},
            (1_000_000, 300_000),
            {"restatement_incomplete"},
        ),
    ],
)
def test_the_previous_year_is_restated_where_given(read, restated, expected, remarks):
    batch = read(filing(account(), account(), restated))
    assert (totals(batch)[2019], codes(batch)) == (expected, remarks)


def test_a_first_year_has_no_previous_one_and_may_be_long(read):
    batch = read(filing(account(), account(scale=0), period=("2019-09-15", "2020-12-31")))
    assert (totals(batch), codes(batch)) == (THIS_YEAR, {"not_twelve_months"})


def test_a_financial_year_is_numbered_by_its_end(read):
    shifted = read(filing(account(), account(), period=("2019-07-01", "2020-06-30")))
    assert (list(totals(shifted)), codes(shifted)) == ([2019, 2020], set())
    short = read(filing(account(), account(scale=5), period=("2020-07-01", "2020-12-31")))
    assert totals(short) == THIS_YEAR
    assert codes(short) == {"not_twelve_months", "previous_period_left_out"}


def test_a_sole_traders_name_is_not_kept(read):
    batch = read(filing(layout=KALK, name="Imię Nazwisko Usługi", krs=None))
    assert set(batch.rows.plant) == {f"NIP {NIP}"}
    assert "Nazwisko" not in repr(batch.warnings)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("SFJINZ", "SFJINT", "złoty or in thousands"),
        (">700000<", ">700.000,00<", "KwotaA of line B is not one amount"),
        (">700000<", ">NaN<", "not one amount"),
        ("JednostkaInna", "JednostkaOp", "of the form JednostkaOp"),
        ("JednostkaInna", "SkonsolidowanaJednostkaInna", "single company"),
        ("RZiSPor", "Inne", "no profit and loss account"),
        ("2020-12-31", "31.12.2020", "OkresDo is missing"),
        ("2020-12-31", "2019-12-31", "before it starts"),
        ("j:B_II>", "j:B_I>", "B_I is given twice"),
        ("P_1A>", "P_1X>", "does not name its company"),
    ],
)
def test_refusals_name_the_cause(read, old, new, cause):
    with pytest.raises(InputError, match=cause):
        read(filing().replace(old, new))


amounts = st.decimals(0, 10**9, places=2)


@given(amounts, st.lists(amounts, min_size=8, max_size=8), st.sampled_from([1, -1]))
def test_net_income_is_the_result_on_sales_plus_depreciation(read, revenue, costs, sign):
    names = ["B_I", "B_II", "B_III", "B_IV", "B_V", "B_VI", "B_VII", "B_VIII"]
    result = revenue - sum(costs)
    lines = {"A": revenue, "B": sign * sum(costs), "C": result}
    lines |= {name: sign * cost for name, cost in zip(names, costs, strict=True)}
    batch = read(filing(lines))
    read_revenue, expenses = totals(batch)[2020]
    assert Decimal(f"{read_revenue - expenses:.2f}") == result + costs[0]
    assert not codes(batch)


@given(st.sampled_from(list(ACCOUNTS)), st.data())
def test_damage_gives_rows_or_a_named_refusal(read, layout, data):
    text = filing(account(layout), account(layout), layout=layout, depreciation=(1, 2))
    start = data.draw(st.integers(0, len(text)))
    text = text[:start] + data.draw(st.text("09.-e<> ", max_size=2)) + text[start + 1 :]
    with contextlib.suppress(InputError):
        assert len(read(text).rows)
