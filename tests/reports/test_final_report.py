"""The formal parts of a valuation report, as a draft and as the final one."""

import re
import shutil
from functools import cache
from io import BytesIO
from statistics import median

import pytest
import yaml
from PIL import Image

from tests import land_markets
from tests.examples import BARE_PLOT, ENGAGEMENTS, LEASED_SOLAR, LET, PV, engagement, given, run_of
from tests.reports.cases import of_kind, pdf_pages, words_of
from tests.reports.word_files import firm_template, opened, parts_of, png
from tests.signed_reports import COMPLETE, complete, final_run
from wycena.reports.charts.kinds import Chart
from wycena.reports.document import Facts, Gap, KeyFigures, Signature, Table
from wycena.reports.files import describe
from wycena.reports.render import pdf
from wycena.store.database import reading, scalar
from wycena.store.runs import list_runs
from wycena.valuation.completeness import blockers

final = cache(final_run)


def with_report(name, **changes):
    """The final run with other texts, which do not move its figures."""
    spec = engagement(name, {"report": complete(name, **changes)})
    return final(name).model_copy(update={"spec": spec})


def gaps_in(document):
    facts = [value for block in of_kind(document, Facts) for _, value in block.rows]
    return of_kind(document, Gap) + [value for value in facts if isinstance(value, Gap)]


def table_of(document, title):
    [table] = [each for each in of_kind(document, Table) if each.title == title]
    return table


def test_a_draft_lists_each_blocker_first_and_marks_its_place():
    run = run_of(LET, {"report": {"purpose_kind": "lending"}})
    document = describe(run, "en")
    keys = [each.key for each in blockers(run.spec, run.result) if each.key.startswith("report.")]
    listed, marked = " ".join(document.opening[-1].items), str(gaps_in(document))
    assert len(keys) > 20
    assert [key for key in keys if f"({key}" not in listed or f"({key}" not in marked] == []


@pytest.mark.parametrize("name", COMPLETE)
def test_a_final_report_prints_every_text_and_no_mark_of_a_draft(name):
    document = describe(final(name), "pl")
    text = words_of(document)
    assert not gaps_in(document)
    assert not re.search("NIEPODPISANY|Projekt operatu", text)
    assert isinstance(document.opening[-1], Signature)
    own_words = [x for key, x in complete(name).items() if isinstance(x, str) and " " in x]
    assert [x for x in own_words if x.split("\n")[0] not in text] == []


def test_a_revaluation_of_a_final_report_is_a_draft():
    text = words_of(describe(final(LET).model_copy(update={"origin": "monitoring"}), "en"))
    assert "NOT SIGNED" in text
    assert "automatic revaluation" in text


def test_the_value_is_rounded_and_spelt_out_but_stored_whole():
    run = final(LET)
    scenario = run.result.scenarios[0].model_copy(update={"market_value_pln": 2_401_500.25})
    result = run.result.model_copy(update={"scenarios": (scenario,)})
    document = describe(run.model_copy(update={"result": result}), "pl")
    stated = {(x.value.value, x.note) for y in of_kind(document, KeyFigures) for x in y.items}
    assert stated == {(2_402_000, "słownie: dwa miliony czterysta dwa tysiące złotych")}
    assert run.result.scenarios[0].market_value_pln % 1


def test_a_lease_is_not_called_the_value_of_the_property():
    assert "Market value of the property" not in words_of(describe(final(LEASED_SOLAR), "en"))


def test_the_extract_stays_on_one_page_however_long_the_texts():
    texts = dict.fromkeys(("subject", "zoning", "purpose"), "Długi opis. " * 16 + "\n\nDalej.")
    parcels = [{"number": f"{n}/12", "precinct": "Dolna", "area_m2": 90} for n in range(40)]
    run = with_report(LET, cadastre=parcels, **texts)
    assert "podpis rzeczoznawcy" in pdf_pages(pdf.render(describe(run, "pl")))[0]


