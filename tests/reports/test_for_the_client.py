"""The body of a report: one method in Polish words, and steps that a reader can redo.

Each expected figure is worked here from the report's printed cells alone.
"""

import math
import re
from dataclasses import replace
from datetime import date
from functools import cache

import pytest

from tests.examples import (
    BARE_PLOT,
    LEASED_SOLAR,
    LET,
    PERMITTED,
    PLOT,
    PRACTICE_NAMES,
    evidence,
    override,
    run_of,
)
from tests.reports.cases import of_kind, spaced, words_of, worked_out
from tests.signed_reports import complete
from wycena.reports.charts.kinds import Chart
from wycena.reports.document import Facts, Figure, Formula, Gap, Table
from wycena.reports.files import describe

FINAL = complete(
    LET,
    warnings_read=None,
    technical_annex=True,
    confirmed=["legal_basis", "market_analysis", "clauses"],
)
NO_ANNEX = {"technical_annex": False}
TREND = {"overrides.monthly_trend": override(1.004)}
K = {"land.factor_k": {"value": 0.95, "reason": "Linia napowietrzna."}}
LOAN = {"name": "A", "equity": 60e6, "loan": {"rate": 0.06, "years": 30}}
VARIANTS = {name: (name, {}) for name in PRACTICE_NAMES} | {
    "pairs": (BARE_PLOT, {"land.method": "paired_comparison"} | TREND | K),
    "average": (BARE_PLOT, {"land.method": "price_range"} | K),
    "steps": (BARE_PLOT, {"land.method": "mean_price"}),
    "median": (BARE_PLOT, {"land.method": "median"}),
    "short-year": (PERMITTED, {"project.months_left": 17, "uncertainty": None}),
    "profit-on-value": (
        PERMITTED,
        {"project.developer_profit.of": "finished_value", "uncertainty": None}
        | {"forecast.residual": "depreciated_cost", "forecast.life_years": 30},
    ),
    "borrowed": (PERMITTED, {"scenarios": [LOAN], "uncertainty": None}),
    "gain": (
        PERMITTED,
        {"project.method": "gain", "project.developer_profit": None, "uncertainty": None},
    ),
    "shared": (LEASED_SOLAR, {"income.owner_share": 0.6, "forecast.residual": 500000}),
}


@cache
def run(name):
    return run_of(*VARIANTS[name])


def with_report(stored, changes):
    report = stored.spec.report.model_dump() | changes
    spec = stored.spec.model_copy(update={"report": type(stored.spec.report)(**report)})
    return stored.model_copy(update={"spec": spec})


def body(stored, language="en"):
    return describe(with_report(stored, NO_ANNEX), language)


def read(cell):
    """A cell as a reader has it: a figure with its printed decimals alone."""
    if not isinstance(cell, Figure):
        return cell
    return round(cell.value, cell.decimals + 2 * (cell.unit == "%"))


def table(document, title):
    """Its rows by their headers, and its total."""
    [found] = [each for each in of_kind(document, Table) if each.title.startswith(title)]
    rows = [dict(zip(found.headers, map(read, row), strict=True)) for row in found.rows]
    return rows, read(found.totals[0][-1]) if found.totals else None


def step(document, label):
    [found] = [each for each in of_kind(document, Formula) if each.label.startswith(label)]
    return read(found.result)


def fact(document, label):
    facts = (row for block in of_kind(document, Facts) for row in block.rows)
    return next(read(value) for name, value in facts if name.startswith(label))


ENGLISH = [
    "the",
    "and",
    "of",
    "with",
    "for",
    "from",
    "by",
    "is",
    "are",
    "value",
    "price",
    "rate",
    "sale",
    "sales",
    "land",
    "income",
    "market",
    "year",
    "years",
    "rent",
    "lease",
    "then",
    "share",
    "cost",
    "base",
    "given",
    "none",
    "best",
    "true",
    "false",
    "simulated",
    "freehold",
    "residual",
]
NOT_FOR_A_CLIENT = re.compile(
    rf"\b(?:{'|'.join(ENGLISH)})\b|\w+_\w+|\b[a-z]{{2,}}\.[a-z]{{3,}}\b|wycena [a-z]+ --|`"
    r"|\b(?:S[0-9a-f]{8}|[0-9a-f]{20,})\b|SHA|λ|\bVaR|ziarno|symulacj|regresj|synthetic",
    re.IGNORECASE,
)


