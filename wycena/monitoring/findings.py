"""Each cause for an alert, in words. Its occasion decides when it counts as a new one."""

from datetime import date
from typing import Any

from schemas.base import Notice
from schemas.monitoring import Finding, Subject
from wycena.language import notice

_FAILURES: dict[str, tuple[Subject, str, str]] = {
    "file_refused": ("file", "{name} was not read.", "Nie wczytano pliku {name}."),
    "fetch_failed": ("series", "{name} was not fetched.", "Nie pobrano szeregu {name}."),
    "submission_failed": ("engagement", "{name} was not run.", "Nie wykonano zlecenia {name}."),
    "market_failed": ("market", "{name} has no new snapshot.", "Nie zbadano rynku {name}."),
    "rate_failed": ("technology", "{name} has no new rate.", "Nie wyznaczono stopy dla: {name}."),
    "revaluation_failed": ("engagement", "{name} was not revalued.", "Nie przeliczono: {name}."),
}


def finding(
    code: str,
    about: tuple[Subject, str],
    occasion: object,
    english: str,
    polish: str,
    run_id: str | None = None,
    **values: Any,
) -> Finding:
    """In the templates, {name} is the subject."""
    kind, name = about
    worded = notice(code, english, polish, name=name, **values)
    return Finding(
        **dict(worded), subject_kind=kind, subject=name, occasion=str(occasion), run_id=run_id
    )


def failure(code: str, name: str, occasion: object, cause: str) -> Finding:
    kind, english, polish = _FAILURES[code]
    return finding(
        code, (kind, name), occasion, f"{english} {{cause}}", f"{polish} {{cause}}", cause=cause
    )


def stale(about: tuple[Subject, str], last: date | int, warning: Notice) -> Finding:
    """One alert until newer data than `last` has come and grown old in its turn."""
    return finding("stale_data", about, last, "{warning}", "{warning}", warning=warning)
