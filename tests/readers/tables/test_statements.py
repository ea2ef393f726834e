"""Expected values are the typed cells, or their sums as worked in the test."""

import pytest

from tests.readers.table_files import DATA, batches, codes, reasons, records, write_workbook
from wycena.errors import InputError

HEADER = "Obiekt;Pozycja;2019;2020"
ENERGY, INSURANCE = "A;Sprzedaż energii;500 000;600 000", "A;Ubezpieczenie;7000;8000"
EXPECTED = {
    ("A", 2019, "energy_sales"): 500_000,
    ("A", 2020, "energy_sales"): 600_000,
    ("A", 2019, "insurance"): 7_000,
    ("A", 2020, "insurance"): 8_000,
}
ONLY_2020 = {key: amount for key, amount in EXPECTED.items() if key[1] == 2020}


def amounts(batch):
    return {(row["plant"], row["year"], row["item"]): row["amount_pln"] for row in records(batch)}


def test_an_example_year():
    [batch] = batches(DATA / "statements/pv.csv")
    sides = batch.rows.query("plant == 'PV-1' and year == 2018").groupby("side")["amount_pln"].sum()
    assert sides["revenue"] == 576_726 + 305_083
    assert sides["expense"] == pytest.approx(11400 + 31020 + 9859.3 + 3801.21 + 9650 + 7500 + 13500)
    assert set(batch.rows.query("plant == 'PV-2'")["year"]) == {2019, 2020}


