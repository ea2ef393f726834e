"""Made-up tables. Unless a test says otherwise, each is one sale of 1,200 m² for 180,000 zł net:
150 zł/m², and 221,400 zł with 23% VAT."""

import random
import re

import pytest
import xlsxwriter

from tests.readers.table_files import batches, reasons, records
from wycena.errors import InputError

DAY = "05.02.2024"


def figures(batch):
    return [(row["area_m2"], row["price_pln"]) for row in records(batch)]


def lines(table):
    return table.replace("@", DAY).split("|")


def workbook(path, rows, merges=(), formats=None, sheet="Arkusz1"):
    book = xlsxwriter.Workbook(path)
    page = book.add_worksheet(sheet)
    for cells in merges:
        page.merge_range(cells, "")
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            shown = (formats or {}).get((row, column))
            page.write(row, column, cell, shown and book.add_format({"num_format": shown}))
    book.close()
    return batches(path)[-1]


@pytest.mark.parametrize(
    "table",
    [
        "Data zaw. umowy;Pow. nieruch. w m kw.;Cena sprzed. netto w zł|@;1200;180000",
        "Data aktu not.;Pow.(ar);Wart. trans.|@;12;180000",
        "DataSprzedazy;PowDzialkiHa;CenaCalkowitaTysPLN|@;0,12;180",
        "dt_umowy;powierzchnia_gruntowa_m2;kwota_transakcji|@;1200;180000",
        "Data;Działka [m2];C. jedn.;C. trans.|@;1200;150;180000",
        "Sale date;Plot size (sqm);Price per sqm;Price (PLN)|@;1200;150;180000",
        "Data;Pow. gruntu [m2];Pow. nabytego udziału [m2];Cena|@;4800;1200;180000",
        "Data;Pow. [m2];Cena wywoławcza;Cena osiągnięta;Wartość rynkowa|@;1200;9;180000;170000",
        "Data;Pow. ogółem [ha];Pow. lasu [ha];Cena|@;0,12;0,05;180000",
        "Data wpisu;Data podpisania aktu;Pow. [m2];Cena|nieznana;@;1200;180000",
        "Data;Pow.;J.m.;Cena|@;0,12;ha;180000",
        "Data;Pow. [m2];Cena EUR;Kurs;Cena PLN|@;1200;45000;4;180000",
        "Data;Pow. [m2];Cena działki;Cena transakcji|@;1200;180000;650000",
    ],
)
def test_headers_are_read_by_their_words(read, table):
    assert figures(read(*lines(table))) == [(1200, 180_000)]


@pytest.mark.parametrize(
    "table",
    [
        "Data;Pow. [m2];Cena [zł];|;;za m2;ogółem|@;1200;150;180000",
        "Data;Pow. [m2];;Cena|;zabudowy;działki;|@;;1200;180000",
        "Data;Pow. [m2];Cena;;|;;brutto;VAT;netto|@;1200;221400;41400;180000",
        "Data;Pow.;Cena;;;|;;brutto;;netto;|;m2;zł/m2;zł;zł/m2;zł|@;1200;184,5;221400;150;180000",
        "Wykaz;;;|Transakcja;;Grunt;Cena|Data;Rep. A;Pow. [m2];[zł]|@;1/24;1200;180000",
        ";;Oferta;Sprzedaż|Data;Pow. [m2];cena;cena|@;1200;200000;180000",
        ";Budynek;;Grunt;|Data;pow. [m2];cena;pow. [m2];cena|@;;;1200;180000",
        "Zestawienie;;;ceny w tys. zł|Data;Pow. [m2];Cena;Uwagi|@;1200;180;",
        "Data;Pow.;;;Cena|;ha;a;m2;|@;-;12;00;180000",
        "Data;Pow. [m2];Cena|I.;Grunty rolne;|@;1200;180000",
        "Data;Pow.;Cena|dd.mm.rrrr;m2;zł|@;1200;180000",
        "Data;Pow. [m2];Cena|Grunty niezabudowane;;|@;1200;180000",
    ],
)
def test_headers_over_several_rows(read, table):
    assert figures(read(*lines(table))) == [(1200, 180_000)]


def test_a_merged_header_covers_its_own_columns_only(tmp_path):
    rows = [
        ["Zestawienie cen"],
        ["", "Budynek", "", "", ""],
        ["Data", "Pow. [m2]", "Cena", "Pow. [m2]", "Cena"],
        [DAY, "", "", 1200, 180_000],
    ]
    assert figures(workbook(tmp_path / "a.xlsx", rows, ["A1:E1", "B2:C2"])) == [(1200, 180_000)]


