"""SQL for what tells two sales apart when their figures do not: the place and the deed."""

from wycena.store.sale_columns import LONGEST_ID

# The columns that `apart` reads, beside `sale_date`.
MARKS = "precinct, locality_name, teryt, deed_hash, source_key"
# Equal for rows that give the same place and deed in the same words.
MARKS_AS_GIVEN = "hash(precinct, locality_name, teryt, deed_hash)"

_LABELS = r"\b(obreb|obr|ewidencyjny|ewid|nr|wies|miasto|m)\b"


def apart(first: str, second: str, deed_counts: str = "true") -> str:
    """True if the two rows name different places or deeds. What either lacks proves nothing."""

    def differ(value: str) -> str:
        return f"{value.replace('@', first)} != {value.replace('@', second)}"

    precinct, locality = _name("@.precinct"), _name("@.locality_name")
    number = r"try_cast(regexp_extract(@.precinct, '(\d+)\D*$', 1) AS BIGINT)"
    month = "date_trunc('month', @.sale_date)"
    digits = r"regexp_replace(@.teryt, '\D', '', 'g')"
    names = [
        f"list_distinct([{precinct}, {locality}])".replace("@", row) for row in (first, second)
    ]
    tests = [
        # "0012 Iganie", "12" and "IGANIE" may all be one precinct.
        differ(precinct),
        differ(number),
        # The county and commune, then the precinct. The digit between differs with the source.
        differ(f"if(length({digits}) >= 6, left({digits}, 6), NULL)"),
        differ(f"nullif(substr({digits}, 8, 4), '')"),
        # A village may lie in a precinct of another name, so the precinct has the last word.
        f"({differ(locality)} AND coalesce({differ(precinct)}, true))",
        f"({differ(month)}"
        f" AND {names[0]} != [] AND {names[1]} != [] AND NOT list_has_any({', '.join(names)}))",
        # The register and an office write one deed's number differently.
        f"({differ('@.deed_hash')} AND {deed_counts}"
        f" AND NOT {differ(f'coalesce(length(@.source_key) > {LONGEST_ID}, false)')})",
    ]
    as_given = " AND ".join(
        f"{first}.{name} IS NOT DISTINCT FROM {second}.{name}"
        for name in ("precinct", "locality_name", "teryt", "deed_hash")
    )
    return f"CASE WHEN {as_given} THEN false ELSE coalesce({' OR '.join(tests)}, false) END"


def month_of(coarse: str, exact: str) -> str:
    """True if one date may be just the month of the other: a month is stored as its first day."""
    return f"({coarse} = date_trunc('month', {exact}))"


def _name(column: str) -> str:
    folded = f"replace(strip_accents(lower({column})), 'ł', 'l')"
    return f"nullif(regexp_replace({folded}, '{_LABELS}|[^a-z]', '', 'g'), '')"
