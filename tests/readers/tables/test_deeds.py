"""Expected values are the typed cells, or worked from them in the test."""

from datetime import datetime

import pytest

from tests.readers.table_files import DATA, batches, codes, reasons, records, write_workbook
from wycena.errors import InputError

HEADER = "Data;Pow. [m²];Cena [zł]"


def column(batch, name):
    return [row.get(name) for row in records(batch)]


def days(batch):
    return [f"{day:%Y-%m-%d}" for day in batch.rows["sale_date"]]


def test_an_example_row():
    [batch] = batches(DATA / "deeds/gryfice.csv")
    grades = {"region": 2, "locality": 2, "zoning": 2, "infrastructure": 3, "access": 2}
    assert len(batch.rows) == 18
    assert records(batch)[1] == {
        "line": 3,
        "market": "gryfice",
        "sale_date": datetime(2019, 3, 1),
        "parcels": "74/2, 75, 77/2",
        "zoning": "PZ",
        "area_m2": 58_500,
        "price_pln": 3_539_000,
        "stated_unit_price_pln_m2": 60.5,
        **{f"feature:{name}": grade for name, grade in (grades | {"grid": 1, "size": 1}).items()},
    }


def test_a_county_sheet(read):
    batch = read(
        "Data transakcji / wyceny;Rynek;Gmina;Numer działki;Pole powierzchni gruntu (m2);Cena;"
        "Cena brutto;Stawka VAT;Przeznaczenie terenu;Stan prawny grunt;Udział;Waluta;"
        "Nr aktu notarialnego;Dostępność komunikacyjna;Rodzaj transakcji;TERYT;Notariusz",
        "05.03.2021;wtórny;A;1/2;1000.5;100 000;123 000,00;23%;U - usługi;własność;1/1;PLN;"
        "Rep. A 1/2021;dobra;wolny rynek;201;N",
        "06.03.2021;wtórny;A;3;1000;9000;;;U;własność;1/1;EUR;Rep. A 2/2021;zła;;201;Notary",
    )
    [row] = records(batch, "line", "sale_date")
    assert "Rep" not in row.pop("deed_hash")
    assert row == {
        "market": "table",
        "parcels": "1/2",
        "area_m2": 1000.5,
        "price_pln": 100_000,
        "vat_pln": 23_000,
        "share": 1,
        "zoning": "U",
        "land_right": "freehold",
        "sale_kind": "open_market",
        "teryt": "0201",
    }
    [rejection] = batch.rejections
    assert (rejection.line, rejection.column, rejection.cell) == (3, "Waluta", "EUR")
    assert "Notary" not in rejection.row_text
    assert "'Rynek', 'Gmina', 'Dostępność komunikacyjna', 'Notariusz'" in batch.warnings[0].message


@pytest.mark.parametrize(
    "lines",
    [
        ["date,area_m2,price_pln", "2019-01-31,25900,1826000"],
        ["Data;Powierzchnia w ha;Cena w tys. zł", "01.2019;2,59;1 826"],
        ["Data;Pow.;Cena", "01.2019;2,59 ha;1,826 mln zł"],
        ["Data;Pow. [ha];Cena [tys. zł]", "01.2019;25 900 m²;1 826 000 zł"],
        ["Data;Pow.;Cena", ";[ar];[tys. zł]", "01.2019;259;1826"],
        ["Data;Pow. [m²];Cena;", ";;transakcyjna;jednostkowa", "01.2019;25900;1826000;70,5"],
        ["Ceny w tys. zł", "Data;Pow. [m²];Cena", "01.2019;25900;1826"],
        ["Data;Pow. [m²];Cena", "01.2019;25900;1826", "* kwoty w tys. PLN"],
        ["Sprzedaż powyżej 500 tys. zł", "Data;Pow. [m²];Cena", "01.2019;25900;1826000"],
        ["Data;Pow.;Cena;Cena [zł/m²]", "01.2019;2,59;1826000;70,50"],
        ["Data;Pow.;Cena;Cena za ha", "01.2019;25900;1826000;705019"],
        ["Data;Pow. [ha];Cena [zł netto]", "01.2019;2.590;1826000.00"],
    ],
)
def test_units_wherever_they_are_stated(read, lines):
    [row] = records(read(*lines))
    assert (row["area_m2"], row["price_pln"]) == (25_900, 1_826_000)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["Data;Pow.;Cena", "01.2019;2,59;9000"], r"line 2: '2,59'.*--area-unit"),
        (["Data;Pow. [ha];Cena", "01.2019;2,590;9000"], r"line 2: '2,590'.*--decimal"),
        ([HEADER, "01.2019;1.5;9", "01.2019;1,5;9", "01.2019;1,500;9"], r"line 4.*--decimal"),
        (["Data;Pow. [acres];Cena", "01.2019;2;9000"], r"'Pow. \[acres\]' has a unit"),
        (["Data;Pow. [ha];Cena [EUR]", "01.2019;2;9000"], r"'Cena \[EUR\]' has a unit"),
        (["Ceny w EUR", "Data;Pow. [ha];Cena", "01.2019;2;9000"], "line 1: the amounts are in EUR"),
        ([HEADER + ";Cena [zł]", "01.2019;2;9000;8000"], "mean the same"),
        ([HEADER, "1/1/2019;5;9", "3/1/2019;5;9"], "line 2: '1/1/2019'.*date_order"),
        ([HEADER, "3/4/2019;5;9", "1/31/2019;5;9"], "line 3: '1/31/2019'.*date_order"),
        ([HEADER, "31/1/2019;5;9", "1/31/2019;5;9"], "date_order"),
        ([HEADER, "19-01-15;5;9", "20-03-11;5;9"], "date_order"),
    ],
)
def test_ambiguity_stops_the_file(read, lines, message):
    with pytest.raises(InputError, match=message):
        read(*lines)


