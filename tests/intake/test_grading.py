"""The round trip through the real commands, readers and store, on synthetic sales."""

import openpyxl
import pytest

from benchmarks.register_files import Deal, write_gml
from wycena.intake.ingestion import ingest_file
from wycena.methods.land.features import DEFAULT_FEATURES
from wycena.store.database import reading
from wycena.store.evidence import load_market

HEADER_ROW = 2
FIRST_GRADE = 12
EXTRACT = """\
Rynek;sale_id;Data;Nr działki;Pow. [m²];Udział;Cena brutto [zł];Kwota VAT [zł];Funkcja;Prawo;\
Rodzaj transakcji;TERYT;easting_m;northing_m
m;{key}1;10.01.2023;020101_1.0001.5/2;3000;1/3;123000;23000;P;własność;wolny rynek;0201011;\
300000;400000
m;{key}2;10.02.2023;=1+1;2000;1/1;210000;;U;użytkowanie wieczyste;egzekucyjna;0201011;300900;400000
m;{key}3;10.03.2023;12/1;4000;;400000;0;P;własność;wolny rynek;0201022;305000;400000
m;{key}4;10.04.2023;007;7000;6/7;660000;0;MN;własność;wolny rynek;1464011;700000;480000
"""
OWN_FEATURES = """\
Rynek;Cecha;Nazwa;Ocena;Opis
m;shape;Powierzchnia;0;=HYPERLINK("x")
m;shape;Powierzchnia;1;regularny
m;line_m;Odległość od linii [m];;
"""


@pytest.fixture
def ingest(workspace, tmp_path):
    def run(name, text=None):
        if text:
            (tmp_path / name).write_text(text, encoding="utf-8")
        return ingest_file(workspace, tmp_path / name)

    return run


@pytest.fixture
def export(wycena, tmp_path):
    def run(*options, name="grades.xlsx"):
        outcome = wycena("grade", "--market", "m", "--out", tmp_path / name, *options)
        assert outcome.status == 0, outcome.err
        return openpyxl.load_workbook(tmp_path / name)

    return run


@pytest.fixture
def market(ingest):
    ingest("m.csv", EXTRACT.format(key="a-key-as-long-as-the-registers-"))


def fill(book, path, *rows):
    for row, grades in enumerate(rows, start=HEADER_ROW + 1):
        for column, grade in enumerate(grades, start=FIRST_GRADE):
            book.worksheets[0].cell(row, column, grade)
    book.save(path)


def stored(workspace):
    return sorted(load_market(workspace, "m").sales, key=lambda sale: sale.sale_date)


def facts(workspace):
    return [sale.model_dump(exclude={"row_id", "source", "features"}) for sale in stored(workspace)]


def shares_and_vat(workspace):
    with reading(workspace) as connection:
        query = "SELECT share, vat_pln FROM current_sales ORDER BY sale_date"
        return connection.execute(query).fetchall()


@pytest.mark.parametrize(
    ("language", "key"), [("pl", "a-key-as-long-as-the-registers-"), ("en", "T")]
)
def test_grades_come_back_to_the_same_sales(workspace, tmp_path, ingest, export, language, key):
    ingest("m.csv", EXTRACT.format(key=key))
    before = facts(workspace), shares_and_vat(workspace)
    assert before[1][0] == (pytest.approx(1 / 3), 23000)
    assert {"not_open_market", "vat_unknown"} <= set(before[0][1]["flags"])

    fill(export("--lang", language), tmp_path / "grades.xlsx", [5, 3, 2, 4, 1, 2, 5], [None, 2])
    result = ingest("grades.xlsx")

    (change,) = result.tables
    assert (change.added, change.corrected, change.unchanged, change.rejected) == (0, 2, 2, 0)
    assert not result.warnings
    assert (facts(workspace), shares_and_vat(workspace)) == before
    names = [feature.name for feature in DEFAULT_FEATURES]
    assert [sale.features for sale in stored(workspace)] == [
        dict(zip(names, [5, 3, 2, 4, 1, 2, 5], strict=True)),
        {"locality": 2},
        {},
        {},
    ]


def test_register_sales_keep_their_grades_when_it_is_read_again(
    workspace, tmp_path, ingest, export
):
    write_gml(tmp_path / "m.gml", [Deal()])
    ingest("m.gml")
    before = facts(workspace)
    book = export()
    assert book.worksheets[0][HEADER_ROW + 1][-1].value == before[0]["precinct"] is not None
    fill(book, tmp_path / "grades.xlsx", [4, 2])
    assert not ingest("grades.xlsx").rejections
    ingest("m.gml", (tmp_path / "m.gml").read_text(encoding="utf-8") + "\n")
    assert facts(workspace) == before
    assert [sale.features for sale in stored(workspace)] == [{"region": 4, "locality": 2}]


def test_grading_goes_on_in_a_second_workbook(workspace, tmp_path, market, ingest, export):
    fill(export(), tmp_path / "grades.xlsx", [5])
    ingest("grades.xlsx")
    again = export(name="more.xlsx")
    assert again.worksheets[0].cell(HEADER_ROW + 1, FIRST_GRADE).value == 5
    fill(again, tmp_path / "more.xlsx", [4, 1])
    ingest("more.xlsx")
    assert stored(workspace)[0].features == {"region": 4, "locality": 1}
    assert len(stored(workspace)) == 4


