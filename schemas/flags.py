"""Why a stored row is doubtful. The codes are stored, so none is ever renamed."""

from typing import NamedTuple


class Flag(NamedTuple):
    english: str
    polish: str
    # A valuation leaves such a sale out unless the appraiser restores it.
    leaves_out: bool = False


FLAGS = {
    "unit_price_disagrees": Flag(
        "the stated unit price is not the price over the area",
        "podana cena jednostkowa nie jest ilorazem ceny i powierzchni",
    ),
    "size_grade_disagrees": Flag(
        "the size grade does not match the area",
        "ocena wielkości nie odpowiada powierzchni",
    ),
    "duplicate": Flag("repeats another sale", "powtarza inną transakcję", leaves_out=True),
    "not_open_market": Flag(
        "not an open-market sale", "transakcja nie jest wolnorynkowa", leaves_out=True
    ),
    "asking_price": Flag("an offer, not a sale", "oferta, a nie transakcja", leaves_out=True),
    "token_price": Flag("a token price", "cena symboliczna", leaves_out=True),
    "outlying_price": Flag(
        "the unit price is far from the market's others",
        "cena jednostkowa odbiega od pozostałych na tym rynku",
    ),
    "fractional_share": Flag("only a share was sold", "sprzedano udział w nieruchomości"),
    "unknown_share": Flag(
        "the share sold is not stated", "nie podano sprzedanego udziału", leaves_out=True
    ),
    "unknown_sale_kind": Flag("the kind of sale is not stated", "nie podano rodzaju transakcji"),
    "vat_unknown": Flag(
        "the price may include VAT, and none is stated",
        "cena może zawierać VAT, którego nie podano",
    ),
    "vat_from_rate": Flag(
        "the VAT field was read as a rate", "pole VAT odczytano jako stawkę podatku"
    ),
    "area_disagrees": Flag(
        "the stated areas, or the area and the outline, disagree",
        "podane powierzchnie lub powierzchnia i geometria są niezgodne",
    ),
    "shared_deed_price": Flag(
        "another transaction has the same deed and price, which may be the deed's total",
        "inna transakcja ma ten sam akt i cenę, która może być ceną łączną",
        leaves_out=True,
    ),
    "deed_covers_more": Flag(
        "the same deed and price also stand on other property, so this may be their total",
        "ten sam akt i cena dotyczą też innej nieruchomości, więc może to być cena łączna",
        leaves_out=True,
    ),
    "price_may_cover_more": Flag(
        "a neighbouring row has the same date, and the same price or none, so one price may "
        "cover both",
        "sąsiedni wiersz ma tę samą datę i tę samą cenę albo nie ma ceny, więc może to być cena "
        "łączna",
    ),
    "prices_disagree": Flag(
        "the prices of the transaction and of its parts disagree",
        "cena transakcji i ceny jej części są niezgodne",
        leaves_out=True,
    ),
    "part_of_larger_sale": Flag(
        "sold together with other property, at a price of its own",
        "sprzedano łącznie z inną nieruchomością, z wyodrębnioną ceną",
    ),
    "not_bare_land": Flag(
        "a building or premises, not bare land",
        "nieruchomość zabudowana lub lokal, a nie grunt niezabudowany",
        leaves_out=True,
    ),
    "rows_may_be_one_sale": Flag(
        "the price may also cover the land of a neighbouring row",
        "cena może obejmować także grunt z sąsiedniego wiersza",
        leaves_out=True,
    ),
    "small_share": Flag(
        "a share of under a tenth, as in a common road or yard",
        "udział mniejszy niż 1/10, jak we wspólnej drodze lub podwórzu",
        leaves_out=True,
    ),
    "sliver": Flag(
        "too little land to be a plot by itself",
        "powierzchnia zbyt mała na samodzielną działkę",
        leaves_out=True,
    ),
    "road_land": Flag("land under or for a road", "grunt pod drogą lub pod drogę", leaves_out=True),
    "for_adjoining_plot": Flag(
        "sold to improve an adjoining plot",
        "sprzedaż na poprawę warunków zagospodarowania nieruchomości przyległej",
        leaves_out=True,
    ),
    "implausible_figures": Flag(
        "the area or the unit price is outside the range of Polish land",
        "powierzchnia lub cena jednostkowa wykracza poza zakres spotykany w Polsce",
        leaves_out=True,
    ),
    "cell_not_understood": Flag(
        "an optional cell was not understood", "nie rozpoznano treści nieobowiązkowej komórki"
    ),
    "likely_duplicate": Flag(
        "probably another source's record of a stored sale",
        "prawdopodobnie ta sama transakcja z innego źródła",
        leaves_out=True,
    ),
    "reading_refused": Flag(
        "an earlier wycena read it from a file that is now refused",
        "odczytana przez wcześniejszą wersję programu z pliku, który obecnie jest odrzucany",
        leaves_out=True,
    ),
    "far_from_other_years": Flag(
        "far from the same line in other years",
        "odbiega od tej samej pozycji w innych latach",
    ),
    "depreciation_unknown": Flag(
        "depreciation could not be found, so it is still in the expenses",
        "nie ustalono amortyzacji, więc pozostaje ona w kosztach",
    ),
    "totals_disagree": Flag(
        "the statement's lines do not add up to its totals",
        "pozycje sprawozdania nie sumują się do jego sum",
    ),
    "not_twelve_months": Flag(
        "the period is not twelve months long", "okres nie obejmuje dwunastu miesięcy"
    ),
    "includes_financial_items": Flag(
        "the statement does not separate financial items from other operating ones",
        "sprawozdanie nie oddziela pozycji finansowych od pozostałych operacyjnych",
    ),
    "other_items_left_out": Flag(
        "large other operating income or costs are left out of the income",
        "w dochodzie pominięto istotne pozostałe przychody lub koszty operacyjne",
    ),
}
