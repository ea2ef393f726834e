"""What blocks a final report. The items are those of §79-81 and §54 of the valuation regulation."""

from datetime import timedelta

import pytest

from tests.examples import BARE_PLOT, LET, WIND_PROJECT, engagement, valued
from tests.signed_reports import COMPLETE, complete
from wycena.errors import InputError
from wycena.valuation.completeness import blockers, refuse_incomplete_final, rounded_pln

OPTIONAL = {"final", "technical_annex", "round_to_pln", "confirmed", "warnings_read"}


def blocked(name, others=None, **changes):
    spec = engagement(name, {"report": complete(name, **changes)} | (others or {}))
    return [each.key for each in blockers(spec)]


@pytest.mark.parametrize("name", COMPLETE)
def test_a_complete_report_has_no_blocker(name):
    assert blockers(engagement(name, {"report": complete(name)}), valued(name)) == []


@pytest.mark.parametrize("key", sorted(complete(LET).keys() - OPTIONAL))
def test_each_missing_item_refuses_a_final_report_and_no_draft(key):
    with pytest.raises(InputError, match=rf"\(report\.{key}\b"):
        refuse_incomplete_final(engagement(LET, {"report": complete(LET, **{key: None})}))
    refuse_incomplete_final(engagement(LET, {"report": complete(LET, final=None, **{key: None})}))


def test_a_drafted_text_counts_once_confirmed_or_replaced():
    drafted = ["report.legal_basis", "report.market_analysis", "report.clauses"]
    assert blocked(BARE_PLOT, confirmed=None) == drafted
    assert blocked(BARE_PLOT, confirmed=["market_analysis"], legal_basis="a", clauses="b") == []


def test_what_the_program_cannot_draft_cannot_be_confirmed():
    everything = ["legal_basis", "market_analysis", "clauses"]
    assert blocked(LET, market_analysis=None, confirmed=everything) == ["report.market_analysis"]
    early = engagement(LET, {"report": complete(LET, report_date="2023-09-08")})
    [basis] = (each for each in blockers(early) if each.key == "report.legal_basis")
    assert "applies from 2023-09-09" in basis.text


def test_a_reason_stands_in_for_an_inspection():
    assert blocked(LET, inspection_date=None, inspection_note="No access was given.") == []


def test_only_lending_needs_the_risks_and_only_another_purpose_its_own_words():
    assert blocked(LET, purpose_kind="sale", risks=None, encumbrances=None) == []
    assert blocked(LET, purpose_kind="other") == ["report.purpose"]


def test_nothing_is_dated_after_the_report():
    assert blocked(LET, report_date="2026-11-30") == []
    assert blocked(LET, inspection_date="2026-12-08") == ["report.inspection_date"]
    late = ["valuation_date", "report.inspection_date", "report.condition_date"]
    assert blocked(LET, report_date="2026-11-29") == late


def test_prices_over_two_years_old_need_a_reason():
    report = {"report": complete(BARE_PLOT)}
    spec = engagement(BARE_PLOT, report)
    result = valued(BARE_PLOT)
    oldest = result.selection.sales[0].sale_date
    for days, keys in ((0, []), (1, ["report.older_sales_reason"])):
        on = oldest.replace(year=oldest.year + 2) + timedelta(days)
        later = result.model_copy(update={"valuation_date": on})
        assert [each.key for each in blockers(spec, later)] == keys


def test_the_right_named_is_the_right_priced():
    assert blocked(BARE_PLOT, {"land.right": "perpetual_usufruct"}) == ["land.right"]
    assert blocked(BARE_PLOT, {"land.right": "perpetual_usufruct"}, right=None) == []
    assert blocked(BARE_PLOT, right="lease") == ["report.right"]


def test_one_unconverted_sale_of_the_other_right_is_enough_to_block():
    """§29: the other right's prices serve only once they are converted."""
    result = valued(BARE_PLOT)

    def keys(right, changes=None):
        first, *others = result.selection.sales
        sales = (first.model_copy(update={"right": right}), *others)
        selection = result.selection.model_copy(update={"sales": sales})
        spec = engagement(BARE_PLOT, {"report": complete(BARE_PLOT)} | (changes or {}))
        found = blockers(spec, result.model_copy(update={"selection": selection}))
        return [each.key for each in found]

    assert keys("perpetual_usufruct") == ["land.land_right"]
    ratio = {"land.right": "freehold", "land.usufruct_ratio": {"value": 0.8, "reason": "Synthetic"}}
    assert keys("perpetual_usufruct", ratio) == keys("freehold") == keys(None) == []


def test_the_average_price_needs_eleven_sales_and_pairs_do_not():
    spec = engagement(BARE_PLOT, {"report": complete(BARE_PLOT)})
    result = valued(BARE_PLOT, {"land.method": "price_range"})

    def keys(**fields):
        fewer = result.model_copy(update={"land": result.land.model_copy(update=fields)})
        return [each.key for each in blockers(spec, fewer)]

    assert keys(sales=10) == ["land.method"]
    assert keys(sales=11) == keys(sales=3, method="paired_comparison") == []


def test_a_final_report_states_one_value_with_no_loan():
    assert "scenarios" in [each.key for each in blockers(engagement(WIND_PROJECT))]


def test_rounding_may_not_distort_the_value():
    spec, result = engagement(LET, {"report": complete(LET)}), valued(LET)
    small = result.scenarios[0].model_copy(update={"market_value_pln": 12400.0})
    found = blockers(spec, result.model_copy(update={"scenarios": (small,)}))
    assert [each.key for each in found] == ["report.round_to_pln"]


@pytest.mark.parametrize(
    ("value", "step", "rounded"),
    # As a spreadsheet's ROUND gives them.
    [(2500, 1000, 3000), (-2500, 1000, -3000), (1249.99, 100, 1200), (0.5, 1, 1), (15, 10, 20)],
)
def test_a_half_is_rounded_away_from_zero(value, step, rounded):
    assert rounded_pln(value, step) == rounded
