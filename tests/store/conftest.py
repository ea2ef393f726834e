from dataclasses import dataclass
from datetime import date
from pathlib import Path

import pandas as pd
import pytest

from schemas.batch import Batch
from schemas.run import EvidenceQuery
from wycena.intake.ingestion import ingest_file
from wycena.readers.options import ReadOptions
from wycena.store.evidence import load_evidence, load_market
from wycena.workspace import Workspace


@dataclass
class Store:
    """Ingests rows as if a reader had found them in a file."""

    workspace: Workspace
    folder: Path
    monkeypatch: pytest.MonkeyPatch

    def send(self, name, *batches, **flags):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(repr([path.suffix, *((b.rows.to_csv(), b.rejections) for b in batches)]))
        with self.monkeypatch.context() as patch:
            patch.setattr("wycena.readers.recognise.read_file", lambda *_: iter(batches))
            return ingest_file(self.workspace, path, ReadOptions(market="m"), **flags)

    def rows(self, name, kind, rows, rejections=(), **flags):
        frame = pd.DataFrame([{"line": line} | row for line, row in enumerate(rows, start=2)])
        for column in {"sale_date", "observed_on"} & set(frame):
            frame[column] = pd.to_datetime(frame[column])
        return self.send(name, Batch(kind, frame, tuple(rejections)), **flags)

    def deeds(self, name, rows, rejections=(), **flags):
        rows = [{"market": "m"} | row for row in rows]
        return self.rows(name, "deeds", rows, rejections, **flags)

    @property
    def market(self):
        return load_market(self.workspace, "m")

    @property
    def prices(self):
        return sorted(sale.price_pln for sale in self.market.sales)

    def evidence(self, on=date(2030, 1, 1), **names):
        return load_evidence(self.workspace, EvidenceQuery(on=on, **names))


@pytest.fixture
def store(workspace, tmp_path, monkeypatch):
    return Store(workspace, tmp_path, monkeypatch)


@pytest.fixture
def extract():
    """Six unremarkable sales, a month apart, at 100 to 105 zł/m²."""
    return [
        {
            "sale_date": f"2020-{month + 1:02}-01",
            "parcels": f"{month + 10}/1",
            "area_m2": 1000.0 * (month + 1),
            "price_pln": 1000.0 * (month + 1) * (100 + month),
        }
        for month in range(6)
    ]
