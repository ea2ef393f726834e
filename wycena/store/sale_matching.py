"""Decides which stored sale, if any, each incoming row is. docs/store.md gives the rules.

Works on the temporary relations `incoming` (the file's rows, numbered `n`) and `live` (the
sales in force in its markets), and fills `pairs` and `editions`.
"""

from wycena.store.database import Connection, quoted, scalar, sql
from wycena.store.files import StoredFile
from wycena.store.sale_columns import LONGEST_ID, OUR_ID, hundredths

_DATE, _AREA, _PRICE = "sale_date", hundredths("area_m2"), hundredths("price_pln")
_PARCELS = "rtrim(replace(replace(parcels, ' ', ''), ';', ','), ',')"

_REGISTERED = f"coalesce(length(source_key) > {LONGEST_ID}, false)"
_OURS = f"coalesce(regexp_full_match(source_key, {OUR_ID}), false)"
# A user's own numbering may start again in each file, so such an id alone proves nothing.
_ALIKE = (
    "(i.parcels = o.parcels OR (i.sale_date = o.sale_date)::INT + (i.area_m2 = o.area_m2)::INT"
    " + (i.price_pln = o.price_pln)::INT >= 2)"
)
_SAME_KEY = "coalesce(i.source_key = o.source_key, true)"
_NO_PARCELS = "(i.parcels IS NULL OR o.parcels IS NULL)"
_IN_EDITION = "o.row_id IN (SELECT row_id FROM stated SEMI JOIN editions USING (file_id, market))"

# Each is the values that must be equal, and a further condition on the new and the old row.
Rule = tuple[tuple[str, ...], str]
_BY_KEY: list[Rule] = [
    (("source_key",), "i.registered"),
    (("sale_id",), "i.ours OR (i.registered AND o.source_key IS NULL)"),
]
_CORRECTIONS: list[Rule] = [
    (("sale_id",), _ALIKE),
    (("source_key",), _ALIKE),
    ((_DATE, _AREA, _PRICE), f"{_SAME_KEY} AND {_NO_PARCELS}"),
    ((_PARCELS, _DATE, _AREA), _SAME_KEY),
    ((_PARCELS, _DATE, _PRICE), _SAME_KEY),
    ((_PARCELS, _AREA, _PRICE), _SAME_KEY),
]
# Enough within a file edited in place, even if every area or every price was changed.
_EDITS: list[Rule] = [
    ((_DATE, _AREA), f"{_SAME_KEY} AND {_NO_PARCELS}"),
    ((_DATE, _PRICE), f"{_SAME_KEY} AND {_NO_PARCELS}"),
]
# Too weak to join two strangers, but enough within two editions of one extract.
_WITHIN_EDITIONS: list[Rule] = [
    ((_DATE, _AREA, _PRICE), _SAME_KEY),
    ((_PARCELS, _DATE), _SAME_KEY),
    ((_PARCELS, _PRICE), _SAME_KEY),
    *_EDITS,
    ((_AREA, _PRICE), f"{_SAME_KEY} AND {_NO_PARCELS}"),
]
KEY_KINDS = f"{_REGISTERED} AS registered, {_OURS} AS ours"


def match_sales(connection: Connection, file: StoredFile) -> int:
    """Gives the number of pairs."""
    file_id, edited_path = file.file_id, file.edited_path
    connection.execute("CREATE TEMP TABLE pairs (n BIGINT, row_id BIGINT)")
    [(most, keys)] = connection.execute(
        "SELECT least(count(*), (SELECT count(*) FROM live)), count(source_key) FROM incoming"
    ).fetchall()
    paired = 0

    def pair(queries: list[str]) -> None:
        nonlocal paired
        for query in queries:
            if paired < most:
                paired += scalar(connection, f"INSERT INTO pairs {query}")

    pair([_candidates(*rule) for rule in _BY_KEY if keys])
    pair([_identical()])
    pair([_candidates(*rule) for rule in _CORRECTIONS if keys or rule[0] != ("source_key",)])
    connection.execute(sql("stated_sales"), {"file_id": file_id})
    connection.execute(sql("other_periods"), {"stem": file.stem, "folder": file.folder})
    if edited_path:
        here = f"SELECT file_id FROM files WHERE path = {quoted(edited_path)}"
        was_here = f"o.row_id IN (SELECT row_id FROM stated WHERE file_id IN ({here}))"
        pair([_candidates(key, f"{test} AND {was_here}") for key, test in _EDITS])
    if scalar(connection, sql("sale_editions"), {"file_id": file_id, "path": edited_path}):
        pair([_candidates(key, f"{test} AND {_IN_EDITION}") for key, test in _WITHIN_EDITIONS])
    return paired


def lookalikes() -> str:
    """SQL for the unpaired stored sales that an unpaired new row may be a correction of."""
    keys = [(_DATE, _AREA), (_DATE, _PRICE), (_AREA, _PRICE)]
    rules: list[Rule] = [*((key, _NO_PARCELS) for key in keys), ((_PARCELS, _DATE), "true")]
    return " UNION ".join(
        f"SELECT row_id FROM ({_candidates(key, f'{test} AND {_SAME_KEY}')})" for key, test in rules
    )


def _candidates(key: tuple[str, ...], condition: str) -> str:
    """Pairs on a key that only one unpaired row has on each side: anything else is a guess."""
    names = ", ".join(f"key{index}" for index in range(len(key)))
    values = ", ".join(f"{value} AS key{index}" for index, value in enumerate(key))
    facts = f"market, source_key, sale_date, parcels, area_m2, price_pln, {values}"
    alone = f"QUALIFY count(*) OVER (PARTITION BY market, {names}) = 1"
    return f"""
        WITH i AS (
            SELECT n, registered, ours, {facts} FROM incoming ANTI JOIN pairs USING (n) {alone}
        ),
        o AS (SELECT row_id, {facts} FROM live ANTI JOIN pairs USING (row_id) {alone})
        SELECT i.n, o.row_id FROM i JOIN o USING (market, {names}) WHERE {condition}
    """


def _identical() -> str:
    """Identical rows pair off in order, so a file's own twins stay twins."""
    values = (
        f"market, {_DATE}, {_AREA} AS area, {_PRICE} AS price, coalesce({_PARCELS}, '') AS plots"
    )
    key = "market, sale_date, area, price, plots"
    return f"""
        WITH i AS (
            SELECT n, registered, {values},
                row_number() OVER (PARTITION BY {key} ORDER BY n) AS turn
            FROM incoming ANTI JOIN pairs USING (n)
        ),
        o AS (
            SELECT row_id, {_REGISTERED} AS registered, {values},
                row_number() OVER (PARTITION BY {key} ORDER BY sale_id) AS turn
            FROM live ANTI JOIN pairs USING (row_id)
        )
        SELECT i.n, o.row_id FROM i JOIN o USING ({key}, turn)
        WHERE NOT (i.registered AND o.registered)
    """
