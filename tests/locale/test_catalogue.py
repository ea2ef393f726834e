"""The catalogue holds exactly the source's texts, each translated with the same placeholders."""

import ast
import re
from pathlib import Path
from string import Formatter

import pytest

from wycena.locale import CATALOGUE
from wycena.locale.extraction import read_catalogue, uses
from wycena.methods.land.features import THESIS_LABELS

ROOT = CATALOGUE.parents[2]
USES = list(uses())
TEXTS = [text for text in read_catalogue() if text.id]
MARKED = {(use.entry.english, use.entry.plural, use.entry.context) for use in USES if use.entry}
REMEDY = "run `python -m wycena.locale`, and translate what it lists"


def forms(value):
    return list(value) if isinstance(value, tuple | list) else [value]


def placeholders(template):
    return {(name, spec) for _, name, spec, _ in Formatter().parse(template) if name is not None}


def test_the_catalogue_has_every_marked_text_and_no_other():
    listed = {
        (*(text.id if text.pluralizable else (text.id, None)), text.context) for text in TEXTS
    }
    assert MARKED - listed == set(), REMEDY
    assert listed - MARKED == set(), REMEDY


def test_every_text_is_translated_in_every_form():
    assert [text.id for text in TEXTS if text.fuzzy or not all(forms(text.string))] == []
    assert [text.id for text in TEXTS if text.pluralizable and len(text.string) != 3] == []


def test_a_translation_has_the_placeholders_of_its_english():
    differing = [
        (text.id, polish)
        for text in TEXTS
        for polish in forms(text.string)
        if placeholders(polish) not in map(placeholders, forms(text.id))
    ]
    assert differing == []


def test_a_call_gives_every_placeholder_its_value():
    lacking = []
    for use in USES:
        given = {each.arg for each in use.call.keywords} - {"context", "plural"}
        if use.entry and given and None not in given:
            needed = placeholders(use.entry.english + (use.entry.plural or ""))
            names = {re.match(r"\w*", name)[0] for name, _ in needed}
            if not names | ({"count"} if use.entry.plural else set()) <= given:
                lacking.append((use.file_name, use.call.lineno))
    assert lacking == []


def test_no_template_is_built_while_running():
    """The catalogue could not hold it, and users' text would become a template."""
    built = [use for use in USES if isinstance(use.text, ast.JoinedStr | ast.BinOp | ast.IfExp)]
    assert [(use.file_name, use.call.lineno) for use in built] == []


def literals(path):
    tree = ast.parse(path.read_bytes())
    docstrings = {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    for node in ast.walk(tree):
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            yield from [] if node in docstrings else [node.value]


@pytest.mark.parametrize("package", ["cli", "flows", "tasks", "wycena", "schemas"])
def test_polish_prose_stands_only_in_the_catalogue(package):
    """Readers match Polish headers and codes. An English text may quote one, or name an author."""
    english = {text for entry in MARKED for text in entry}
    allowed = re.compile(r"zł\w*|'ł'|lłtfr|Lesław|Woźniak|Wójcik|Pstraś")
    known = english | set(THESIS_LABELS.values())
    found = [
        (path.name, text)
        for path in Path(ROOT, package).rglob("*.py")
        if not {"readers", "locale", "register_codes.py", "cell_text.py"} & set(path.parts)
        for text in literals(path)
        if text not in known and re.search("[ąćęłńóśźż]", allowed.sub("", text))
    ]
    assert found == []
