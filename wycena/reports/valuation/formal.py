"""The parts of the report that rest on the appraiser's own texts and dates."""

from datetime import date

from schemas.report import Drafted
from wycena.language import phrase
from wycena.reports.amount_in_words import amount_in_words
from wycena.reports.document import (
    Block,
    Bullets,
    Cell,
    Facts,
    Gap,
    KeyFigure,
    KeyFigures,
    Paragraph,
    Row,
    Signature,
    Table,
    as_given,
    pln,
    printed,
    total,
)
from wycena.reports.sources import reference
from wycena.reports.valuation import standard_texts
from wycena.reports.valuation.case import Case
from wycena.reports.valuation.forecast import project_stage
from wycena.reports.valuation.result import value_name
from wycena.reports.wording import Labels
from wycena.valuation.completeness import blockers, can_be_drafted, right_valued, rounded_pln

STAGES: Labels = {
    "land": phrase("undeveloped land"),
    "operating": phrase("a property in operation"),
    "project": phrase("an investment project"),
}
_MOST_PARCELS_NAMED = 8


def kind(case: Case) -> str:
    return case.say("Valuation report") if case.is_final else case.say("Draft valuation report")


def footer(case: Case) -> str:
    """A client has no use for the run's id. Its version still tells two print-outs apart."""
    if not case.is_final:
        return reference(case.say, case.run)
    report = case.spec.report
    return case.say(
        "Report of {day}, version {version} · licence no. {licence}",
        day=report.report_date,
        version=case.run.version,
        licence=report.licence_number,
    )


def _gap(case: Case, key: str) -> Gap | None:
    found = [] if case.is_final else blockers(case.spec, case.result)
    return next((Gap(case.say(x.text)) for x in found if x.key == f"report.{key}"), None)


def _given(case: Case, key: str) -> str | date | Gap | None:
    given: str | date | None = getattr(case.spec.report, key)
    return given or _gap(case, key)


def text(case: Case, key: str) -> list[Block]:
    """The engagement's text under `report`, or a marked gap if it is needed. None is made up."""
    given = _given(case, key)
    if isinstance(given, Gap):
        return [given]
    return [Paragraph(part.strip()) for part in str(given or "").split("\n\n") if part.strip()]


def offered(case: Case, key: Drafted, drafted: list[Block]) -> list[Block]:
    """The appraiser's text replaces the drafted one, or follows it if that is confirmed."""
    report = case.spec.report
    if key in report.confirmed:
        return [*drafted, *text(case, key)]
    return text(case, key) + ([] if getattr(report, key) else drafted)


def purpose(case: Case) -> list[Block]:
    usual = standard_texts.PURPOSES.get(case.spec.report.purpose_kind or "")
    given = text(case, "purpose") or ([Paragraph(case.say(usual))] if usual else [])
    gap = _gap(case, "purpose_kind")
    return [*given, gap] if gap else given


def legal_basis(case: Case) -> list[Block]:
    acts = [case.say(each) for each in standard_texts.legal_basis(case.spec)]
    drafted: list[Block] = [
        Paragraph(case.say("These acts apply, as in force on the date of the report:")),
        Bullets(acts),
    ]
    return offered(case, "legal_basis", drafted if can_be_drafted(case.spec, "legal_basis") else [])


def clauses(case: Case) -> list[Block]:
    usual = [case.say(each) for each in standard_texts.clauses(case.spec)]
    return offered(case, "clauses", [Bullets(usual)])


def identity(case: Case) -> list[tuple[str, Cell | Gap]]:
    say, right = case.say, right_valued(case.spec)
    named = say.label(standard_texts.RIGHTS, right) if right else _gap(case, "right")
    return [
        (say("Location"), _given(case, "address")),
        (say("Right valued"), named),
        (say("Held by"), _given(case, "owner")),
        (say("Land register"), _given(case, "land_register")),
    ]


