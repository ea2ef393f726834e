"""A cause reaches the user in Polish, whole, with the user's own text as typed."""

import pytest

from wycena.errors import InputError
from wycena.language import translated

HEADER = "Data;Pow. [m²];Cena [zł]"


def test_a_rejection(read):
    [rejection] = read(HEADER, "01.2020;1000;50000", "02.2020;1000;{drogo}").rejections
    assert rejection.reason == "'{drogo}' in the column 'Cena [zł]' is not a number"
    assert translated(rejection.reason, "pl") == (
        "wartość „{drogo}” w kolumnie „Cena [zł]” nie jest liczbą"
    )


def test_the_cause_in_a_warning(read):
    [warning] = read(f"{HEADER};TERYT", "01.2020;1000;50000;99").warnings
    assert warning.message_pl.startswith(
        "table.csv, wiersz 2: wartość „99” w kolumnie „TERYT” nie jest kodem TERYT."
    )


def test_a_refusal_keeps_the_keys_of_its_mapping_file(read):
    with pytest.raises(InputError) as refusal:
        read("Data;Pow. [m²];Foo", "01.2020;1000;50000")
    first, *mapping = translated(refusal.value.text, "pl").splitlines()
    assert first.startswith("table.csv, wiersz 1: to zapewne wyciąg z aktów notarialnych, ale")
    assert mapping[-1] == '  price: null  # lub "Foo"'