def test_options_settle_only_what_the_file_does_not(read):
    lines = ["Data;Pow.;Cena", "01.2019;2,590;9000", "01.2019;70.5 m2;9000"]
    assert column(read(*lines, decimal="comma", area_unit="ha"), "area_m2") == [25_900, 70.5]


def test_a_columns_own_marks_come_before_the_files(read):
    batch = read("Data;Pow. [ha];Cena", "01.2019;1.250;9000,50", "01.2019;0.85;9,000")
    assert (column(batch, "area_m2"), column(batch, "price_pln")) == ([12500, 8500], [9000.5, 9])


@pytest.mark.parametrize(
    ("cells", "first", "warned"),
    [
        (["03.04.2019"], "2019-04-03", False),
        (["03/04/2019", "25/04/2019"], "2019-04-03", False),
        (["03/04/2019"], "2019-04-03", True),
        (["03/04/2019", "4/25/2019", "5/13/2019"], "2019-03-04", True),
        (["19-04-03", "19-04-99"], "2003-04-19", False),
        (["19-04-03", "19-04-00"], "2003-04-19", False),
        (["19-04-03", "99-04-30"], "2019-04-03", True),
    ],
)
def test_the_order_of_dates(read, cells, first, warned):
    batch = read(HEADER, *(f"{cell};5;9" for cell in cells))
    assert (days(batch)[0], codes(batch)) == (first, ["date_order"] * warned)


def test_bad_rows_are_kept_with_their_line_cell_and_reason(read):
    batch = read(
        "Rynek;Data;Pow. [m²];Cena [zł];Położenie lokalne",
        "a;01.2019;100;9000;3 – centrum",
        "a;01.2091;100;9000;1",
        "a;;100;9000;1",
        "a;01.2019;0;9000;1",
        "a;01.2019;100;####;1",
        "a;01.2019;100;9000;1;2",
        "a;01.2019;9000;1",
        ";01.2019;100;9000;1",
        "a;01.2019;100;9000;",
        "Razem;;800;72000;",
    )
    assert column(batch, "feature:locality") == [3, None]
    expected = ["future", "empty", "above zero", "too narrow", "more cells"]
    for line, words in enumerate([*expected, "fewer cells", "--market"], start=3):
        assert words in reasons(batch)[line]
    assert len(batch.rejections) == 7
    assert batch.rejections[0].subject == "a"


def test_the_price_is_for_the_area_acquired(read):
    # A sale in Poznań: 12,274,128.74 zł for 584/768 of 44,837 m² is 360 zł/m².
    batch = read(HEADER + ";Udział", "01.2019;44837;12274128,74;584/768", "01.2019;50;9;")
    assert (batch.rows["price_pln"] / batch.rows["area_m2"])[0] == pytest.approx(360)
    assert column(batch, "flags") == [None, "unknown_share"]
    batch = read(
        HEADER + ";Udział;Pow. nabyta [m²]", "01.2019;980;9;1/1, 1/49;510", "01.2019;980;9;1/49;"
    )
    assert column(batch, "area_m2") == [510, pytest.approx(20)]


