"""The leases of the let warehouse of tests/practice.py, as spreadsheets hold them."""

import re
from datetime import date

import pytest
import xlsxwriter
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from schemas.leases import Lease, RentRollFile
from tests import practice
from tests.practice import EXPECTED_PLN, WAREHOUSE
from wycena.errors import InputError
from wycena.readers.rent_roll.headers import read_heading
from wycena.readers.rent_roll.table import read_leases

ROLL = """Wykaz najemców na 31.12.2026
Lp.;Najemca;Pow. najmu [m²];Stawka netto [zł/m²/m-c];Czynsz miesięczny [zł];Koniec umowy;Uwagi
1;A;6 000;23,00;138 000,00;31.12.2028;
2;B;4 000;15,00;60 000,00;31.12.2031;biura
;Razem;10 000;;198 000,00;;
"""
THEN = {"rent_per_m2_month": 20, "void_months": 9, "vacancy_rate": 0.05}
HEAD = "Najemca;Powierzchnia [m2];Czynsz [zł/m2/mies.]"


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("rolls") / "najem.csv"

    def leases(text, **keys):
        path.write_text(text, "utf-8")
        return read_leases(path, RentRollFile(path=path.name, **keys))

    return leases


def engagement_in(folder, entry):
    changes = {"income.rent_roll": None, "income.rent_roll_file": entry}
    path = folder / "hall.yaml"
    path.write_text(yaml.safe_dump(practice.given(WAREHOUSE, changes)), "utf-8")
    return path


def test_a_run_keeps_its_leases_and_a_changed_rent_is_a_step_of_income(wycena, tmp_path):
    sheet, path = (
        tmp_path / "najem.csv",
        engagement_in(tmp_path, {"path": "najem.csv", "then": THEN}),
    )
    runs = []
    for text in (ROLL, ROLL.replace("15,00;60 000", "16,00;64 000")):
        sheet.write_text(text.replace("²", "2"), "cp1250")
        runs.append(wycena("value", path, "--direct", "--no-report", "--json").json)
    value_pln = runs[0]["scenarios"][0]["market_value_pln"]
    assert value_pln == pytest.approx(EXPECTED_PLN[WAREHOUSE], abs=0.006)
    sheet.unlink()
    assert wycena("replay", runs[0]["run_id"], "--json").json["confirmed"]
    [bridge] = wycena("diff", *(run["run_id"] for run in runs), "--json").json["bridges"]
    more_pln = sum(48_000 * (1.02 / 1.08) ** year for year in range(1, 6))
    moved = {tuple(x["causes"]): x["change_pln"] for x in bridge["steps"] if x["change_pln"]}
    assert moved == {("income",): pytest.approx(more_pln)}
    assert "najem.csv: cannot be read" in wycena("value", path, "--direct").err


def test_a_workbook_gives_units_by_its_formats_and_merged_headers(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "najem.xlsx") as book:
        book.add_worksheet("Opis").write("A1", "Magazyn")
        sheet = book.add_worksheet("Najem")
        sheet.write_row("A1", ["Najemca", "Lokal", "Pow.", "Czynsz", "", "", "Indeksacja"])
        sheet.merge_range("E1:F1", "Okres najmu")
        sheet.write_row("D2", ["za m² miesięcznie", "od", "do"])
        sheet.merge_range("A3:A4", "Alfa")
        day, percent = (book.add_format({"num_format": x}) for x in ("yyyy-mm-dd", "0.0%"))
        for row, unit, rent, money in ((2, "hala", 4.5, "[$€-1]"), (3, "biuro", 48, '"zł"')):
            sheet.write_row(row, 1, [unit, 500])
            sheet.write(row, 3, rent, book.add_format({"num_format": f"0.00 {money}"}))
            sheet.write_row(row, 4, [date(2025, 3, 1), date(2030, 2, 28)], day)
            sheet.write(row, 6, 0.025, percent)
    terms = {"area_m2": 500, "starts": "2025-03-01", "ends": "2030-02-28", "indexation_rate": 0.025}
    assert read_leases(tmp_path / "najem.xlsx", RentRollFile(path="najem.xlsx")) == [
        Lease(name="Alfa, hala", rent_per_m2_month=4.5, currency="EUR", **terms),
        Lease(name="Alfa, biuro", rent_per_m2_month=48, **terms),
    ]


