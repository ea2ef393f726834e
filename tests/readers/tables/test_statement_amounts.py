"""An amount that is not known is not zero, and a format may give its unit."""

import pytest
import xlsxwriter

from tests.readers.table_files import batches, codes

LAYOUTS = {
    "across": "Pozycja;2022;2023\nSprzedaż energii;{sales};500\nInne przychody;9;8\n"
    "Ubezpieczenie;{cost};6\nSerwis;3;4",
    "down": "Rok;Sprzedaż energii;Inne przychody;Ubezpieczenie;Serwis\n2022;{sales};9;{cost};3\n"
    "2023;500;8;6;4",
    "long": "Rok;Pozycja;Kwota\n2022;Sprzedaż energii;{sales}\n2022;Inne przychody;9\n"
    "2022;Ubezpieczenie;{cost}\n2022;Serwis;3\n2023;Sprzedaż energii;500\n2023;Inne przychody;8\n"
    "2023;Ubezpieczenie;6\n2023;Serwis;4",
}


@pytest.fixture
def read(tmp_path):
    def run(text, sales=400, cost=5):
        (tmp_path / "pv.csv").write_text(text.format(sales=sales, cost=cost), encoding="utf-8")
        [batch] = batches(tmp_path / "pv.csv")
        return batch

    return run


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("side", ["sales", "cost"])
@pytest.mark.parametrize("word", ["b.d.", "b/d", "brak danych", "n/a", "NaN", "NULL", "?"])
def test_a_year_with_an_unknown_line_is_rejected(read, layout, side, word):
    batch = read(LAYOUTS[layout], **{side: word})
    assert set(batch.rows["year"]) == {2023}
    assert any(f"'{word}'" in rejection.reason for rejection in batch.rejections)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize(
    ("word", "warns"), [("-", False), ("0", False), ("", True), ("brak", True)]
)
def test_only_a_dash_or_a_zero_is_nothing_without_a_warning(read, layout, word, warns):
    batch = read(LAYOUTS[layout], cost=word)
    assert set(batch.rows["year"]) == {2022, 2023}
    assert ("statement_gaps" in codes(batch)) == warns


def test_a_line_unknown_in_every_year_is_no_heading(read):
    batch = read(LAYOUTS["across"] + "\nPodatek od nieruchomości;b.d.;b.d.")
    assert batch.rows.empty


def test_an_unknown_total_or_depreciation_costs_nothing(read):
    batch = read(LAYOUTS["across"] + "\nKoszty razem;b.d.;10\nAmortyzacja;b.d.;b.d.")
    assert (len(batch.rows), batch.rejections) == (8, ())


def formatted(path, title, code):
    book = xlsxwriter.Workbook(path)
    sheet = book.add_worksheet()
    sheet.write_column("A1", [title, "Pozycja", "Sprzedaż energii"])
    sheet.write_row("B2", [2022, 2023])
    sheet.write_row("B3", [412_500, 1234], book.add_format({"num_format": code}))
    book.close()
    return batches(path)[0]


@pytest.mark.parametrize(
    ("title", "code", "scale"),
    [
        ("Dane w tys. zł", "#,##0,", 1),
        ("Wyniki", "#,##0,", 1),
        ("Wyniki", '#,##0," tys. zł"', 1),
        ("Wyniki", '#,##0" tys. zł"', 1000),
        ("Dane w tys. zł", '#,##0" zł"', 1000),
    ],
)
def test_amounts_are_what_the_sheet_shows(tmp_path, title, code, scale):
    rows = formatted(tmp_path / "a.xlsx", title, code).rows
    assert rows["amount_pln"].tolist() == [412_500 * scale, 1234 * scale]


def test_euros_by_format_are_not_zloty(tmp_path):
    batch = formatted(tmp_path / "a.xlsx", "Wyniki", "#,##0 [$€-1]")
    assert batch.rows.empty
    assert "shown in EUR" in batch.rejections[0].reason
