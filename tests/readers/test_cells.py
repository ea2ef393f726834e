"""Expected values are the cells as a person reads them; serials are checked against Excel's."""

from contextlib import suppress
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from schemas.cell_text import cell_text, fold
from wycena.readers.cells import (
    AmbiguousCell,
    CellError,
    NumberColumn,
    parse_date,
    parse_number,
    parse_share,
    read_numeral,
)

CELL_LIKE = st.text("0123456789 ,.-/()%eEIXzł'\u00a0²٣", max_size=14)


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        *((f"1{space}826{space}000,50", 1826000.5) for space in " \u00a0\u202f\u2009'."),
        ("1,826,000.50", 1826000.5),
        ("1.826.000", 1826000),
        ("1 234,567", 1234.567),
        ("1234.567", 1234.567),
        ("0,125", 0.125),
        (",5", 0.5),
        ("1 200,- zł", 1200),
        ("PLN 1 200", 1200),
        ("2018zł", 2018),
        ("−7 500", -7500),
        ("(7 500)", -7500),
        ("7500-", -7500),
        ("1,826E+06", 1826000),
        ("6,3 %", 0.063),
        ('="0123"', 123),
        ("'12", 12),
        (1.234, 1.234),
        *((nothing, None) for nothing in ("", " ", "-", "—", "- zł", "b.d.", "n/a", "brak")),
    ],
)
def test_numbers(cell, value):
    assert parse_number(cell) == value


@pytest.mark.parametrize(
    "cell",
    [
        *(
            "12 34",
            "1,23,456",
            "1.234.56",
            "1,234,5",
            "74/5",
            "10-12",
            "--5",
            "(-5)",
            "ok. 5",
            "5 EUR",
        ),
        *("1e999", "inf", "1_000", "####", "#DIV/0!", "=A1", float("nan"), date(2019, 1, 2)),
    ],
)
def test_what_is_not_one_number_is_an_error(cell):
    with pytest.raises(CellError):
        parse_number(cell)


def test_three_digits_after_a_lone_mark_need_the_decimal_mark():
    with pytest.raises(AmbiguousCell):
        parse_number("1.234")
    assert [parse_number(cell, "comma") for cell in ("1.234", "1,234", "1.5")] == [1234, 1.234, 1.5]
    assert [parse_number(cell, "point") for cell in ("-1.234", "1,234")] == [-1.234, 1234]


def test_a_unit_shifts_the_digits_without_a_rounding_error():
    assert 0.0029 * 10_000 != 29
    assert parse_number("0,0029 ha", units={"ha": 4}) == 29


@given(st.integers(-(10**13), 10**13), st.sampled_from([" ,", "\u00a0,", ".,", ",.", " .", "'."]))
def test_a_formatted_amount_reads_back(grosze, marks):
    text = f"{grosze / 100:,.2f}".translate(str.maketrans(",.", marks))
    assert parse_number(text) == grosze / 100


@settings(max_examples=300)
@given(st.lists(st.from_regex(r"\d{1,4}([ \u00a0,.][0-9]{1,4}){0,3}", fullmatch=True), max_size=4))
def test_the_bulk_conversion_agrees_with_the_cell_by_cell_one(cells):
    column = NumberColumn(cells)
    usual = [cell for cell, is_usual in zip(cells, column.is_usual, strict=True) if is_usual]
    assert column.usual_values(4) == [parse_number(cell, units={"": 4}) for cell in usual]
    assert NumberColumn(usual).marks == {read_numeral(cell).proves for cell in usual} - {None}


@pytest.mark.parametrize(
    "cell",
    [
        *("31.01.2019", "31/1/2019", "31-01-2019", "31.01.19", "31.I.2019", "31.01.2019 r."),
        *("2019-01-31", "2019.01.31", "20190131", "2019-01-31T00:00:00+02:00", "31.01.2019 14:05"),
        *("31 stycznia 2019 roku", "January 31st, 2019", "31-Jan-19", "43496", 43496.6),
        date(2019, 1, 31),
    ],
)
def test_days(cell):
    assert parse_date(cell) == date(2019, 1, 31)


@pytest.mark.parametrize(
    "cell", ["10.2020", "10/2020", "2020-10", "X.2020", "Październik 2020", "paź.20", 10.202]
)
def test_a_month_is_its_first_day(cell):
    assert parse_date(cell) == date(2020, 10, 1)


@pytest.mark.parametrize(
    "cell", ["2019", 2019.0, "01.19", "31.02.2019", "01/31/2019", "05.03.0201", "I kw. 2019", 3.0]
)
def test_what_is_not_one_date_is_an_error(cell):
    with pytest.raises(CellError):
        parse_date(cell)


@given(
    st.dates(date(1990, 1, 1), date(2089, 1, 1)), st.sampled_from(["%d.%m.%Y", "%d/%m/%y", "%F"])
)
def test_a_formatted_date_reads_back(day, layout):
    assert parse_date(day.strftime(layout)) == day


@pytest.mark.parametrize(
    ("cell", "share"),
    [
        ("584/768", 584 / 768),
        ("1 / 49", 1 / 49),
        ("½", 0.5),
        ("50%", 0.5),
        ("1,000", 1),
        (0.5, 0.5),
    ],
)
def test_shares(cell, share):
    assert parse_share(cell) == share


@pytest.mark.parametrize("cell", ["3/2", "1/0", "0", "50", "1/1, 1/49", "1½", date(2021, 2, 1)])
def test_what_is_not_one_share_is_an_error(cell):
    with pytest.raises(CellError):
        parse_share(cell)


def test_labels_fold_whatever_the_code_page_did_to_them():
    assert {fold(text) for text in ("Pow. [m²]", "POW (m 2)", "pow_m2", "Pow. [m?]")} == {"powm2"}
    assert cell_text(" \x1b[32mŻo\u0301łw\x1b[0m\u200b\n 2 ") == "Żółw 2"


@settings(max_examples=400)
@given(CELL_LIKE | st.text(max_size=12) | st.floats())
def test_no_cell_raises_anything_but_a_cell_error(cell):
    for parse in (parse_number, parse_date, parse_share):
        with suppress(CellError):
            value = parse(cell)
            assert value is None or value == value
