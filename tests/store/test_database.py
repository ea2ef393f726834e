from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import duckdb
import pytest

from wycena.errors import InputError
from wycena.intake.ingestion import ingest_file
from wycena.runs.direct import value_file
from wycena.store import database
from wycena.store.database import column, reading, scalar, transaction
from wycena.store.evidence import load_market
from wycena.store.runs import load_run
from wycena.workspace import Workspace

DATA = Path(__file__).parents[2] / "data"
ENGAGEMENT = DATA / "engagements/cieszanow-pv.yaml"
LATEST = len(database.MIGRATIONS)


def test_migrations_are_numbered_without_a_gap():
    assert [int(path.name[:4]) for path in database.MIGRATIONS] == list(range(1, LATEST + 1))


@pytest.mark.parametrize("version", range(1, LATEST + 1))
def test_a_store_of_each_version_is_brought_up_to_date(workspace, monkeypatch, version):
    with monkeypatch.context() as older:
        older.setattr(database, "MIGRATIONS", database.MIGRATIONS[:version])
        with transaction(workspace) as connection:
            connection.execute("INSERT INTO repeats VALUES (0, 7)")
    run = value_file(workspace, ENGAGEMENT)
    assert load_run(workspace, run.run_id) == run
    with reading(workspace) as connection:
        assert column(connection, "SELECT row_id FROM repeats WHERE file_id = 0") == [7]
        assert column(connection, "FROM schema_versions ORDER BY 1") == [*range(1, LATEST + 1)]


def test_a_newer_store_is_refused_untouched(workspace, wycena):
    with transaction(workspace) as connection:
        connection.execute("INSERT INTO schema_versions VALUES (999)")
    before = workspace.database.read_bytes()
    with pytest.raises(InputError, match=r"schema version 999.*Upgrade"):
        ingest_file(workspace, DATA / "deeds/gryfice.csv")
    assert wycena("history").status == 2
    assert workspace.database.read_bytes() == before


def test_a_failed_migration_leaves_the_older_store(workspace, monkeypatch, tmp_path):
    ingest_file(workspace, DATA / "deeds/gryfice.csv")
    broken = tmp_path / "9999_broken.sql"
    broken.write_text("DELETE FROM sales; SELECT * FROM no_such_table")
    with monkeypatch.context() as newer, pytest.raises(duckdb.CatalogException):
        newer.setattr(database, "MIGRATIONS", [*database.MIGRATIONS, broken])
        load_market(workspace, "gryfice")
    assert len(load_market(workspace, "gryfice").sales) == 18


@pytest.mark.parametrize("content", [b"", b"not a database" * 1000])
def test_a_damaged_store_is_named_and_left_alone(workspace, wycena, content):
    workspace.home.mkdir()
    workspace.database.write_bytes(content)
    outcome = wycena("show", "deeds")
    assert (outcome.status, workspace.database.read_bytes()) == (2, content)
    assert "restore a backup" in outcome.err


def test_threads_keep_to_their_own_workspaces(tmp_path):
    workspaces = [Workspace.at(tmp_path / name) for name in ("it's", "żółć #1")]

    def add(number):
        with transaction(workspaces[number % 2]) as connection:
            connection.execute("INSERT INTO repeats VALUES (?, 0)", [number])

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(add, range(12)))
    for workspace, total in zip(workspaces, (30, 36), strict=True):
        with reading(workspace) as connection:
            assert scalar(connection, "SELECT sum(file_id) FROM repeats") == total
