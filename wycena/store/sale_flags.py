"""Works out the flags that follow from all of a market's sales in force."""

from wycena.methods.land.features import SIZE_LIMITS_M2, follows_area
from wycena.store.database import Connection, scalar, sql
from wycena.store.features import all_market_features
from wycena.store.sale_identity import MARKS, apart, month_of

_FRAGMENTS = {
    "{marks}": MARKS,
    "{apart}": apart("a", "b"),
    # Two offices may write one deed's number differently, and a whole parcel sells once in a day.
    "{apart_in_two_sources}": apart(
        "a",
        "b",
        "(a.plots = b.plots AND a.sale_date = b.sale_date"
        " AND coalesce(least(a.share, b.share), 1) = 1) IS NOT TRUE",
    ),
    "{same_month}": f"{month_of('a.sale_date', 'b.sale_date')}"
    f" OR {month_of('b.sale_date', 'a.sale_date')}",
    "{ungraded}": "other_features IS NULL AND coalesce(grade_region, grade_locality, grade_zoning,"
    " grade_infrastructure, grade_access, grade_grid) IS NULL",
    # The register writes 300504_5.0005.167/16 where an extract has 167/16.
    "{plots}": "list_sort(regexp_extract_all(regexp_replace(parcels,"
    r" '\d{6}_\d\.\d{4}\.(AR_\w+\.)?|\b(i|oraz|nr|dz)\b\.?', '', 'gi'), '[^\s,;]+'))",
}


def flag_markets(connection: Connection, markets: list[str]) -> None:
    """Work out these markets' flags again."""
    connection.execute(
        "CREATE TEMP TABLE flagged_markets AS SELECT unnest(?::VARCHAR[]) AS market", [markets]
    )
    connection.execute("""
        DELETE FROM sale_flags WHERE market IN (FROM flagged_markets);
        CREATE TEMP TABLE likely_duplicates (row_id BIGINT)
    """)
    if scalar(connection, sql("most_sources")) > 1:
        connection.execute(_query("likely_duplicates"))
    own_size = [
        market
        for market, features in all_market_features(connection).items()
        if not any(map(follows_area, features))
    ]
    limits = {f"limit{number}": area for number, area in enumerate(SIZE_LIMITS_M2, start=1)}
    connection.execute(_query("flag_sales"), limits | {"own_size_markets": own_size})
    connection.execute("DROP TABLE flagged_markets; DROP TABLE likely_duplicates")


def _query(name: str) -> str:
    query = sql(name)
    for placeholder, fragment in _FRAGMENTS.items():
        query = query.replace(placeholder, fragment)
    return query
