"""Users' text in the UI. The Markdown is read back by markdown-it, which Rich brings."""

import re

from hypothesis import example, given
from hypothesis import strategies as st
from lxml import html
from markdown_it import MarkdownIt

from tasks import artifacts
from wycena.reports.terminal.valuation import SummaryTable

TEXTS = st.text(st.sampled_from("\\`*_[]()<>|~#&$!-+=.:;1ał \n"), min_size=1).filter(str.strip)


def rendered(markdown):
    return html.fromstring(MarkdownIt().enable(["table", "strikethrough"]).render(markdown))


@given(TEXTS)
@example("<img src=x> **a** [b](c) &amp; | d")
@example("2021. rok")
@example("12) a")
@example("1.")
def test_text_shows_as_typed(text):
    table = artifacts.table(SummaryTable(text, ("a", "b"), [(text, "1")]))
    page = rendered(f"{table}\n\n{artifacts.bullets([text])}")
    for place in ("//h3", "//td[1]", "//li"):
        [element] = page.xpath(place)
        assert (element.text, len(element)) == (" ".join(text.split()), 0)


def test_keys_are_valid_and_keep_subjects_apart():
    keys = [artifacts.artifact_key(name, "Summary") for name in ("a-b", "a_b", "A-b", "ł", "ż")]
    assert keys[0] == "a-b-summary"
    assert len(set(keys)) == 5
    assert all(re.fullmatch("[a-z0-9][a-z0-9-]*", key) for key in keys)
