"""What a line's place in its statement says. Each function takes one plant's year, in order."""

import re
from dataclasses import replace
from itertools import pairwise
from math import isnan

from wycena.errors import InputError
from wycena.language import phrase
from wycena.readers.tables.statement_entries import Entry
from wycena.readers.tables.statement_lines import ROLES, SIDE_NAMES

_RECEIVED = re.compile("przych|doch|income|received", re.I)
_BULLET = re.compile(r"[-–—•]|[a-z]\)")


def check_structure(entries: list[Entry]) -> None:
    """Stops at a line that stands under the other side's heading, or is a part of the last."""
    for entry in filter(_counts, entries):
        if entry.under and entry.under != ROLES[entry.item]:
            raise InputError(
                entry.where,
                phrase(
                    "'{label}' reads as {side}, but stands under the {other_side} heading",
                    label=entry.label,
                    side=SIDE_NAMES[ROLES[entry.item]],
                    other_side=SIDE_NAMES[entry.under],
                ),
                phrase("Move it, or call it 'Inne przychody' or 'Inne koszty'."),
            )
    for above, entry in pairwise(entries):
        is_bulleted = _BULLET.match(entry.label) and not _BULLET.match(above.label)
        is_part = is_bulleted or entry.number.startswith(f"{above.number}.")
        if is_part and _counts(above) and _counts(entry):
            raise InputError(
                entry.where,
                phrase(
                    "'{label}' may be a part of '{above}', and would then count twice",
                    label=entry.label,
                    above=above.label,
                ),
                phrase("If it is, remove it; if not, take its dash or number away."),
            )


def with_sides(entries: list[Entry]) -> list[Entry]:
    """`Inne` under an expense is one too."""
    sided: list[Entry] = []
    for entry in entries:
        if entry.item == "other":
            if sided and ROLES[sided[-1].item] == "expense":
                entry = replace(entry, item="other_expenses")
            elif isnan(entry.amount_pln) and not entry.fault:
                continue
            else:
                cause = phrase("'{label}' may be revenue or an expense", label=entry.label)
                raise InputError(
                    entry.where, cause, phrase("Call it 'Inne przychody' or 'Inne koszty'.")
                )
        is_bare_rent = entry.item == "rent" and not _RECEIVED.search(entry.label)
        if is_bare_rent and entry.amount_pln > 0 and any(e.item == "energy_sales" for e in entries):
            cause = phrase(
                "'{label}' of a power plant may be rent received or rent paid", label=entry.label
            )
            remedy = phrase("Call it 'Przychody z najmu' or 'Dzierżawa gruntu'.")
            raise InputError(entry.where, cause, remedy)
        sided.append(entry)
    return sided


def without_repeats(entries: list[Entry]) -> list[Entry]:
    """Another sheet may repeat an amount. Any other line that stands twice stops the file."""
    kept: list[Entry] = []
    for entry in entries:
        earlier = [e for e in kept if _counts(entry) and _counts(e) and e.item == entry.item]
        elsewhere = [e for e in earlier if e.grid.sheet != entry.grid.sheet]
        if any(e.amount_pln == entry.amount_pln for e in elsewhere):
            continue
        if twins := elsewhere or [e for e in earlier if e.label.lower() == entry.label.lower()]:
            place = phrase("line {line}", line=twins[0].line)
            if elsewhere:
                place = phrase("sheet '{sheet}'", sheet=twins[0].grid.sheet) + ", " + place
            raise InputError(
                entry.where,
                phrase(
                    "'{label}' of {plant} for {year} stands twice: it is also in {place}",
                    label=entry.label,
                    plant=entry.plant,
                    year=entry.year,
                    place=place,
                ),
                phrase("Check the plant and the year; keep one of the two, or add them up."),
            )
        kept.append(entry)
    return kept


def _counts(entry: Entry) -> bool:
    return ROLES.get(entry.item) in ("revenue", "expense") and not isnan(entry.amount_pln)
