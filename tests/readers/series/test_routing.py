"""Synthetic files in the shapes of FRED, Ember and NBP, through the whole reader."""

import pytest
import xlsxwriter

from tests.readers.table_files import batches, write_workbook
from wycena.errors import InputError

MEANS = (
    "waluta;kod;liczba jednostek;styczeń;luty;marzec;\n"
    "euro;EUR;1;4,5000;4,4000;;\nforint (Węgry);HUF;100;1,2500;1,2000;;\n"
)


@pytest.fixture
def stored(tmp_path):
    def run(content, name="file.csv", **options):
        if content:
            (tmp_path / name).write_text(content, encoding="utf-8")
        found = batches(tmp_path / name, **options)
        return [
            (row.series, f"{row.observed_on:%F}", row.value, row.unit)
            for batch in found
            for row in batch.rows.itertuples()
        ]

    return run


@pytest.mark.parametrize("dates", ["observation_date", "DATE"])
@pytest.mark.parametrize("series", [None, "own"])
def test_freds_polish_yield_is_in_per_cent_and_in_force_after_its_month(stored, dates, series):
    text = f"{dates},IRLTLT01PLM156N\n2022-11-01,7.24\n2022-12-01,6.610\n2023-01-01,.\n"
    assert stored(text, series=series) == [
        (series or "bond:10y", "2022-12-01", 0.0724, "fraction"),
        (series or "bond:10y", "2023-01-01", 0.0661, "fraction"),
    ]


def test_other_fred_series_keep_their_ids_periods_and_numbers(stored):
    assert stored("observation_date,IR3TIB01PLQ156N\n2022-10-01,7.2\n") == [
        ("fred:IR3TIB01PLQ156N", "2023-01-01", 0.072, "fraction")
    ]
    assert stored("observation_date,DEXUSEU\n2022-10-03,0.98\n2022-10-04,\n") == [
        ("fred:DEXUSEU", "2022-10-03", 0.98, "unstated")
    ]


@pytest.mark.parametrize("series", [None, "power"])
@pytest.mark.parametrize(
    "text",
    [
        "Country,Code,Date,Price (EUR/MWhe)\nSpain,ES,2023-05-02,70\nPoland,PL,2023-05-02,99.5",
        "Data;Indeks;Cena;Jednostka\n02.05.2023;TGeBase;99,5;EUR/MWh",
        "Rynek;Data;Cena [€/MWh]\nRDN;02.05.2023;99,5",
    ],
)
def test_words_beside_a_price_per_mwh_do_not_make_it_deeds(stored, text, series):
    assert stored(text, series=series) == [(series or "file", "2023-05-02", 99.5, "EUR/MWh")]


def test_rows_of_two_indices_are_not_mixed(stored):
    with pytest.raises(InputError, match="'Indeks' has both 'TGeBase' and 'TGeOZE'"):
        stored("Data;Indeks;Cena [zł/MWh]\n02.05.2023;TGeBase;500\n03.05.2023;TGeOZE;120")


def test_a_file_called_a_series_is_never_deeds(stored):
    text = "Data transakcji;Pow. [m2];Cena [zł]\n02.05.2023;900;150 000"
    with pytest.raises(InputError, match="--series is given"):
        stored(text, series="own")


def test_sales_without_an_area_are_no_series(stored):
    with pytest.raises(InputError, match="area"):
        stored("Data transakcji;Obręb;Cena [zł]\n02.05.2023;Lipno;150 000")


def test_series_picks_a_column_by_its_header(stored):
    text = "Data;Kurs;Obrót\n02.05.2023;512,4;9000"
    assert stored(text, series="kurs") == [("kurs", "2023-05-02", 512.4, "unstated")]


def test_nbps_monthly_means_take_their_year_from_a_title_or_the_name(stored):
    expected = [
        ("nbp:EUR-monthly-average", "2021-02-01", 4.5, "PLN/EUR"),
        ("nbp:EUR-monthly-average", "2021-03-01", 4.4, "PLN/EUR"),
        ("nbp:HUF-monthly-average", "2021-02-01", 0.0125, "PLN/HUF"),
        ("nbp:HUF-monthly-average", "2021-03-01", 0.012, "PLN/HUF"),
    ]
    assert stored(MEANS, "kursy_2021.csv") == expected
    assert stored(f"Kursy średnie w 2021 r.\n{MEANS}", "pobrane-2025.csv") == expected
    assert stored(MEANS, "2021.csv", series="eur") == [("eur", *row[1:]) for row in expected[:2]]
    assert {row[0] for row in stored(MEANS, "2021.csv", series="fx")} == {"fx:EUR", "fx:HUF"}
    assert stored(f"Kursy na koniec miesiąca 2021\n{MEANS}")[0][0] == "nbp:EUR-month-end"
    with pytest.raises(InputError, match="their one year"):
        stored(MEANS)


def test_two_sheets_cannot_share_one_name(stored, tmp_path):
    sheets = {name: [["Data", "Cena"], ["02.05.2023", n]] for n, name in enumerate("ab", 1)}
    write_workbook(tmp_path / "a.xlsx", sheets)
    with pytest.raises(InputError, match="'a' and 'b' give different values"):
        stored(None, "a.xlsx", series="own")


@pytest.mark.parametrize("header", ["Rentowność", "Rentowność [%]", "Rentowność [fraction]"])
def test_a_per_cent_format_settles_the_unit(stored, tmp_path, header):
    book = xlsxwriter.Workbook(tmp_path / "a.xlsx")
    sheet = book.add_worksheet()
    sheet.write_column("A1", ["Data", "02.05.2023"])
    sheet.write_column("B1", [header, 0.05125], book.add_format({"num_format": "0.00%"}))
    book.close()
    assert stored(None, "a.xlsx") == [("Rentowność", "2023-05-02", 0.05125, "fraction")]


def test_a_day_of_export_is_not_the_rates_year(stored):
    text = f"Kursy pobrano 03.02.2025\nRaport 2024\n{MEANS}"
    assert stored(text, "2021.csv")[0][1] == "2021-02-01"


def test_fred_columns_in_any_order_and_case(stored):
    text = "note,irltlt01plm156n,Observation_Date\nx,7.24,2022-11-01\n"
    assert stored(text) == [("bond:10y", "2022-12-01", 0.0724, "fraction")]


@pytest.mark.parametrize(
    "text",
    [
        "Date,Price,Open,High,Low,Change %\n2023-05-02,4.58,4.5,4.6,4.4,0.5%",
        "DATE,TIME PERIOD,Polish zloty (EXR.D)\n2023-05-02,02 May 2023,4.58",
        "LAST UPDATE,freq,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG\n12/03/24,D,PL,2023-05-02,4.58,e",
    ],
)
def test_a_named_series_is_found_among_a_downloads_other_columns(stored, text):
    assert stored(text, series="own") == [("own", "2023-05-02", 4.58, "unstated")]