@pytest.mark.parametrize(
    "table",
    [
        "Data;Pow. [m2];Cena;Kwota|@;1200;150;180000",
        "Data;Pow. [m2];Cena;Do zapłaty|@;1200;150;180000",
        "Data;Pow. [ha];Cena;Wartość|@;0,12;1500000;180000",
        "Data;Pow. [m2];Cena gruntu;Cena nieruchomości|@;1200;150;180000",
        "Data;Pow. [m2];Cena;Cena brutto|@;1200;180000;194400",
        "Data;Pow. [m2];Cena;Wartość|@;1200;221400;180000",
        "Data;Pow. łączna [m2];Pow. [m2];Cena;Cena jedn.|@;5000;1200;180000;150",
        "Data;Pow. [m2];Cena po negocjacjach;zł/m2|@;1200;180000;150",
        "Data;Pow. [m2];Udział;Pow. sprzedana [m2];Cena|@;4800;1/4;1200;180000",
        "Data;Pow. [m2];Cena;Kwota VAT|@;1200;180000;14400",
        "Data;Pow. [m2];Cena;Kwota VAT|@;1200;194400;14400",
        "Data;Pow. [m2];Cena [tys.];Cena [zł]|@;1200;180;180000",
    ],
)
def test_figures_settle_what_headers_leave_open(read, table):
    assert figures(read(*lines(table))) == [(1200, 180_000)]


def test_the_order_of_columns_never_matters(read):
    draw = random.Random(1)
    for _ in range(15):
        sales = [(draw.randrange(300, 9000), draw.randrange(20, 900)) for _ in range(4)]
        columns = [
            ["Data", *[DAY] * 4],
            ["Pow. [ha]", *(f"{area / 10_000:.2f}" for area, _ in sales)],
            ["Pow. [m2]", *(area for area, _ in sales)],
            ["Cena", *(rate for _, rate in sales)],
            ["Wartość", *(area * rate for area, rate in sales)],
            ["Kwota", *(f"{area * rate * 1.23:.2f}" for area, rate in sales)],
        ]
        draw.shuffle(columns)
        batch = read(*(";".join(map(str, row)) for row in zip(*columns, strict=True)))
        assert figures(batch) == [(area, area * rate) for area, rate in sales]


@pytest.mark.parametrize(
    ("table", "named", "chosen"),
    [
        ("Data;Pow. [m2];Cena;Wartość|@;1200;180000;250000", "'Cena' and 'Wartość'", None),
        ("Data;Pow. [m2];Cena;Cena brutto|@;1200;180000;150000", "'Cena' and 'Cena brutto'", None),
        ("Data;Pow. [m2];Cena;Cena po rabacie|@;1200;180000;90000", "'Cena po rabacie'", None),
        ("Data;Pow. [m2];Pow. całkowita [m2];Cena|@;1200;3000;180000", "'Pow. całk", None),
        ("Data;Pow. [m2];Cena: #rabat|@;1200;180000", "may or may not be the price", None),
        ("Data;Pow. [m2];Zapłata|@;1200;180000", "no column gives the price", "Zapłata"),
    ],
)
def test_a_refusal_over_columns_prints_a_mapping_that_works(read, table, named, chosen):
    with pytest.raises(InputError, match=re.escape(named)) as refusal:
        read(*lines(table))
    mapping = refusal.value.remedy.partition("\n")[2].replace("null", f'"{chosen}"')
    assert figures(read(*lines(table), mapping=mapping)) == [(1200, 180_000)]


@pytest.mark.parametrize(
    ("cell", "area_m2"),
    [
        ("2 ha 5 a", 20_500),
        ("1ha 20a 7m²", 12_007),
        ("3 ha 150 m2", 30_150),
        ("1.02.30 ha", 10_230),
    ],
)
def test_hectares_ares_and_metres_in_one_cell(read, cell, area_m2):
    assert figures(read("Data;Pow.;Cena", f"{DAY};{cell};180000")) == [(area_m2, 180_000)]


def test_two_parcels_areas_in_one_cell_are_not_one_number(read):
    batch = read(
        "Data;Nr działki;Pow. [m2];Cena",
        f"{DAY};1;1200;180000",
        "06.02.2024;2/1, 2/2;640 710;200000",
        "07.02.2024;3/1, 3/2;12 500;50000",
    )
    assert figures(batch) == [(1200, 180_000), (12_500, 50_000)]
    assert "areas of 2 parcels" in reasons(batch)[3]


