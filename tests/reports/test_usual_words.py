"""The thesis's names for two features give way to the usual ones, and are still read."""

import pytest

from schemas.mapping import TableMapping
from schemas.run import ValuationRun
from tests.examples import BARE_LAND, PV, run_of
from tests.reports.cases import cells_of
from wycena.methods.land.features import DEFAULT_FEATURES
from wycena.readers.tables.deed_headers import deed_layout
from wycena.reports.files import describe, render
from wycena.reports.wording import Wording

RENAMED = {
    "Powierzchnia działki": "Wyskalowane pole powierzchni",
    "Możliwość przyłączenia do sieci": "Możliwości sprzedażowe",
}


@pytest.mark.parametrize(
    ("header", "field"),
    [
        ("Wyskalowane pole powierzchni", "feature:size"),
        ("Ocena: Powierzchnia działki", "feature:size"),
        ("Powierzchnia działki", "area"),
        ("Powierzchnia działki [ha]", "area"),
        ("Możliwości sprzedażowe", "feature:grid"),
        ("Możliwość przyłączenia do sieci", "feature:grid"),
    ],
)
def test_both_names_head_a_column_and_an_area_stays_an_area(header, field):
    assert deed_layout([DEFAULT_FEATURES]).heading(header, TableMapping()).field == field


def test_a_run_stored_with_the_old_names_is_shown_with_the_usual_ones():
    stored = run_of(PV, BARE_LAND | {"land.method": "regression"}).model_dump_json()
    for usual, old in RENAMED.items():
        stored = stored.replace(usual, old)
    run = ValuationRun.model_validate_json(stored)
    cells = cells_of(render(describe(run, "pl"), "xlsx", run)).values()
    text = "\n".join(str(cell.value) for cell in cells)
    for usual, old in RENAMED.items():
        assert old in stored
        assert usual in text
        assert old not in text


def test_a_users_own_feature_keeps_its_label():
    own = "Możliwości sprzedażowe"
    assert Wording("pl").pick(own, own) == own