LAYOUTS = {
    "years down": [
        "Plant,Year,Energy sales,Insurance,Total costs",
        "A,2019,500000,7000,7000",
        ",2020,600000,8000,8000",
        ",Total,1100000,15000,15000",
    ],
    "long": [
        "plant,year,item,amount_pln",
        *(f"{plant},{year},{item},{amount}" for (plant, year, item), amount in EXPECTED.items()),
    ],
    "merged plant": [HEADER, ENERGY, INSURANCE[1:]],
    "two header rows": ["Obiekt;Pozycja;Rok;", ";;2019;2020", ENERGY, INSURANCE],
    "dates for years": ["Obiekt;Pozycja;31.12.2019;2020 r.", ENERGY, INSURANCE],
    "plant in a title": ["Obiekt: A", ";2019;2020", ENERGY[2:], INSURANCE[2:]],
    "thousands in a title": ["w tys. zł", HEADER, "A;Sprzedaż energii;500;600", "A;Insurance;7;8"],
    "thousands in the corner": [
        "Obiekt: A",
        "tys. zł;2019;2020",
        "Sprzedaż energii;500;600",
        "Ubezpieczenie;7;8",
    ],
    "thousands in a label": [HEADER, "A;Sprzedaż energii [tys. zł];500;600", INSURANCE],
    "thousands in a column": [
        HEADER + ";Jednostka",
        "A;Sprzedaż energii;500;600;tys. zł",
        INSURANCE + ";zł",
    ],
    "thousands in a heading": [
        HEADER,
        "A;Przychody w tys. zł;;",
        "A;Sprzedaż energii;500;600",
        "A;Koszty w tys. zł;;",
        "A;Ubezpieczenie;7;8",
    ],
    "negative expenses": [HEADER, ENERGY, "A;Ubezpieczenie;(7 000);-8000"],
    "totals and lines outside the income": [
        HEADER,
        "A;I. Przychody;500 000;600 000",
        "A;1. Sprzedaż energii;500 000;600 000",
        "A;Produkcja energii [MWh];1900;1950",
        "KOSZTY",
        INSURANCE,
        "A;Amortyzacja;100 000;100 000",
        "A;Razem;107 000;108 000",
        "A;Koszty operacyjne;107 000;108 000",
        "A;EBITDA;493 000;592 000",
        "A;Odsetki;20 000;#REF!",
        "A;Podatek dochodowy;70 000;80 000",
        "A;Zysk netto;303 000;400 000",
        "Razem;Sprzedaż energii;500 000;600 000",
    ],
    "the interview form": [
        "Obiekt: A",
        "Data przeprowadzenia wywiadu:;23.04.2021",
        "Moc elektrowni;2 MW",
        "Długość gwarancji zakupu;15 lat, do 2030r.",
        "PRZYCHODY ELEKTROWNI BEZ POTRĄCEŃ",
        "Przychody z tytułu sprzedawanej energii;—;2019-500000;2020 - 600 000,00 zł",
        "Przychody inne niż wyżej (jakie?);—;—;—",
        "KOSZTY PROWADZENIA DZIAŁALNOŚCI",
        "Ubezpieczenie;—;2019-7000zł;2020-8000zł",
        "Inne (jakie?);—;—;—",
    ],
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_lines(read, layout):
    batch = read(*LAYOUTS[layout])
    assert (amounts(batch), batch.rejections, batch.warnings) == (EXPECTED, (), ())


def test_the_long_labels_of_the_interview_form(read):
    items = {
        "Przychody z tytułu sprzedaży zielonych certyfikatów": "certificate_sales",
        "Przychody inne niż wyżej (jakie?)": "other_revenue",
        "Koszty zarządzania (w tym koszty obsługi księgowej)": "management",
        "Podatek od nieruchomości gruntowej": "land_tax",
        "Opłata roczna z tytułu użytkowania wieczystego gruntu": "perpetual_usufruct_fee",
        "Ochrona i/lub monitoring terenu": "security",
        "Utrzymanie terenu (koszenie trawy, odśnieżanie itp.)": "grounds",
        "Inne (jakie?)": "other_expenses",
    }
    batch = read("Pozycja;2020", *(f"{label};100" for label in items))
    assert list(batch.rows["item"]) == list(items.values())


def test_sheets_name_their_plants(tmp_path):
    rows = [["", 2019, 2020], ["Czynsz", 900, 950], ["Pustostany", 90, -95], ["Media", 10, 10]]
    [batch] = batches(write_workbook(tmp_path / "a.xlsx", {"Hala": rows, "Biurowiec": rows}))
    assert set(batch.rows["plant"]) == {"Hala", "Biurowiec"}
    revenue = batch.rows.query("plant == 'Hala' and side == 'revenue'").groupby("year")
    assert revenue["amount_pln"].sum().to_dict() == {2019: 810, 2020: 855}


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ([HEADER, ENERGY, "A;Ubespieczenie;1;2"], "line 3: 'Ubespieczenie'.*mean 'ubezpieczenie'"),
        ([HEADER, ENERGY, "A;Myjnia;2019;2021"], "line 3: 'Myjnia' is not a known line"),
        ([HEADER, ENERGY, "A;Sprzedaż energii [MWh];1;2"], "not a known line"),
        ([HEADER, ENERGY, "A;;1;2"], "line 3: these amounts have no label"),
        ([HEADER, ENERGY, "A;Czynsz;1;2"], "rent received or rent paid"),
        ([HEADER, ENERGY, "A;Inne koszty (amortyzacja);1;2"], "not a known line"),
        ([HEADER, "A;Przychody w tys. zł;;", ENERGY, "Koszty w zł", INSURANCE], "than one unit"),
        ([HEADER, "A;Przychody w tys. zł;;", ENERGY, INSURANCE], "line 4.*may not hold for"),
        ([HEADER, ENERGY, "A;Koszty (tys. zł);;", INSURANCE], "line 2.*may not hold for"),
        ([HEADER, ENERGY, "A;Inne;1;2"], "revenue or an expense"),
        ([HEADER, ENERGY, INSURANCE, INSURANCE], "line 4.*also in line 3"),
        ([HEADER, ENERGY, "A;Ubezpieczenie;7000"], "line 3: the row has fewer cells"),
        (["Rok;Sprzedaż energii;Myjnia", "2019;5;1"], "line 1: 'Myjnia' is not a known line"),
        (["Rok;Pozycja;Kwota", "2019;Czynsz;5", "219;Media;1"], "line 3: '219'.*not a year"),
        (["Czynsz;2019-50;2020-60", "Media;2019-5;2019-6"], "line 2.*stands twice"),
        (["Czynsz;2019-50;2020-60", "Media;2019-5;6"], "line 2.*its year"),
        (["Pozycja;2019 [EUR]", "Czynsz;5"], "has a unit"),
    ],
)
def test_a_line_that_could_be_lost_stops_the_file(read, lines, message):
    with pytest.raises(InputError, match=message):
        read(*lines)


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        (["A;Ochrona;ok. 500;-"], "'ok. 500' in the column '2019' is not a number"),
        (["A;Ochrona;#REF!;-"], "spreadsheet error"),
        (["A;Ochrona;-500;-"], "opposite sign"),
        (["A;Certyfikaty;-500;-"], "below zero"),
        (["A;Koszty operacyjne;500;-"], "may be a line of its own"),
        (["A;Serwis ogółem;500;-"], "may be a line of its own"),
        (["A;Podatek od nieruchomości;900;-", "A;Podatek od gruntu;500;-"], "not the sum"),
    ],
)
def test_a_doubtful_amount_rejects_its_whole_year(read, rows, reason):
    batch = read(HEADER, ENERGY, INSURANCE, *rows)
    assert amounts(batch) == ONLY_2020
    assert reason in reasons(batch)[4]
    assert reasons(batch)[2].startswith("2019: line 4 is rejected")
    assert {rejection.subject for rejection in batch.rejections} == {"A"}


def test_a_total_shows_a_refund_and_a_subtotal_is_not_counted(read):
    taxes = ["A;Podatek od nieruchomości;900;-", "A;Podatek od gruntu;900;-"]
    batch = read(HEADER, ENERGY, INSURANCE, "A;Ochrona;-500;-", *taxes, "A;Koszty razem;7400;8000")
    assert amounts(batch) == EXPECTED | {
        ("A", 2019, "security"): -500,
        ("A", 2019, "land_tax"): 900,
    }


def test_a_wrong_total_flags_its_year(read):
    batch = read(HEADER, ENERGY, INSURANCE, "A;Koszty razem;9000;8000")
    assert (amounts(batch), codes(batch)) == (EXPECTED, ["totals_disagree"])
    assert {row["year"] for row in records(batch) if "flags" in row} == {2019}


