"""A warning that stays in a signed report says what was found, and names no key or command."""

import re

import pytest

from wycena.locale.extraction import read_catalogue, uses
from wycena.reports.valuation.warning_texts import finding
from wycena.reports.wording import Wording

POLISH = Wording("pl")


@pytest.mark.parametrize(
    ("text", "kept"),
    [
        ("Brak położenia. Podaj jej `teryt`.", "Brak położenia."),
        (
            "Inne prawo. land.land_right wybiera jedno. Ceny są niższe.",
            "Inne prawo. Ceny są niższe.",
        ),
        ("Plik land.xlsx jest pusty. Uzasadnienie: plan_gminy.pdf, s. 4.", None),
        (
            "Zbędne: income.rent_roll.Hala A.then.rent_per_m2_month, forecast.wear_rate.",
            "Zbędne: „Stawka czynszu za 1 m²: Hala A (po wygaśnięciu umowy)”, „Roczne zużycie”.",
        ),
    ],
)
def test_advice_goes_and_a_key_gets_its_label(text, kept):
    assert finding(POLISH, text).replace("\u00a0", " ") == (kept or text)


def test_no_warning_of_a_valuation_keeps_a_key():
    catalogue = read_catalogue()
    texts = [
        catalogue.get(use.entry[0], use.entry[1]).string
        for use in uses()
        if getattr(use.call.func, "id", "") == "notice"
        and use.entry
        and re.match("wycena/(valuation|methods|store/notices)", use.file_name)
        # The technical annex alone says why there is no interval.
        and not use.entry[0].startswith("No interval is given")
    ]
    assert len(texts) > 100
    # A placeholder may be a whole sentence.
    found = [finding(POLISH, re.sub(r" ?{effect}", "", str(text))) for text in texts]
    bare = [re.sub(r"{.*?}", "", text) for text in found]
    assert [text for text in bare if re.search(r"\w_\w|[a-z]{2}\.[a-z]{3}|`|--", text)] == []
