"""An edit changes its own value, and nothing else. The judge is the library's own reader."""

import json
import re
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from data import EXAMPLES
from wycena.readers.yaml_files import parse_yaml
from wycena.web.yaml_edits import edited, value_at

FILES = sorted([*EXAMPLES.glob("engagements/*.yaml"), *EXAMPLES.glob("appraisals/*.yaml")])


def read(text):
    return parse_yaml(text, "x.yaml")[1]


def comments(text):
    return re.findall(r"(?:^|\s)(# .*)", text)


def leaves(node, keys=()):
    if not isinstance(node, dict | list):
        return {keys: node}
    pairs = node.items() if isinstance(node, dict) else enumerate(node)
    return {at: x for key, each in pairs for at, x in leaves(each, (*keys, key)).items()}


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_an_edit_of_an_example_keeps_its_comments_and_its_other_values(path):
    text = path.read_text(encoding="utf-8")
    before = leaves(read(text))
    for keys in list(before)[3::13]:
        after = edited(text, [(keys, "zmiana")])
        assert leaves(read(after)) == before | {keys: "zmiana"}
        assert comments(after) == comments(text)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(
    st.text(st.characters(exclude_categories=["Cs"]), min_size=1)
    | st.sampled_from(
        ["no", "null", "~", "true", "007", "1.10", "12", "a: b", "a #b", "*a", "a\n\nb"]
    )
)
def test_any_text_is_read_back_as_typed(typed):
    assert read(edited("id: x  # kept\n", [(("title",), typed)])) == {"id": "x", "title": typed}


def test_figures_and_dates_are_written_plainly():
    changes = [(("a",), Decimal("0.0000001")), (("b",), 1e7), (("c",), date(2026, 3, 4))]
    assert edited("", changes) == "a: 0.0000001\nb: 10000000\nc: 2026-03-04\n"


@pytest.mark.parametrize("second", ["*terms", "{<<: *terms}"])
@pytest.mark.parametrize("owner", "ab")
@pytest.mark.parametrize("value", [5, None])
def test_an_edit_does_not_reach_through_an_alias(second, owner, value):
    text = f"a: &terms {{rent: 1, void: {{months: 6, share: 1}}}}\nb: {second}\n"
    for keys in [(owner, "rent"), (owner, "void", "months")]:
        expected = leaves(json.loads(json.dumps(read(text)))) | {keys: value}
        after = leaves(read(edited(text, [(keys, value)])))
        assert after == {at: each for at, each in expected.items() if each is not None}


def test_removing_a_value_removes_the_blocks_that_it_empties_and_keeps_the_next_comment():
    text = "id: x\ntax:\n  rate: 2\n# About the title.\ntitle: y\n"
    assert edited(text, [(("tax", "rate"), None)]) == "id: x\n# About the title.\ntitle: y\n"


def test_windows_line_ends_stay():
    assert edited("id: x\r\n", [(("a", 0, "b"), 1)]) == "id: x\r\na:\r\n  - b: 1\r\n"


def test_a_bare_path_gains_a_caption():
    after = read(edited("photos: [a.jpg]\n", [(("photos", 0, "caption"), "Wjazd")]))
    assert value_at(after, ("photos", 0)) == {"path": "a.jpg", "caption": "Wjazd"}
