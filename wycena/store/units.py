"""Plans what a file does to statements, comparables, catalogues, series or features.

Their rows come in units, which a later file supersedes whole: a plant's year, a comparable,
a catalogue's item, a series' date, a market's features.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Any

from schemas.batch import Kind
from wycena.errors import InputError
from wycena.language import Phrase, joined, phrase
from wycena.store.kinds import SUBJECTS
from wycena.store.statements import Row, owners

Key = tuple[Any, ...]

# The columns that name a unit within its subject, and those that name a row within its unit.
_NAMES: dict[Kind, tuple[tuple[str, ...], tuple[str, ...]]] = {
    "statements": (("year",), ("item",)),
    "comparables": ((), ()),
    "catalogues": (("item",), ()),
    "series": (("observed_on",), ()),
    "features": ((), ("name", "grade")),
}


class Plan:
    """The rows to add, end and mark as repeated. `values` are the columns that are compared."""

    def __init__(
        self, file_name: str, kind: Kind, values: list[str], new: list[Row], live: list[Row]
    ) -> None:
        self._file_name, self._kind, self._values = file_name, kind, values
        self.added: list[Row] = []
        self.ended: list[Row] = []
        self.repeated: list[Row] = []
        self.corrected: list[Row] = []
        self.withdrawn: list[Row] = []
        self.counts: Counter[str] = Counter()
        keys = unit_keys(kind, new + live)
        self.new = _grouped(keys[: len(new)], new)
        self.live = _grouped(keys[len(new) :], live)
        for key, unit in self.new.items():
            self._supersede(self._newest(unit), self.live.get(key, []))

    def withdraw(self, keys: Iterable[Key]) -> None:
        rows = [row for key in keys for row in self.live[key]]
        self.ended += rows
        self.withdrawn += rows

    def label(self, row: Row) -> str:
        unit_names, row_names = _NAMES[self._kind]
        parts = (row[name] for name in (SUBJECTS[self._kind], *row_names, *unit_names))
        return " ".join(
            f"{part:g}" if isinstance(part, float) else str(part)
            for part in parts
            if part is not None
        )

    def _name(self, row: Row) -> Key:
        return row_name(self._kind, row)

    def _same(self, first: Row, second: Row, but: tuple[str, ...] = ()) -> bool:
        return all(
            _figure(first[name]) == _figure(second[name])
            for name in self._values
            if name not in but
        )

    def _newest(self, unit: list[Row]) -> dict[Key, Row]:
        """A unit's rows by name: those of the file's newest version, each once."""
        newest = max(map(_version, unit))
        self._outdate([row for row in unit if _version(row) < newest], unit[0]["file_id"])
        rows: dict[Key, Row] = {}
        for row in (row for row in unit if _version(row) == newest):
            first = rows.setdefault(self._name(row), row)
            if first is row:
                continue
            # Two equal costs may be two costs, so neither dropping nor adding one is safe.
            if self._kind == "catalogues" or not self._same(first, row):
                raise InputError(
                    joined(", ", [self._file_name, _place(row)]),
                    phrase(
                        "'{label}' is given twice: it is also at {place}",
                        label=self.label(row),
                        place=_place(first),
                    ),
                    phrase("Keep one of the two, or give them different names."),
                )
            self.counts["unchanged"] += 1
        return rows

    def _outdate(self, rows: list[Row], newer_file_id: int) -> None:
        self.added += [row | {"superseded_by": newer_file_id} for row in rows]
        self.counts["outdated"] += len(rows)

    def _supersede(self, new: dict[Key, Row], live: list[Row]) -> None:
        if live and max(map(_version, new.values())) < max(map(_version, live)):
            self._outdate(list(new.values()), max(live, key=_version)["file_id"])
            return
        stored = {self._name(row): row for row in live}
        kept = set()
        for name, row in new.items():
            old = stored.get(name)
            if old and self._same(old, row):
                kept.add(old["row_id"])
                self.repeated.append(old)
            else:
                self.added.append(row)
            if old is None:
                self.counts["added"] += 1
            elif self._same(old, row, but=("version", "reader_flags", "plant", "krs", "nip")) and (
                self._kind == "statements" or old["row_id"] in kept
            ):
                self.counts["unchanged"] += 1
            else:
                self.corrected.append(row)
        self.ended += [row for row in live if row["row_id"] not in kept]
        self.withdrawn += [row for row in live if self._name(row) not in new]


def unit_keys(kind: Kind, rows: list[Row]) -> list[Key]:
    subjects = owners(rows) if kind == "statements" else [row[SUBJECTS[kind]] for row in rows]
    return [
        (owner, *(row[name] for name in _NAMES[kind][0]))
        for owner, row in zip(subjects, rows, strict=True)
    ]


def row_name(kind: Kind, row: Row) -> Key:
    return tuple(row[name] for name in _NAMES[kind][1])


def _grouped(keys: list[Key], rows: list[Row]) -> dict[Key, list[Row]]:
    units = defaultdict(list)
    for key, row in zip(keys, rows, strict=True):
        units[key].append(row)
    return dict(units)


def _version(row: Row) -> str:
    return row.get("version") or ""


def _figure(value: object) -> object:
    # A spreadsheet keeps fifteen digits, and hectares turned into m² differ after that.
    return f"{value:.13g}" if isinstance(value, int | float) else value


def _place(row: Row) -> Phrase:
    line = phrase("line {line}", line=row["line"])
    return phrase("sheet '{sheet}'", sheet=row["sheet"]) + ", " + line if row["sheet"] else line
