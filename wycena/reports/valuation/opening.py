"""The first page: the extract (wyciąg), and in a draft what must be known before relying on it."""

from schemas.valuation import ScenarioValue
from wycena.reports.document import (
    Block,
    Bullets,
    Callout,
    Cell,
    Facts,
    Figure,
    Gap,
    Heading,
    KeyFigure,
    KeyFigures,
    Paragraph,
    pct,
    pln,
)
from wycena.reports.notices import leading_warnings
from wycena.reports.valuation import formal
from wycena.reports.valuation.approach import method_in_brief
from wycena.reports.valuation.case import Case
from wycena.reports.valuation.rate import rate_name
from wycena.reports.valuation.result import interval_name, investment_value_name
from wycena.reports.wording import capitalised
from wycena.valuation.completeness import blockers

_LONGEST_IN_EXTRACT = 200


def opening(case: Case) -> list[Block]:
    say, result = case.say, case.result
    value = formal.stated_value(case)
    extract = [Heading(say("Extract from the report")), _particulars(case), *value]
    if case.is_final:
        return [*extract, formal.signature_lines(case)]
    blocks = [*extract, KeyFigures(_key_figures(case))]
    if beside := [x for scenario in result.scenarios for x in _beside_the_value(case, scenario)]:
        blocks.append(Facts(beside))
    if result.overrides:
        title = say("Figures set by the appraiser")
        blocks.append(Callout(title, [case.override_text(each) for each in result.overrides]))
    return [*blocks, *leading_warnings(say, case.warnings), *_draft_statement(case)]


def _particulars(case: Case) -> Facts:
    """Only what is known: a draft lists the rest below."""
    say, report = case.say, case.spec.report
    rows: list[tuple[str, Cell | Gap | None]] = [
        (say("Subject"), _in_brief(case, formal.text(case, "subject"), section=1)),
        *formal.identity(case),
        (say("Cadastral parcels"), formal.parcels_in_brief(case)),
        (say("Designated use"), _in_brief(case, formal.text(case, "zoning"), section=8)),
        (say("Purpose"), _in_brief(case, formal.purpose(case), section=2)),
        (say("Client"), report.client),
        (say("Approach and method"), method_in_brief(case)),
        *formal.dates(case).rows,
        *formal.parties(case).rows[1:],
    ]
    return Facts([(label, cell) for label, cell in rows if cell and not isinstance(cell, Gap)])


def _in_brief(case: Case, blocks: list[Block], section: int) -> str:
    """A text's first paragraph, if it is short. One cut in the middle could mislead."""
    first, *rest = [each.text for each in blocks if isinstance(each, Paragraph)] or [""]
    if len(first) > _LONGEST_IN_EXTRACT:
        return case.say("as in section {number}", number=section)
    return (
        case.say("{text} (more in section {number})", text=first, number=section) if rest else first
    )


def _draft_statement(case: Case) -> list[Block]:
    say = case.say
    title = say("A draft for a licensed appraiser")
    if case.run.origin != "appraiser":
        text = say(
            "This is an automatic revaluation at a later date, not the appraiser's version of "
            "record; the texts and dates of the engagement were not reviewed. It is a draft, and "
            "no valuation report until a licensed appraiser has checked and signed it."
        )
        return [Callout(title, [text], warning=False)]
    text = say(
        "This is a draft, made by software from the data and assumptions given to it. It is "
        "no valuation report (operat szacunkowy) until a licensed appraiser has checked, "
        "completed and signed it."
    )
    if needs := [capitalised(say(each.text)) for each in blockers(case.spec, case.result)]:
        listed: list[Block] = [Paragraph(say("A final report still needs:")), Bullets(needs)]
        return [Callout(title, [text], warning=False), *listed]
    ready = say("Nothing is missing. Once it is checked, set report.final: true.")
    return [Callout(title, [text, ready], warning=False)]


def _key_figures(case: Case) -> list[KeyFigure]:
    say, result = case.say, case.result
    if result.discount_rate and result.income:
        return [
            KeyFigure(say("Net operating income"), pln(result.income.net_operating_income_pln)),
            KeyFigure(rate_name(case), pct(result.discount_rate.rate)),
        ]
    if not (land := result.land):
        return []
    return [
        KeyFigure(say("Area"), Figure(land.area_m2, 0, "m²")),
        KeyFigure(say("Unit value"), Figure(land.value_pln / land.area_m2, 2, "zł/m²")),
        KeyFigure(say("Sales compared"), Figure(land.sales)),
    ]


def _beside_the_value(case: Case, scenario: ScenarioValue) -> list[tuple[str, Cell]]:
    say, suffix = case.say, case.suffix(scenario)
    rows: list[tuple[str, Cell]] = []
    if scenario.low_pln is not None and scenario.high_pln is not None:
        span = say.span(pln(scenario.low_pln), pln(scenario.high_pln))
        rows.append((f"{interval_name(case)}, {case.level}{suffix}", span))
    if scenario.investment_value_pln is not None:
        note = say(
            "at the investor's own rate of {rate:pct}; not a market value",
            rate=case.spec.investor_rate,
        )
        label = f"{investment_value_name(case)}{suffix} ({note})"
        rows.append((label, pln(scenario.investment_value_pln)))
    return rows
