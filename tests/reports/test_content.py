"""What the reports say, before any rendering."""

import json
import re
from pathlib import Path

import pytest

from tests.examples import NAMES, PV, PV_PROJECT, SOLAR, WIND_PROJECT, evidence, run_of
from tests.reports.cases import APPRAISALS, OPTIONS, any_run, of_kind, words_of, worked_out
from wycena.readers.tables.statement_lines import ROLES
from wycena.reports.charts.kinds import Chart, Waterfall
from wycena.reports.document import Callout, Figure, Formula, Gap, KeyFigures, Table
from wycena.reports.files import describe
from wycena.reports.input_names import input_label
from wycena.reports.labels import COST_ITEMS, INCOME_LINES
from wycena.reports.wording import Wording

EXPECTED = json.loads((Path(__file__).parents[1] / "cases" / "expected.json").read_text("utf-8"))
EVERY_RUN = [*OPTIONS, *APPRAISALS]


@pytest.mark.parametrize("name", EVERY_RUN)
def test_every_printed_formula_gives_its_printed_result(name):
    for formula in of_kind(describe(any_run(name), "en"), Formula):
        if formula.substituted and "Σ" not in formula.substituted:
            found = worked_out(formula.substituted)
            assert found == pytest.approx(formula.result.value, rel=1e-3), formula.label


@pytest.mark.parametrize("name", EVERY_RUN)
def test_tables_are_square_and_their_sums_add_up(name):
    tables = of_kind(describe(any_run(name), "pl"), Table)
    assert tables
    for table in tables:
        rows = [*table.rows, *table.totals]
        assert {len(row) for row in rows} == {len(table.headers)}, table.title
        for cell in (cell for row in rows for cell in row if isinstance(cell, Figure)):
            if cell.live and cell.live.pattern == "SUM({0})":
                parts = sum(part.value for part in cell.live.arguments[0])
                assert parts == pytest.approx(cell.value, abs=1e-4), table.title


@pytest.mark.parametrize("name", OPTIONS)
def test_the_make_up_of_each_value_ends_at_that_value(name):
    run = any_run(name)
    charts = [chart for chart in of_kind(describe(run, "en"), Chart) if chart.name == "make_up"]
    built = run.result.scenarios if run.result.construction else ()
    for chart, scenario in zip(charts, built, strict=True):
        assert isinstance(chart.content, Waterfall)
        parts = sum(step.amount_pln for step in chart.content.steps[:-1])
        assert parts == pytest.approx(scenario.market_value_pln, abs=1)


def test_the_report_opens_with_the_answer_in_the_polish_format():
    document = describe(any_run(PV), "pl")
    headline = next(block for block in document.opening if isinstance(block, KeyFigures))
    # The figures of the independent calculation in expected.json.
    expected = EXPECTED[PV]["computed"]
    assert headline.items[0].value.value == round(expected["scenarios"][0]["market_value_pln"])
    text = words_of(document)
    for shown in ("12 567 784 zł", "6,16%", "31.05.2021", "Nie stanowi operatu szacunkowego"):
        assert shown in text


def test_the_twelve_items_and_four_dates_are_there():
    sections = describe(any_run(PV), "pl").sections
    assert [section.number for section in sections[:13]] == [*map(str, range(1, 13)), ""]
    [dates] = sections[5].blocks
    assert [isinstance(value, Gap) for _, value in dates.rows] == [False, True, True, True]


def test_an_override_stands_beside_the_computed_figure_on_the_first_page():
    document = describe(any_run("overrides"), "en")
    callout = next(block for block in document.opening if isinstance(block, Callout))
    assert len(callout.items) == 5
    assert "Discount rate: 7.25% in place of the computed 6.16%. Reason: a test" in callout.items


