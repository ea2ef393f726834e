"""Against a mock on 127.0.0.1, which answers as the API's documentation says."""

import hashlib
import json
import threading
from datetime import date, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from schemas.run import EvidenceQuery
from wycena.monitoring import nbp
from wycena.store.evidence import load_evidence

FRIDAY = date(2026, 11, 27)


class Api(BaseHTTPRequestHandler):
    def do_GET(self):
        *_, code, first, last, _ = self.path.split("/")
        first, last = date.fromisoformat(first), date.fromisoformat(last)
        self.server.asked.append((first, last))
        days = (first + timedelta(n) for n in range((last - first).days + 1))
        rates = [{"effectiveDate": str(d), "mid": 4 + d.day / 100} for d in days if d.weekday() < 5]
        body = json.dumps({"table": "A", "code": code.upper(), "rates": rates}).encode()
        status = 400 if (last - first).days >= 93 else 200 if rates and code == "eur" else 404
        fault = self.server.faults.pop(0) if self.server.faults else None
        if fault == "silence":
            self.server.closing.wait(5)
            return
        self.send_response(fault if isinstance(fault, int) else status)
        self.end_headers()
        self.wfile.write(fault if isinstance(fault, bytes) else body)

    def log_message(self, *_):
        pass


@pytest.fixture
def api(office, monkeypatch):
    monkeypatch.setattr(nbp, "_RETRY_DELAYS_S", (0, 0))
    monkeypatch.setattr(nbp, "today", lambda: date(2027, 12, 31))
    with ThreadingHTTPServer(("127.0.0.1", 0), Api) as server:
        server.asked, server.faults, server.closing = [], [], threading.Event()
        server.settings = {"address": f"http://127.0.0.1:{server.server_port}"}
        office.settings(nbp=server.settings | {"currencies": ["EUR"], "timeout_seconds": 1})
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.closing.set()
        server.shutdown()


def test_nothing_is_fetched_unless_a_currency_is_named(office, api):
    office.settings(nbp=api.settings)
    assert office.run().is_quiet and not api.asked


def test_a_rate_traces_to_the_kept_answer(office, api):
    office.run(FRIDAY)
    [point] = load_evidence(office.workspace, EvidenceQuery(on=FRIDAY, series=("nbp:EUR",))).series
    assert (point.value, point.unit) == (4.27, "PLN/EUR")
    kept = office.workspace.home / "fetched" / point.source.file_name
    assert hashlib.sha256(kept.read_bytes()).hexdigest() == point.source.sha256


def test_it_asks_only_for_what_is_missing_93_days_at_a_time(office, api):
    office.run(FRIDAY)
    assert office.run(FRIDAY).is_quiet and len(api.asked) == 1
    assert office.run(FRIDAY + timedelta(2)).is_quiet
    del api.asked[:]
    outcome = office.run(FRIDAY + timedelta(140))
    spans = [((first - FRIDAY).days, (last - FRIDAY).days) for first, last in api.asked]
    assert spans == [(1, 93), (94, 140)]
    assert sum(file.tables[0].added for file in outcome.files) == 20 * 5


def test_it_tries_again_after_a_time_out_and_a_server_error(office, api):
    api.faults += ["silence", 503]
    outcome = office.run(FRIDAY)
    assert (len(outcome.files), outcome.alerts, len(api.asked)) == (1, (), 3)


@pytest.mark.parametrize(
    "faults",
    [
        [500] * 3,
        [400],
        [404],
        [b"<html>Maintenance</html>"],
        [b'{"code": "USD", "rates": [{"effectiveDate": "2026-11-27", "mid": 3.9}]}'],
    ],
)
def test_a_failure_stores_no_rate_and_alerts_once(office, api, faults):
    api.faults += faults * 2
    assert office.alerts(FRIDAY) == [("fetch_failed", "nbp:EUR")]
    assert len(api.asked) == len(faults)
    assert office.run(FRIDAY).is_quiet and not office.contents()["series"]
    assert office.run(FRIDAY).files
