"""Turns a file's filings into statement rows."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import pandas as pd

from schemas.batch import Batch
from wycena.errors import InputError
from wycena.language import phrase
from wycena.readers.krs.filing import parse_filing
from wycena.readers.krs.wrappers import find_documents
from wycena.readers.krs.years import Year, years_of
from wycena.readers.options import ReadOptions


def read_filing(path: Path, options: ReadOptions) -> Iterator[Batch]:
    """Each company's years once, from the latest of the file's statements that reports them."""
    reports: dict[tuple[str | None, int], list[tuple[Year, str | None]]] = {}
    found = [(parse_filing(document), document.member) for document in find_documents(path)]
    krs_by_nip = {filing.nip: filing.krs for filing, _ in found if filing.nip and filing.krs}
    for filing, member in found:
        company = filing.krs or krs_by_nip.get(filing.nip or "") or filing.nip
        for year in years_of(filing):
            reports.setdefault((company, year.number), []).append((year, member))
    chosen = [_latest(candidates, path.name) for candidates in reports.values()]
    rows = pd.DataFrame([row for year, member in chosen for row in _rows(year, member)])
    texts = dict.fromkeys(("sheet", "krs", "nip", "flags"), "str")
    warnings = tuple(warning for year, _ in chosen for warning in year.notices())
    if options.on_progress:
        options.on_progress(1.0)
    yield Batch("statements", rows.astype(texts), warnings=warnings)


def _version(year: Year) -> str:
    """A statement outranks the previous year's if both were prepared on one day."""
    filing = year.income.filing
    return f"{filing.prepared_on}/{filing.ends_on}"


def _latest(candidates: list[tuple[Year, str | None]], file_name: str) -> tuple[Year, str | None]:
    latest, member = max(candidates, key=lambda candidate: _version(candidate[0]))
    for other, _ in candidates:
        if _version(other) == _version(latest) and _amounts(other) != _amounts(latest):
            raise InputError(
                file_name,
                phrase(
                    "two statements of {company} prepared on the same day give different figures "
                    "for {year}",
                    company=latest.income.filing.company,
                    year=latest.number,
                ),
                phrase("Unpack the file and give only the statement that holds."),
            )
    # Only a year's own statement says how long it was.
    if any("not_twelve_months" in year.flags for year, _ in candidates):
        flags = tuple(dict.fromkeys((*latest.flags, "not_twelve_months")))
        latest = replace(latest, flags=flags)
    return latest, member


def _amounts(year: Year) -> dict[str, object]:
    return {entry.item: entry.amount_pln for entry in year.income.entries()}


def _rows(year: Year, member: str | None) -> Iterator[dict[str, object]]:
    filing = year.income.filing
    for entry in year.income.entries():
        yield {
            "line": entry.source_line,
            "sheet": member,
            "plant": filing.company,
            "krs": filing.krs,
            "nip": filing.nip,
            "year": year.number,
            "item": entry.item,
            "side": entry.side,
            "amount_pln": float(entry.amount_pln),
            "version": _version(year),
            "flags": ",".join(year.flags) or None,
        }