def test_every_sale_is_listed_as_used_or_as_left_out_with_its_reason():
    run = any_run("left-out")
    tables = {table.title: table for table in of_kind(describe(run, "en"), Table)}
    market = run.result.selection.market
    used = [row[1] for row in tables[f"Sales used, of the market “{market}”"].rows]
    left_out = {row[1]: row[-1] for row in tables["Sales left out"].rows}
    assert [row[0] for row in tables["Sales used"].rows] == list(range(1, len(used) + 1))
    assert sorted([*used, *left_out]) == sorted(sale.sale_id for sale in run.evidence.sales)
    assert len(set(left_out.values())) == 2


def test_every_input_file_is_named_with_its_hash():
    run = any_run(PV)
    text = words_of(describe(run, "en"))
    rows = (run.evidence.sales[0], run.evidence.catalogue_items[0], run.evidence.comparables[0])
    for row in (*rows, run.evidence.comparables[0].statement[0]):
        assert row.source.file_name in text
        assert row.source.sha256 in text


def test_investment_value_is_labelled_apart_and_the_interval_has_its_weaknesses():
    text = words_of(describe(any_run("half-built"), "en"))
    assert "It is not a market value" in text
    assert "λ measures the slope of the forecast, not its risk" in text
    assert "σ shrinks to nothing" in text
    assert "Under construction (40%)" in text


def test_a_value_after_a_loan_is_nowhere_called_a_market_value():
    run = any_run(WIND_PROJECT)
    document = describe(run, "en")
    own, financed = (scenario.market_value_pln for scenario in run.result.scenarios)
    assert [item.label for item in of_kind(document, KeyFigures)[0].items] == [
        "Market value of the project,\nscenario “own funds”",
        "Value of the owner's equity,\nscenario “grant and loan”",
    ]
    [result] = [table for table in of_kind(document, Table) if table.title == "The result"]
    assert [(row[0], *(cell and cell.value for cell in row[1:])) for row in result.rows[:2]] == [
        ("Market value of the project", own, None),
        ("Value of the owner's equity", None, financed),
    ]
    assert "Market value of the project, scenario “grant" not in words_of(document)


@pytest.mark.parametrize("name", [PV_PROJECT, WIND_PROJECT, "loss"])
def test_a_polish_project_has_no_english_scenario_and_no_land_within_its_value(name):
    text = words_of(describe(any_run(name), "pl"))
    assert not re.findall(r"\b(?:base|equity|grant|loan)\b", text)
    assert "Przypada na grunt" in text
    assert "W tym grunt" not in text


def test_the_stated_rule_gives_the_first_years_revenue_of_a_price_path():
    run = any_run(SOLAR)
    text = words_of(describe(run, "en"))
    assert "the output is multiplied by (1 − z)ᵉ⁺ʸ, and each stream is paid at its own" in text
    assert "They change on 1 January" in text
    # By hand: December 2026 at 440, then eleven months at 435, a quarter of the way to 420.
    paid_pln = 6300 * 0.995**3 * 0.7 * 0.72 * (440 / 12 + 435 * 11 / 12)
    assert run.result.scenarios[0].years[0].revenue_pln["Rynek"] == pytest.approx(paid_pln)


def test_a_residual_value_that_falls_after_the_last_flow_says_so():
    said = "RV falls in the year after the last flow"
    assert said in words_of(describe(any_run(PV), "en"))
    assert said not in words_of(describe(any_run(SOLAR), "en"))


def test_a_spread_in_points_is_told_from_a_relative_one():
    text = words_of(describe(any_run("wind-farm-financed"), "pl"))
    assert "σ = 10,0% wartości" in text
    assert "σ = 1,00 p.p." in text


def test_a_personal_loss_above_the_other_income_is_said_to_be_carried_forward():
    text = words_of(describe(any_run("offset-losses"), "en"))
    assert "other income; any more is carried forward for 5 years" in text


def test_several_rates_of_return_are_all_printed_and_none_is_picked():
    run = any_run("two-roots")
    low, high = run.result.financial_model.equity.indicators.irr
    figures = describe(run, "en").opening[1].items
    assert figures[0].value == f"{low:.2%}; {high:.2%}"


