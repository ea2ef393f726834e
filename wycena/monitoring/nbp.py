"""Fetches the National Bank of Poland's average rates. Each answer is ingested as a file."""

import time
from collections.abc import Iterator
from datetime import date, timedelta
from typing import TYPE_CHECKING

from schemas.ingestion import IngestResult
from schemas.monitoring import NbpSettings
from wycena.errors import InputError, cause_of
from wycena.intake.ingestion import ingest_file
from wycena.language import phrase
from wycena.monitoring.findings import failure
from wycena.store.database import reading, scalar
from wycena.store.monitoring import raise_alerts, today
from wycena.workspace import Workspace

if TYPE_CHECKING:
    import httpx

# The API's documented limit for one query, and the start of its history.
_MOST_DAYS = 93
_FIRST_DAY = date(2002, 1, 2)
# No run of days off is this long, and the API answers 404 for an unknown currency too.
_LONGEST_GAP_DAYS = 14
_MOST_BYTES = 1_000_000
_RETRY_DELAYS_S = (1.0, 5.0)
_LATER = phrase("The next monitoring run asks again.")


def fetch_rates(workspace: Workspace, settings: NbpSettings, on: date) -> list[IngestResult]:
    """From the day after each series' last stored rate; for a new series, the last 93 days."""
    results, end = [], min(on, today())
    for currency in dict.fromkeys(settings.currencies):
        try:
            for first, last in _spans(_last_stored(workspace, currency), end):
                if result := _fetch(workspace, settings, currency, first, last):
                    results.append(result)
        except Exception as error:
            occasion = _last_stored(workspace, currency)
            found = failure("fetch_failed", f"nbp:{currency}", occasion, cause_of(error))
            raise_alerts(workspace, [found], on)
    return results


def _last_stored(workspace: Workspace, currency: str) -> date | None:
    with reading(workspace) as connection:
        query = "SELECT max(observed_on) FROM series WHERE superseded_by IS NULL AND series = ?"
        last: date | None = scalar(connection, query, [f"nbp:{currency}"])
    return last


def _spans(stored_to: date | None, end: date) -> Iterator[tuple[date, date]]:
    first = max((stored_to or end - timedelta(_MOST_DAYS)) + timedelta(1), _FIRST_DAY)
    while first <= end:
        yield first, min(first + timedelta(_MOST_DAYS - 1), end)
        first += timedelta(_MOST_DAYS)


def _fetch(
    workspace: Workspace, settings: NbpSettings, currency: str, first: date, last: date
) -> IngestResult | None:
    from wycena.readers.series import parse_nbp_json

    route = f"api/exchangerates/rates/a/{currency.lower()}/{first}/{last}/?format=json"
    url = f"{settings.address.rstrip('/')}/{route}"
    content = _download(url, settings.timeout_seconds)
    if content is None:
        if (last - first).days >= _LONGEST_GAP_DAYS:
            raise InputError(
                url,
                phrase("has no rates"),
                phrase("Check that table A lists {currency}.", currency=currency),
            )
        return None
    rows = parse_nbp_json(content, url).rows
    days = {date(day.year, day.month, day.day) for day in rows["observed_on"]}
    if set(rows["series"]) != {f"nbp:{currency}"} or not first <= min(days) <= max(days) <= last:
        raise InputError(url, phrase("answered with another currency or other dates"), _LATER)
    path = workspace.home / "fetched" / f"nbp-{currency}-{min(days)}-{max(days)}.json"
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(content)
    return ingest_file(workspace, path)


def _download(url: str, timeout_s: float) -> bytes | None:
    """None where there are no rates, as on a day off or before the day's table is out."""
    import httpx

    # An office's proxy cannot reach this machine's loopback.
    is_local = httpx.URL(url).host in ("127.0.0.1", "localhost")
    with httpx.Client(timeout=timeout_s, trust_env=not is_local) as client:
        for delay_s in (0, *_RETRY_DELAYS_S):
            time.sleep(delay_s)
            try:
                with client.stream("GET", url) as answer:
                    if answer.status_code == 200:
                        return _body(answer, time.monotonic() + timeout_s)
                    if answer.status_code == 404:
                        return None
                    cause = phrase("answered {status}", status=answer.status_code)
                    if not (answer.is_server_error or answer.status_code == 429):
                        break
            except httpx.TransportError as error:
                cause = phrase("did not answer ({cause})", cause=str(error) or type(error).__name__)
    raise InputError(url, cause, _LATER)


def _body(answer: "httpx.Response", deadline: float) -> bytes:
    """The client's time-out is for each read, so a trickle would never reach it."""
    content = b""
    for chunk in answer.iter_bytes():
        content += chunk
        if len(content) > _MOST_BYTES or time.monotonic() > deadline:
            raise InputError(str(answer.url), phrase("gave too long an answer"), _LATER)
    return content
