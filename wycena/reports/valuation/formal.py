"""The parts of the report that rest on the appraiser's own texts and dates."""

from datetime import date

from wycena.language import phrase
from wycena.reports.document import (
    Block,
    Cell,
    Facts,
    Gap,
    Paragraph,
    Row,
    Signature,
    Table,
    as_given,
    pln,
    total,
)
from wycena.reports.valuation.case import Case
from wycena.reports.valuation.forecast import project_stage
from wycena.reports.valuation.result import value_name
from wycena.reports.wording import Labels

STAGES: Labels = {
    "land": phrase("undeveloped land"),
    "operating": phrase("a property in operation"),
    "project": phrase("an investment project"),
}
_WANTED: Labels = {
    "client": phrase("the client"),
    "appraiser": phrase("the appraiser's name"),
    "licence_number": phrase("the licence number"),
    "subject": phrase("the property, its land register, the right valued and the scope"),
    "purpose": phrase("the purpose of the valuation"),
    "formal_basis": phrase("the order or other formal basis"),
    "legal_basis": phrase("the laws and standards applied"),
    "data_sources": phrase("the registers, documents and interviews relied on"),
    "condition": phrase(
        "the legal, technical and physical state of the property and its surroundings"
    ),
    "zoning": phrase("the use under the local plan or the zoning decision"),
    "market_analysis": phrase("a description of the market: its kind, its area, demand and supply"),
    "method_reasons": phrase("why this approach, method and technique were chosen"),
    "result_reasons": phrase("the reasons for the result"),
    "clauses": phrase("clauses on any special circumstances"),
    "report_date": phrase("the date", context="missing from a report"),
    "condition_date": phrase("the date", context="missing from a report"),
    "inspection_date": phrase("the date, or why there was no inspection"),
}


def _given(case: Case, key: str) -> str | date | Gap:
    given: str | date | None = getattr(case.spec.report, key)
    return given or Gap(f"{case.say.label(_WANTED, key)} (report.{key})")


def text(case: Case, key: str) -> list[Block]:
    """The engagement's text under `report`, or a marked gap. Nothing is ever made up."""
    given = _given(case, key)
    if isinstance(given, Gap):
        return [given]
    return [Paragraph(part.strip()) for part in str(given).split("\n\n") if part.strip()]


def parties(case: Case) -> Facts:
    say = case.say
    return Facts(
        [
            (say("Client"), _given(case, "client")),
            (say("Appraiser"), _given(case, "appraiser")),
            (say("Licence number"), _given(case, "licence_number")),
        ]
    )


def subject(case: Case) -> list[Block]:
    say = case.say
    rows: list[tuple[str, Cell]] = [
        (say("Subject"), case.spec.title),
        (say("Valued as"), say.label(STAGES, case.spec.stage)),
    ]
    if case.spec.stage == "project":
        rows.append((say("Stage reached"), project_stage(case)))
    if not case.result.land:
        return [*text(case, "subject"), Facts(rows)]
    land, parcels = case.land, case.result.land.chosen.parcels
    areas = [as_given(parcel.area_m2, most_decimals=2) for parcel in parcels]
    graded: list[Row] = [
        (parcel.name, area, *(land.grade(parcel.grades[name]) for name in land.features))
        for parcel, area in zip(parcels, areas, strict=True)
    ]
    table = Table(
        say("The parcels and their grades"),
        [say("Parcel"), say("Area [m²]"), *land.symbols.values()],
        graded,
        [(say("Total"), total(areas), *[""] * len(land.features))] if areas[1:] else [],
        land.feature_key(),
    )
    return [*text(case, "subject"), Facts(rows), table]


def dates(case: Case) -> Facts:
    say = case.say
    return Facts(
        [
            (
                say("Date of the value"),
                case.result.valuation_date,
            ),
            (say("Date of the report"), _given(case, "report_date")),
            (
                say("Date of the inspection"),
                _given(case, "inspection_date"),
            ),
            (
                say("Date of the condition assumed"),
                _given(case, "condition_date"),
            ),
        ]
    )


def _why_best(case: Case) -> str:
    say, land = case.say, case.land.land
    if land.chosen.mean_error <= min(each.mean_error for each in land.methods) + 1e-9:
        return say("it has the lowest error")
    return say("no other method has both a clearly lower error and a usable result")


def approach(case: Case) -> list[Block]:
    say, spec, land = case.say, case.spec, case.result.land
    kind = say("market value")
    if any(scenario.is_after_loan for scenario in case.result.scenarios):
        kind += say("; with a loan, the value of the owner's equity instead")
    if spec.investor_rate:
        kind += say("; investment value is shown apart")
    land_method = case.land.method_label(land.method) if land else ""
    if land and land.chosen_as_best:
        land_method += f" ({_why_best(case)})"
    rows: list[tuple[str, Cell]] = [(say("Type of value"), kind)]
    if spec.income is None:
        rows.append((say("Approach"), say("sales comparison")))
        rows.append((say("Method"), land_method))
        return [Facts(rows), *text(case, "method_reasons")]
    is_profits = spec.income.method == "profits"
    rows += [
        (say("Approach"), say("income", context="approach")),
        (
            say("Method"),
            say("profits") if is_profits else say("investment"),
        ),
        (
            say("Technique"),
            say("direct capitalisation") if case.is_capitalised else say("discounted cash flow"),
        ),
    ]
    if land:
        rows.append((say("The land"), say("sales comparison: {x}", x=land_method)))
    if spec.conventions != "thesis":
        return [Facts(rows), *text(case, "method_reasons")]
    basis = say(
        "The calculation builds on Polny (2021). The land is valued from sales, and the "
        "improvements are costed; together they give the land's share of the whole. The value "
        "itself comes from the income."
    )
    if spec.stage == "project":
        basis += say(
            " A project's value is the gain over the outlays still to come, and may be negative."
        )
    return [Facts(rows), Paragraph(basis), *text(case, "method_reasons")]


def signature(case: Case) -> list[Block]:
    say = case.say
    rounding = say(
        "Nothing was rounded in the calculation, so a sum of the printed figures may differ "
        "slightly from the printed total."
    )
    captions = say.headers(
        phrase("place and date"),
        phrase("the appraiser's signature"),
    )
    values = [
        (value_name(case, scenario) + case.suffix(scenario), pln(scenario.market_value_pln))
        for scenario in case.result.scenarios
    ]
    signed = Facts([*values, *parties(case).rows[1:]])
    return [Paragraph(rounding, small=True), signed, Signature(captions)]
