"""Each cause for an alert, in words. Its occasion decides when it counts as a new one."""

from datetime import date
from typing import Any

from schemas.base import Notice
from schemas.monitoring import Finding, Subject
from wycena.language import Phrase, composed, notice, phrase

_FAILURES: dict[str, tuple[Subject, Phrase]] = {
    "file_refused": ("file", phrase("{name} was not read.")),
    "fetch_failed": ("series", phrase("{name} was not fetched.")),
    "submission_failed": ("engagement", phrase("{name} was not run.")),
    "market_failed": ("market", phrase("{name} has no new snapshot.")),
    "rate_failed": ("technology", phrase("{name} has no new rate.")),
    "capture_failed": ("pair", phrase("{name} has no new capture rate.")),
    "revaluation_failed": ("engagement", phrase("{name} was not revalued.")),
}


def finding(
    code: str,
    about: tuple[Subject, str],
    occasion: object,
    text: Phrase,
    run_id: str | None = None,
    **values: Any,
) -> Finding:
    """In the templates, {name} is the subject."""
    kind, name = about
    worded = notice(code, text, name=name, **values)
    return Finding(
        **dict(worded), subject_kind=kind, subject=name, occasion=str(occasion), run_id=run_id
    )


def failure(
    code: str, name: str, occasion: object, cause: str, cause_pl: str | None = None
) -> Finding:
    """`cause_pl` is for a cause that is no longer a phrase, such as a stored one."""
    kind, what = _FAILURES[code]
    why = Notice(code=code, message=cause, message_pl=cause_pl) if cause_pl else cause
    text = composed("{what} {why}", what=what.filled(name=name), why=why)
    return finding(code, (kind, name), occasion, text)


def stale(about: tuple[Subject, str], last: date | int, warning: Notice) -> Finding:
    """One alert until newer data than `last` has come and grown old in its turn."""
    return finding("stale_data", about, last, composed("{warning}", warning=warning))
