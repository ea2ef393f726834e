"""What a stored sale becomes when a file states it again."""

from collections.abc import Iterable

from wycena.store.database import Connection, quoted
from wycena.store.files import StoredFile
from wycena.store.kinds import GRADE_COLUMNS
from wycena.store.sale_columns import (
    CORE,
    DESCRIPTIONS,
    FEATURES,
    PRICE_DETAILS,
    hundredths,
    joined,
)
from wycena.store.sale_identity import month_of

_ROUNDED = ("area_m2", "price_pln", "stated_unit_price_pln_m2")


def merge_pairs(connection: Connection, file: StoredFile, present: set[str]) -> None:
    """Fills `verdicts`, for every pair, and `merged`, the changed rows as they will be stored.

    `present` is the columns that the file has. What it lacks is kept from the stored row.
    """
    values = _merged_values(present)
    differences = " OR ".join(
        differ(name, value, f"o.{name}")
        for name, value in values.items()
        if name != "amended" and value != f"o.{name}"
    )
    connection.execute(f"""
        CREATE TEMP TABLE stale AS
        -- A workbook with no version column, which gives figures that its source has since changed.
        SELECT DISTINCT n FROM pairs
        JOIN (FROM incoming WHERE version IS NULL) AS i USING (n)
        JOIN live AS o USING (row_id)
        JOIN (FROM sales WHERE superseded_by IS NOT NULL) AS past
            ON past.market = o.market AND past.sale_id = o.sale_id
        WHERE {_same_sale("past")} AND NOT ({_same_sale("o")}) AND (past.version < o.version
            OR (i.ours AND o.amended IS NOT TRUE AND past.amended IS NOT TRUE));

        CREATE TEMP TABLE from_elsewhere AS
        -- The sales that a file of another name has given facts of.
        SELECT DISTINCT market, sale_id FROM sales
        WHERE amended IS NULL AND market IN (SELECT market FROM markets) AND NOT {file.replace}
            AND file_id IN (
                SELECT file_id FROM files WHERE stem != {quoted(file.stem)} AND withdrawn_by IS NULL
            );

        CREATE TEMP TABLE verdicts AS
        SELECT pairs.n, pairs.row_id, i.ours AS from_workbook,
            -- A workbook, or an extract that meets a register's row, adds to what is stored.
            NOT i.registered AND coalesce(
                i.source_key = o.sale_id OR (i.source_key IS NULL AND o.source_key IS NOT NULL),
                false
            ) AS amends,
            -- A second source erases nothing that the first one knows.
            NOT i.registered AND elsewhere.sale_id IS NOT NULL AS is_second_source,
            {_same_figures("o")} AS same_figures,
            stale.n IS NOT NULL OR coalesce(
                i.version < o.version OR (i.registered AND o.amended AND i.version = o.version),
                false
            ) AS outdated,
            {differences} AS changed
        FROM pairs JOIN incoming AS i USING (n) JOIN live AS o USING (row_id)
        LEFT JOIN stale USING (n)
        LEFT JOIN from_elsewhere AS elsewhere
            ON elsewhere.market = o.market AND elsewhere.sale_id = o.sale_id;

        CREATE TEMP TABLE merged AS
        SELECT n, row_id AS old_row_id, i.sheet, i.line, o.market, o.sale_id,
            -- Grading a sale does not confirm it.
            if(i.ours, o.doubted_by, NULL) AS doubted_by,
            {", ".join(f"{value} AS {name}" for name, value in values.items())}
        FROM verdicts JOIN incoming AS i USING (n) JOIN live AS o USING (row_id)
        WHERE changed
    """)


def differ(name: str, first: str, second: str) -> str:
    if name in _ROUNDED:
        first, second = hundredths(f"({first})"), hundredths(second)
    return f"({first}) IS DISTINCT FROM {second}"


def _same_figures(row: str) -> str:
    return " AND ".join(
        f"{hundredths(f'i.{name}')} = {hundredths(f'{row}.{name}')}"
        for name in ("area_m2", "price_pln")
    )


def _same_sale(row: str) -> str:
    return f"i.sale_date = {row}.sale_date AND {_same_figures(row)}"


def _merged_values(present: set[str]) -> dict[str, str]:
    def stated_or(name: str, kept: str) -> str:
        if name in present:
            return f"if(amends OR is_second_source, coalesce(i.{name}, {kept}), i.{name})"
        return kept

    def fills(names: Iterable[str]) -> str:
        return " OR ".join(f"(i.{name} IS NOT NULL AND o.{name} IS NULL)" for name in names)

    grades = GRADE_COLUMNS.values()
    was_graded = f"coalesce({', '.join(f'o.{name}' for name in grades)}) IS NOT NULL"
    mended = (
        f"{fills(('share', *DESCRIPTIONS))}"
        f" OR (({fills(grades)}) AND ({was_graded} OR o.amended IS NOT NULL))"
    )
    # A flag that says something is not stated ends when a file states it.
    old_flags = (
        "list_filter(string_split(o.reader_flags, ','), lambda flag:"
        " NOT (flag = 'unknown_share' AND i.share IS NOT NULL)"
        f" AND NOT (flag = 'cell_not_understood' AND ({mended}))"
        " AND NOT (flag = 'unknown_sale_kind' AND i.sale_kind IS NOT NULL))"
    )
    all_flags = joined(f"list_concat({old_flags}, string_split(i.reader_flags, ','))")
    # A source that does not say what was sold does not make a house bare land.
    built = joined("list_append(string_split(i.reader_flags, ','), 'not_bare_land')")
    own_flags = (
        "if(is_second_source AND same_figures AND contains(o.reader_flags, 'not_bare_land'),"
        f" {built}, i.reader_flags)"
    )
    only_month = f"is_second_source AND NOT amends AND {month_of('i.sale_date', 'o.sale_date')}"
    restated = " OR ".join(
        [
            "NOT same_figures",
            *(f"coalesce(i.{name} != o.{name}, false)" for name in ("sale_date", *DESCRIPTIONS)),
        ]
    )
    facts = {
        "source_key": "if(amends, o.source_key, coalesce(i.source_key, o.source_key))",
        "version": "coalesce(i.version, o.version)",
        "amended": f"if(amends, coalesce(o.amended, false) OR {restated}, NULL)",
        **{name: f"i.{name}" for name in CORE},
        "sale_date": f"if({only_month}, o.sale_date, i.sale_date)",
        **{name: stated_or(name, f"if(same_figures, o.{name}, NULL)") for name in PRICE_DETAILS},
        "share": stated_or("share", "if(same_figures OR amends, o.share, NULL)"),
        **{name: stated_or(name, f"o.{name}") for name in DESCRIPTIONS},
        "reader_flags": f"if(amends, {all_flags}, {own_flags})",
    }
    features = {name: stated_or(name, f"o.{name}") for name in FEATURES}
    if "other_features" in present:
        features["other_features"] = (
            "if(amends AND o.other_features IS NOT NULL AND i.other_features IS NOT NULL"
            " AND NOT json_contains(o.other_features, i.other_features),"
            " json_merge_patch(o.other_features, i.other_features),"
            " if(amends, coalesce(o.other_features, i.other_features), i.other_features))"
        )
    # An older version never changes the facts, but the grades given on it still hold.
    return features | {
        name: value if value == f"o.{name}" else f"if(outdated, o.{name}, {value})"
        for name, value in facts.items()
    }
