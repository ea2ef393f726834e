import json

from data import EXAMPLES
from wycena.errors import InputError
from wycena.intake.ingest_files import ingest_each, progress_listener
from wycena.readers.options import ReadOptions

DEEDS = EXAMPLES / "deeds"
HEADER = "Data transakcji;Powierzchnia [m²];Cena [zł]\n"


def table(path, *rows, encoding="utf-8"):
    path.write_text(HEADER.replace("²", "2") + "\n".join(rows), encoding=encoding)
    return path


def test_a_bad_file_does_not_stop_the_rest(wycena, tmp_path):
    files = DEEDS / "gryfice.csv", tmp_path / "missing.csv", DEEDS / "przemysl.csv"
    result = wycena("ingest", *files, "--direct")
    assert result.status == 2
    assert "missing.csv: there is no such file" in result.err
    assert "Deeds (gryfice): 18 added." in result.out
    assert "3 flagged: the size grade does not match the area." in result.out
    assert len(wycena("show", "deeds", "--json").json) == 18 + 20


def test_json_has_an_entry_for_each_file(wycena, tmp_path):
    files = DEEDS / "gryfice.csv", DEEDS / "gryfice.csv", tmp_path
    results = json.loads(wycena("ingest", *files, "--direct", "--json").out)
    assert [each["status"] for each in results] == ["stored", "unchanged", "refused"]
    assert "is a folder" in results[2]["error"]


def test_rejected_rows_are_shown_as_typed(wycena, tmp_path):
    rows = ["2021-03-01;5000;100000", *(f"2021-03-02;{n}00;[red]dużo" for n in range(1, 13))]
    file = table(tmp_path / "a.csv", *rows, encoding="cp1250")
    result = wycena("ingest", file, "--direct", "--market", "Łódź", "--encoding", "cp1250")
    assert result.status == 0
    assert "Deeds (Łódź): 1 added, 12 rejected." in result.out
    assert result.out.count("[red]dużo  ") == 10
    assert "lists all 12" in result.out


def test_replace_withdraws_the_other_rows_and_again_restores_them(wycena, tmp_path):
    old = table(tmp_path / "old.csv", "2021-03-01;5000;100000")
    new = table(tmp_path / "new.csv", "2022-04-01;7000;200000")

    def prices_after(*words):
        assert wycena("ingest", *words, "--market", "m", "--direct").status == 0
        return sorted(sale["price_pln"] for sale in wycena("show", "deeds", "--json").json)

    assert prices_after(old) == [100_000]
    assert prices_after(new, "--replace") == prices_after(old) == [200_000]
    assert prices_after(old, "--again") == [100_000, 200_000]


def test_progress_is_reported_with_its_file():
    heard = []
    token = progress_listener.set(lambda path, share: heard.append((path, share)))
    ingest_each(["a", "b"], ReadOptions(), lambda path, options: options.on_progress(0.5))
    progress_listener.reset(token)
    assert heard == [("a", 0.5), ("b", 0.5)]


def test_what_was_read_is_shown_and_a_dry_run_changes_nothing(wycena, workspace, tmp_path):
    rows = "2021-03-01;1000;100000", "2021-09-01;2000;50000", "2021-05-01;9000;360000"
    file = table(tmp_path / "a.csv", *rows)
    [tried] = wycena("ingest", file, "--dry-run", "--json").json
    assert not workspace.home.exists()
    assert (tried["status"], tried["tables"][0]["added"]) == ("dry_run", 3)
    assert [each["field"] for each in tried["columns"]][-1] == "price"
    assert tried["figures"] == {
        "sales": 3,
        "sale_date": {"low": "2021-03-01", "median": "2021-05-01", "high": "2021-09-01"},
        "area_m2": {"low": 1000, "median": 2000, "high": 9000},
        "unit_price_pln_m2": {"low": 25, "median": 40, "high": 100},
    }
    shown = " ".join(wycena("ingest", file, "--direct").out.split())
    assert "Cena [zł] price" in shown
    assert "zł/m² 25.00 40.00 100.00" in shown

    before = {path: path.read_bytes() for path in workspace.home.iterdir()}
    other = table(tmp_path / "b.csv", "2022-01-01;500;9000")
    known, new = wycena("ingest", file, other, "--dry-run", "--json").json
    assert (known["status"], known["figures"]) == ("unchanged", tried["figures"])
    assert new["tables"][0]["added"] == 1
    assert {path: path.read_bytes() for path in workspace.home.iterdir()} == before


def test_a_refusals_mapping_is_printed_as_it_is(wycena, tmp_path, monkeypatch):
    remedy = f'Save this:\n\ncolumns:\n  price: "[b]{"Cena " * 60}"  # or "Wartość"'

    def refuse(*_):
        raise InputError("a.csv", "two columns may be the price", remedy)

    monkeypatch.setattr("wycena.readers.recognise.read_file", refuse)
    assert wycena("ingest", table(tmp_path / "a.csv"), "--direct").err.endswith(f"{remedy}\n")


def test_edits_in_a_databases_log_make_it_a_new_file(wycena, tmp_path):
    file = table(tmp_path / "a.csv", "2021-03-01;1000;100000")
    statuses = []
    for log in (b"", b"", b"edits"):
        (tmp_path / "a.csv-wal").write_bytes(log)
        statuses.append(wycena("ingest", file, "--direct", "--json").json[0]["status"])
    assert statuses == ["stored", "unchanged", "stored"]
