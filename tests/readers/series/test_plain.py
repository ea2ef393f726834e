"""Synthetic prices; each expected value is the cell with its decimal mark moved."""

import io
from datetime import date, timedelta

import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

from wycena.errors import InputError


def workbook(*rows):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"default_date_format": "mm.yyyy"}) as book:
        sheet = book.add_worksheet()
        for index, row in enumerate(rows):
            sheet.write_row(index, 0, row)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("header", "cell", "series", "value", "unit"),
    [
        ("Energia [zł/MWh]", "1 250,50", "Energia", 1250.5, "PLN/MWh"),
        ("energy_pln_mwh", "-12.5", "energy", -12.5, "PLN/MWh"),
        ("Cena w zł za kWh", "0,4505", "prices", 450.5, "PLN/MWh"),
        ("PMOZE_A (gr/kWh)", "2,69", "PMOZE_A", 26.9, "PLN/MWh"),
        ("Energy [EUR/MWh]", "95", "Energy", 95, "EUR/MWh"),
        ("Energia [zł/MWh]", "450 zł", "Energia", 450, "PLN/MWh"),
        ("Wartość", "450 zł/MWh", "prices", 450, "PLN/MWh"),
        ("Wartość", "450", "prices", 450, "unstated"),
        ("Kurs EUR", "4,27", "Kurs EUR", 4.27, "unstated"),
        ("Kurs EUR/PLN", "4,27", "Kurs EUR/PLN", 4.27, "unstated"),
        ("Euro [zł/EUR]", "4,27", "Euro", 4.27, "PLN/EUR"),
        ("WIBOR 3M [%]", "0,21", "WIBOR 3M", 0.0021, "fraction"),
        ("Rentowność w %", "5,2%", "Rentowność", 0.052, "fraction"),
        ("Rentowność", "5,2%", "Rentowność", 0.052, "fraction"),
        ("Yield [fraction]", "0.052", "Yield", 0.052, "fraction"),
    ],
)
def test_name_and_unit(read, header, cell, series, value, unit):
    row = read(f"Data;{header}\n15.01.2024;{cell}\n").rows.iloc[0]
    assert (row.series, row.value, row.unit) == (series, value, unit)


@pytest.mark.parametrize(
    ("header", "cells", "days", "frequency"),
    [
        ("Data", ("30.01.2024", "31.01.2024"), ("2024-01-30", "2024-01-31"), "daily"),
        ("Data", ("11.2024", "grudzień 2024"), ("2024-12-01", "2025-01-01"), "monthly"),
        ("Month", ("2024-11-01", "2024-12-01"), ("2024-12-01", "2025-01-01"), "monthly"),
        ("Rok;Miesiąc", ("2024;XI", "2024;12"), ("2024-12-01", "2025-01-01"), "monthly"),
        ("Rok", ("2022", "2023"), ("2023-01-01", "2024-01-01"), "yearly"),
        ("Obowiązuje od", ("2022", "2023"), ("2022-01-01", "2023-01-01"), "yearly"),
        ("From", ("2022-03-01", "2022-10-01"), ("2022-03-01", "2022-10-01"), "irregular"),
    ],
)
def test_a_value_is_in_force_only_after_its_period(read, values, header, cells, days, frequency):
    batch = read(f"{header};Cena\n{cells[0]};1\n{cells[1]};2\n")
    assert values(batch) == {("prices", days[0]): 1, ("prices", days[1]): 2}
    assert set(batch.rows.frequency) == {frequency}
    assert not batch.warnings


def test_months_that_a_spreadsheet_made_days_are_pointed_out(read):
    rows = [(date(2024, 1, 1), 400), (date(2024, 2, 1), 410)]
    batch = read(workbook(("Data", "Cena"), *rows), "prices.xlsx")
    assert [warning.code for warning in batch.warnings] == ["series_first_days"]


def test_titles_repeats_totals_and_notes_are_passed_over(read, values):
    header = "Lp.;Miesiąc;Energia [zł/MWh];Certyfikat [zł/MWh];Uwagi\n"
    text = f"Ceny TGE\n\n{header}1;01.2024;400;70;x\n{header}2;02.2024;abc;-;\nŚrednia;;400;70;\n"
    text += "Źródło: TGE\n"
    batch = read(text)
    assert values(batch) == {("Energia", "2024-02-01"): 400, ("Certyfikat", "2024-02-01"): 70}
    assert [(r.line, r.cell, r.subject) for r in batch.rejections] == [(6, "abc", "Energia")]


def test_a_table_without_a_header_takes_the_given_name(read, values):
    batch = read("2024-01-02;400\n2024-01-03;410\n", series="energy")
    assert values(batch) == {("energy", "2024-01-02"): 400, ("energy", "2024-01-03"): 410}


def test_a_deed_extract_is_not_taken_for_a_series(read):
    assert read("Data;Obszar;Kwota [zł]\n15.01.2024;2500;90000\n") is None


def test_other_columns_beside_energy_prices_are_named_and_left(read, values):
    batch = read("Data;Indeks;Kurs [zł/MWh];Wolumen [MWh]\n15.01.2024;TGeBase;450;9000\n")
    assert values(batch) == {("prices", "2024-01-15"): 450}
    assert batch.warnings[0].message.endswith("Indeks, Wolumen [MWh].")


def test_dated_notes_are_not_taken_for_a_series(read):
    assert read("Data;Opis\n15.01.2024;wizja lokalna\n") is None


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("Data;Rentowność\n15.01.2024;0,9\n", "per cent or are fractions"),
        ("Data;Wartość\n15.01.2024;5%\n16.01.2024;5\n", "same unit"),
        (workbook(("Data", "Stopa [%]"), (date(2024, 1, 2), 0.052)), "may mean 0.052%"),
        ("Data;Cena [zł/GJ]\n15.01.2024;5\n", "unit in this header"),
        ("Data;Cena [mln zł]\n15.01.2024;5\n", "unit in this header"),
        ("Data;Cena\n15.01.2024;1,234\n", "--decimal"),
        ("Data;Cena\n15.01.2024;5\n15.01.2024;6\n", "another value for the same date on line 2"),
        ("Data;Cena\n15.01.2024;5\n02.2024;6\n", "dated by a month"),
        ("Data;Cena\n1/1/2024;5\n2/1/2024;6\n", "which number is the day"),
        ("Date,Price\n2024-01-15,412,40\n", "separator stands inside a number"),
        ("Data;Cena\nwczoraj;5\n", "no value of the series"),
    ],
    ids=range(11),
)
def test_nothing_is_guessed(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


@given(
    st.dictionaries(st.integers(0, 9000), st.integers(-(10**6), 10**6), min_size=1, max_size=8),
    st.sampled_from(["%d.%m.%Y", "%Y-%m-%d", "%Y%m%d"]),
    st.sampled_from(",."),
)
def test_what_is_written_is_read_back(read, values, grosze, date_format, mark):
    prices = {date(2000, 1, 1) + timedelta(days): price / 100 for days, price in grosze.items()}
    text = "Data;Cena [zł/MWh]\n" + "".join(
        f"{day:{date_format}};{f'{price:.2f}'.replace('.', mark)}\n"
        for day, price in prices.items()
    )
    assert values(read(text)) == {("prices", str(day)): price for day, price in prices.items()}