@pytest.mark.parametrize("mark", ["*", "²", " 1)"])
def test_a_footnote_is_named_and_speaks_only_of_its_cells(read, mark):
    note = f"{mark.strip()} cena brutto w tys. zł"
    batch = read(*lines(f"Data;Pow. [m2];Cena|@;1200;180000|07.02.2024;900;120{mark}|{note}"))
    assert [(row["price_pln"], row.get("flags")) for row in records(batch)] == [(180_000, None)]
    assert f"footnote mark '{mark.strip()}'" in reasons(batch)[3]


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("Ceny zawierają VAT w wysokości 23%|Data;Pow. [m2];Cena|@;1200;221400", 180_000),
        ("Data;Pow. [m2];Cena|@;1200;194400|* ceny brutto, 8% VAT", 180_000),
        ("Ceny netto|Data;Pow. [m2];Cena;VAT|@;1200;180000;41400", 180_000),
        ("Data;Pow. [m2];Cena z VAT (23%)|@;1200;221400", 180_000),
        ("Data;Pow. [m2];Cena|@;1200;180 000 zł + 23% VAT", 180_000),
        ("Data;Pow. [m2];Cena|@;1200;221 400 zł (w tym VAT 23%)", 180_000),
        ("Ceny brutto, VAT 23%|Data;Pow. [m2];Cena|@;1200;180 tys. zł netto", 180_000),
        ("Data;Pow. [m2];Cena;Rodzaj ceny;Stawka VAT|@;1200;180000;netto;23%", 180_000),
        ("Data;Pow. [m2];Cena;Uwagi|@;1200;180000;zwolnione z VAT", 180_000),
        ("Ceny brutto|Stawka VAT: 23%|Data;Pow. [m2];Cena|@;1200;221400", 180_000),
        ("Data;Pow. [m2];Cena;Cena jedn. netto|@;1200;221400;150", "vat_unknown"),
        ("Data;Pow. [m2];Cena;VAT|@;1200;221400;brutto", "vat_unknown"),
        ("Ceny brutto|Data;Pow. [m2];Cena|@;1200;221400", "vat_unknown"),
        ("Data;Pow. [m2];Cena|@;1200;221400 brutto", "vat_unknown"),
        ("Data;Pow. [m2];Cena;Uwagi|@;1200;221400;180 000 + 23% VAT", "vat_unknown"),
    ],
)
def test_vat_stated_elsewhere(read, table, expected):
    [row] = records(read(*lines(table)))
    assert row.get("flags", row["price_pln"]) == expected


def test_a_note_between_sales_speaks_of_those_under_it(read):
    table = "Data;Pow. [m2];Cena|@;1200;180000|Ceny z 23% VAT|07.02.2024;1200;221400"
    assert figures(read(*lines(table))) == [(1200, 180_000)] * 2
    with pytest.raises(InputError, match="more than one unit"):
        read(*lines(table.replace("z 23% VAT", "w tys. zł")))


@pytest.mark.parametrize(
    "table",
    [
        "Ceny podano w €|Data;Pow. [m2];Cena|@;1200;45000",
        "Data;Pow. [m2];cena_eur|@;1200;45000",
        "Data;Pow. [m2];Cena|;;euro|@;1200;45000",
        "Ceny transakcyjne EUR|Data;Pow. [m2];Cena|@;1200;45000",
        "Data;Pow. [m2];Cena|@;1200;45000|Uwaga:;ceny w EUR;",
        "Data;Pow. [m2];Cena;Kurs EUR|@;1200;45000;4,3",
        "Ceny w zł/m2|Data;Pow. [m2];Cena|@;1200;150",
    ],
)
def test_euros_and_unit_prices_are_never_a_price_in_zloty(read, table):
    with pytest.raises(InputError, match=r"EUR|has a unit|per unit"):
        read(*lines(table))


def test_a_title_and_a_sheets_name_give_units(tmp_path):
    rows = [["Powierzchnie podano w ha"], ["Data", "Pow.", "Cena"], [DAY, 0.12, 180]]
    assert figures(workbook(tmp_path / "a.xlsx", rows, sheet="tys. zł")) == [(1200, 180_000)]
    with pytest.raises(InputError, match="in EUR"):
        workbook(tmp_path / "b.xlsx", rows, sheet="Grunty_EUR")


def test_cell_formats_give_units_and_currencies(tmp_path):
    prices = [(180, '0" tys. zł"'), (180_000, '#,##0," tys. zł"'), (45_000, "#,##0 [$€-1]")]
    rows = [["Data", "Pow.", "Cena"]]
    formats = {}
    for row, (price, shown) in enumerate(prices, start=1):
        rows.append([f"0{row}.02.2024", 0.12, price])
        formats |= {(row, 1): '0.00" ha"', (row, 2): shown}
    batch = workbook(tmp_path / "a.xlsx", rows, formats=formats)
    assert figures(batch) == [(1200, 180_000)] * 2
    assert "shown in EUR" in reasons(batch)[4]
    rows[0][1] = "Pow. [m2]"
    assert "shown in ha" in reasons(workbook(tmp_path / "b.xlsx", rows, formats=formats))[2]


@pytest.mark.parametrize(
    ("header", "cells", "zoning"),
    [
        ("Funkcja;Przeznaczenie w planie miejscowym", "RIVa, ŁV;MN", "MN"),
        ("Funkcja;Przeznaczenie terenu", "R;U", "U"),
        ("Funkcja;Przeznaczenie terenu", "Bp=100%;", None),
        ("Funkcja", "R", "R"),
    ],
)
def test_classes_of_land_use_are_not_plan_codes(read, header, cells, zoning):
    [row] = records(read(f"Data;Pow. [m2];Cena;{header}", f"{DAY};1200;180000;{cells}"))
    assert row.get("zoning") == zoning


def test_a_mapped_price_keeps_its_unit_when_it_proves_to_be_net(read):
    mapping = "{columns: {price: A1}, units: {price: tys. zł}}"
    batch = read("Data;Pow. [m2];A1;Cena brutto [zł]", f"{DAY};1200;180;221400", mapping=mapping)
    assert [(row["price_pln"], row["vat_pln"]) for row in records(batch)] == [(180_000, 41_400)]
