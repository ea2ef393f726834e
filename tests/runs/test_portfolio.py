import shutil
import socket
from concurrent.futures import Future

import pytest

from benchmarks.revaluation import ON, fill_portfolio
from data import EXAMPLES
from schemas.uncertainty import UncertaintySpec
from tests.examples import NAMES, PRACTICE_NAMES, PV, SOLAR, WAREHOUSE
from tests.monitored import value_example
from wycena.runs import portfolio, workers
from wycena.runs.versions import replay
from wycena.store.portfolio import list_records
from wycena.store.runs import list_runs, load_run
from wycena.workspace import Workspace

BRIEF = UncertaintySpec(draws=100, sensitivity=())


@pytest.mark.parametrize("name", NAMES + PRACTICE_NAMES)
def test_at_its_own_date_a_revaluation_is_the_valuation(workspace, name):
    record = value_example(workspace, name)
    workers.revalue_directly(workspace, list_records(workspace), record.spec.valuation_date)
    again = load_run(workspace, f"{name}-v2")
    assert (again.origin, again.text) == ("revaluation", record.text)
    assert again.result == record.result


def test_each_revaluation_starts_from_the_record(workspace, wycena):
    value_example(workspace, PV)
    value_example(workspace, SOLAR)
    for _ in range(2):
        [new] = wycena("revalue", PV, PV, "--direct", "--json", "--on", "2022-05-31").json[
            "revalued"
        ]
    assert (new["run_id"], new["record_run_id"]) == (f"{PV}-v3", f"{PV}-v1")
    run = load_run(workspace, new["run_id"])
    assert run.spec.forecast.years_in_service == 8
    assert {"revalued", "aged"} <= {warning.code for warning in run.result.warnings}
    assert replay(run).confirmed


def test_a_failing_engagement_stops_no_other(workspace, wycena):
    value_example(workspace, PV)
    value_example(workspace, SOLAR)
    outcome = wycena("revalue", "--direct", "--on", "2022-05-31")
    assert outcome.status == 2 and f"{SOLAR}-v1: valuation_date" in outcome.err
    assert f"{PV}-v2" in outcome.out and "Failed: 1" in outcome.out


def test_a_what_if_that_no_longer_fits_is_dropped_with_a_warning(workspace):
    inputs = {"forecast.years_in_service": {"distribution": "pert", "low": 5.99, "high": 6.01}}
    value_example(workspace, WAREHOUSE, {"uncertainty.inputs": inputs})
    [new] = workers.revalue_directly(workspace, list_records(workspace), ON).revalued
    run = load_run(workspace, new.run_id)
    assert "what_if_dropped" in {warning.code for warning in run.result.warnings}
    assert replay(run).confirmed


def test_what_cannot_be_revalued_is_named(workspace, wycena, monkeypatch):
    assert wycena("revalue", "--json").json["revalued"] == []
    value_example(workspace, PV)
    wycena("revalue", "--direct")
    heating = wycena("appraise", EXAMPLES / "appraisals/heating.yaml", "--direct", "--json").json
    monkeypatch.setattr(workers, "find_spec", lambda _: None)
    for word, said in (
        ("cieszanow", f"Did you mean '{PV}'"),
        (f"{PV}-v2", "not a version of record"),
        (heating["run_id"], "is an appraisal"),
        ("--dask", "wycena[dask]"),
    ):
        outcome = wycena("revalue", word)
        assert outcome.status == 2 and said in outcome.err


def test_markets_are_read_once_and_few_batches_are_held(workspace, monkeypatch):
    fill_portfolio(workspace, 24, BRIEF)
    read, held = [], []
    load_market = portfolio.load_market
    monkeypatch.setattr(portfolio, "load_market", lambda w, m: read.append(m) or load_market(w, m))
    monkeypatch.setattr(portfolio, "BATCH_SIZE", 3)

    def submit(batch):
        held.append(len(held) - (len(list_runs(workspace)) - 24) // 3)
        future = Future()
        future.set_result(portfolio.value_batch(batch))
        return future

    records = list_records(workspace)
    assert len(portfolio.revalue(workspace, records, ON, submit, 2).revalued) == 24
    assert read == sorted({record.market for record in records})
    assert held == [0, 1, 2, 2, 2, 2, 2, 2]


def test_a_scheduler_that_does_not_answer(workspace, wycena, monkeypatch):
    value_example(workspace, PV)
    monkeypatch.setattr(workers, "_CONNECT_TIMEOUT_S", 0.2)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        outcome = wycena("revalue", "--direct", "--scheduler", address)
    assert outcome.status == 2 and "does not answer" in outcome.err


@pytest.mark.slow
def test_a_thousand_engagements_agree_on_threads_and_on_two_dask_workers(workspace, tmp_path):
    fill_portfolio(workspace, 1000, BRIEF)
    twin = Workspace(shutil.copytree(workspace.home, tmp_path / "twin"))
    records = list_records(workspace)
    on_threads = workers.revalue_directly(workspace, records, ON, workers=2)
    with workers.dask_client(None, 2) as (client, slots):
        assert slots == 2
        on_dask = workers.revalue_directly(twin, records, ON, scheduler=client.scheduler.address)
    assert on_dask == on_threads and not on_dask.failed
    assert len({each.market_value_pln for each in on_dask.revalued}) == 1000
    for each in on_dask.revalued[::97]:
        assert load_run(twin, each.run_id).result == load_run(workspace, each.run_id).result
