import pytest

from schemas import register_codes as codes


@pytest.mark.parametrize(
    ("text", "stored"),
    [
        ("terenZabudowyUslugowej;las; U", "U;ZL"),
        ("terenRozmieszczeniaDuzcychObiektowHandlowych", "UC"),
        ("Teren zabudowy usługowej", "U"),
        ("mn", "MN"),
        ("PZ", "PZ"),
        (" ; ", None),
    ],
)
def test_zoning(text, stored):
    assert codes.zoning_codes(text) == stored


def test_numbers_labels_words_and_stored_codes_agree():
    for text in ("2", "uzytkowanieWieczyste", "Użytkowanie wieczyste", "perpetual_usufruct"):
        assert codes.land_right(text) == "perpetual_usufruct"
    for text in ("6", "sprzedazZBonifikata", "z bonifikatą", "discounted"):
        assert codes.sale_kind(text) == "discounted"


@pytest.mark.parametrize("text", ["", "7", "darowizna"])
def test_an_unknown_kind_of_sale_is_none(text):
    assert codes.sale_kind(text) is None