@pytest.mark.parametrize("name", [*PRACTICE_NAMES, "pairs", "average"])
def test_the_polish_body_holds_no_key_command_hash_or_english(name):
    # This warning has to name a rival method.
    stored = with_report(run(name), FINAL | NO_ANNEX | {"warnings_read": ["trends_disagree"]})
    document = describe(stored, "pl")
    assert document.final
    assert not of_kind(document, Gap)
    charts = " ".join(f"{each.title} {each.note}" for each in of_kind(document, Chart))
    # The layout's own names for kinds of block and for anchors stand on lines of their own.
    text = re.sub(r"^[a-z]+$", "", words_of(replace(document, reference="")), flags=re.MULTILINE)
    assert NOT_FOR_A_CLIENT.findall(f"{text} {charts}".replace("a test", "")) == []
    assert text.count("Przedział wartości, 95%: od") <= 1


def test_the_annex_has_what_the_body_leaves_out():
    text = words_of(describe(run(LET), "pl")) + words_of(describe(run(BARE_PLOT), "pl"))
    for technical in ("SHA-256", "VaR", "Ziarno", "Regresja", evidence(BARE_PLOT).sales[0].sale_id):
        assert technical in text
        assert NOT_FOR_A_CLIENT.search(technical)


def test_a_warning_leaves_a_report_only_when_it_is_final_and_the_warning_was_read():
    [warning] = run(LET).result.warnings
    said, read_ = spaced(warning.message), {"warnings_read": [warning.code]}

    def text(changes):
        document = describe(with_report(run(LET), changes), "en")
        return words_of(replace(document, opening=[]))

    for kept in (FINAL, FINAL | read_, FINAL | NO_ANNEX, NO_ANNEX | read_):
        assert said in text(kept)
    assert said in text(FINAL | NO_ANNEX | {"warnings_read": ["another"]})
    assert said not in text(FINAL | NO_ANNEX | read_)
    assert "The technical annex lists the warnings on the calculation (1)" in text(FINAL)
    assert f"report.warnings_read: [{warning.code}]" in text(NO_ANNEX)


@pytest.mark.parametrize("name", VARIANTS)
def test_each_printed_step_gives_its_result_and_the_last_gives_the_value(name):
    document, value_pln = body(run(name)), run(name).result.scenarios[0].market_value_pln
    steps = of_kind(replace(document, sections=document.sections[:11]), Formula)
    for each in (each for each in steps if each.substituted):
        found = worked_out(each.substituted)
        assert found == pytest.approx(each.result.value, rel=1e-4), each.label
    assert steps[-1].result.value == pytest.approx(value_pln)
    for chart in (each for each in of_kind(document, Chart) if each.name == "make_up"):
        assert sum(x.amount_pln for x in chart.content.steps[:-1]) == pytest.approx(value_pln)


def test_pairs_are_redone_from_the_list_of_sales():
    document = body(run("pairs"))
    sales = {row["No."]: row for row in table(document, "Sales used")[0]}
    prices = {
        number: row["Price [zł]"] / row["Area [m²]"] * 1.004 ** row["Months m"]
        for number, row in sales.items()
    }
    spread = max(prices.values()) - min(prices.values())
    assert step(document, "Range of prices") == pytest.approx(spread, abs=0.006)
    worth = {}
    for row in table(document, "Each feature's part")[0]:
        assert row["Range k × ΔC [zł/m²]"] == pytest.approx(row["Weight k"] * spread, abs=0.02)
        worth[row["Feature"]] = (
            row["Weight k"] * spread / (row["Highest grade"] - row["Lowest grade"])
        )
    grades, _ = table(document, "Grades: ")
    numbers = [row["No."] for row in table(document, "The sales compared with")[0]]
    adjusted = [
        prices[n]
        + sum(worth[row["Feature"]] * (row["Parcel"] - row[f"Sale {n}"]) for row in grades)
        for n in numbers
    ]
    by_hand = sum(adjusted) / len(adjusted) * 0.95 * 18000
    assert by_hand == pytest.approx(run("pairs").result.land.value_pln, rel=1e-4)


