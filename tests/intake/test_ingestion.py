import os
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
from pandera.config import config_context
from pandera.errors import SchemaErrors

from schemas.batch import Batch
from tests.stored import list_markets
from wycena.errors import InputError
from wycena.intake.ingestion import check_file, ingest_file, stage_file, store_file
from wycena.intake.validation import validate
from wycena.readers.options import ReadOptions
from wycena.store.database import column, reading
from wycena.store.evidence import load_market

ROOT = Path(__file__).parents[2]
DEEDS = ROOT / "data/deeds/gryfice.csv"


def contents(workspace):
    with reading(workspace) as connection:
        tables = column(connection, "SHOW TABLES")
        return {name: connection.execute(f"FROM {name} ORDER BY ALL").fetchall() for name in tables}


def test_a_known_file_changes_nothing_and_imports_no_pandas(workspace):
    ingest_file(workspace, DEEDS)
    before = workspace.database.read_bytes()
    script = (
        "import sys; from wycena.intake.ingestion import ingest_file, Workspace;"
        "result = ingest_file(Workspace.at(), sys.argv[1]);"
        "print(result.status, {'pandas', 'pandera'} & sys.modules.keys())"
    )
    printed = subprocess.check_output([sys.executable, "-c", script, DEEDS], text=True, cwd=ROOT)
    assert printed == "unchanged set()\n"
    assert workspace.database.read_bytes() == before


def test_a_files_name_counts_only_where_it_names_the_market(workspace, tmp_path):
    def status(source, name, **options):
        path = shutil.copy(source, tmp_path / name)
        return ingest_file(workspace, path, ReadOptions(**options)).status

    assert status(DEEDS, "north.csv") == "stored"
    assert status(DEEDS, "copy.csv", market="north") == "unchanged"
    assert status(DEEDS, "south.csv") == "stored"
    assert status(DEEDS, "north.csv", market="east") == "stored"
    assert status(DEEDS, "north.csv", decimal="comma") == "stored"
    assert list_markets(workspace) == ["east", "north", "south"]
    assert len(load_market(workspace, "north").sales) == 18
    assert status(ROOT / "data/catalogues.csv", "costs.csv") == "stored"
    assert status(ROOT / "data/catalogues.csv", "prices.csv", market="north") == "unchanged"


def test_a_file_that_fails_late_leaves_the_store_as_it_was(workspace, tmp_path, monkeypatch):
    ingest_file(workspace, DEEDS)
    before = contents(workspace)
    path = tmp_path / DEEDS.name
    path.write_bytes(DEEDS.read_bytes().replace(b"1 826 000", b"1 926 000"))
    staged = stage_file(workspace, check_file(workspace, path))
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr("wycena.store.inputs.store_rejections", lambda *_: 1 / 0)
        store_file(workspace, staged)
    assert contents(workspace) == before
    assert store_file(workspace, staged).tables[0].corrected == 1


def test_a_file_that_changes_while_it_is_read_is_refused(workspace, tmp_path):
    path = Path(shutil.copy(DEEDS, tmp_path))
    arrival = check_file(workspace, path)
    path.write_bytes(DEEDS.read_bytes() + b"\n")
    with pytest.raises(InputError, match="changed while it was being read"):
        stage_file(workspace, arrival)
    assert not workspace.home.exists()


@pytest.mark.parametrize(("name", "cause"), [("absent.csv", "no such file"), (".", "is a folder")])
def test_what_is_not_a_file_is_refused(workspace, tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        ingest_file(workspace, tmp_path / name)


def test_validation_rejects_each_bad_row_once_with_its_cell():
    good = {"catalogue": "c", "unit": "MW", "item": "fence", "phase": "construction"}
    good |= {"amount": 1, "currency": "PLN", "scaling": 1}
    faults = [{}, {"amount": float("inf")}, {"phase": "x"}, {"currency": "zł"}, {"item": None}]
    faults += [{"scaling": 1.5}, {"amount": -1, "scaling": -1}]
    rows = pd.DataFrame([good | fault | {"line": n} for n, fault in enumerate(faults)])
    batch = validate(Batch("catalogues", rows))
    assert batch.rows["line"].tolist() == [0]
    assert sorted((row.line, row.cell, row.reason) for row in batch.rejections) == [
        (1, "inf", "amount is too large"),
        (2, "x", "phase must be one of: construction, preparation"),
        (3, "zł", "currency must be a code of three capital letters, such as PLN"),
        (4, None, "item is empty"),
        (5, "1.5", "scaling must be at most 1"),
        (6, "-1", "amount must be at least 0"),
    ]
    assert {row.subject for row in batch.rejections} == {"c"}


def test_the_last_options_given_for_a_file_are_the_ones_in_force(workspace, tmp_path):
    path = tmp_path / "plots.csv"
    path.write_text("Data;Powierzchnia;Cena\n01.2020;2;50000\n01.2020;3;50000\n")
    for unit, areas in [("m2", [2, 3]), ("ha", [20_000, 30_000]), ("m2", [2, 3])]:
        ingest_file(workspace, path, ReadOptions(area_unit=unit))
        assert [sale.area_m2 for sale in load_market(workspace, "plots").sales] == areas


@pytest.mark.skipif(sys.platform != "linux", reason="other systems allow no such name")
def test_a_name_in_another_encoding_is_refused(workspace, tmp_path):
    path = shutil.copy(DEEDS, tmp_path / os.fsdecode("działki.csv".encode("cp1250")))
    with pytest.raises(InputError, match="not UTF-8"):
        ingest_file(workspace, path)


SALE = {"line": 1, "market": "m", "sale_date": pd.Timestamp("2020-01-15")}
SALE |= {"area_m2": 1000, "price_pln": 90_000.0}


@pytest.mark.parametrize(
    "fault",
    [
        {"sale_date": "not a date"},
        {"line": 1.5},
        {"market": 7},
        {"zoning": 7},
        {"price_pln": "90000"},
        {"feature:access": "good"},
    ],
    ids=str,
)
def test_a_column_of_the_wrong_type_breaks_the_contract(fault):
    assert len(validate(Batch("deeds", pd.DataFrame([SALE]))).rows) == 1
    with pytest.raises(SchemaErrors, match=next(iter(fault))):
        validate(Batch("deeds", pd.DataFrame([SALE | fault])))


def test_a_caller_that_turns_pandera_off_does_so_only_for_itself():
    with config_context(validation_enabled=False):
        batch = validate(Batch("deeds", pd.DataFrame([SALE | {"feature:access": float("inf")}])))
    assert [row.reason for row in batch.rejections] == ["feature:access is too large"]
