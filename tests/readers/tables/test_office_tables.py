"""Tables as offices type them. Expected values are worked by hand from the typed cells."""

import pytest

from tests.readers.table_files import batches, records, write_workbook
from wycena.errors import InputError

PLAIN = "Data;Nr działki;Pow. [m²];Cena [zł]"
FIRST, SECOND = "6.05.2024;8/1;700;140000", "9.07.2024;31/2;900;171000"


def column(batch, name):
    return [row.get(name) for row in records(batch)]


def test_the_part_sold_is_a_share(read):
    batch = read(PLAIN + ";Zbywana część", FIRST + ";1/1", SECOND + ";1/2")
    assert column(batch, "area_m2") == [700, 450]


@pytest.mark.parametrize("cells", ["1/1 3/4", "1/2 1/3", "100% 50%", "1 0,25", "całość 17/96"])
def test_an_unread_column_of_shares_stops_the_file(read, cells):
    one, two = cells.split()
    with pytest.raises(InputError, match="'Ile' may give the share"):
        read(PLAIN + ";Ile", f"{FIRST};{one}", f"{SECOND};{two}")


@pytest.mark.parametrize("cells", ["571/2024 802/2024", "12/40 133/3", "1 0,95", "1 2"])
def test_other_fractions_are_no_shares(read, cells):
    one, two = cells.split()
    assert column(read(PLAIN + ";Ile", f"{FIRST};{one}", f"{SECOND};{two}"), "area_m2") == [
        700,
        900,
    ]


@pytest.mark.parametrize(
    ("remark", "kind"),
    [
        ("sprzedaż na rzecz córki", "related_parties"),
        ("między rodzeństwem", "related_parties"),
        ("sprzedano bratu", "related_parties"),
        ("umowa przedwstępna", "other"),
        ("w wykonaniu umowy przedwstępnej", None),
        ("pod zabudowę jednorodzinną", None),
        ("obok plac zabaw", None),
    ],
)
def test_remarks_tell_the_kind_of_sale(read, remark, kind):
    assert column(read(PLAIN + ";Uwagi", f"{FIRST};{remark}"), "sale_kind") == [kind]


@pytest.mark.parametrize(
    ("lines", "are_offers"),
    [
        (["Ceny ofertowe działek", PLAIN, FIRST, SECOND], [True, True]),
        ([PLAIN, FIRST, "Oferty", SECOND], [False, True]),
        (["Oferty", PLAIN, FIRST, "Transakcje", SECOND], [True, False]),
        ([PLAIN + ";Źródło", FIRST + ";RCN", SECOND + ";oferta"], [False, True]),
        ([PLAIN + ";Uwagi", FIRST + ";cena ofertowa 150 000", SECOND + ";oferta"], [False, True]),
        (["Działki, bez ofert", PLAIN, FIRST, SECOND], [False, False]),
        ([PLAIN + ";Rodzaj transakcji", FIRST + ";przetarg", SECOND + ";oferta"], [False, True]),
    ],
)
def test_offers_are_not_sales(read, lines, are_offers):
    flags = column(read(*lines), "flags")
    assert ["not_a_sale" in (codes or "") for codes in flags] == are_offers


def test_a_sheet_of_offers_is_not_sales(tmp_path):
    sheets = {"2024": [PLAIN, FIRST], "Oferty": [PLAIN, SECOND]}
    cells = {name: [line.split(";") for line in lines] for name, lines in sheets.items()}
    found = batches(write_workbook(tmp_path / "rynek.xlsx", cells))
    assert [column(batch, "flags") for batch in found] == [[None], ["not_a_sale"]]


def test_sales_and_offers_must_be_told_apart(read):
    with pytest.raises(InputError, match="both sales and offers"):
        read("Ceny transakcyjne i ofertowe", PLAIN, FIRST, SECOND)


def test_a_notarys_list_holds_gifts_too(read):
    header = "Data czynności;Działka;Pow. [m²];Cena [zł];Czynność"
    assert column(read(header, FIRST + ";sprzed.", SECOND + ";darowizna"), "sale_kind") == [
        None,
        "gift",
    ]


def test_an_abbreviated_deed_number_joins_parcels(read):
    batch = read(PLAIN + ";SYGN_DOK", FIRST + ";AN 15/2024", "6.05.2024;8/2;500;140000;AN 15/2024")
    assert column(batch, "area_m2") == [1200]


@pytest.mark.parametrize("areas", ["700 + 500", '"700\n500"', "700, 500"])
def test_listed_areas_are_summed_if_the_unit_price_agrees(read, areas):
    rows = (f"{day}.05.2024;8/1, 8/2;{areas};240000;{rate}" for day, rate in ((6, 200), (7, 150)))
    batch = read(PLAIN + ";Cena [zł/m²]", *rows)
    assert column(batch, "area_m2") == [1200]
    assert len(batch.rejections) == 1


@pytest.mark.parametrize("header", ["Data aktu not.", "Akt notarialny z dnia"])
def test_the_deeds_date_comes_before_the_tenders(read, header):
    batch = read(f"Data przetargu;{header};Pow. [m²];Cena [zł]", "6.05.2024;3.06.2024;700;140000")
    assert str(column(batch, "sale_date")[0])[:10] == "2024-06-03"


def test_metres_times_a_rate_settle_the_unit(read):
    batch = read("Data;Metraż;Cena;Wartość", "6.05.2024;700;200;140000")
    assert (column(batch, "area_m2"), column(batch, "price_pln")) == ([700], [140000])


def test_sales_in_columns_are_named_as_the_cause(read):
    with pytest.raises(InputError, match="sales stand in columns"):
        read("Cecha;A;B", "Data transakcji;6.05.2024;9.07.2024", "Pow. [m²];700;900", "Cena;9;8")


def test_a_rate_in_a_header_does_not_make_its_amounts_rates(read):
    batch = read("Data;Pow. gr. [m²];Cena;w tym VAT 23%", "6.05.2024;700;123000;23000")
    assert column(batch, "price_pln") == [100_000]


def test_a_column_of_kinds_of_sale_is_read_under_any_header(read):
    batch = read(PLAIN + ";Tryb", FIRST + ";przetarg ustny", SECOND + ";licytacja komornicza")
    assert column(batch, "sale_kind") == ["tender", "enforcement"]


@pytest.mark.parametrize(
    ("title", "flags"),
    [
        ("Umowy dzierżawy gruntów gminnych", "not_a_sale"),
        ("Grunty: czynsz roczny", "not_a_sale"),
        ("Grunty obciążone dzierżawą", None),
    ],
)
def test_rents_are_no_prices(read, title, flags):
    assert column(read(title, PLAIN, FIRST), "flags") == [flags]