def test_an_automatic_revaluation_does_not_pass_for_the_appraisers_own():
    run = any_run(PV).model_copy(update={"origin": "monitoring"})
    assert "not the appraiser's version of record" in words_of(describe(run, "en"))


@pytest.mark.parametrize("name", EVERY_RUN)
@pytest.mark.parametrize("language", ["pl", "en"])
def test_every_warning_is_given_in_the_language_of_the_report(name, language):
    run = any_run(name)
    text = re.sub(r" – (nr|no\.) \d+ \([^)]*\)", "", words_of(describe(run, language)))
    for warning in run.result.warnings:
        own, other = (warning.message_pl, warning.message)[:: 1 if language == "pl" else -1]
        # A scenario's name gives way to its label.
        own, other = (re.sub(r"^(Scenario|Wariant) [\w-]+", "", each) for each in (own, other))
        assert own.replace("\u00a0", " ") in text
        assert other.replace("\u00a0", " ") not in text
    assert not re.search(r"[{}]|\b(None|nan)\b", text)


@pytest.mark.parametrize("name", [PV, WIND_PROJECT, "pairs", "business", "half-built", "left-out"])
def test_an_english_report_has_no_polish_but_names_and_the_currency(name):
    run = any_run(name)
    text = words_of(describe(run, "en")).replace(run.spec.title, "")
    assert not re.findall(r"\w*[ąćęłńóśźż]\w*", re.sub("złoty|zł", "", text))


def test_the_shipped_codes_all_have_labels():
    items = {item.item for name in NAMES for item in evidence(name).catalogue_items}
    assert items - set(COST_ITEMS) == set()
    lines = {item for item, role in ROLES.items() if role in ("revenue", "expense")}
    assert lines - set(INCOME_LINES) == set()


@pytest.mark.parametrize(
    ("name", "label"),
    [
        ("income.energy_mwh", "Roczna produkcja"),
        ("income.streams.PPA 2.0.price_pln_per_mwh", "Cena: PPA 2.0"),
        ("income.expenses_pln.management", "Wydatek: Zarządzanie"),
        ("scenarios.bank.loan.rate", "Oprocentowanie kredytu: bank"),
        ("scenarios.grant.loan.rate", "Oprocentowanie kredytu: dotacja"),
        ("outlays.base.amount_pln", "Kwota: base"),
        ("exchange_rates.EUR", "Kurs waluty: EUR"),
        ("outlays.land.amount_pln", "Kwota: Grunt"),
        ("land.parcels.4650/4.area_m2", "Powierzchnia: 4650/4"),
        ("overrides.discount_rate.value", "Stopa dyskontowa"),
        ("some.unknown_key", "some.unknown_key"),
    ],
)
def test_inputs_are_named_in_words(name, label):
    assert input_label(Wording("pl"), name) == label


def test_years_are_declined_in_polish():
    counted = [
        Wording("pl").years(count).replace("\u00a0", " ") for count in (1, 2, 5, 12, 22, 6.5)
    ]
    assert counted == ["1 rok", "2 lata", "5 lat", "12 lat", "22 lata", "6,5 roku"]


def test_the_bridge_runs_from_the_earlier_value_to_the_later():
    before = any_run(PV)
    after = run_of(PV, {"income.energy_pln_per_mwh": 400, "construction.units": 2.2}, version=2)
    document = describe(after, "pl", against=before)
    chart, bridge, changed = document.sections[0].blocks
    start, *steps, end = chart.content.steps
    assert [step.label for step in steps] == ["Koszty budowy", "Dochód"]
    assert start.amount_pln == before.result.scenarios[0].market_value_pln
    assert end.amount_pln == after.result.scenarios[0].market_value_pln
    assert sum(row[1].value for row in bridge.rows) == pytest.approx(end.amount_pln)
    assert ("Cena energii", "349,22\u00a0zł/MWh", "400\u00a0zł/MWh") in changed.rows
