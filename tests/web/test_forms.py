from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from schemas.appraisal import AppraisalSpec
from schemas.engagement import Engagement
from wycena.language import phrase
from wycena.reports.comparison import _CAUSES
from wycena.reports.wording import Wording
from wycena.web.forms.key_labels import KEYS
from wycena.web.forms.labels import key_label, plainly, value_label
from wycena.web.forms.shapes import Choice, Either, Entries, Group, Items, fields_of, shapes_along
from wycena.web.forms.typed import shown, stored


def fields(shape, model=None, key=None):
    yield model, key, shape
    match shape:
        case Group(model):
            for key, each in fields_of(model).items():
                yield from fields(each, model, key)
        case Items(inner) | Entries(_, inner):
            yield from fields(inner, model, key)
        case Either(ways):
            for way in ways:
                yield from fields(way, model, key)


@pytest.mark.parametrize("root", [Engagement, AppraisalSpec])
def test_every_key_and_every_word_has_a_label(root):
    """A new key's label goes in forms/key_labels.py, and a new word's in value_labels.py."""
    found, known = list(fields(Group(root)))[1:], set(map(id, KEYS.values()))
    assert {key for model, key, _ in found if id(key_label(model, key)) not in known} == set()
    words = {(key, x) for _, key, each in found if isinstance(each, Choice) for x in each.options}
    assert {each for each in words if isinstance(each[1], str) and not value_label(*each)} == set()


@pytest.mark.parametrize(
    ("typed", "kind", "language", "value"),
    [
        ("1 250,5", "number", "pl", Decimal("1250.5")),
        ("1\u00a0250", "number", "pl", 1250),
        ("0.125", "number", "pl", Decimal("0.125")),
        ("1,250", "number", "pl", Decimal("1.25")),
        ("1,250", "number", "en", 1250),
        ("2,5 %", "percent", "pl", Decimal("0.025")),
        ("3.04.2025", "day", "pl", date(2025, 4, 3)),
        ("3.04.0202", "day", "pl", "3.04.0202"),
        (" ", "number", "pl", None),
    ],
)
def test_what_is_typed_is_read_as_its_writer_means_it(typed, kind, language, value):
    assert stored(typed, kind, language) == value


@pytest.mark.parametrize(
    "typed", ["1.250", "1.250.000", "1e3", "12 zł", "1,2,3", "1_000", "1e30", "12\t500", "4 25"]
)
def test_a_figure_in_doubt_is_not_guessed(typed):
    with pytest.raises(ValueError, match="could not convert"):
        float(stored(typed, "number", "pl"))


@pytest.mark.parametrize("written", ["1e-" + "1" * 30, "1e-999999", "1e18", "nan", "inf"])
def test_a_figure_beyond_any_scale_is_shown_as_it_is_written(written):
    assert shown(written, "percent", "pl") == written


@settings(max_examples=200, derandomize=True, deadline=None)
@given(
    st.decimals(-(10**10), 10**10, places=6),
    st.sampled_from(["number", "percent"]),
    st.sampled_from(["pl", "en"]),
)
def test_a_figure_that_is_shown_is_read_back_unchanged(figure, kind, language):
    assert stored(shown(str(figure), kind, language), kind, language) == figure


@pytest.mark.parametrize(
    ("language", "words"),
    [
        ("pl", "Sprawdź nazwę na ekranie „Transakcje” albo dodaj transakcje do „Pliki z danymi”."),
        ("en", "Check its name with the screen “Sales”, or add its deeds to “Input files”."),
    ],
)
def test_a_message_names_a_screen_in_place_of_a_command(language, words):
    text = phrase("Check its name with `wycena show deeds`, or add its deeds to `files`.")
    assert plainly(text, Wording(language)) == words


@pytest.mark.parametrize(("rate", "way"), [({2026: 0.05}, Entries), ({"series": "wibor"}, Group)])
def test_rates_by_year_are_not_taken_for_a_stored_series(rate, way):
    data = {"loan": {"base_rate": rate}}
    assert isinstance(shapes_along(AppraisalSpec, data, ("loan", "base_rate"))[-1], way)


def test_every_key_of_an_appraisal_has_a_name_in_its_bridge():
    assert set(AppraisalSpec.model_fields) - set(_CAUSES) == {"id", "title", "files", "report"}


def test_a_message_names_fields_as_the_screen_does():
    text = phrase("a bond yield plus a premium needs bond_yield, premium and reason")
    assert "pól „Rentowność obligacji”, „Premia za ryzyko”" in plainly(text, Wording("pl"))
