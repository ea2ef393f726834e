"""Which column is which, from headers in any case, spacing and spelling of Polish letters."""

import dataclasses
import re
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from schemas.cell_text import Cell, cell_text, fold
from schemas.mapping import TableMapping, same_header
from wycena.language import Phrase
from wycena.readers.tables.units import Units

FOREIGN_RANK = 1000

_BRACKETS = re.compile(r"\[[^\]]*\]|\([^)]*\)")
_BASIS_AFTER_UNIT = re.compile(r"(w?(?:tys|mln)?(?:zl|pln))(netto|brutto)$")
_BEFORE_UNIT = ("", "w", "in")


class Field(NamedTuple):
    """A column that a reader uses. Of two that fit, the one with the earlier alias is read."""

    # Joined by "|". The field's own name always fits.
    aliases: str
    # None for text and dates.
    units: Units | None = None


class Heading(NamedTuple):
    """A header that fits a field."""

    field: str
    text: str
    rank: int = 0
    # Folded; "" if the header gives none.
    unit: str = ""
    # It has something in brackets that is no unit of this field, such as [EUR].
    is_foreign: bool = False
    position: int = 0
    # Some of its words were not understood, so only the figures can show that it is this field.
    is_doubtful: bool = False


@dataclasses.dataclass(frozen=True)
class Layout:
    """One way to lay out one kind of table."""

    subject: Phrase
    fields: Mapping[str, Field]
    # One field of each group must be there. `line:` stands for any field that starts so.
    required: tuple[tuple[str, ...], ...]
    # A row of one cell is a note, unless it is in this field's column.
    lone_field: str | None = dataclasses.field(default=None, kw_only=True)
    # Reads headers that no list could hold, such as years.
    other_heading: Callable[[Cell], Heading | None] | None = None
    # Reads a header by its words. Such a layout's columns are chosen later, with the figures.
    guess: Callable[[str], Heading | None] | None = dataclasses.field(default=None, kw_only=True)
    # Has the last word on whether a row is the header.
    accepts: Callable[[list[Cell], list[Heading]], bool] | None = None

    @cached_property
    def _aliases(self) -> dict[str, list[tuple[str, int]]]:
        aliases: dict[str, list[tuple[str, int]]] = {}
        for name, field in self.fields.items():
            for rank, alias in enumerate([*field.aliases.split("|"), name]):
                aliases.setdefault(fold(alias) or alias, []).append((name, rank))
        return aliases

    def heading(self, cell: Cell, mapping: TableMapping) -> Heading | None:
        text = cell_text(cell)
        if mapping.skipped and mapping.skips(text):
            return None
        for name, header in mapping.columns.items():
            field = name if name in self.fields else f"feature:{name}"
            if header and field in self.fields and same_header(header, text):
                return self._mapped(field, text)
        heading = self._known(text) or (self.other_heading(cell) if self.other_heading else None)
        if self.guess:
            guessed = self.guess(text)
            # `Działka [m²]` is an area, though `Działka` is a parcel's number.
            is_text = heading is not None and self.fields[heading.field].units is None
            if heading is None or heading.is_foreign or (is_text and guessed and guessed.unit):
                heading = guessed
        if heading and heading.field.removeprefix("feature:") in mapping.columns:
            return None
        return heading

    def headings(self, cells: Sequence[Cell], mapping: TableMapping) -> list[Heading]:
        found = ((i, self.heading(cell, mapping)) for i, cell in enumerate(cells) if cell != "")
        return [heading._replace(position=i) for i, heading in found if heading]

    def missing(self, headings: Sequence[Heading]) -> list[str]:
        """The last name of each required group that these headings lack."""
        present = {re.sub(":.*", ":", heading.field) for heading in headings}
        return [group[-1] for group in self.required if present.isdisjoint(group)]

    def _known(self, text: str) -> Heading | None:
        if heading := self._alias_and_unit(text, text):
            return heading
        notes = _BRACKETS.findall(text)
        bare = _BRACKETS.sub("", text)
        heading = self._alias_and_unit(bare, text) if notes else None
        if heading and self.fields[heading.field].units:
            return heading._replace(is_foreign=True, rank=heading.rank + FOREIGN_RANK)
        return heading

    def _alias_and_unit(self, words: str, text: str) -> Heading | None:
        key = _BASIS_AFTER_UNIT.sub(r"\2\1", fold(words))[:200]
        for length in range(len(key), 0, -1):
            for name, rank in self._aliases.get(key[:length], ()):
                unit = known_unit(key[length:], self.fields[name].units or {})
                if unit is not None:
                    return Heading(name, text, rank, unit)
        return None

    def _mapped(self, field: str, text: str) -> Heading:
        units = self.fields[field].units or {}
        words = re.findall(r"[^\W_]+|[%€?]", text)
        endings = (fold(" ".join(words[start:])) for start in range(len(words)))
        unit = next((ending for ending in endings if ending in units), "")
        guessed = self.guess(text) if self.guess else None
        if guessed and guessed.unit in units:
            unit = guessed.unit
        has_other = _BRACKETS.search(text) or (guessed and guessed.is_foreign)
        is_foreign = bool(units and not unit and has_other)
        return Heading(field, text, -1, unit, is_foreign)


def known_unit(key: str, units: Units) -> str | None:
    """The unit in folded text such as `wtyszl`; "" for no text, and None for any other."""
    options = (key.removeprefix(word) for word in _BEFORE_UNIT)
    return next((unit for unit in options if unit in units), None) if key else ""
