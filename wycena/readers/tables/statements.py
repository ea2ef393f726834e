"""Plants' yearly statements. A plant's year is stored whole, or not at all."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import combinations
from math import fsum, isnan

import pandas as pd

from schemas.base import Notice
from schemas.batch import Batch, Rejection
from schemas.cell_text import fold
from wycena.language import joined, notice, phrase
from wycena.readers.tables.sections import is_total
from wycena.readers.tables.statement_entries import Entry, read_entries
from wycena.readers.tables.statement_lines import ROLES
from wycena.readers.tables.statement_structure import check_structure, with_sides, without_repeats
from wycena.readers.tables.table import Table
from wycena.readers.tables.table_batch import table_notices

_COLUMNS = ["line", "sheet", "plant", "krs", "nip", "year", "item", "side", "amount_pln", "flags"]
_SIDE_TOTALS = {"revenue": "revenue", "expense": "operating_expenses"}
_SIDES = ROLES | {total: side for side, total in _SIDE_TOTALS.items()}
_TAXES = ("land_tax", "structure_tax", "building_tax")
_NEVER_IN_INCOME = ("depreciation", "interest", "income_tax")
_MOST_NAMED = 8
# The Accounting Act counts depreciation among these.
_STATUTORY_COSTS = "kosztydzialalnoscioperacyjnej"


class _UnusableYear(Exception):
    def __init__(self, entry: Entry, reason: str) -> None:
        self.entry, self.reason = entry, reason


def read_statements(tables: Mapping[Table, str], file_name: str) -> Batch:
    """All of a file's tables, each with its default plant: a year may be spread over sheets."""
    years: dict[tuple[str, int], list[Entry]] = {}
    for table, default_plant in tables.items():
        for entry in read_entries(table, default_plant):
            years.setdefault((entry.plant, entry.year), []).append(entry)
    rows: list[tuple[object, ...]] = []
    rejections: list[Rejection] = []
    warnings = [item for table in tables for item in table_notices(table)]
    stored: dict[tuple[str, int], set[str]] = {}
    for (plant, year), entries in years.items():
        check_structure(entries)
        entries = without_repeats(with_sides(entries))
        try:
            lines, wrong_totals = _income_lines(entries)
        except _UnusableYear as error:
            rejections += _rejections(entries, error)
            continue
        warnings += [_totals_notice(total) for total in wrong_totals]
        raised = {
            "depreciation_unknown": any(fold(e.label) == _STATUTORY_COSTS for e in lines),
            "totals_disagree": bool(wrong_totals),
        }
        flags = ",".join(filter(raised.__getitem__, raised)) or None
        ids = (next(filter(None, (getattr(e, n) for e in entries)), None) for n in ("krs", "nip"))
        owner = plant, *ids
        rows += [
            (e.line, e.grid.sheet, *owner, year, e.item, _SIDES[e.item], e.amount_pln, flags)
            for e in lines
        ]
        if lines:
            stored[plant, year] = {entry.item for entry in lines}
    warnings += _gaps(stored, years, file_name)
    frame = pd.DataFrame(rows, columns=_COLUMNS, dtype=object)
    frame = frame.astype({"line": int, "year": int, "amount_pln": float})
    frame = frame.sort_values(["line", "year"], ignore_index=True)
    return Batch("statements", frame, tuple(rejections), tuple(warnings))


def _income_lines(entries: list[Entry]) -> tuple[list[Entry], list[Entry]]:
    """One line an item, with expenses positive; and the stated totals that they do not give."""
    for entry in entries:
        side = _SIDES[entry.item]
        # Known lines make an unknown total needless.
        is_needless = entry.blank == "unknown" and entry.item in _SIDE_TOTALS.values()
        is_needless &= any(ROLES[e.item] == side and not isnan(e.amount_pln) for e in entries)
        if entry.fault and side in _SIDE_TOTALS and not is_needless:
            raise _UnusableYear(entry, entry.fault.reason)
    stated = _without_parent_tax([entry for entry in entries if not isnan(entry.amount_pln)])
    revenue, expenses = (_side(stated, side) for side in _SIDE_TOTALS)
    revenue = [
        replace(e, amount_pln=-abs(e.amount_pln)) if e.item == "vacancy_loss" else e
        for e in revenue
    ]
    for entry in revenue:
        if entry.amount_pln < 0 and entry.item != "vacancy_loss":
            raise _UnusableYear(
                entry, phrase("the revenue '{label}' is below zero", label=entry.label)
            )
    expenses = _made_positive(expenses, stated)
    lines: dict[str, Entry] = {}
    for entry in revenue + expenses:
        first = lines.setdefault(entry.item, replace(entry, amount_pln=0))
        lines[entry.item] = replace(first, amount_pln=first.amount_pln + entry.amount_pln)
    wrong_totals = list(_wrong_totals(stated, _sum(revenue), _sum(expenses)))
    for total in wrong_totals:
        if _may_be_a_line(total):
            reason = phrase(
                "'{label}' is not the sum of the lines beside it, and may be a line of its own",
                label=total.label,
            )
            raise _UnusableYear(total, reason)
    return list(lines.values()), wrong_totals


def _may_be_a_line(total: Entry) -> bool:
    """`Razem` and `Koszty razem` are totals. `Serwis ogółem` and `Koszty operacyjne` may not be."""
    if total.item == "subtotal":
        return not is_total(total.label)
    is_side = total.item in _SIDE_TOTALS.values()
    return is_side and not any(map(is_total, total.label.split()))


