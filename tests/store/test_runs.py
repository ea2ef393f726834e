from pathlib import Path

import pytest

from schemas.engagement import Engagement
from wycena.errors import InputError
from wycena.readers.yaml_files import read_spec
from wycena.runs.appraisals import appraise_file
from wycena.runs.direct import draft_valuation
from wycena.store.database import reading, records, scalar, transaction
from wycena.store.runs import insert_runs, list_runs, load_run, pack_runs, save_run, save_runs
from wycena.workspace import Workspace

DATA = Path(__file__).parents[2] / "data"


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    return Workspace.at(tmp_path_factory.mktemp("source"))


@pytest.fixture(scope="module")
def drafts(source):
    paths = sorted((DATA / "engagements").glob("*.yaml"))
    return {path.stem: draft_valuation(source, read_spec(path, Engagement)) for path in paths}


@pytest.fixture
def draft(drafts):
    return drafts["borki-wyrki-pv-project"]


def test_every_example_loads_equal_to_what_was_saved(workspace, drafts, monkeypatch):
    monkeypatch.setattr("wycena.store.runs._CHARACTERS_AT_ONCE", 100_000)
    for draft, run in zip(drafts.values(), save_runs(workspace, [*drafts.values()]), strict=True):
        assert {name: getattr(run, name) for name, _ in draft} == dict(draft)
        assert load_run(workspace, run.run_id) == run


@pytest.mark.parametrize("path", sorted((DATA / "appraisals").glob("*.yaml")), ids=lambda p: p.stem)
def test_an_appraisal_loads_equal_to_what_was_saved(source, path):
    run = appraise_file(source, path)
    assert load_run(source, run.engagement) == run
    [listed] = list_runs(source, run.engagement)
    assert listed.headline_value == run.result.headline.value


def test_an_engagements_id_means_its_latest_version_of_record(workspace, draft):
    monitored = draft.model_copy(update={"origin": "monitoring", "text": 'it\'s \x00 "ż"\r\n'})
    save_run(workspace, draft)
    runs = save_runs(workspace, [draft, monitored])
    assert [run.run_id for run in runs] == [f"{draft.spec.id}-v2", f"{draft.spec.id}-v3"]
    assert load_run(workspace, draft.spec.id) == runs[0]
    assert load_run(workspace, runs[1].run_id).text == monitored.text
    with pytest.raises(InputError, match=r"latest version is 'borki-wyrki-pv-project-v3'"):
        load_run(workspace, f"{draft.spec.id}-v9")
    with pytest.raises(InputError, match="Did you mean 'borki-wyrki-pv-project'"):
        load_run(workspace, "borki-wyrki-pv")


def test_runs_are_saved_with_the_callers_rows_or_not_at_all(workspace, draft):
    packed = pack_runs([draft, draft])
    with pytest.raises(KeyError), transaction(workspace) as connection:
        insert_runs(connection, packed)
        raise KeyError
    with transaction(workspace) as connection:
        assert [run.version for run in insert_runs(connection, packed)] == [1, 2]
        assert scalar(connection, "SELECT count(*) FROM run_parts") == 5


def test_an_appraisal_cannot_take_a_valuations_id(workspace, draft):
    save_run(workspace, draft)
    with transaction(workspace) as connection:
        connection.execute("UPDATE runs SET kind = 'appraisal'")
    with pytest.raises(InputError, match="already the id of a stored appraisal"):
        save_run(workspace, draft)


def test_the_analysts_views_hold_the_runs_figures(workspace, draft):
    run = save_run(workspace, draft)
    with reading(workspace) as connection:
        scenarios, flows, warnings, inputs, [headline] = (
            records(connection, f"FROM {name}")
            for name in ("run_scenarios", "run_cash_flows", "run_warnings", "run_inputs", "runs")
        )
    result = run.result
    assert headline["market_value_pln"] == result.scenarios[0].market_value_pln
    assert {row["scenario"]: row["low_pln"] for row in scenarios} == {
        each.name: each.low_pln for each in result.scenarios
    }
    assert {(row["scenario"], row["year"]): row["cash_flow_pln"] for row in flows} == {
        (each.name, year.year): year.cash_flow_pln
        for each in result.scenarios
        for year in each.years
    }
    assert sorted(row["code"] for row in warnings) == sorted(w.code for w in result.warnings)
    used = (*run.evidence.sales, *run.evidence.catalogue_items)
    assert sorted(row["row_id"] for row in inputs) == sorted(row.row_id for row in used)
