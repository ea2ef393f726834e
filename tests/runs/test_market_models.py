from datetime import date

import pytest

from benchmarks.county import LAST_DAY, MARKET, county, write_engagement
from tests.land_markets import spec, value
from wycena.runs.direct import value_file
from wycena.runs.versions import replay
from wycena.runs.workers import revalue_directly
from wycena.store.portfolio import list_records
from wycena.store.runs import load_run
from wycena.valuation import market_model


@pytest.fixture
def fits(monkeypatch):
    """The size of each market that is fitted, as if each valuation were a process of its own."""
    sizes, fit = [], market_model.fit_model
    monkeypatch.setattr(market_model, "_MOST_REMEMBERED", 0)
    monkeypatch.setattr(market_model, "_remembered", {})
    monkeypatch.setattr(market_model, "fit_model", lambda s: sizes.append(s.size) or fit(s))
    return sizes


def test_a_market_is_fitted_again_only_when_its_sales_change(workspace, tmp_path, fits):
    path = write_engagement(tmp_path, 70)
    first, second = value_file(workspace, path), value_file(workspace, path)
    assert first.result.land.method == "kriging" and second.result.land == first.result.land
    [later] = revalue_directly(workspace, list_records(workspace), date(2026, 3, 31)).revalued
    assert all(replay(load_run(workspace, run.run_id)).confirmed for run in (first, later))
    assert len(fits) == 1

    with (tmp_path / f"{MARKET}.csv").open("a") as file:
        file.write("\nnew,2025-12-01,1000,150000,MN,142601_2.0001,610000,460000")
    third = value_file(workspace, path)
    assert fits == [fits[0], fits[0] + 1]
    assert third.evidence.market_models == (third.result.land.market_model,)


def test_a_stored_fit_changes_no_figure(workspace, tmp_path, fits):
    run = load_run(workspace, value_file(workspace, write_engagement(tmp_path, 70)).run_id)
    bare = run.evidence.model_copy(update={"market_models": ()})
    assert replay(run.model_copy(update={"evidence": bare})).confirmed
    assert len(fits) == 2


def test_excluded_sales_leave_the_fit_only_once_they_are_over_one_in_a_hundred():
    evidence = county(100)

    def land(*sale_ids):
        excluded = [{"sale_id": each, "reason": "family"} for each in sale_ids]
        return value(spec(exclude=excluded), evidence, LAST_DAY, override_pln=1)

    whole, less_one, less_two = land(), land("S98"), land("S98", "S99")
    assert (less_one.sales, less_one.market_model) == (whole.sales - 1, whole.market_model)
    assert less_two.market_model.sales == whole.market_model.sales - 2
