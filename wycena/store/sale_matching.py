"""Decides which stored sale, if any, each incoming row is. docs/store.md gives the rules.

Works on the temporary relations `incoming` (the file's rows, numbered `n`) and `live` (the
sales in force in its markets), and fills `pairs` and `editions`.
"""

from wycena.store.database import Connection, quoted, scalar, sql
from wycena.store.files import StoredFile
from wycena.store.sale_columns import LONGEST_ID, OUR_ID, hundredths
from wycena.store.sale_identity import MARKS, MARKS_AS_GIVEN, apart

_DATE, _AREA, _PRICE = "sale_date", hundredths("area_m2"), hundredths("price_pln")
_PARCELS = "rtrim(replace(replace(parcels, ' ', ''), ';', ','), ',')"

_REGISTERED = f"coalesce(length(source_key) > {LONGEST_ID}, false)"
_OURS = f"coalesce(regexp_full_match(source_key, {OUR_ID}), false)"
# A user's own numbering may start again in each file, so such an id alone proves nothing.
_ALIKE = (
    "(i.parcels = o.parcels OR (i.sale_date = o.sale_date)::INT + (i.area_m2 = o.area_m2)::INT"
    " + (i.price_pln = o.price_pln)::INT >= 2)"
)
_NOT_APART = f"NOT {apart('i', 'o')}"
_SAME_KEY = "coalesce(i.source_key = o.source_key, true)"
_COMPATIBLE = f"{_SAME_KEY} AND {_NOT_APART}"
_NO_PARCELS = "(i.parcels IS NULL OR o.parcels IS NULL)"
_IN_EDITION = "o.row_id IN (SELECT row_id FROM stated SEMI JOIN editions USING (file_id, market))"

# Each is the values that must be equal, and a further condition on the new and the old row.
Rule = tuple[tuple[str, ...], str]
_BY_KEY: list[Rule] = [
    (("source_key",), "i.registered"),
    (("sale_id",), "i.ours OR (i.registered AND o.source_key IS NULL)"),
]
_CORRECTIONS: list[Rule] = [
    (("sale_id",), f"{_ALIKE} AND {_NOT_APART}"),
    (("source_key",), f"{_ALIKE} AND {_NOT_APART}"),
    ((_DATE, _AREA, _PRICE), f"{_COMPATIBLE} AND {_NO_PARCELS}"),
    ((_PARCELS, _DATE, _AREA), _COMPATIBLE),
    ((_PARCELS, _DATE, _PRICE), _COMPATIBLE),
    ((_PARCELS, _AREA, _PRICE), _COMPATIBLE),
]
# Enough within a file edited in place, even if every area or every price was changed.
_EDITS: list[Rule] = [
    # The place or the deed's number is what was corrected.
    ((_DATE, _AREA, _PRICE, f"coalesce({_PARCELS}, '')"), _SAME_KEY),
    ((_DATE, _AREA), f"{_COMPATIBLE} AND {_NO_PARCELS}"),
    ((_DATE, _PRICE), f"{_COMPATIBLE} AND {_NO_PARCELS}"),
]
# Too weak to join two strangers, but enough within two editions of one extract.
_WITHIN_EDITIONS: list[Rule] = [
    ((_DATE, _AREA, _PRICE), _COMPATIBLE),
    ((_PARCELS, _DATE), _COMPATIBLE),
    ((_PARCELS, _PRICE), _COMPATIBLE),
    *_EDITS,
    ((_AREA, _PRICE), f"{_COMPATIBLE} AND {_NO_PARCELS}"),
]
_SAME_LINE: Rule = (
    ("coalesce(sheet, '')", "line"),
    f"{_SAME_KEY} AND (i.parcels = o.parcels OR i.sale_date = o.sale_date"
    " OR i.area_m2 = o.area_m2 OR i.price_pln = o.price_pln)"
    " AND o.row_id IN (SELECT row_id FROM as_read WHERE file_id IN (FROM readings))",
)
KEY_KINDS = f"{_REGISTERED} AS registered, {_OURS} AS ours"


class _Matcher:
    """Adds to `pairs`, rule by rule, and stops once either side has no row left."""

    def __init__(self, connection: Connection, stored: str = "live") -> None:
        self.connection, self.stored, self.paired = connection, stored, 0
        connection.execute("CREATE TEMP TABLE IF NOT EXISTS pairs (n BIGINT, row_id BIGINT)")
        [(self.most, self.has_keys, self.has_marks)] = connection.execute(
            f"SELECT least(count(*), (SELECT count(*) FROM {stored})), count(source_key) > 0,"
            " count(coalesce(precinct, locality_name, teryt, deed_hash)) > 0 FROM incoming"
        ).fetchall()

    def by_key(self) -> None:
        for rule in _BY_KEY if self.has_keys else ():
            self._pair(_candidates(*rule, self.stored))

    def by_figures(self) -> None:
        for marks in self._marks():
            self._pair(_identical(marks, self.stored))
        self.by_rules(_CORRECTIONS)

    def by_rules(self, rules: list[Rule], condition: str = "true") -> None:
        for key, test in rules:
            for marks in self._marks() if self.has_keys or key != ("source_key",) else ():
                self._pair(_candidates((*key, *marks), f"({test}) AND {condition}", self.stored))

    def _marks(self) -> list[tuple[str, ...]]:
        """Each village has a parcel 12, so a row is first sought among those of its own place."""
        return [(MARKS_AS_GIVEN,), ()] if self.has_marks else [()]

    def _pair(self, query: str) -> None:
        if self.paired < self.most:
            self.paired += scalar(self.connection, f"INSERT INTO pairs {query}")


