"""`python -m scripts.references` writes docs/reference/ from the commands, models and store.

A block is described by its model's docstring, and a key by the comment just above its field.
"""

import inspect
import re
import sys
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import takewhile
from pathlib import Path
from tempfile import TemporaryDirectory
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, TypeVar, Union, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from cli.main import build_app
from schemas import flags
from schemas.appraisal import AppraisalSpec
from schemas.base import Rate, Share
from schemas.engagement import Engagement
from schemas.monitoring import MonitoringSettings
from wycena.language import translated
from wycena.store.database import column, transaction
from wycena.web.forms.labels import key_label
from wycena.workspace import Workspace

FOLDER = Path(__file__).parents[1] / "docs" / "reference"
_MARK = "<!-- Written by `python -m scripts.references`. Edit the source, not this page. -->\n"
_LEAD = (
    "Keys in bold are required. Amounts are in złoty, net of VAT, and rates and shares are "
    "fractions. The Polish is the field's name in the workbench."
)
_SCALARS = {"float": "number", "int": "whole number", "str": "text", "bool": "`true`, `false`"}
_BOUNDS = {"gt": ">", "ge": "≥", "lt": "<", "le": "≤"}
# Larger bounds only keep numbers from overflowing.
_LARGEST_BOUND_SHOWN = 10**12

_FRACTION_CHECKS = {get_args(each)[-1].func for each in (Rate, Share)}
# The tables and views that users may query, and what a row of each is.
_ROWS = {
    "files": "An ingested file, or an act such as a withdrawal (then `reader_version` is NULL)",
    "sales": "A version of a sale. The area is that acquired, and the price is net of stated VAT",
    "current_sales": "A sale in force",
    "statements": "A line of a plant's year. `version` is a filing's date",
    "current_statements": "A line in force",
    "comparables": "A plant",
    "catalogues": "A cost item",
    "series": "A dated value",
    "hours": "An interval of prices or output",
    "current_hours": "An interval in force",
    "features": "A grade of a market's own feature",
    "rejections": "A row that could not be used. `settled_by` is NULL while it is outstanding",
    "runs": "A run",
    "run_scenarios": "A valuation's scenario",
    "run_cash_flows": "A scenario's year",
    "run_warnings": "A warning",
    "run_inputs": "A row that a run read",
    "run_documents": "A run in full, as JSON. It is not exported",
    "enclosed_files": "A photograph, an attached page or a Word template. It is not exported",
    "market_snapshots": "A market, as monitoring found it",
    "rate_snapshots": "A technology's rate, likewise",
    "capture_snapshots": "A pair of series of hours, likewise",
    "alerts": "An alert",
}
_BOOKKEEPING = {
    *("stem", "doubted_by", "amended", "reader_flags", "derived_flags", "replaces", "baseline"),
    *("fingerprint", "occasion", "text_id", "spec_id", "sales_id", "evidence_id", "result_id"),
}

Model = type[BaseModel]


class _Page:
    """Each block stands once, under the first key that leads to it."""

    def __init__(self, root: Any, elsewhere: dict[Model, str] | None = None) -> None:
        self._links = dict(elsewhere or {})
        self._waiting: list[tuple[Model, str, str]] = []
        self._takes(root, "")
        self.sections = [self._section(*block) for block in self._waiting]

    def links_from_outside(self, file_name: str) -> dict[Model, str]:
        return {model: link.replace("(#", f"({file_name}#") for model, link in self._links.items()}

    def _section(self, model: Model, path: str, heading: str) -> str:
        about = " ".join((vars(model).get("__doc__") or "").split())
        rows = []
        for name, field in model.model_fields.items():
            key = field.alias or name
            label = key_label(model, key)
            polish = translated(label, "pl")
            cells = (
                f"**`{key}`**" if _is_required(model, key, field) else f"`{key}`",
                "" if polish == key.replace("_", " ") else polish,
                self._takes(field.annotation, f"{path}.{key}".strip("."), *field.metadata),
                _default(field),
                _notes(model).get(name, ""),
            )
            rows.append(cells)
        table = _table(("Key", "Polish", "Takes", "Default", "Notes"), rows)
        return "\n\n".join(filter(None, (f"## {heading}", about, table)))

    def _takes(self, annotation: Any, path: str, *marks: Any) -> str:
        origin, inner = get_origin(annotation), get_args(annotation)
        if origin is Annotated:
            return self._takes(inner[0], path, *marks, *inner[1:])
        if origin in (Union, UnionType):
            ways = (self._takes(each, path, *marks) for each in inner if each is not NoneType)
            return " or ".join(dict.fromkeys(ways))
        if origin is Literal:
            return ", ".join(f"`{each}`" for each in inner)
        if origin in (tuple, list):
            return f"list of {self._takes(inner[0], path)}"
        if origin is dict:
            return f"{{{self._takes(inner[0], path)}: {self._takes(inner[1], path)}}}"
        if isinstance(annotation, type) and issubclass(annotation, BaseModel):
            return self._link(
                annotation.__pydantic_generic_metadata__["origin"] or annotation, path
            )
        if any(getattr(mark, "func", None) in _FRACTION_CHECKS for mark in marks):
            return "fraction"
        name = "float" if isinstance(annotation, TypeVar) else annotation.__name__
        return " ".join(filter(None, (_SCALARS.get(name, name.lower()), _bounds(marks))))

    def _link(self, model: Model, path: str) -> str:
        if model not in self._links:
            words = re.sub(r"(?<=.)([A-Z])", r" \1", re.sub("Spec$", "", model.__name__))
            heading = f"{words.capitalize()} (`{path}`)" if path else words.capitalize()
            anchor = re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
            self._links[model] = f"[{words.lower()}](#{anchor})"
            self._waiting.append((model, path, heading))
        return self._links[model]


