"""A valuation report, in the order of §79(1) of the valuation regulation (Dz.U. 2023 poz. 1832)."""

from dataclasses import replace
from string import ascii_uppercase

from schemas.run import ValuationRun
from wycena.language import Language
from wycena.reports.document import Block, Document, Heading, Paragraph, Section
from wycena.reports.valuation import formal, market, sales
from wycena.reports.valuation.annexes import formal_annexes
from wycena.reports.valuation.approach import approach
from wycena.reports.valuation.case import Case
from wycena.reports.valuation.cash_flows import scenario_value
from wycena.reports.valuation.costs import costs
from wycena.reports.valuation.data_sources import data_sources
from wycena.reports.valuation.forecast import forecast
from wycena.reports.valuation.income import income
from wycena.reports.valuation.intervals import intervals
from wycena.reports.valuation.land import land_value
from wycena.reports.valuation.opening import opening
from wycena.reports.valuation.rate import rate, statements
from wycena.reports.valuation.reservations import warnings
from wycena.reports.valuation.result import result
from wycena.reports.valuation.sale_lists import full_list, sale_lists
from wycena.reports.valuation.technical import with_technical_annex
from wycena.reports.valuation.trend import time_correction
from wycena.reports.valuation.yearly import lines_by_year
from wycena.reports.wording import Wording, capitalised


def valuation_report(run: ValuationRun, language: Language) -> Document:
    say = Wording(language)
    case = Case(say, run)
    items = [replace(item, number=str(number)) for number, item in enumerate(_items(case), 1)]
    document = Document(
        language=language,
        kind=formal.kind(case),
        final=case.is_final,
        stamp=say("NOT SIGNED"),
        title=run.result.title,
        subtitle=say(
            "{stage}, valued as at {day}",
            stage=capitalised(say.label(formal.STAGES, run.result.stage)),
            day=run.result.valuation_date,
        ),
        reference=formal.footer(case),
        opening=opening(case),
        sections=[*items, _reservations(case), *_annexes(case)],
        listings=full_list(case.land) if run.result.land else [],
        workbook_note=say(
            "The “Model” sheets are live formulas. This sheet and the others hold the stored "
            "result, and do not change with them."
        ),
    )
    return with_technical_annex(document, run.spec.report.technical_annex)


def _items(case: Case) -> list[Section]:
    say, text = case.say, formal.text
    return [
        Section(
            say("Subject and scope"),
            formal.subject(case),
            sheet=say("Description"),
        ),
        Section(say("Purpose"), formal.purpose(case)),
        Section(
            say("Formal basis"),
            [*text(case, "formal_basis"), formal.parties(case)],
        ),
        Section(say("Legal basis"), formal.legal_basis(case)),
        Section(say("Sources of data"), [*text(case, "data_sources"), *data_sources(case)]),
        Section(say("Key dates"), [formal.dates(case)]),
        Section(
            say("Condition of the property"), [*text(case, "condition"), *formal.legal_state(case)]
        ),
        Section(say("Designated use"), text(case, "zoning")),
        Section(
            say("Market analysis"),
            _market(case),
            sheet=say("Market analysis", context="short"),
        ),
        Section(
            say("Type of value, approach, method and technique"),
            approach(case),
            sheet=say("Workings"),
        ),
        Section(say("Calculations"), _calculations(case)),
        Section(
            say("Result and reasons"),
            [*formal.stated_value(case), *result(case), *text(case, "result_reasons")],
            sheet=say("Conclusion"),
        ),
    ]


def _market(case: Case) -> list[Block]:
    if not case.result.land:
        return formal.text(case, "market_analysis")
    return [
        *market.analysis(case),
        *sales.market_scope(case.land),
        *sales.reasons_left_out(case.land),
        *time_correction(case.land, case.spec.overrides.monthly_trend),
        *sales.market_features(case.land),
        *market.subjects_grades(case.land),
        *market.extremes_and_map(case),
    ]


def _calculations(case: Case) -> list[Block]:
    unrounded = case.say(
        "No intermediate result was rounded, so a step redone from the printed figures may differ "
        "in its last digits."
    )
    return [
        Paragraph(unrounded, small=True),
        *(land_value(case.land) if case.result.land else []),
        *case.overridden("land_value_pln"),
        *costs(case),
        *income(case),
        *rate(case),
        *forecast(case),
        *lines_by_year(case),
        *(block for each in case.result.scenarios for block in scenario_value(case, each)),
        *intervals(case),
    ]


def _reservations(case: Case) -> Section:
    say = case.say
    blocks = formal.clauses(case)
    blocks += warnings(case)
    blocks += [Heading(say("Signature")), *formal.signature(case)]
    return Section(say("Clauses and reservations"), blocks)


def _annexes(case: Case) -> list[Section]:
    say = case.say
    land = case.land if case.result.land else None
    detachable = formal_annexes(case)
    contents = {
        say("Sales"): sale_lists(land) if land else [],
        say("Scales of grades"): sales.grade_scales(land) if land else [],
        say("Comparables' statements"): statements(case),
        **detachable,
    }
    filled = [(title, blocks) for title, blocks in contents.items() if blocks]
    annexes: list[Section] = []
    for letter, (title, blocks) in zip(ascii_uppercase, filled, strict=False):
        name = say("Annex {letter}", letter=letter)
        new_page = not annexes or title in detachable
        annexes.append(Section(f"{name}. {title}", blocks, sheet=name, new_page=new_page))
    return annexes