def test_two_sales_with_one_id_are_rejected(read):
    batch = read("sale_id;" + HEADER, "x;01.2019;1;9", "x;01.2019;2;9", ";01.2019;3;9")
    assert column(batch, "area_m2") == [3]


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("Cena brutto;VAT", "123000;23000", (100_000, 23_000, None)),
        ("Cena brutto;VAT", "123000;23", (100_000, 23_000, "vat_from_rate")),
        ("Cena brutto;VAT", "123000;zw.", (123_000, 0, None)),
        ("Cena brutto;VAT", "123000;", (123_000, None, "vat_unknown")),
        ("Cena brutto;VAT [%]", "108000;8", (100_000, 8_000, None)),
        ("Cena netto;Kwota VAT", "100000;23000", (100_000, 23_000, None)),
        ("Cena netto;Cena brutto", "100000;123000", (100_000, 23_000, None)),
    ],
)
def test_prices_are_net_of_stated_vat(read, header, cells, expected):
    [row] = records(read(f"Data;Pow. [m²];{header}", f"01.2019;5;{cells}"))
    assert (row["price_pln"], row.get("vat_pln"), row.get("flags")) == expected


def test_vat_beside_a_plain_price_is_taken_off_in_sight(read):
    batch = read(HEADER + ";VAT", "01.2019;5;123000;23000", "01.2019;5;100;9000")
    assert (column(batch, "price_pln"), codes(batch)) == ([100_000], ["vat_taken_off"])
    assert "over 25%" in reasons(batch)[3]


def test_degrees_become_national_grid_metres(read):
    # EPSG:2180 puts the meridian 19°E at the easting 500,000 m.
    batch = read(HEADER + ";lat;lon", "01.2019;5;9;52,125;19,000", "01.2019;5;9;19,1;52,1")
    assert column(batch, "easting_m") == [pytest.approx(500_000), None]
    assert "not in Poland" in batch.warnings[0].message


def test_what_a_spreadsheet_makes_of_typed_cells(tmp_path):
    rows = [
        ["Data", "Pow. [ha]", "Cena", "Udział", "Nr działki"],
        [10.202, 1.234, 9000, 0.5, 3421],
        [43496, 1.5, 9000, datetime(2021, 2, 1), 1],
        [43496, 1.5, "=A1*2", 1, 1],
    ]
    [batch] = batches(write_workbook(tmp_path / "a.xlsx", {"a": rows}))
    assert (days(batch), column(batch, "area_m2")) == (["2020-10-01", "2019-01-31"], [6170, 15_000])
    assert column(batch, "parcels") == ["3421", "1"]
    assert column(batch, "flags") == [None, "unknown_share,cell_not_understood"]
    assert "turned a fraction into" in batch.warnings[0].message
    assert "no saved result" in reasons(batch)[4]


def test_a_mapping_file_names_columns_units_and_the_order_of_dates(read):
    mapping = """
    columns: {sale_date: DT, area: P_EW, price: "WART (tys. zł)", access: Dojazd, share: null}
    units: {area: ha}
    date_order: month_first
    """
    lines = ["DT;P_EW;WART (tys. zł);Cena;Dojazd;Udział", "3/1/2019;1,5;90;7;2;1/2"]
    batch = read(*lines, mapping=mapping)
    assert records(batch, "line", "market") == [
        {
            "sale_date": datetime(2019, 3, 1),
            "area_m2": 15000,
            "price_pln": 90000,
            "feature:access": 2,
        }
    ]
    assert "'Cena', 'Udział'" in batch.warnings[0].message


@pytest.mark.parametrize(
    ("mapping", "message"),
    [
        ("columns: {prize: X}", "Did you mean 'price'"),
        ("units: {area: acres}", "not a unit of this column"),
        ("lines: {X: insurence}", "Did you mean 'insurance'"),
        ("features: {soil: {low: 1}}", "both low and high"),
    ],
)
def test_a_wrong_mapping_file_is_named(read, mapping, message):
    with pytest.raises(InputError, match=f"mapping.yaml.*{message}"):
        read(HEADER, "01.2019;5;9", mapping=mapping)


