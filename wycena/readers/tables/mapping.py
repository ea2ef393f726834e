"""Reads a mapping file, and checks its names against the readers'."""

import json
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from schemas.cell_text import fold
from schemas.mapping import TableMapping
from wycena.errors import InputError, suggest
from wycena.language import Phrase, joined, phrase
from wycena.readers.tables.headers import Layout
from wycena.readers.tables.statement_lines import ROLES


def read_mapping(path: Path | None) -> TableMapping:
    if path is None:
        return TableMapping()
    from wycena.readers.yaml_files import read_spec

    return read_spec(path, TableMapping).spec


def mapping_remedy(columns: Mapping[str, Sequence[str | None]]) -> Phrase:
    """A mapping file to edit. Each field has its first choice, and the others in a comment."""
    lines = [
        phrase("Rename the headers, or edit this file and give it with --mapping:"),
        "columns:",
    ]
    for field, choices in columns.items():
        first, *others = (json.dumps(choice, ensure_ascii=False) for choice in choices)
        comment = "  # " + phrase("or {headers}", headers=", ".join(others)) if others else ""
        lines.append(f"  {field}: {first}" + comment)
    return joined("\n", lines)


def check_mapping(mapping: TableMapping, layouts: Sequence[Layout], file_name: str) -> None:
    fields = [
        (name.removeprefix("feature:"), field)
        for layout in layouts
        for name, field in layout.fields.items()
    ]

    def check(key: str, name: str, known: Iterable[str], cause: Phrase) -> None:
        if name not in (names := list(known)):
            raise InputError(f"{file_name}, {key}", cause.filled(name=name), suggest(name, names))

    for name in mapping.columns:
        check("columns", name, dict(fields), phrase("'{name}' is not a column that wycena reads"))
    for name, unit in mapping.units.items():
        check(
            "units",
            name,
            (own for own, field in fields if field.units),
            phrase("'{name}' is not a column with a unit"),
        )
        known = (key for own, field in fields if own == name for key in field.units or ())
        check(f"units.{name}", fold(unit), known, phrase("'{name}' is not a unit of this column"))
    for label, item in mapping.lines.items():
        check(f"lines.{label}", item, ROLES, phrase("'{name}' is not an item of a statement"))
