"""Finds the marked texts in the source, and rewrites the catalogue to hold just those."""

import ast
from collections.abc import Iterator
from datetime import UTC, datetime
from io import BytesIO
from pathlib import Path
from typing import NamedTuple

from babel.messages.catalog import Catalog
from babel.messages.pofile import read_po, write_po

from schemas.phrases import Entry
from wycena.locale import CATALOGUE

_ROOT = CATALOGUE.parents[2]
_PACKAGES = ("schemas", "wycena", "tasks", "flows")
# Each function that marks a text, and which of its arguments that is.
_MARKERS = {"phrase": 0, "say": 0, "notice": 1}
_HEADER = """\
# The Polish wording of wycena. Edit it in Poedit or any text editor.
# Keep every {placeholder} as it is; their order is free."""


class Use(NamedTuple):
    file_name: str
    call: ast.Call
    text: ast.expr

    @property
    def entry(self) -> Entry | None:
        """None where the text is a phrase that was marked elsewhere."""
        english = _literal(self.text)
        named = {each.arg: _literal(each.value) for each in self.call.keywords}
        return Entry(english, named.get("context"), named.get("plural")) if english else None


def _literal(node: ast.expr) -> str | None:
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else None


def uses() -> Iterator[Use]:
    for path in sorted(path for name in _PACKAGES for path in (_ROOT / name).rglob("*.py")):
        yield from sorted(_uses_in(path), key=lambda use: (use.call.lineno, use.call.col_offset))


def _uses_in(path: Path) -> Iterator[Use]:
    file_name = path.relative_to(_ROOT).as_posix()
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Call):
            position = _MARKERS.get(getattr(node.func, "id", getattr(node.func, "attr", "")))
            if position is not None and position < len(node.args):
                yield Use(file_name, node, node.args[position])


def read_catalogue(path: Path = CATALOGUE) -> Catalog:
    return read_po(BytesIO(path.read_bytes()), locale="pl", abort_invalid=True)


def updated(old: Catalog) -> Catalog:
    """Every marked text, in the order of the source, with the translation that `old` has."""
    # Fixed dates, so that the file changes only with its texts.
    begun = datetime(2026, 12, 21, tzinfo=UTC)
    new = Catalog("pl", header_comment=_HEADER, project="wycena", fuzzy=False)
    new.creation_date = new.revision_date = begun
    new.version = new.msgid_bugs_address = new.last_translator = ""
    new.language_team = "Polish"
    for use in uses():
        if entry := use.entry:
            key = (entry.english, entry.plural) if entry.plural else entry.english
            known = old.get(key, entry.context)
            is_same = known is not None and known.id == key
            added = new.add(
                key,
                known.string if known and is_same else None,
                locations=[(use.file_name, 0)],
                user_comments=known.user_comments if known else (),
                context=entry.context,
            )
            added.flags.clear()
    return new


def write_catalogue(catalogue: Catalog, path: Path = CATALOGUE) -> None:
    written = BytesIO()
    write_po(written, catalogue, width=100, include_lineno=False)
    path.write_bytes(written.getvalue())
