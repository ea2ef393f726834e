"""What a stored sale becomes when a file states it again."""

from wycena.store.database import Connection
from wycena.store.sale_columns import (
    CORE,
    DESCRIPTIONS,
    FEATURES,
    PRICE_DETAILS,
    hundredths,
    joined,
)


def merge_pairs(connection: Connection, present: set[str]) -> None:
    """Fills `merged`: each paired row as it would be stored, and whether that is a change.

    `present` is the columns that the file has. What it lacks is kept from the stored row.
    """
    values = _merged_values(present)
    compared = {name: name for name in values if name not in ("amended", "source_key")}
    differences = " OR ".join(
        f"{hundredths(f'm.{name}')} IS DISTINCT FROM {hundredths(f'o.{name}')}"
        if name in ("area_m2", "price_pln", "stated_unit_price_pln_m2")
        else f"m.{name} IS DISTINCT FROM o.{name}"
        for name in compared
    )
    same_figures = " AND ".join(
        f"{hundredths(f'i.{name}')} = {hundredths(f'@.{name}')}"
        for name in ("area_m2", "price_pln")
    )
    connection.execute(f"""
        CREATE TEMP TABLE merged AS
        WITH judged AS (
            SELECT n, pairs.row_id,
                -- A workbook, or an extract that meets a register's row, adds to what is stored.
                NOT i.registered AND coalesce(
                    i.source_key = o.sale_id OR (i.source_key IS NULL AND o.source_key IS NOT NULL),
                    false
                ) AS amends,
                {same_figures.replace("@", "o")} AS same_figures,
                coalesce(i.version < o.version, false)
                    OR coalesce(i.registered AND o.amended AND i.version = o.version, false)
                    OR (i.version IS NULL AND o.version IS NOT NULL AND EXISTS (
                        FROM sales AS past
                        WHERE past.superseded_by IS NOT NULL AND past.market = o.market
                            AND past.sale_id = o.sale_id AND past.version < o.version
                            AND past.sale_date = i.sale_date AND {same_figures.replace("@", "past")}
                    ) AND NOT (same_figures AND i.sale_date = o.sale_date)) AS outdated
            FROM pairs JOIN incoming AS i USING (n) JOIN live AS o ON o.row_id = pairs.row_id
        ),
        m AS (
            SELECT n, judged.row_id AS old_row_id, outdated, i.sheet, i.line, o.market, o.sale_id,
                {", ".join(f"{value} AS {name}" for name, value in values.items())}
            FROM judged JOIN incoming AS i USING (n) JOIN live AS o ON o.row_id = judged.row_id
        )
        SELECT m.*, {differences} OR m.source_key IS DISTINCT FROM o.source_key AS changed
        FROM m JOIN live AS o ON o.row_id = m.old_row_id
    """)


def _merged_values(present: set[str]) -> dict[str, str]:
    def stated_or(name: str, kept: str) -> str:
        if name in present:
            return f"if(amends, coalesce(i.{name}, {kept}), i.{name})"
        return kept

    # A flag that says something is not stated ends when a file states it.
    old_flags = (
        "list_filter(string_split(o.reader_flags, ','), lambda flag:"
        " NOT (flag = 'unknown_share' AND i.share IS NOT NULL)"
        " AND NOT (flag = 'unknown_sale_kind' AND i.sale_kind IS NOT NULL))"
    )
    all_flags = joined(f"list_concat({old_flags}, string_split(i.reader_flags, ','))")
    facts = {
        "source_key": "if(amends, o.source_key, coalesce(i.source_key, o.source_key))",
        "version": "coalesce(i.version, o.version)",
        "amended": "nullif(amends, false)",
        **{name: f"i.{name}" for name in CORE},
        **{name: stated_or(name, f"if(same_figures, o.{name}, NULL)") for name in PRICE_DETAILS},
        "share": stated_or("share", "if(same_figures OR amends, o.share, NULL)"),
        **{name: stated_or(name, f"o.{name}") for name in DESCRIPTIONS},
        "reader_flags": f"if(amends, {all_flags}, i.reader_flags)",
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
    return {name: f"if(outdated, o.{name}, {value})" for name, value in facts.items()} | features