def test_a_part_of_the_market_under_its_name_leaves_the_rest(workspace, tmp_path, ingest, export):
    rows = "".join(f"10.0{n}.2023;{n};{n}000;{n}00000;100\n" for n in range(1, 5))
    ingest("m.csv", f"Data;Nr działki;Pow. [m²];Cena [zł];Cena jednostkowa [zł/m²]\n{rows}")
    ingest("odd.csv", "Rynek;Data;Pow. [m²];Cena [zł];Cena [zł/m²]\nm;01.01.2023;900;90000;70\n")
    before = facts(workspace)
    assert before[0]["flags"] == ("unit_price_disagrees",)
    fill(export("--sold-to", "2023-03-31", name="m.xlsx"), tmp_path / "m.xlsx", [1], [2], [3], [4])
    assert not ingest("m.xlsx").warnings
    assert facts(workspace) == before


@pytest.mark.parametrize("language", ["pl", "en"])
def test_a_markets_own_features(workspace, tmp_path, market, ingest, export, language):
    ingest("features.csv", OWN_FEATURES)
    before = facts(workspace), load_market(workspace, "m").features
    book = export("--lang", language)
    description = book.worksheets[1]["E2"]
    assert (description.value, description.data_type) == ('=HYPERLINK("x")', "s")
    fill(book, tmp_path / "grades.xlsx", [0, 1250.5], [1])
    ingest("grades.xlsx")
    assert (facts(workspace), load_market(workspace, "m").features) == before
    graded = [sale.features for sale in stored(workspace)[:2]]
    assert graded == [{"shape": 0, "line_m": 1250.5}, {"shape": 1}]


def test_a_feature_can_be_added_in_the_workbook(workspace, tmp_path, market, ingest, export):
    book = export()
    for grade in (1, 2):
        book["Cechy"].append(["m", "shape", "Kształt", grade])
    book["Transakcje"].cell(HEADER_ROW, FIRST_GRADE + 7, "Kształt")
    fill(book, tmp_path / "grades.xlsx", [3, *[None] * 6, 2])
    ingest("grades.xlsx")
    assert load_market(workspace, "m").features[:7] == DEFAULT_FEATURES
    assert stored(workspace)[0].features == {"region": 3, "shape": 2}


def test_the_workbook_guides_the_grader(market, export):
    sales, features = export().worksheets
    rules = sales.data_validations.dataValidation
    assert [rule.formula1.count(",") + 1 for rule in rules] == [5, 3, 3, 5, 3, 3, 5]
    assert [str(rule.sqref) for rule in rules[:2]] == ["L3:L6", "M3:M6"]
    assert all(rule.prompt.startswith("1: ") and len(rule.prompt) <= 255 for rule in rules)
    assert [cell.value for cell in features["E"][1:]] == [
        text for feature in DEFAULT_FEATURES for text in feature.descriptions_pl.values()
    ]
    assert sales["C3"].hyperlink.target.endswith("identifyParcel=020101_1.0001.5/2")
    assert (sales["C4"].value, sales["C4"].data_type) == ("=1+1", "s")
    assert "nie jest wolnorynkowa" in sales["K4"].value


@pytest.mark.parametrize(
    ("options", "months"),
    [
        ("--teryt 020101 14", [1, 2, 4]),
        ("--centre 300000 400000 --radius-m 1000", [1, 2]),
        ("--centre 52.15 21.93 --radius-m 20000", [4]),
        ("--zoning P MN", [1, 3, 4]),
        ("--land-right perpetual_usufruct", [2]),
        ("--min-area-m2 2000 --max-area-m2 4000", [2, 3]),
        ("--sold-from 2023-02-10 --sold-to 2023-03-09", [2]),
    ],
)
def test_selection(market, export, options, months):
    sheet = export(*options.split()).worksheets[0]
    assert [cell.value.month for cell in sheet["B"][HEADER_ROW:]] == months


def test_refusals_write_nothing_and_replace_nothing(market, wycena, tmp_path):
    kept = tmp_path / "kept.xlsx"
    kept.write_text("a day's grading")
    for out, options, words in [
        ("kept.xlsx", "", "already exists"),
        ("new.csv", "", "must end in .xlsx"),
        ("m.csv/new.xlsx", "", "cannot be written"),
        ("new.xlsx", "--teryt 30", "TERYT code not within 30: 4"),
        ("new.xlsx", "--teryt abc", "--teryt: 'abc' is not a TERYT"),
        ("new.xlsx", "--radius-m 5", "give both or neither"),
        ("new.xlsx", "--centre 22 52 --radius-m 5", "--centre: "),
        ("new.xlsx", "--land-right lease", "--land-right: 'lease'"),
    ]:
        outcome = wycena("grade", "--market", "m", "--out", tmp_path / out, *options.split())
        assert (outcome.status, words in outcome.err) == (2, True), outcome.err
    assert kept.read_text() == "a day's grading"
    assert not list(tmp_path.glob("new.*"))


def test_text_that_looks_like_rich_text_markup_stays_text(ingest, export):
    ingest("m.csv", "Data;Nr działki;Pow. [m²];Cena [zł]\n10.01.2023;<r>a & b</r>;3000;123000\n")
    assert export().worksheets[0]["C3"].value == "<r>a & b</r>"