def test_the_appraisers_text_replaces_the_drafted_one_or_follows_it():
    usual = "The report serves only the purpose that it names."
    following = words_of(describe(with_report(LET, clauses="Mine."), "en"))
    assert following.index(usual) < following.index("Mine.")
    alone = words_of(describe(with_report(LET, clauses="Mine.", confirmed=["legal_basis"]), "en"))
    assert usual not in alone


def test_only_lending_has_the_banking_law_and_the_annex_on_risks():
    lending = words_of(describe(final(LET), "en"))
    sale = words_of(describe(with_report(LET, purpose_kind="sale", risks=None), "en"))
    for words in ("Banking Law", "Areas of risk"):
        assert words in lending
        assert words not in sale


def test_a_skipped_inspection_is_said_with_its_reason():
    run = with_report(LET, inspection_date=None, inspection_note="No access.")
    rows = dict(describe(run, "en").sections[5].blocks[0].rows)
    assert rows["Date of the inspection"] == "there was no inspection"
    assert "No access." in rows.values()


def test_the_reason_for_older_prices_answers_their_warning():
    later = {"valuation_date": "2027-01-31", "land.method": "price_range"}
    asked = "must say why they are used"
    assert asked in words_of(describe(run_of(BARE_PLOT, later), "en"))
    run = run_of(BARE_PLOT, later | {"report.older_sales_reason": "Few were sold."})
    assert asked not in (text := words_of(describe(run, "en")))
    assert "Some of the prices are more than two years old.\nparagraph\nFew were sold." in text
    needless = with_report(BARE_PLOT, older_sales_reason="Few were sold.")
    assert "more than two years old" not in words_of(describe(needless, "en"))


def test_an_area_that_is_not_the_cadastres_is_pointed_out():
    parcel = {"number": "41/2", "precinct": "A", "area_m2": 130000}
    document = describe(with_report(LEASED_SOLAR, cadastre=[parcel]), "en")
    assert "125,000 m²" in words_of(document)
    assert "not that of the cadastre" in table_of(document, "The parcels in the cadastre").note


def test_the_risks_name_the_contracts_soonest_first_and_only_losses():
    document = describe(final(LET), "en")
    # From 30 November 2026 to 30 June 2029 is 31 months, and to 31 October 2032 is 71.
    ends = [(row[0], row[2].value) for row in table_of(document, "When the contracts end").rows]
    months = {"Hala A": 31, "Biura": 31, "Hala B": 71}
    assert ends == [(name, pytest.approx(n / 12, abs=0.01)) for name, n in months.items()]
    values = [row[3].value for row in table_of(document, "What would lower the value most").rows]
    assert values == sorted(values)
    assert {"4.50 EUR", "46.00 zł"} <= set(words_of(document).split("\n"))
    assert values[-1] < final(LET).result.scenarios[0].market_value_pln


def test_the_risks_of_a_plant_on_leased_land_name_the_lease_and_what_the_auction_covers():
    document = describe(final(LEASED_SOLAR), "en")
    table = table_of(document, "When the contracts end")
    assert [(row[0], str(row[1])) for row in table.rows] == [
        ("Aukcja OZE", "2036-12-31"),
        ("Dzierżawa gruntu (an expense)", "2050-11-30"),
    ]
    assert "80% of the energy" in table.note
    assert "cannot be mortgaged" in words_of(document)


def test_the_extract_gives_the_methods_legal_name():
    run = run_of(BARE_PLOT, {"land.method": "median"})
    rows = dict(describe(run, "pl").opening[1].rows)
    assert rows["Podejście i metoda"] == "podejście porównawcze, metoda analizy statystycznej rynku"