def test_the_average_price_correction_is_redone_by_its_printed_rule():
    document = body(run("average"))
    mean, low, high = (fact(document, f"{x} price C") for x in ("Mean", "Lowest", "Highest"))
    coefficients = []
    for row in table(document, "Correction coefficients")[0]:
        weight, middle, own = row["Weight k"], row["Mean grade ā"], row["Parcel's grade a"]
        worst, best = map(float, row["Range of grades"].split("–"))
        price, end = (high, best) if own > middle else (low, worst)
        coefficients.append(weight + weight * (price / mean - 1) * (own - middle) / (end - middle))
        assert row["Coefficient u"] == pytest.approx(coefficients[-1], abs=2e-4)
    by_hand = mean * sum(coefficients) * 0.95 * 18000
    assert by_hand == pytest.approx(run("average").result.land.value_pln, rel=3e-4)


@pytest.mark.parametrize("name", [BARE_PLOT, PLOT])
def test_krigings_named_sales_give_the_unit_value(name):
    rows, _ = table(body(run(name)), "Corrections and weights")
    by_hand = sum(
        row["Unit price [zł/m²]"] * row["Weight"] * math.prod(row[x] for x in row if x[0] == "×")
        for row in rows
    )
    land = run(name).result.land
    assert by_hand == pytest.approx(land.value_pln / land.area_m2, rel=3e-4)
    assert "Prices are not corrected" not in words_of(body(run(name)))


def test_krigings_correction_for_features_is_the_product_of_one_for_each_grade_that_differs():
    document = body(run(BARE_PLOT))
    [graded] = [x for x in of_kind(document, Table) if x.title.startswith("The sales compared")]
    own = dict(zip(graded.headers, map(read, graded.totals[0]), strict=True))
    titles = ("The sales compared", "Corrections for the features", "Corrections and weights")
    for sale, row, whole in zip(*(table(document, x)[0] for x in titles), strict=True):
        factors = {name[2:]: factor for name, factor in row.items() if "X" in name}
        assert math.prod(factors.values()) == pytest.approx(whole["× features"], abs=4e-4)
        assert {x for x in factors if factors[x] != 1} == {x for x in factors if sale[x] != own[x]}


def test_sales_of_another_right_are_pointed_out_unless_converted():
    rows = evidence(BARE_PLOT)
    sales = tuple(
        sale.model_copy(update={"land_right": "perpetual_usufruct" if at < 2 else "freehold"})
        for at, sale in enumerate(rows.sales)
    )
    stored = run_of(BARE_PLOT, VARIANTS["median"][1], rows=rows.model_copy(update={"sales": sales}))
    [row], _ = table(body(stored), "Sales used despite a doubt")
    assert list(row.values()) == ["perpetual usufruct, at its price as paid", "1, 2"]


def test_the_market_buys_the_energy_that_an_auction_tops_up():
    auction, market = table(body(run(LEASED_SOLAR)), "Revenue streams")[0]
    assert (auction["Share of energy"], market["Share of energy"]) == ("80%", "100%")


def test_a_converted_price_is_redone_from_the_deed():
    rows = evidence(BARE_PLOT)
    leased = [sale.model_copy(update={"land_right": "perpetual_usufruct"}) for sale in rows.sales]
    rows = rows.model_copy(update={"sales": (*leased[:4], *rows.sales[4:])})
    changes = {"land.method": "price_range", "land.right": "freehold"} | {
        "land.unstated_right": "freehold",
        "land.usufruct_ratio": {"value": 0.8, "reason": "Pary transakcji."},
    }
    document = body(run_of(BARE_PLOT, changes, rows=rows))
    sales, _ = table(document, "Sales used")
    assert [row["× right"] for row in sales].count(1.25) == 4
    for row in sales:
        converted = row["Price [zł]"] / row["Area [m²]"] * (row["× right"] or 1)
        assert row["Unit price [zł/m²]"] == pytest.approx(converted, abs=0.006)
    assert step(document, "A price converted") == sales[0]["Unit price [zł/m²]"]
    assert "at its price as paid" not in words_of(document)


def test_each_years_rent_is_redone_from_the_periods_of_the_leases():
    document = body(run(LET))
    periods = [(x["Premises"], x) for x in table(document, "The leases")[0] if x["A year [zł]"]]
    years, _ = table(document, "Revenue, year by year")
    expenses, _ = table(document, "Lost rent, expenses and taxes, year by year")
    for year, spent in zip(years, expenses, strict=True):
        rents, lost = dict.fromkeys(dict(periods), 0), 0
        # Every period of this example is of whole months, and a year runs from December.
        months = [date(2025 + year["Year"] + (m < 12), m, 15) for m in range(1, 13)]
        for lease, row in periods:
            paid = sum((row["From"] or date.min) < x < (row["To"] or date.max) for x in months)
            rent = row["A year [zł]"] * paid / 12 * (1 + row["Indexation"]) ** year["Year"]
            rents[lease] += rent
            lost += rent * row["Vacancy"]
        assert {lease: year[lease] for lease in rents} == pytest.approx(rents, abs=1.5)
        assert spent["Vacancy and arrears"] == pytest.approx(lost, abs=1)
        assert spent["Zarządzanie"] == pytest.approx(0.015 * (year["Total"] - lost), abs=1)


