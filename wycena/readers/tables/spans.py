"""Finds the rows that are one sale's parcels. Where the table leaves that open, none is joined."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from schemas.cell_text import cell_text, fold
from wycena.readers.cells import date_parts, is_nothing
from wycena.readers.tables.repeats import last_where
from wycena.readers.tables.table import Floats, Mask, Table

Rows = list[int]

PRICE_FIELDS = ("price", "net_price", "gross_price")
AREA_FIELDS = ("area", "acquired_area")
# A price cell that gives no price, and does not say that it is unknown.
_PRICED_ELSEWHERE = re.compile(
    r"[^\w?#]*|x|(w cenie|(cena )?[lł][aą]czn|razem z|patrz|zob|j\.? ?w).*", re.I
)
_NUMBER = re.compile(r"\d*")
_DIGIT = re.compile(r"\d")


class Figures(NamedTuple):
    days: NDArray[np.datetime64]
    areas_m2: Floats
    prices_pln: Floats
    unit_prices: Floats


class Span(NamedTuple):
    """One sale. Its price stands once or is repeated, unless each row has its own part of it."""

    rows: Rows
    has_part_prices: bool = False


def is_near(one: float, other: float) -> bool:
    return bool(abs(one - other) <= 0.002 * abs(other))


class SpanFinder:
    """Gives `spans`, and the masks of rows whose price may cover more than their own land."""

    def __init__(self, table: Table, figures: Figures, keys: Mapping[str, pd.Categorical]) -> None:
        """`keys` are the ids and the deeds, where the table has them."""
        self.table = table
        self.days, self.areas_m2, self.prices_pln, self.unit_prices = figures
        self.is_priced = self.prices_pln > 0
        self.spans: list[Span] = []
        self.is_unclear, self.is_same_price, self.is_part = np.zeros((3, len(table)), bool)
        for block in self._blocks():
            self._read_block(block)
        is_free = self.is_priced & ~table.is_total
        is_free[[row for span in self.spans for row in span.rows]] = False
        for field, values in keys.items():
            self._join_by_key(field, values.codes, is_free)
        for values in keys.values():
            is_free &= values.codes < 0
        self._mark_same_prices(is_free)

    def text(self, row: int, *fields: str) -> str:
        columns = (self.table.column(field) for field in fields if field in self.table)
        return "".join(cell_text(column.cells[column.codes[row]]) for column in columns)

    def _blocks(self) -> Iterator[Rows]:
        """Runs of rows under one date, with any total under them, where a row is not whole."""
        is_total, is_undated = self.table.is_total, np.isnat(self.days)
        is_odd = is_undated | is_total | ~self.is_priced
        for field in filter(self.table.__contains__, PRICE_FIELDS):
            is_odd |= np.logical_or(*self.table.repeats(field))
        if "ordinal" in self.table:
            is_odd[1:] |= (np.diff(self.prices_pln) == 0) & (self.days[1:] == self.days[:-1])
        if not is_odd.any():
            return
        days = self.days[last_where(~is_undated & ~is_total).clip(0)]
        # As whole numbers, two missing dates are equal.
        is_new = np.diff(days.view(np.int64)) != 0
        starts = np.flatnonzero(np.append(True, is_total[:-1] | is_new))
        ends = np.append(starts[1:], len(days))
        for block in np.flatnonzero(np.logical_or.reduceat(is_odd, starts)):
            yield list(range(starts[block], ends[block]))

    def _read_block(self, rows: Rows) -> None:
        last, total = rows[-1], None
        if self.table.is_total[last] or self._sums_the_table(last):
            self.table.is_total[last] = True
            total = rows.pop()
            if parts := self._unpriced_parts(rows, total):
                self.spans.append(Span([*parts, total]))
                rows, total = rows[: -len(parts)], None
        entries: list[Span] = []
        for row in rows:
            if self._is_breakdown(row):
                self.table.is_total[row] = True
            elif entries and self._continues(entries[-1], row):
                entries[-1].rows.append(row)
            elif entries and self._is_priced_part(entries[-1].rows, row, total):
                entries[-1] = Span([*entries[-1].rows, row], has_part_prices=True)
            else:
                if entries and self._may_continue(entries[-1].rows[0], row):
                    self.is_unclear[entries[-1].rows] = True
                entries.append(Span([row]))
        for entry in entries:
            if self._dates_stand_lower and not all(self.text(r, "sale_date") for r in rows):
                self.is_unclear[entry.rows] = True
        for run in self._runs(entries):
            self.spans += [span for span in self._join_unpriced(run) if len(span.rows) > 1]
        if rows and self._dates_stand_lower and not self.text(rows[-1], "sale_date"):
            self.is_unclear[rows[-1] : rows[-1] + 2] = True

    @cached_property
    def _dates_stand_lower(self) -> bool:
        """The table starts with a parcel that has no date, so such rows may belong below."""
        is_bare = not self.text(0, "sale_date", *PRICE_FIELDS)
        return is_bare and not np.isnan(self.areas_m2[0])

    @cached_property
    def _gives_months(self) -> bool:
        days = np.unique(self.days[~np.isnat(self.days)])
        is_first = days == days.astype("datetime64[M]")
        cells = self.table.column("sale_date").cells
        return bool(is_first.all()) and (
            len(days) > 2 or any(len(date_parts(cell)) == 2 for cell in cells)
        )

    def _sums_the_table(self, row: int) -> bool:
        """A last row with no label, and the sum of all the areas."""
        if row < max(len(self.table) - 1, 2) or self.text(row, "sale_date", "parcels"):
            return False
        return is_near(
            np.nansum(self.areas_m2[:row][~self.table.is_total[:row]]), self.areas_m2[row]
        )

    def _unpriced_parts(self, rows: Rows, total: int) -> Rows:
        """The rows above a total that alone gives their price."""
        if not self.is_priced[total]:
            return []
        parts: Rows = []
        for row in reversed(rows):
            if not self._is_open(row) or (parts and self._differ(row, parts[0], "deed")):
                break
            parts.insert(0, row)
            if is_near(np.nansum(self.areas_m2[parts]), self.areas_m2[total]):
                return parts
        is_measured = not np.isnan(self.areas_m2[parts]).all() and self.areas_m2[total] > 0
        if is_measured or len(parts) < 2 or not self.text(parts[0], "sale_date"):
            return []
        above_pln = np.nansum(self.prices_pln[:total][~self.table.is_total[:total]])
        is_last = total == len(self.table) - 1
        is_grand = is_near(above_pln, self.prices_pln[total]) or (
            is_last and 0 < above_pln < self.prices_pln[total] and self.table.is_total.sum() == 1
        )
        return [] if is_grand else parts

    def _is_breakdown(self, row: int) -> bool:
        """`w tym las`: a part of the area above."""
        if self.is_priced[row] or not np.isnat(self.days[row]):
            return False
        cells = self.table.section.grid.row(self.table.section.rows[row])
        return any(fold(cell).startswith(("wtym", "ztego")) for cell in cells)

    def _may_continue(self, head: int, row: int) -> bool:
        """Land with a sign that is not understood, or a zero, where its price would stand."""
        price = self.text(row, *PRICE_FIELDS)
        if re.search("[1-9]|^[=#]", price) or self._differ(row, head, "deed", "sale_id", "market"):
            return False
        if np.isnat(self.days[row]):
            # A lone " for a ditto mark makes one cell of a text file's row.
            return self.areas_m2[row] > 0 or self.text(row, "sale_date").count(";") > 1
        return self.areas_m2[row] > 0 and not is_nothing(price) and not self._is_open(row)

    def _is_open(self, row: int) -> bool:
        return bool(_PRICED_ELSEWHERE.fullmatch(self.text(row, *PRICE_FIELDS)))

    def _key(self, row: int, field: str) -> str:
        if field == "ordinal":
            # 3a and 3.1 are parts of 3.
            return _NUMBER.findall(cell_text(self.table.cell(row, field)))[0] or ""
        text = self.text(row, field)
        return fold(text) if field != "deed" or _DIGIT.search(text) else ""

    def _differ(self, row: int, other: int, *fields: str) -> bool:
        pairs = ((self._key(row, field), self._key(other, field)) for field in fields)
        return any(one and two and one != two for one, two in pairs)

    def _agree(self, row: int, other: int, *fields: str) -> bool:
        return any("" != self._key(row, field) == self._key(other, field) for field in fields)

    def _is_repeat(self, row: int, fields: Sequence[str], merged: bool) -> bool:
        repeats = [self.table.repeats(field) for field in fields if self.text(row, field)]
        return any((r.is_merged if merged else r.is_ditto)[row] for r in repeats)

    def _continues(self, entry: Span, row: int) -> bool:
        """Whether the table itself ties this row to those above."""
        head = entry.rows[0]
        if self._is_repeat(row, PRICE_FIELDS, merged=True):
            return True
        land = self.text(row, "parcels", *AREA_FIELDS)
        if self._differ(row, head, "deed", "sale_id", "market") or (
            land and not _DIGIT.search(land)
        ):
            return False
        is_keyed = self._agree(row, head, "deed", "sale_id")
        is_undated = np.isnat(self.days[row])
        if is_undated and re.search(r"\w", self.text(row, "sale_date")):
            return False
        # Some offices number the rows, not the sales.
        has_no_facts = (is_undated or self._is_repeat(row, ["sale_date"], merged=False)) and (
            self._is_open(row) or self._is_repeat(row, PRICE_FIELDS, merged=False)
        )
        if self._differ(row, head, "ordinal") and not is_keyed and not has_no_facts:
            if self._is_repeat(row, PRICE_FIELDS, merged=False) and not self._is_confirmed([row]):
                self.is_unclear[[*entry.rows, row]] = True
            return False
        is_tied = is_undated or bool(self._key(head, "ordinal")) or is_keyed
        prices = {self.prices_pln[r] for r in entry.rows if self.is_priced[r]}
        if not self.is_priced[row] or not prices:
            return is_tied
        if prices != {self.prices_pln[row]} or entry.has_part_prices:
            return False
        is_ditto = self._is_repeat(row, PRICE_FIELDS, merged=False)
        if self._is_confirmed([row]) or not (is_ditto or (is_tied and not is_keyed)):
            return False
        is_typed_twice = self.areas_m2[row] == self.areas_m2[head] and not is_ditto
        if is_typed_twice and not self.text(row, "parcels"):
            return False
        if (is_typed_twice or self._is_repeat(row, AREA_FIELDS, merged=False)) and not (
            self._is_confirmed([*entry.rows, row])
        ):
            # The whole area twice, or two parcels of one size.
            self.is_unclear[head] |= self._differ(row, head, "parcels") or is_ditto
        return True

    def _is_priced_part(self, rows: Rows, row: int, total: int | None) -> bool:
        """A parcel with a price but no date, under a sale's number or above its total."""
        head = rows[0]
        if self.text(row, "sale_date") or not _DIGIT.search(self.text(row, "parcels")):
            return False
        if not self.is_priced[[*rows, row]].all() or self._differ(row, head, "ordinal", "deed"):
            return False
        if len(rows) > 1 and len(set(self.prices_pln[rows])) == 1:
            return False
        return bool(self._key(head, "ordinal")) or (
            total is not None and is_near(self.prices_pln[head:total].sum(), self.prices_pln[total])
        )

    def _is_confirmed(self, rows: Rows) -> bool:
        """Whether a stated unit price is the price over these rows' area."""
        price_pln = np.fmax.reduce(self.prices_pln[rows])
        stated = self.unit_prices[rows] * np.nansum(self.areas_m2[rows])
        return bool((np.abs(stated - price_pln) <= 0.01 * price_pln).any())

    def _runs(self, entries: list[Span]) -> Iterator[list[Span]]:
        """Entries of one date that nothing tells apart."""
        run: list[Span] = []
        for entry in entries:
            row = entry.rows[0]
            is_own = not self.is_priced[entry.rows].any() and (
                not self._is_open(row) or not _DIGIT.search(self.text(row, "parcels", *AREA_FIELDS))
            )
            if run and (is_own or self._differ(row, run[-1].rows[0], "deed", "sale_id", "market")):
                yield run
                run = []
            if is_own:
                yield [entry]
            else:
                run.append(entry)
        yield run

    def _join_unpriced(self, run: list[Span]) -> list[Span]:
        """Dated rows with no price go to the price above or below, if only one can be meant."""
        priced = [at for at, entry in enumerate(run) if self.is_priced[entry.rows].any()]
        if len(priced) in (0, len(run)):
            return run
        downward = [run[a:b] for a, b in pairwise([*priced, len(run)])]
        upward = [run[a + 1 : b + 1] for a, b in pairwise([-1, *priced])]
        ways = [downward] * (priced[0] == 0) + [upward] * (priced[-1] == len(run) - 1)
        ways = [[run]] if len(priced) == 1 else ways
        sure = [way for way in ways if all(self._is_one(group, False) for group in way)]
        if not sure and len(ways) == 1 and all(self._is_one(group, True) for group in ways[0]):
            sure = ways
        if len(sure) == 1:
            return [
                Span([r for e in group for r in e.rows], any(e.has_part_prices for e in group))
                for group in sure[0]
            ]
        for at in priced:
            beside = {max(at - 1, 0), min(at + 1, len(run) - 1)} - set(priced)
            is_alone = self._is_confirmed(run[at].rows) and all(
                self.unit_prices[run[other].rows[0]] > 0 for other in beside
            )
            self.is_unclear[run[at].rows] |= bool(beside) and not is_alone
        return run

    def _is_one(self, group: list[Span], by_date: bool) -> bool:
        """By a stated unit price, or `by_date` where nothing speaks against it."""
        rows = [row for entry in group for row in entry.rows]
        if len(group) == 1 or self._is_confirmed(rows):
            return True
        is_apart = any(
            self._differ(row, rows[0], "ordinal", "precinct", "locality_name")
            or self.unit_prices[row] > 0
            for row in rows
        )
        return by_date and not is_apart and not self._gives_months

    def _join_by_key(self, field: str, codes: NDArray[np.integer], is_free: Mask) -> None:
        """Rows of one deed and day, wherever they stand, that each repeat its whole price."""
        counts = np.bincount(codes[codes >= 0], minlength=1)
        rows = np.flatnonzero((codes >= 0) & (counts[codes] > 1) & is_free)
        keys = {"key": codes, "day": self.days, "market": self.table.column("market").codes}
        frame = pd.DataFrame({name: values[rows] for name, values in keys.items()}, rows)
        frame["version"] = self.table.column("version").codes[rows]
        in_deed = frame.duplicated(keep=False).to_numpy()
        frame["price"] = self.prices_pln[rows]
        is_repeated = frame.duplicated(keep=False).to_numpy()
        self.is_part[rows[in_deed & ~is_repeated]] = True
        for group in frame[is_repeated].groupby(list(frame.columns)).groups.values():
            parts = list(map(int, group))
            parcels = {self.text(row, "parcels") for row in parts}
            is_distinct = len(parcels) == len(parts) or (field == "deed" and parcels == {""})
            varies = len(set(self.areas_m2[parts])) == len(parts) or (
                len(set(self.areas_m2[parts])) > 1 and parcels != {""}
            )
            is_each_priced = all(self._is_confirmed([row]) for row in parts)
            if is_distinct and (self._is_confirmed(parts) or (varies and not is_each_priced)):
                self.spans.append(Span(parts))
                is_free[parts] = False

    def _mark_same_prices(self, is_free: Mask) -> None:
        """Neighbours with one date and price may be one sale, or plots sold at a flat price."""
        is_same = (self.days[1:] == self.days[:-1]) & (self.prices_pln[1:] == self.prices_pln[:-1])
        is_same &= (self.areas_m2[1:] != self.areas_m2[:-1]) & is_free[1:] & is_free[:-1]
        runs: list[Rows] = []
        for row in np.flatnonzero(is_same).tolist():
            if not runs or runs[-1][-1] != row:
                runs.append([row])
            runs[-1].append(row + 1)
        for rows in runs:
            if self._is_confirmed(rows):
                self.spans.append(Span(rows))
                continue
            open_rows = [row for row in rows if not self._is_confirmed([row])]
            # Only parcels on one day, not in one month, make a flat price the less likely reading.
            is_likely = "parcels" in self.table and not self._gives_months
            (self.is_unclear if is_likely else self.is_same_price)[open_rows] = True