def _bounds(marks: tuple[Any, ...]) -> str:
    flat = [each for mark in marks for each in getattr(mark, "metadata", [mark])]
    found = {
        key[0]: f"{sign} {getattr(mark, key):.12g}"
        for mark in flat
        for key, sign in _BOUNDS.items()
        if abs(getattr(mark, key, _LARGEST_BOUND_SHOWN)) < _LARGEST_BOUND_SHOWN
    }
    return ", ".join(found[side] for side in sorted(found))


def _is_required(model: Model, key: str, field: FieldInfo) -> bool:
    schema = {"required": [key] if field.is_required() else []}
    if callable(relax := model.model_config.get("json_schema_extra")):
        relax(schema)
    return bool(schema["required"])


def _default(field: FieldInfo) -> str:
    if isinstance(field.default, bool):
        return f"`{str(field.default).lower()}`"
    if isinstance(field.default, int | float):
        return f"{field.default:.12g}"
    return f"`{field.default}`" if isinstance(field.default, str) and field.default else ""


@cache
def _notes(model: Model) -> dict[str, str]:
    ours = (each for each in reversed(model.__mro__) if each.__module__.startswith("schemas."))
    return dict(note for each in ours for note in _comments(each))


def _comments(source: Any) -> Iterator[tuple[str, str]]:
    """Of a class's fields, or of the keys of a module's dictionary."""
    lines = inspect.getsource(source).splitlines()
    for at, line in enumerate(lines):
        if key := re.match(r' {4}"?(\w+)"?: ', line):
            above = takewhile(lambda each: each.startswith("    # "), reversed(lines[:at]))
            if note := " ".join(each[6:] for each in reversed(list(above))):
                yield key[1], note


def _table(headers: tuple[str, ...], rows: Iterable[tuple[str, ...]]) -> str:
    lines = (headers, ("---",) * len(headers), *rows)
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def _flags() -> str:
    notes = dict(_comments(flags))
    rows = (
        (f"`{code}`", flag.text, notes.get(code, ""), "yes" if flag.leaves_out else "no")
        for code, flag in flags.FLAGS.items()
    )
    return _table(("Flag", "Means", "Notes", "Left out"), rows)


def _store() -> str:
    with TemporaryDirectory() as home, transaction(Workspace.at(Path(home))) as connection:
        columns = {name: column(connection, f"DESCRIBE {name}") for name in _ROWS}
    rows = (
        (f"`{name}`", row, ", ".join(f"`{c}`" for c in columns[name] if c not in _BOOKKEEPING))
        for name, row in _ROWS.items()
    )
    return _table(("Table or view", "A row is", "Columns"), rows)


def pages() -> dict[str, str]:
    engagement = _Page(Engagement)
    appraisal = _Page(AppraisalSpec, engagement.links_from_outside("engagement.md"))
    keys = {
        "engagement.md": ("The keys of an engagement file", engagement),
        "appraisal.md": ("The keys of an appraisal file", appraisal),
        "monitoring.md": ("The keys of monitoring.yaml", _Page(MonitoringSettings)),
    }
    texts = {
        name: "\n\n".join((f"# {title}", _LEAD, *page.sections))
        for name, (title, page) in keys.items()
    }
    texts["flags.md"] = f"# Flags on sales and statements\n\n{_flags()}"
    texts["store.md"] = f"# The store's tables\n\n{_store()}"
    commands = build_app().generate_docs()
    texts["commands.md"] = re.sub(
        r"## Table of Contents.*?(?=\*\*Commands)", "", commands, flags=re.S
    )
    return {name: f"{_MARK}{text.strip()}\n" for name, text in texts.items()}


if __name__ == "__main__":
    # Cyclopts puts the name of the running program in its lines of usage.
    sys.argv[0] = "wycena"
    FOLDER.mkdir(exist_ok=True)
    for file_name, page_text in pages().items():
        (FOLDER / file_name).write_text(page_text, encoding="utf-8", newline="\n")
