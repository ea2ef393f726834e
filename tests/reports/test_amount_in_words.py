"""Expected words are written out by the rules of Polish numerals, not taken from num2words."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wycena.reports.amount_in_words import amount_in_words


@pytest.mark.parametrize(
    ("amount", "words"),
    [
        (0, "zero złotych"),
        (1, "jeden złoty"),
        (2, "dwa złote"),
        (5, "pięć złotych"),
        (12, "dwanaście złotych"),
        (21, "dwadzieścia jeden złotych"),
        (22, "dwadzieścia dwa złote"),
        (114, "sto czternaście złotych"),
        (1000, "jeden tysiąc złotych"),
        (2000, "dwa tysiące złotych"),
        (101_000, "sto jeden tysięcy złotych"),
        (1_001_001, "jeden milion jeden tysiąc jeden złotych"),
        (12_657_000, "dwanaście milionów sześćset pięćdziesiąt siedem tysięcy złotych"),
        (2_000_000_003, "dwa miliardy trzy złote"),
        (-24_000, "minus dwadzieścia cztery tysiące złotych"),
        (2.5, "trzy złote"),
        (-0.4, "zero złotych"),
    ],
)
def test_polish(amount, words):
    assert amount_in_words(amount, "pl") == words


def test_english():
    assert amount_in_words(1, "en") == "one zloty"
    assert amount_in_words(-1_250_000, "en") == (
        "minus one million two hundred and fifty thousand zlotys"
    )


@given(st.integers(2, 10**12))
def test_zlote_follows_two_to_four_but_not_twelve_to_fourteen(amount):
    few = amount % 10 in (2, 3, 4) and amount % 100 not in (12, 13, 14)
    assert amount_in_words(amount, "pl").split()[-1] == ("złote" if few else "złotych")
