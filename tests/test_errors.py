"""Errors in both languages. Pydantic's own messages are the expected English."""

from datetime import date
from typing import Annotated, Literal

import pytest
from pydantic import Field, TypeAdapter, ValidationError

from schemas.base import Spec
from wycena.errors import InputError, reason_of
from wycena.language import translated
from wycena.readers.yaml_files import parse_spec


@pytest.mark.parametrize(
    ("kind", "given", "polish"),
    [
        (Annotated[float, Field(gt=0)], -1, "większa niż 0"),
        (Annotated[float, Field(le=0.25)], 1, "najwyżej 0.25"),
        (Annotated[float, Field(allow_inf_nan=False)], "inf", "liczbą skończoną"),
        (Annotated[str, Field(min_length=1)], "", "co najmniej 1 znak"),
        (Annotated[str, Field(max_length=2)], "abc", "najwyżej 2 znaki"),
        (Annotated[str, Field(pattern="^a{2}$")], "b", "wzorca „^a{2}$”"),
        (Annotated[tuple[int, ...], Field(min_length=5)], [1], "5 poprawnych pozycji, a ma 1"),
        (tuple[int, int], [1, 2, 3], "lista może mieć najwyżej 2 pozycje, a ma 3"),
        (Literal["a", "b", "c"], "d", "'a', 'b' lub 'c'"),
        (date, "2024-02-30", "(nie ma takiego dnia)"),
        (date, "31.01.2024", "(niedozwolony znak w roku)"),
        (bool, "tak", "true albo false"),
        (int, 1.5, "bez części ułamkowej"),
        (float, "1,5", "powinna być liczbą"),
    ],
)
def test_a_message_of_pydantic_keeps_its_english_and_has_polish(kind, given, polish):
    with pytest.raises(ValidationError) as raised:
        TypeAdapter(kind).validate_python(given)
    (details,) = raised.value.errors()
    assert reason_of(details) == details["msg"]
    assert polish in translated(reason_of(details), "pl")


def test_every_fault_of_a_yaml_file_is_said_in_polish():
    class Plot(Spec):
        area_m2: float = Field(gt=0)
        name: str

    with pytest.raises(InputError) as raised:
        parse_spec("area_m2: -5\n", "a.yaml", Plot)
    assert translated(raised.value.text, "pl") == (
        "a.yaml, wiersz 1, area_m2: wartość powinna być większa niż 0, a podano -5. \n"
        "Ponadto a.yaml: brakuje klucza „name”. Dodaj go."
    )