@pytest.mark.parametrize("name", [LET, LEASED_SOLAR, PERMITTED, "short-year", "borrowed", "gain"])
def test_the_cash_flows_are_discounted_as_printed(name):
    document = body(run(name))
    rate = fact(document, "Rate adopted")
    rows, present_pln = table(document, "Yearly cash flows")
    by_hand = 0
    for row in rows:
        time = row.get("Time t [years]", row.get("Year t"))
        revenue, *paid, one_off = (
            row.get(header) or 0
            for header in ("Revenue", "Expenses", "Outlays", "Instalments", "One-off costs")
        )
        assert row["Discount factor"] == pytest.approx((1 + rate) ** -time, abs=1e-5)
        by_hand += (revenue - sum(paid)) * row["Discount factor"]
        by_hand -= one_off * (row.get("At the year's end") or row["Discount factor"])
    assert by_hand == pytest.approx(present_pln, rel=1e-5)


@pytest.mark.parametrize("name", [LEASED_SOLAR, PERMITTED, "short-year", "shared"])
def test_each_streams_first_year_is_worked_in_full(name):
    document = body(run(name))
    first = table(document, "Revenue, year by year")[0][0]
    for stream in run(name).spec.income.streams:
        assert step(document, f"{stream.name}, first year") == first[stream.name]


def test_an_overridden_trend_is_said_to_be_the_one_used():
    text = words_of(body(run("pairs")))
    assert "by the trend that the appraiser set: 0.4% a month (4.9% a year)" in text
    assert "The trend found in the sales, 0.64% a month, is not used." in text


def test_a_sale_is_named_by_its_number_precinct_and_date():
    rows = evidence(BARE_PLOT)
    placed = tuple(sale.model_copy(update={"precinct": "Wola"}) for sale in rows.sales)
    stored = run_of(BARE_PLOT, VARIANTS["pairs"][1], rows=rows.model_copy(update={"sales": placed}))
    assert "transakcja nr 1 (Wola, 05.12.2024)" in words_of(body(stored, "pl"))


@pytest.mark.parametrize("sale_id", ["S3fa9c21b", "S3fa9c21b~2", "0264/PL.PZGiK.1.RCN/5f-0c"])
def test_a_warning_names_a_sale_and_gives_its_id_only_to_the_appraiser(sale_id):
    rows = evidence(BARE_PLOT)
    changes = {"sale_id": sale_id, "flags": ("part_of_larger_sale",), "precinct": "Wola"}
    first = rows.sales[0].model_copy(update=changes)
    rows = rows.model_copy(update={"sales": (first, *rows.sales[1:])})
    stored = run_of(BARE_PLOT, VARIANTS["median"][1], rows=rows)
    assert f"{sale_id} – nr 1 (Wola, 05.12.2024)" in words_of(describe(stored, "pl"))
    signed = words_of(describe(with_report(stored, FINAL | NO_ANNEX), "pl"))
    assert ": 1 (nr 1 (Wola, 05.12.2024))" in signed
    assert sale_id not in signed


def test_a_method_with_its_own_trend_is_not_said_to_leave_prices_uncorrected():
    """Prices that halve every five months, so loosely, are a spurious trend."""
    rows = evidence(BARE_PLOT)
    sales = tuple(
        sale.model_copy(update={"price_pln": sale.price_pln * 0.89**at * (0.5, 2)[at % 2]})
        for at, sale in enumerate(rows.sales)
    )
    rows, insist = rows.model_copy(update={"sales": sales}), {"land.insist": {"reason": "a test"}}
    for method, warns in (("median", True), ("regression", False)):
        stored = run_of(BARE_PLOT, {"land.method": method} | insist, rows=rows)
        assert stored.result.time_correction.explanation.code == "trend_spurious"
        assert ("Prices are not corrected" in words_of(describe(stored, "en"))) == warns


def test_kriging_shows_no_size_grade_as_it_goes_by_the_area():
    assert "X7" in words_of(body(run("average")))
    assert "X7" not in words_of(body(run(BARE_PLOT)))