def legal_state(case: Case) -> list[Block]:
    entries = _given(case, "encumbrances")
    label = case.say("Encumbrances (sections III and IV of the land register)")
    return [Facts([(label, entries)])] if entries else []


def parcels_in_brief(case: Case) -> str | None:
    say, listed = case.say, case.spec.report.cadastre
    if not listed:
        return None
    area = as_given(sum(each.area_m2 for each in listed), "m²", 2)
    if len(listed) > _MOST_PARCELS_NAMED:
        named = say("as in section {number}", number=1)
    else:
        precincts: dict[str, list[str]] = {}
        for each in listed:
            precincts.setdefault(each.precinct, []).append(each.number)
        named = "; ".join(
            say("no. {numbers}, precinct {precinct}", numbers=", ".join(numbers), precinct=name)
            for name, numbers in precincts.items()
        )
    return say("{parcels}; area {area}", parcels=named, area=printed(area, say.language))


def _cadastre(case: Case) -> list[Block]:
    say, listed = case.say, case.spec.report.cadastre
    if not listed:
        return text(case, "cadastre")
    areas = [as_given(each.area_m2, most_decimals=2) for each in listed]
    rows: list[Row] = [
        (each.number, each.precinct, each.use, area)
        for each, area in zip(listed, areas, strict=True)
    ]
    headers = [say("Parcel"), say("Precinct"), say("Land use"), say("Area [m²]")]
    totals: list[Row] = [(say("Total"), "", "", total(areas))] if areas[1:] else []
    note, valued_m2 = "", case.spec.land_area_m2
    if valued_m2 and abs(valued_m2 - total(areas).value) >= 1:
        note = say("The area valued is {x:num} m², not that of the cadastre.", x=valued_m2)
    title = say("The parcels in the cadastre")
    return [Table(title, headers, rows, totals, note).without_empty_columns()]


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
    rows = [(say("Valued as"), say.label(STAGES, case.spec.stage)), *identity(case)]
    if case.spec.stage == "project":
        rows.append((say("Stage reached"), project_stage(case)))
    return [*text(case, "subject"), Facts(rows), *_cadastre(case)]


def dates(case: Case) -> Facts:
    say = case.say
    inspected = _given(case, "inspection_date") or say("there was no inspection")
    rows: list[tuple[str, Cell | Gap]] = [
        (say("Date of the value"), case.result.valuation_date),
        (say("Date of the condition assumed"), _given(case, "condition_date")),
        (say("Date of the inspection"), inspected),
        (say("Date of the report"), _given(case, "report_date")),
    ]
    if note := case.spec.report.inspection_note:
        rows.insert(3, (say("Why the inspection was limited or skipped"), note))
    return Facts(rows)


def stated_value(case: Case) -> list[Block]:
    """The value as it is signed: rounded, in figures and in words."""
    say, step = case.say, case.spec.report.round_to_pln
    values = [
        KeyFigure(
            value_name(case, scenario) + case.suffix(scenario).replace(", ", ",\n", 1),
            pln(amount := rounded_pln(scenario.market_value_pln, step)),
            say("in words: {words}", words=amount_in_words(amount, say.language)),
        )
        for scenario in case.result.scenarios
    ]
    note = say("Net of VAT and of other taxes and fees.")
    if step > 1:
        note += " " + say("Rounded to the nearest {step:pln}.", step=step)
    return [KeyFigures(values, lead=True), Paragraph(note, small=True)]


def signature_lines(case: Case) -> Signature:
    return Signature(
        case.say.headers(phrase("place and date"), phrase("the appraiser's signature"))
    )


def signature(case: Case) -> list[Block]:
    step = case.spec.report.round_to_pln
    values = [
        (value_name(case, each) + case.suffix(each), pln(rounded_pln(each.market_value_pln, step)))
        for each in case.result.scenarios
    ]
    return [Facts([*values, *parties(case).rows[1:]]), signature_lines(case)]
