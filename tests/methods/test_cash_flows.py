"""Expected values are worked by hand beside each test."""

import pytest

from schemas.financing import Decommissioning, Replacement
from schemas.revenue import RevenueStream
from wycena.errors import InputError
from wycena.methods.cash_flows import Timeline, check_streams, one_off_costs, stream_revenue

MARKET = {"name": "market", "kind": "market", "price_pln_per_mwh": 400, "capture_rate": 0.75}


def timeline(starts=2027.0, indexation_rate=0.0):
    return Timeline(4, starts, -1, -1, wear_rate=0, indexation_rate=indexation_rate)


def contract(kind, price, **more):
    return {"name": kind, "kind": kind, "price_pln_per_mwh": price, "indexation_rate": 0} | more


def revenue(*streams, clock=None):
    specs, clock = tuple(RevenueStream(**stream) for stream in streams), clock or timeline()
    check_streams(specs, clock)
    return {name: yearly[0].tolist() for name, yearly in stream_revenue(specs, 10, clock).items()}


def test_the_market_sells_what_a_purchase_agreement_leaves():
    earned = revenue(MARKET, contract("fixed_price", 350, share=0.6, ends="2028-06-30"))
    # 6 MWh at 350 for a year and a half; the other 4, then 7, then 10 MWh at 300.
    assert earned["fixed_price"] == pytest.approx([2100, 1050, 0, 0])
    assert earned["market"] == pytest.approx([1200, 2100, 3000, 3000])


@pytest.mark.parametrize(("strike", "top_up"), [(450, 500), (330, -700)])
def test_a_contract_for_difference_settles_both_ways_against_the_base_price(strike, top_up):
    earned = revenue(MARKET, contract("contract_for_difference", strike, years=2))
    assert earned["contract_for_difference"] == pytest.approx([top_up, top_up, 0, 0])
    assert earned["market"] == pytest.approx([3000] * 4)


def test_certificates_are_multiplied_indexed_and_expire():
    certificates = contract("certificates", 100, multiplier=0.5, ends="2029-12-31")
    earned = revenue(MARKET, certificates | {"indexation_rate": 0.1})
    assert earned["certificates"] == pytest.approx([500, 550, 605, 0])


def test_a_price_path_is_interpolated_then_indexed_and_straddles_calendar_years():
    path = {"name": "market", "kind": "market", "price_path": {2027: 400, 2029: 300}}
    # Calendar years: 400, 350, 300, 330, 363. Each forecast year is half of two of them.
    earned = revenue(path, clock=timeline(2027.5, indexation_rate=0.1))
    assert earned["market"] == pytest.approx([3750, 3250, 3150, 3465])


def test_one_contract_may_start_the_day_after_another_ends():
    first = contract("fixed_price", 100, ends="2027-03-15") | {"name": "first"}
    earned = revenue(first, contract("fixed_price", 100, starts="2027-03-16"))
    assert earned["first"][0] + earned["fixed_price"][0] == pytest.approx(1000)


@pytest.mark.parametrize(
    ("streams", "cause"),
    [
        ([contract("fixed_price", 1, ends="2028-12-31")], "in 2029 no stream buys 100%"),
        (
            [MARKET, contract("fixed_price", 1, share=0.5), contract("contract_for_difference", 1)],
            "cover 150%",
        ),
        ([{"name": "m", "kind": "market", "price_path": {2028: 1}}], "begins in 2028"),
    ],
)
def test_energy_sold_twice_or_never_is_refused(streams, cause):
    with pytest.raises(InputError, match=cause):
        revenue(*streams)


def test_one_off_costs_are_indexed_to_their_years():
    costs = one_off_costs(
        [Replacement(name="inverters", year=2, cost_pln=100)],
        Decommissioning(cost_pln=1000, salvage_pln=400),
        timeline(indexation_rate=0.1),
    )
    assert costs[0] == pytest.approx([0, 110, 0, 600 * 1.331])


def test_a_part_year_earns_the_path_price_of_its_own_calendar_year():
    path = {"name": "market", "kind": "market", "price_path": {2027: 100, 2028: 500}}
    fixed = contract("fixed_price", 300, share=0.5, ends="2027-12-31")
    hedge = contract("contract_for_difference", 400, share=0.5, ends="2027-12-31")
    earned = revenue(path, fixed, hedge, clock=timeline(2027.5))
    # To December the market buys 2.5 MWh at 100, and 2.5 are topped up by 300. Then 5 at 500.
    assert earned["market"][0] == pytest.approx(250 + 2500)
    assert earned["contract_for_difference"][0] == pytest.approx(750)


def test_the_last_date_there_is_means_no_end():
    earned = revenue(contract("fixed_price", 350, ends="9999-12-31"))
    assert earned["fixed_price"] == pytest.approx([3500] * 4)
