"""Expected Polish forms follow the plural rules of Unicode CLDR."""

import pickle
from datetime import date

import pytest

from wycena.errors import InputError, suggest
from wycena.language import composed, joined, notice, phrase, translated
from wycena.reports.wording import Wording


@pytest.mark.parametrize(
    ("count", "polish", "english"),
    [
        (1, "1 rok", "1 year"),
        (2, "2 lata", "2 years"),
        (5, "5 lat", "5 years"),
        (12, "12 lat", "12 years"),
        (22, "22 lata", "22 years"),
        (2.5, "2,5 roku", "2.5 years"),
    ],
)
def test_years_take_their_plural_forms(count, polish, english):
    assert Wording("pl").years(count) == polish.replace(" ", "\u00a0")
    assert Wording("en").years(count) == english.replace(" ", "\u00a0")


def test_a_users_text_is_neither_translated_nor_filled():
    text = composed("{name}: {answer}", name="yes {0}", answer=phrase("yes"))
    assert (text, translated(text, "pl")) == ("yes {0}: yes", "yes {0}: tak")
    assert translated("yes", "pl") == "yes"


def test_phrases_stay_translatable_when_added_joined_and_pickled():
    text = "(" + joined(", ", [phrase("yes"), phrase("no"), date(2026, 1, 31)]) + ")"
    assert text == "(yes, no, 2026-01-31)"
    assert translated(pickle.loads(pickle.dumps(text)), "pl") == "(tak, nie, 31.01.2026)"


def test_an_error_inside_a_warning_is_polish_too():
    error = InputError("a.yaml", phrase("unknown key"), suggest("lnad", ["land"]))
    warning = notice("failed", composed("{cause}", cause=error.text))
    assert warning.message == "a.yaml: unknown key. Did you mean 'land'?" == str(error)
    assert warning.message_pl == "a.yaml: nieznany klucz. Czy chodzi o „land”?"
