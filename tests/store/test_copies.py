"""Backups and exports of a damaged store, and beside files that another program holds open."""

import errno
import shutil
from pathlib import Path

import duckdb
import pytest

from wycena.intake.ingestion import ingest_file
from wycena.workspace import Workspace

# DuckDB's file is three headers of 4 kB, then blocks of 256 kB.
HEADERS, BLOCK = 3 * 2**12, 2**18


def add_sales(workspace, folder, market):
    rows = "".join(f"01.2020;{1000 + n};{50_000 + n}\n" for n in range(50))
    (file := folder / f"{market}.csv").write_text(f"Data;Pow. [m²];Cena\n{rows}", encoding="utf-8")
    ingest_file(workspace, file)


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("original")
    add_sales(filled := Workspace(folder / "home"), folder, "north")
    return filled


@pytest.fixture
def workspace(workspace, original):
    shutil.copytree(original.home, workspace.home)
    return workspace


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.iterdir()}


def refuse(monkeypatch, owner, name, held):
    """As Windows refuses a file that is open elsewhere."""
    real = getattr(owner, name)

    def refusing(path, *rest, **named):
        if Path(path) == held:
            raise PermissionError(errno.EACCES, "Permission denied", str(path))
        return real(path, *rest, **named)

    monkeypatch.setattr(owner, name, refusing)


@pytest.mark.parametrize("command", ["backup", "export"])
@pytest.mark.parametrize("damage", ["cut short", "one byte changed"])
def test_a_damaged_store_is_named_and_leaves_no_copy(wycena, workspace, tmp_path, command, damage):
    with duckdb.connect(workspace.database, read_only=True) as store:
        [(block,)] = store.execute(
            "SELECT max(block_id) FROM pragma_storage_info('sales')"
        ).fetchall()
    content, within = bytearray(workspace.database.read_bytes()), HEADERS + block * BLOCK + 100
    content[within] ^= 1
    workspace.database.write_bytes(content[:within] if damage == "cut short" else content)
    result = wycena(command, tmp_path / "out" / "copy")
    assert (result.status, result.out) == (2, "")
    assert result.err.startswith(f"Error: {workspace.database}: ")
    assert not [path for path in (tmp_path / "out").rglob("*") if path.is_file()]


def test_an_export_that_cannot_replace_one_file_replaces_none(
    wycena, workspace, tmp_path, monkeypatch
):
    folder = tmp_path / "export"
    wycena("export", folder)
    (folder / "files.parquet").unlink()
    before = contents(folder)
    add_sales(workspace, tmp_path, "south")
    with monkeypatch.context() as opened:
        refuse(opened, Path, "replace", folder / "sales.parquet")
        result = wycena("export", folder)
    assert result.status == 2 and "sales.parquet: cannot be replaced" in result.err
    assert contents(folder) == before
    assert wycena("export", folder).status == 0
    assert contents(folder).keys() == {*before, "files.parquet"}
    assert contents(folder)["sales.parquet"] != before["sales.parquet"]


def test_an_export_that_is_stopped_among_its_new_files_is_undone(
    wycena, workspace, tmp_path, monkeypatch
):
    folder, replace = tmp_path / "export", Path.replace
    wycena("export", folder)
    before = contents(folder)
    add_sales(workspace, tmp_path, "south")

    def stopped(source, target):
        if "unfinished" in source.parent.name and source.name == "sales.parquet":
            raise KeyboardInterrupt
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", stopped)
    assert wycena("export", folder).status == 130
    assert contents(folder) == before


def test_a_file_that_is_open_elsewhere_is_named_and_the_rest_is_backed_up(
    wycena, workspace, tmp_path, monkeypatch
):
    workspace.inbox.mkdir()
    for name in ("open.xlsx", "~$open.xlsx", "closed.csv"):
        (workspace.inbox / name).write_text(name)
    held = workspace.inbox / "open.xlsx"
    refuse(monkeypatch, shutil, "copy2", held)
    refuse(monkeypatch, Path, "open", held)
    result = wycena("backup", tmp_path / "copy", "--json")
    assert result.json["left_out"] == [str(held)]
    assert "open.xlsx is not in the backup" in result.err
    assert contents(tmp_path / "copy" / "inbox") == {"closed.csv": b"closed.csv"}
    assert len(wycena("show", "deeds", "--json", "--home", tmp_path / "copy").json) == 50


def test_a_fault_of_the_destination_fails_the_backup(wycena, workspace, tmp_path, monkeypatch):
    (settings := workspace.home / "monitoring.yaml").write_text("{}")
    refuse(monkeypatch, shutil, "copy2", settings)
    assert "cannot be written to" in wycena("backup", tmp_path / "copy").err
    assert not (tmp_path / "copy").exists()