def test_dates_that_a_spreadsheet_has_half_converted_stop_the_file(tmp_path):
    cells = [datetime(2019, 3, 4), "25/04/2019", datetime(2019, 7, 5), "13/05/2019"]
    rows = [HEADER.split(";"), *([cell, 5, 9] for cell in cells)]
    with pytest.raises(InputError, match="line 2: '2019-03-04'"):
        batches(write_workbook(tmp_path / "a.xlsx", {"a": rows}))


def test_teryt_codes(read):
    cells = ["226101_1.0091", "18 13 05 2", "201", "99"]
    batch = read(HEADER + ";TERYT", *(f"01.2019;5;9;{cell}" for cell in cells))
    assert column(batch, "teryt") == [cells[0], "1813052", "0201", None]


@pytest.mark.parametrize(
    "lines",
    [
        ["Data;Pow. [ha];Cena [zł]", "12.03.2021;1.25;750.000"],
        ["Data;Pow. [ha];Cena [zł]", "12.03.2021;1.250;750.000,00"],
        [HEADER, "12.03.2021;1,250;750000,50"],
    ],
)
def test_other_columns_do_not_settle_a_number_against_all_sense(read, lines):
    with pytest.raises(InputError, match="--decimal"):
        read(*lines)


def test_other_columns_settle_a_number_in_its_natural_reading(read):
    [row] = records(read("Data;Pow. [ha];Cena;Kwota VAT", "12.03.2021;1,250;750.000;0,00"))
    assert (row["area_m2"], row["price_pln"]) == (12_500, 750_000)


def test_areas_stacked_in_one_cell_are_not_one_number(read):
    batch = read(HEADER, '12.03.2021;"850', '920";100000', "13.03.2021;850 920;100000")
    assert column(batch, "area_m2") == [850_920]
    assert "several lines" in batch.rejections[0].reason


def test_a_months_subtotal_is_no_sale(read):
    rows = ["12.03.2021;1;1000;50000", "03.2021;Razem;1000;50000"]
    batch = read("Data;Nr działki;Pow. [m²];Cena [zł]", *rows)
    assert (column(batch, "parcels"), batch.rejections) == (["1"], ())


@pytest.mark.parametrize(
    ("second", "flagged"),
    [("1500;500000", [2, 3]), ("1000;500000", []), ("1500;600000", [])],
)
def test_rows_that_may_be_one_sales_parcels_are_flagged(read, second, flagged):
    batch = read(HEADER, "14.01.2021;1000;500000", f"14.01.2021;{second}", "15.01.2021;900;500000")
    rows = records(batch)
    assert [row["line"] for row in rows if row.get("flags") == "price_may_cover_more"] == flagged


def test_a_column_of_shares_is_never_passed_over(read):
    row = "12.03.2021;1000;50000;1/2"
    assert column(read(f"{HEADER};Wielkość udziału", row), "area_m2") == [500]
    with pytest.raises(InputError, match="may give the share sold"):
        read(f"{HEADER};Udział sporny", row)
    batch = read(f"{HEADER};Udział sporny", row, mapping="columns: {share: null}")
    assert column(batch, "area_m2") == [1000]


def test_an_offices_own_words(read):
    batch = read(
        "Data zawarcia aktu;Pow. [m²];Wartość transakcji;Rynek;Prawo;Rodzaj transakcji;VAT",
        "12.03.2021;1000;50000;W;wł.;sprzedaż;nie",
        "13.03.2021;1000;60000;nieokreślony;użytk. wieczyste;sprzedaż wolnorynkowa;nie dotyczy",
    )
    assert column(batch, "market") == ["table", "table"]
    assert column(batch, "price_pln") == [50_000, 60_000]
    assert column(batch, "land_right") == ["freehold", "perpetual_usufruct"]
    assert column(batch, "sale_kind") == [None, "open_market"]


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("area", ["1e-320", "0." + "0" * 310 + "1", "1e308"])
def test_a_figure_that_would_overflow_costs_only_its_row(read, area):
    batch = read(
        "Data;Pow. [m2];Cena gruntu [zł];Cena nieruchomości [zł];Cena [zł/m2]",
        "14.01.2025;1000;100 000;100 000;100",
        f"15.01.2025;{area};110 000;110 000;110",
    )
    assert column(batch, "area_m2") == [1000] and list(reasons(batch)) == [3]