@pytest.mark.parametrize(
    ("columns", "cells", "keys"),
    [
        ("Czynsz roczny;Waluta", "1.200,50;€", {"rent_per_year": 1200.5, "currency": "EUR"}),
        ("Czynsz miesięczny", "100 zł", {"rent_per_year": 1200}),
        ("Czynsz bez VAT (PLN/m2/rok)", "24", {"rent_per_m2_month": 2}),
        ("Czynsz zł/rok;Czynsz brutto zł/rok", "100;123", {"rent_per_year": 100}),
        ("Czynsz zł/rok;Czynsz EUR/rok", ";7", {"rent_per_year": 7, "currency": "EUR"}),
        # The rate is rounded from the whole rent.
        ("Stawka zł/m2/mc;Czynsz zł/mc", "3,33;3333,33", {"rent_per_year": 39999.96}),
        ("Czynsz zł/rok;Do;Waloryzacja", "1;nieokreślony;HICP", {"indexation_rate": "inflation"}),
        ("Czynsz zł/rok;Waloryzacja", "1;brak", {"indexation_rate": 0}),
        ("Czynsz zł/rok;Pustostany [%]", "1;5", {"vacancy_rate": 0.05}),
        (
            "Czynsz zł/rok;Od;Wakacje czynszowe [mies.]",
            "1;1 marca 2027;3",
            {"starts": "2027-03-01", "rent_free_months": 3},
        ),
        (
            "Czynsz EUR/rok;Do;Czynsz rynkowy na rok;Okres pustostanu [mies.]",
            "1;2029-06-30;2;6",
            {"currency": "EUR", "ends": "2029-06-30"}
            | {"then": {"rent_per_year": 2, "currency": "EUR", "void_months": 6}},
        ),
    ],
)
def test_each_column(read, columns, cells, keys):
    rent = {} if "rent_per_m2_month" in keys else {"rent_per_year": 1}
    expected = Lease.model_validate({"name": "A", "area_m2": 1000} | rent | keys)
    assert read(f"Najemca;Powierzchnia;{columns}\nA;1000;{cells}\n") == [expected]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Najemca;Czynsz [zł]\nA;100", "line 2: Czynsz .zł.: '100' does not say whether"),
        ("Najemca;Stawka miesięczna [zł]\nA;20", "square metre"),
        ("Najemca;Czynsz roczny\nA;100", "needs one currency, and has 0"),
        ("Najemca;Czynsz roczny [zł];Waluta\nA;100;EUR", "needs one currency, and has 2"),
        ("Najemca;Czynsz roczny [zł]\nA;100 USD", "unit that does not fit"),
        ("Najemca;Czynsz roczny [zł]\nA;1.200", "may be 1200"),
        ("Najemca;Pow.;Czynsz roczny [tys. zł]\nA;5;100", "not understood"),
        ("w tys. zł\nNajemca;Czynsz roczny [zł]\nA;100", "may change what the amounts mean"),
        ("Najemca;Pow.;Czynsz roczny brutto [zł]\nA;5;100", "net of VAT"),
        (f"{HEAD};Rabat\nA;5;20;10%", 'ignore: ."Rabat".'),
        (f"{HEAD};Czynsz roczny [zł]\nA;100;20;2000", "different rents"),
        (f"{HEAD};Koniec\nA;5;20;", "nieokreślony"),
        (f"{HEAD};Koniec\nA;5;20;06.2029", "a day is needed"),
        (f"{HEAD};Koniec\nA;5;20;03/04/2029", "two ways"),
        (f"{HEAD};Początek;Koniec\nA;5;20;2030-01-01;2029-01-01", "line 2.*follow one another"),
        (f"{HEAD};Koniec;Czynsz rynkowy na rok\nA;5;20;2029-01-01;", "no market rent"),
        (f"{HEAD};Indeksacja [%]\nA;5;20;0,02", "fraction or a percentage"),
        (f"{HEAD}\nA;5;20\nA;6;20", "line 3: 'A' stands twice"),
        (f"{HEAD}\nA;5;20\nB;6;", "line 3: 'B' has no rent"),
        (f"{HEAD}\nPustostan;5;20", "no first day"),
        (f"{HEAD}\nA;5;20\n;5;20", "names no tenant"),
        (f"{HEAD}\nA;5;20;50", "no header"),
        (f"{HEAD}\nA;;20", "needs area_m2"),
        (f"{HEAD}\nA;5;20\nHala 1 razem;5;20", "a tenant or a sum"),
        (HEAD, "has 0 leases"),
        ("Data;Cena\n2020-01-01;5", "no header of a rent roll"),
    ],
)
def test_what_is_unclear_is_refused(read, text, said):
    with pytest.raises(InputError, match=said):
        read(text)


def test_the_engagement_answers_what_the_file_leaves_open(read):
    text = "Najemca;Czynsz roczny;Rabat\nA;1.200;brak"
    [lease] = read(text, currency="EUR", decimal="comma", ignore=["rabat"])
    assert lease == Lease(name="A", rent_per_year=1200, currency="EUR")


def test_one_market_rent_for_two_currencies_must_name_its_own(read):
    text = "Najemca;Pow.;Czynsz roczny;Do\nA;9;5 zł;2030-01-31\nB;9;5 EUR;2030-01-31"
    with pytest.raises(InputError, match="several currencies"):
        read(text, then=THEN)
    assert [x.then.currency for x in read(text, then=THEN | {"currency": "EUR"})] == ["EUR"] * 2


@settings(max_examples=25)
@given(
    st.lists(
        st.tuples(st.integers(1, 10**9), st.dates(date(2027, 1, 1), date(2060, 1, 1))),
        min_size=1,
        max_size=4,
    ),
    st.sampled_from([("", "."), (" ", ","), (".", ","), (",", ".")]),
    st.sampled_from(["%d.%m.%Y", "%Y-%m-%d", "%d.%m.%y r."]),
)
def test_any_spelling_of_amounts_and_days(read, rows, marks, day_form):
    spelling = str.maketrans(dict(zip(",.", marks, strict=True)))
    lines = [
        f"N{at};{f'{grosze / 100:,.2f}'.translate(spelling)};{day:{day_form}}"
        for at, (grosze, day) in enumerate(rows)
    ]
    leases = read("\n".join(["Najemca;Czynsz roczny [zł];Koniec umowy", *lines]))
    assert [(round(100 * x.rent_per_year), x.ends) for x in leases] == rows


def test_every_header_that_the_reference_names_is_understood():
    named = set(re.findall("`(.+?)`", RentRollFile.__doc__)) - {"CPI", "brak", "2%"}
    assert len({read_heading(each).meaning for each in named} - {None}) == len(named) - 1 > 10