def test_the_market_is_described_by_the_prices_paid_and_mapped():
    def placed(sale):
        number = int(sale.sale_id[1:])
        right = "perpetual_usufruct" if number % 2 else "freehold"
        return {"easting_m": 5e5 + 90 * number, "northing_m": 4e5 + number**2, "land_right": right}

    rows = land_markets.changed(land_markets.synthetic(trend=1.0), placed)
    parcel = {"name": "A", "area_m2": 1000, "grades": {"quality": 3, "access": 2}}
    parcel["location"] = {"easting_m": 501000, "northing_m": 400500}
    land = {"market": "m", "method": "price_range", "parcels": [parcel], "right": "freehold"}
    land["usufruct_ratio"] = {"value": 0.9, "reason": "a test"}
    run = run_of(BARE_PLOT, {"land": land, "valuation_date": land_markets.ON}, rows=rows)
    document = describe(run, "en")
    paid = [sale.price_pln / sale.area_m2 for sale in rows.sales]
    assert f"run from {min(paid):.2f} zł/m² to {max(paid):.2f} zł/m²" in words_of(document)
    assert f"the median {median(paid):.2f} zł/m²" in words_of(document)
    extremes = table_of(document, "The sales with the lowest and the highest unit price")
    numbers = set(extremes.rows[0][1:])
    [drawn] = [chart.content for chart in of_kind(document, Chart) if chart.name == "map"]
    assert (len(drawn.subject), len(drawn.sales)) == (1, len(paid))
    assert {place.label for place in drawn.sales if place.marked} == numbers


def test_word_is_a_default_format_only_in_practice():
    assert "docx" in engagement(LET).report.formats
    assert "docx" not in engagement(PV).report.formats
    assert engagement(LET, {"report.formats": []}).report.formats == ()


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "order"
    folder.mkdir()
    upright = Image.Exif()
    upright[0x0112] = 6
    Image.new("RGB", (4000, 3000), "green").save(folder / "view.jpg", exif=upright)
    (folder / "deed.png").write_bytes(png((210, 297)))
    (folder / "firm.docx").write_bytes(firm_template())
    return folder


def written(folder, name=LET, **changes):
    values = given(name, {"report": complete(name, **changes), "uncertainty": None})
    values["files"] = [str(ENGAGEMENTS / each) for each in values.get("files", [])]
    path = folder / "order.yaml"
    path.write_text(yaml.safe_dump(values), encoding="utf-8")
    return path


def test_enclosures_outlive_their_files_and_are_stored_once(wycena, workspace, folder, tmp_path):
    photographs = [{"path": "view.jpg", "caption": "Widok od drogi"}]
    path = written(folder, photographs=photographs, attachments=["deed.png"], template="firm.docx")
    for _ in range(2):
        assert wycena("value", path, "--direct", "--json").json["run_id"]
    shutil.rmtree(folder)
    assert wycena("report", LET, "--out", tmp_path / "operat.docx").status == 0
    content = (tmp_path / "operat.docx").read_bytes()
    parts = parts_of(content)
    sizes = {Image.open(BytesIO(x)).size for name, x in parts.items() if name.endswith(".jpg")}
    assert sizes == {(1350, 1800), (210, 297)}
    assert "Kancelaria" in opened(content).sections[0].header.paragraphs[0].text
    assert "Widok od drogi" in parts["word/document.xml"].decode()
    with reading(workspace) as connection:
        assert scalar(connection, "SELECT count(*) FROM enclosed_files") == 3


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"client": None}, "report.client"),
        ({"inspection_date": "2027-01-04"}, "report.inspection_date"),
        ({"photographs": ["firm.docx"]}, "firm.docx"),
        ({"template": "deed.png"}, "deed.png"),
    ],
)
def test_a_report_that_cannot_be_made_stores_nothing(wycena, workspace, folder, changes, named):
    outcome = wycena("value", written(folder, BARE_PLOT, **changes), "--direct")
    assert outcome.status != 0
    assert named in outcome.err.replace("\n", "")
    assert not list_runs(workspace)
    assert not wycena("show", "markets", "--json").json


def test_the_command_takes_another_template(wycena, folder):
    assert wycena("value", written(folder), "--direct", "--no-report").status == 0
    out, template = folder / "operat.docx", ("--template", folder / "firm.docx")
    assert wycena("report", LET, "--out", out, *template).status == 0
    assert "Kancelaria" in opened(out.read_bytes()).sections[0].header.paragraphs[0].text
    assert "--format docx" in wycena("report", LET, "--format", "pdf", *template).err