def test_totals_alone_are_the_lines_unless_they_may_hold_depreciation(read):
    batch = read(HEADER, "A;Przychody;90;90", "A;Koszty operacyjne;40;40", "A;Amortyzacja;30;-")
    assert amounts(batch) == {("A", 2020, "revenue"): 90, ("A", 2020, "operating_expenses"): 40}
    assert "may or may not include the depreciation" in reasons(batch)[3]


def test_an_empty_cell_is_told_but_a_dash_is_not(read):
    batch = read(HEADER, ENERGY, INSURANCE, "A;Ochrona;;500", "A;Media;-;500")
    assert "no amount is given for A 2019 security." in batch.warnings[0].message


def test_a_plant_named_like_a_total_is_kept(read):
    assert len(read(HEADER, "Total Wind" + ENERGY[1:], "Total Wind" + INSURANCE[1:]).rows) == 4


def test_the_mapping_file_says_what_own_lines_are(read):
    own = ["A;Myjnia;1;-", "A;Kret;2;-", "A;Dotacja;9;9"]
    mapping = "lines: {Myjnia: other_expenses, kret: other_expenses, Dotacja: ignore}"
    batch = read(HEADER, ENERGY, INSURANCE, *own, mapping=mapping)
    assert amounts(batch) == EXPECTED | {("A", 2019, "other_expenses"): 3}


def test_statutory_operating_costs_alone_are_flagged_for_their_depreciation(read):
    batch = read("Pozycja;2020", "Przychody;90", "Koszty działalności operacyjnej;40")
    assert set(batch.rows["flags"]) == {"depreciation_unknown"}


@pytest.mark.parametrize(
    "lines",
    [
        ["Pozycja (tys. zł);2019", "Sprzedaż energii;500,5"],
        ["Pozycja;2019;w tys. zł", "Sprzedaż energii;500,5;"],
        ["Rok [dane w tys. zł];Sprzedaż energii", "2019;500,5"],
    ],
)
def test_a_unit_in_the_corner_of_the_header(read, lines):
    assert amounts(read(*lines)) == {("table", 2019, "energy_sales"): 500_500}


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        (["Pozycja [EUR];2019", "Sprzedaż energii;500"], "in EUR"),
        (["Pozycja;2019", "Usługi obce (w tym):;50", "serwis;20"], "count twice"),
        (["Pozycja;2019", "Usługi obce;50", "w tym serwis;20"], "count twice"),
        (["Pozycja;2019", "Usługi obce;50", "- serwis;20"], "count twice"),
        (["Pozycja;2019", "Przychody;", "Ubezpieczenie;9", "Koszty;", "Serwis;5"], "stands under"),
        (["Pozycja;2019", "2. Usługi obce;50", "2.1 Serwis;20"], "count twice"),
        (["Lp.;Pozycja;2019", "2;Usługi obce;50", "2.1;Serwis;20"], "count twice"),
        (["Pozycja;2019", "Przychody;", "Koszty;", "Certyfikaty;5"], "stands under"),
    ],
)
def test_a_line_that_its_place_contradicts_stops_the_file(read, lines, cause):
    with pytest.raises(InputError, match=cause):
        read(*lines)


def test_dashed_lines_under_headings(read):
    lines = ["A;Przychody;;", ENERGY.replace(";S", ";- S"), "A;Koszty;;"]
    assert amounts(read(HEADER, *lines, INSURANCE.replace(";U", ";- U"))) == EXPECTED


def test_a_year_spread_over_sheets_is_stored_whole_and_once(tmp_path):
    header = ["Pozycja", 2019, 2020]
    sheets = {
        "Przychody": [header, ["Sprzedaż energii", 500_000, 600_000], ["Koszty razem", 7000, 8000]],
        "Koszty": [header, ["Ubezpieczenie", "?", 8000]],
        "2020": [["item", 2020], ["insurance", 8000]],
    }
    [batch] = batches(write_workbook(tmp_path / "A.xlsx", sheets))
    assert amounts(batch) == ONLY_2020
    assert {(row.sheet, row.line) for row in batch.rejections} >= {("Przychody", 2), ("Koszty", 2)}
    sheets["2020"][1][1] = 9000
    with pytest.raises(InputError, match="also in sheet 'Koszty', line 2"):
        batches(write_workbook(tmp_path / "A.xlsx", sheets))


def test_the_accounting_acts_own_layout(read):
    batch = read(
        "Pozycja;01.01.2019 - 31.12.2019;01.01.2018 - 31.12.2019",
        "A. Przychody netto ze sprzedaży;900 000;1",
        "B. Koszty działalności operacyjnej;400 000;1",
        "I. Amortyzacja;300 000;1",
        "II. Zużycie materiałów i energii;10 000;1",
        "III. Usługi obce;60 000;1",
        "VII. Pozostałe koszty rodzajowe;30 000;1",
        "C. Zysk (strata) ze sprzedaży;500 000;1",
    )
    sides = batch.rows.groupby("side")["amount_pln"].sum().to_dict()
    assert (sides, codes(batch)) == ({"revenue": 900_000, "expense": 100_000}, ["unused_columns"])