def _side(stated: list[Entry], side: str) -> list[Entry]:
    """A side's lines; its total only where it has none."""
    if lines := [entry for entry in stated if ROLES[entry.item] == side]:
        return lines
    totals = [entry for entry in stated if entry.item == _SIDE_TOTALS[side]]
    if (
        totals
        and side == "expense"
        and any(e.item == "depreciation" and e.amount_pln for e in stated)
    ):
        reason = phrase(
            "'{label}' may or may not include the depreciation: list the expenses line by line",
            label=totals[0].label,
        )
        raise _UnusableYear(totals[0], reason)
    return totals[:1]


def _without_parent_tax(stated: list[Entry]) -> list[Entry]:
    parts = [entry for entry in stated if entry.item in _TAXES]
    parent = next((entry for entry in stated if entry.item == "property_tax"), None)
    if not parts or parent is None:
        return stated
    if not _agrees(parent, _sum(parts)):
        reason = phrase(
            "'{label}' is not the sum of the taxes on land, structures and "
            "buildings, yet may hold them",
            label=parent.label,
        )
        raise _UnusableYear(parent, reason)
    return [entry for entry in stated if entry is not parent]


def _made_positive(expenses: list[Entry], stated: list[Entry]) -> list[Entry]:
    """An expense with the other sign is a refund only if a stated total says so."""
    sign = -1 if _sum(expenses) < 0 else 1
    odd = next((entry for entry in expenses if entry.amount_pln * sign < 0), None)
    totals = (e for e in stated if e.item in ("operating_expenses", "subtotal"))
    if odd and not any(_agrees(total, _sum(expenses)) for total in totals):
        reason = phrase(
            "'{label}' has the opposite sign to the other expenses, and no total "
            "shows it to be a refund",
            label=odd.label,
        )
        raise _UnusableYear(odd, reason)
    return [replace(entry, amount_pln=entry.amount_pln * sign) for entry in expenses]


def _wrong_totals(stated: list[Entry], revenue_pln: float, expenses_pln: float) -> Iterator[Entry]:
    outside = [abs(_sum([e for e in stated if e.item == item])) for item in _NEVER_IN_INCOME]
    extras = [fsum(some) for count in range(4) for some in combinations(outside, count)]
    meanings = {
        "revenue": [
            revenue_pln,
            revenue_pln + _sum([e for e in stated if e.item == "financial_income"]),
        ],
        "operating_expenses": [expenses_pln + extra for extra in extras],
        "net_operating_income": [revenue_pln - expenses_pln],
    }
    anything = [revenue_pln + expenses_pln, *(v for own in meanings.values() for v in own)]
    for position, total in enumerate(stated):
        if ROLES[total.item] == "total":
            runs = [stated[start:position] for start in range(position)]
            runs += [stated[position + 1 : end + 1] for end in range(position + 1, len(stated))]
            of_runs = [_sum([e for e in run if ROLES[e.item] != "total"]) for run in runs]
            if not any(_agrees(total, v) for v in meanings.get(total.item, anything + of_runs)):
                yield total


def _agrees(total: Entry, amount_pln: float) -> bool:
    """Within rounding, and in either sign."""
    return abs(abs(total.amount_pln) - abs(amount_pln)) <= max(5, 0.001 * abs(amount_pln))


def _sum(entries: list[Entry]) -> float:
    return fsum(entry.amount_pln for entry in entries)


def _rejections(entries: list[Entry], error: _UnusableYear) -> Iterator[Rejection]:
    culprit = error.entry
    for entry in entries:
        own = entry.fault.reason if entry.fault else error.reason if entry is culprit else None
        if own or not isnan(entry.amount_pln):
            reason = own or phrase(
                "line {line} is rejected, and the year's income is unknown without it",
                line=culprit.line,
            )
            rejection = entry.fault or Rejection(
                entry.line,
                "",
                entry.grid.sheet,
                str(entry.year),
                f"{entry.amount_pln:.2f}",
                entry.plant,
                entry.label,
            )
            yield replace(rejection, reason=joined(": ", [entry.year, reason]))


def _totals_notice(total: Entry) -> Notice:
    return notice(
        "totals_disagree",
        "{where}: '{label}' of {plant} for {year} is {amount:pln}, which its lines do not add up "
        "to. The lines were stored.",
        where=total.where,
        label=total.label,
        plant=total.plant,
        year=total.year,
        amount=total.amount_pln,
    )


def _gaps(
    stored: dict[tuple[str, int], set[str]], years: dict[tuple[str, int], list[Entry]], where: str
) -> Iterator[Notice]:
    """A dash says that a line was nothing. An empty cell, `brak` or no row may be an oversight."""
    usual: dict[str, set[str]] = {}
    for (plant, _), items in stored.items():
        usual.setdefault(plant, set()).update(items)
    filled = {(e.plant, e.label) for entries in years.values() for e in entries if not e.blank}
    gaps = []
    for (plant, year), items in stored.items():
        entries = [e for e in years[plant, year] if ROLES.get(e.item) in _SIDE_TOTALS]
        dashes = {entry.item for entry in years[plant, year] if entry.blank == "none"}
        doubted = {
            e.item
            for e in entries
            if e.blank == "doubtful" or (e.blank == "empty" and (plant, e.label) in filled)
        }
        absent = sorted((usual[plant] - items - dashes) | doubted)
        absent += [t for side, t in _SIDE_TOTALS.items() if side not in map(_SIDES.get, items)]
        gaps += [f"{plant} {year} {item}" for item in absent]
    if gaps:
        yield notice(
            "statement_gaps",
            "{where}: no amount is given for {gaps}. Each counts as nothing; "
            "write a dash if it is.",
            where=where,
            gaps=", ".join(gaps[:_MOST_NAMED]) + (", ..." if len(gaps) > _MOST_NAMED else ""),
        )
