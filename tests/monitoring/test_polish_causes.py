"""A Polish warning or alert quotes its cause in Polish, also after the store has held it."""

from datetime import date

import pandas as pd
import pytest

from schemas.batch import Batch
from schemas.monitoring import Thresholds
from wycena.errors import InputError
from wycena.intake.ingestion import ingest_file
from wycena.monitoring.checks import check_data
from wycena.runs.submissions import claim
from wycena.store.database import transaction
from wycena.store.evidence import load_market
from wycena.store.monitoring import list_alerts
from wycena.store.rejections import rejection_warnings
from wycena.store.submissions import insert_submission, unfinished_submissions
from wycena.workspace import Workspace


def test_a_rejection_keeps_its_polish_and_an_older_one_its_english(tmp_path, monkeypatch):
    rows = pd.DataFrame(
        {"line": [2, 3], "series": "cpi", "value": [1.0, None], "unit": "index"}
        | {"frequency": "monthly", "observed_on": pd.to_datetime(["2024-01-01", "2024-02-01"])}
    )
    monkeypatch.setattr("wycena.readers.recognise.read_file", lambda *_: [Batch("series", rows)])
    workspace, path = Workspace(tmp_path / "home"), tmp_path / "cpi.csv"
    path.write_text("unread")
    ingest_file(workspace, path)
    with transaction(workspace) as connection:
        [new] = rejection_warnings(connection, {"series": ["cpi"]})
        connection.execute("UPDATE rejections SET reason_pl = NULL")
        [old] = rejection_warnings(connection, {"series": ["cpi"]})
    assert "line 3 (value is empty)" in new.message
    assert "wiersz 3 (value nie ma wartości)" in new.message_pl
    assert "wiersz 3 (value is empty)" in old.message_pl


def test_a_failed_submission_is_explained_in_both_languages(tmp_path):
    workspace = Workspace(tmp_path)
    given = {"engagement": "farm", "kind": "valuation", "path": tmp_path / "farm.yaml"}
    with transaction(workspace) as connection:
        insert_submission(
            connection, **given, text="", files_sha256="", submitted_at="2024-01-01T00:00Z"
        )
    with pytest.raises(InputError), claim(workspace, 1):
        load_market(workspace, "north")
    check_data(workspace, date(2024, 1, 2), Thresholds())
    [alert] = list_alerts(workspace)
    assert alert.message.startswith("farm was not run. market 'north': is not in the store.")
    assert alert.message_pl.startswith("Nie wykonano zlecenia farm. rynek „north”: brak w bazie.")
    assert "error_pl" not in unfinished_submissions(workspace)[0].model_dump()