def match_sales(connection: Connection, file: StoredFile) -> int:
    """Gives the number of pairs."""
    file_id, edited_path = file.file_id, file.edited_path
    matcher = _Matcher(connection)
    matcher.by_key()
    matcher.by_figures()
    connection.execute(sql("stated_sales"), {"file_id": file_id})
    connection.execute(sql("other_periods"), {"stem": file.stem, "folder": file.folder})
    if edited_path:
        here = f"SELECT file_id FROM files WHERE path = {quoted(edited_path)}"
        was_here = f"o.row_id IN (SELECT row_id FROM stated WHERE file_id IN ({here}))"
        matcher.by_rules(_EDITS, was_here)
    if scalar(connection, sql("sale_editions"), {"file_id": file_id, "path": edited_path}):
        matcher.by_rules(_WITHIN_EDITIONS, _IN_EDITION)
    return matcher.paired


def match_reading(connection: Connection) -> None:
    """Pairs the rows with `as_read`: the same file, so a row's line says most."""
    matcher = _Matcher(connection, "as_read")
    matcher.by_key()
    matcher.by_rules([_SAME_LINE])
    matcher.by_figures()
    matcher.by_rules(_WITHIN_EDITIONS)
    # A sale of several rows, of which only the one with the price was read.
    matcher.by_rules([((_DATE, _PRICE), _SAME_KEY)])


def match_rest(connection: Connection) -> None:
    """Pairs a file's rows by the rules that hold between any two files."""
    matcher = _Matcher(connection)
    matcher.by_key()
    matcher.by_figures()


def lookalikes() -> str:
    """SQL for the unpaired stored sales that an unpaired new row may be a correction of."""
    keys = [(_DATE, _AREA), (_DATE, _PRICE), (_AREA, _PRICE)]
    rules: list[Rule] = [*((key, _NO_PARCELS) for key in keys), ((_PARCELS, _DATE), "true")]
    return " UNION ".join(
        f"SELECT row_id FROM ({_candidates(key, f'{test} AND {_COMPATIBLE}')})"
        for key, test in rules
    )


def _candidates(key: tuple[str, ...], condition: str, stored: str = "live") -> str:
    """Pairs on a key that only one unpaired row has on each side: anything else is a guess."""
    names = ", ".join(f"key{index}" for index in range(len(key)))
    values = ", ".join(f"{value} AS key{index}" for index, value in enumerate(key))
    facts = f"market, {MARKS}, sale_date, parcels, area_m2, price_pln, {values}"
    alone = f"QUALIFY count(*) OVER (PARTITION BY market, {names}) = 1"
    return f"""
        WITH i AS (
            SELECT n, registered, ours, {facts} FROM incoming ANTI JOIN pairs USING (n) {alone}
        ),
        unpaired AS (SELECT row_id, {facts} FROM {stored} ANTI JOIN pairs USING (row_id)),
        o AS (FROM unpaired SEMI JOIN i USING (market, {names}) {alone})
        SELECT i.n, o.row_id FROM i JOIN o USING (market, {names}) WHERE {condition}
    """


def _identical(marks: tuple[str, ...], stored: str) -> str:
    """Identical rows pair off in order, so a file's own twins stay twins."""
    values = (
        f"market, {_DATE}, {_AREA} AS area, {_PRICE} AS price, coalesce({_PARCELS}, '') AS plots,"
        f" {MARKS}, {marks[0] if marks else 0} AS marks"
    )
    key = "market, sale_date, area, price, plots, marks"
    return f"""
        WITH i AS (
            SELECT n, registered, {values},
                row_number() OVER (PARTITION BY {key} ORDER BY n) AS turn
            FROM incoming ANTI JOIN pairs USING (n)
        ),
        o AS (
            SELECT row_id, {_REGISTERED} AS registered, {values},
                row_number() OVER (PARTITION BY {key} ORDER BY sale_id) AS turn
            FROM {stored} ANTI JOIN pairs USING (row_id)
        )
        SELECT i.n, o.row_id FROM i JOIN o USING ({key}, turn)
        WHERE NOT (i.registered AND o.registered) AND {_NOT_APART}
    """
