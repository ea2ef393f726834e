import re
from pathlib import Path
from typing import get_args

import duckdb
import pytest

from cli.show import Listing
from wycena.intake.ingestion import ingest_file
from wycena.runs.direct import value_file
from wycena.store.database import reading
from wycena.store.runs import load_run
from wycena.workspace import Workspace

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def workspace(tmp_path_factory):
    """Two runs of the solar farm, a series, and an extract with a bad row."""
    folder = tmp_path_factory.mktemp("filled")
    filled = Workspace.at(folder / "home")
    for _ in range(2):
        value_file(filled, ROOT / "data/engagements/cieszanow-pv.yaml")
    files = {
        "odd.csv": "Data;Pow. [m²];Cena\n01.2020;1000;50000\n02.2020;900;[red]brak\n",
        "energy.csv": "Data;Cena [zł/MWh]\n2021-01-04;250,5\n2021-01-05;260\n",
        "meter.csv": "Od;Moc [kW]\n2021-01-04T10:00Z;5\n2021-01-04T11:00Z;7\n",
    }
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
        ingest_file(filled, folder / name)
    filled.inbox.mkdir()
    (filled.inbox / "waiting.csv").write_text("waiting")
    (filled.home / "monitoring.yaml").write_text("{}")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("WYCENA_HOME", str(filled.home))
        yield filled


# Monitoring fills and tests the other two.
@pytest.mark.parametrize("what", sorted(set(get_args(Listing)) - {"alerts", "snapshots"}))
def test_each_listing_prints_and_an_empty_workspace_says_so(wycena, tmp_path, what):
    assert wycena("show", what).out.count("\n") > 2
    assert len(wycena("show", what, "--json", "--limit", 1).json) == 1
    assert wycena("show", what, "--json", "--home", tmp_path / "none").json == []
    assert "is empty" in wycena("show", what, "--home", tmp_path / "none").out
    assert not (tmp_path / "none").exists()


def test_deeds_and_statements_give_the_files_figures(wycena):
    deeds = wycena("show", "deeds", "--market", "podkarpackie", "--json").json
    first = {"sale_date": "2019-01-01", "area_m2": 9850, "price_pln": 1_076_000, "flags": []}
    assert len(deeds) == 16
    assert (first | {"unit_price_pln_m2": 1_076_000 / 9850}).items() <= deeds[0].items()
    year = wycena("show", "statements", "--name", "PV-1", "--json").json[0]
    # Added by hand from data/statements/pv.csv.
    assert (year["plant"], year["year"], year["revenue_pln"]) == ("PV-1", 2018, 881_809)
    assert year["operating_expenses_pln"] == pytest.approx(86_730.51)
    assert year["net_operating_income_pln"] == pytest.approx(795_078.49)


def test_a_rejected_row_shows_its_file_line_and_cell_as_text(wycena):
    [row] = wycena("show", "rejected", "--market", "odd", "--json").json
    assert (row["file_name"], row["line"], row["cell"]) == ("odd.csv", 3, "[red]brak")
    assert "[red]brak" in wycena("show", "rejected").out
    assert wycena("show", "rejected", "--market", "podkarpackie", "--json").json == []


def test_a_capped_table_says_so_and_a_mistyped_name_is_an_error(wycena):
    assert "The first 2 of 17." in wycena("show", "deeds", "--limit", 2).out
    assert "Did you mean 'podkarpackie'" in wycena("show", "deeds", "--market", "podkarpacie").err
    assert "Did you mean 'cieszanow-pv'" in wycena("history", "cieszanow").err


def test_history_lists_versions_in_order(wycena, tmp_path):
    runs = wycena("history", "cieszanow-pv", "--json").json
    assert [(run["run_id"], run["version"]) for run in runs] == [
        ("cieszanow-pv-v1", 1),
        ("cieszanow-pv-v2", 2),
    ]
    assert "The latest 1 of 2" in wycena("history", "--limit", 1).out
    assert "is empty" in wycena("history", "--home", tmp_path / "none").out


def test_a_backup_is_a_workspace_and_overwrites_nothing(wycena, workspace, tmp_path):
    workspace.engagements.mkdir(exist_ok=True)
    (workspace.engagements / "unsaved.yaml").write_text("id: unsaved")
    copy = Workspace.at(wycena("backup", tmp_path / "copy", "--json").json["path"])
    assert (copy.engagements / "unsaved.yaml").read_text() == "id: unsaved"
    assert load_run(copy, "cieszanow-pv") == load_run(workspace, "cieszanow-pv")
    assert (copy.inbox / "waiting.csv").read_text() == "waiting"
    assert (copy.home / "monitoring.yaml").read_text() == "{}"
    assert "overwrites nothing" in wycena("backup", tmp_path / "copy").err
    assert "cannot be written" in wycena("backup", copy.database / "under-a-file").err
    assert "is empty" in wycena("backup", tmp_path / "x", "--home", tmp_path / "none").err
    assert [path.name for path in tmp_path.iterdir()] == ["copy"]


def test_an_export_holds_the_stores_rows(wycena, workspace, tmp_path, monkeypatch):
    monkeypatch.setattr("wycena.store.copies._PIECES_AT_ONCE", 100)
    wycena("export", tmp_path)
    files = {row["table"]: row["path"] for row in wycena("export", tmp_path, "--json").json}
    assert sorted(map(str, tmp_path.iterdir())) == sorted(files.values())
    with reading(workspace) as store, duckdb.connect() as analyst:
        for table in ("current_sales", "runs", "run_cash_flows", "run_inputs", "run_scenarios"):
            exported = analyst.execute("FROM read_parquet(?) ORDER BY ALL", [files[table]])
            assert exported.fetchall() == store.execute(f"FROM {table} ORDER BY ALL").fetchall()


def test_the_manuals_queries_give_rows(wycena, workspace, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    wycena("export", "export")
    manual = (ROOT / "docs/store.md").read_text(encoding="utf-8")
    queries = re.findall(r"```sql\n(.*?)```", manual, re.DOTALL)
    assert queries
    with reading(workspace) as connection:
        for query in queries:
            assert connection.execute(query).fetchall(), query
