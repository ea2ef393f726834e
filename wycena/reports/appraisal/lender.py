"""The lender's page: sources and uses, cover by year and case, and break-even."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from schemas.appraisal import AppraisalSpec
from schemas.appraisal_inputs import EXCEEDANCES
from schemas.appraisal_results import BreakEvenLevel, CaseCover, FinancialModel, Funding
from wycena.language import phrase
from wycena.methods.project_flows import stated
from wycena.reports.appraisal.funding import CASES, repaid_on
from wycena.reports.document import (
    Block,
    Cell,
    Figure,
    Paragraph,
    Row,
    Section,
    Table,
    figure,
    total,
)
from wycena.reports.wording import Wording


def lender_page(say: Wording, spec: AppraisalSpec, model: FinancialModel) -> Section:
    blocks: list[Block] = [
        Paragraph(_loan(say, spec, model)),
        sources_and_uses(say, model.funding),
        _cover(say, model),
        _break_even(say, model.break_even),
    ]
    title = say("For the lender")
    return Section(title, blocks, sheet=say("Lender"), new_page=True)


def _loan(say: Wording, spec: AppraisalSpec, model: FinancialModel) -> str:
    loan, paid = stated(spec.loan), model.funding
    text = say(
        "The loan is {amount:pln}, or {share:pct.1} of the outlays: {terms}.",
        amount=paid.loan_pln,
        share=paid.loan_pln / paid.outlays_pln,
        terms=repaid_on(say, loan),
    )
    if (sizing := model.sizing) is None:
        return text
    sized = {"cover": loan.target_dscr, "case": say.label(CASES, sizing.case)}
    if sizing.limited_by == "cover":
        why = say(
            "It is the most that keeps a cover of {cover:num.2} in the case “{case}”.", **sized
        )
    else:
        why = say(
            "Its share limits it: a cover of {cover:num.2} in the case “{case}” would allow more.",
            **sized,
        )
    fixed = say("It stays the same in every case.")
    return f"{text} {why} {fixed}"


def sources_and_uses(say: Wording, paid: Funding) -> Table:
    uses = {
        say("Outlays", context="in full"): paid.outlays_pln,
        say("Loan fee and interest while building"): paid.building_finance_pln,
        say("Debt service reserve"): paid.reserve_pln,
        say("VAT not recovered by start-up"): paid.vat_pln,
    }
    sources = {
        say("Equity"): paid.equity_pln,
        say("Loan"): paid.loan_pln,
        say("Grant"): paid.grant_pln,
    }
    used, found = ({k: Figure(x) for k, x in side.items() if x} for side in (uses, sources))
    pairs = zip_longest(used.items(), found.items(), fillvalue=("", ""))
    amount, summed = phrase("Amount [zł]"), say("Total")
    return Table(
        say("Uses and sources of funds"),
        say.headers(phrase("Use"), amount, phrase("Source"), amount),
        [(*use, *source) for use, source in pairs],
        [(summed, total([*used.values()]), summed, total([*found.values()]))],
    )


def _shown_cases(say: Wording, model: FinancialModel) -> tuple[list[str], list[CaseCover]]:
    """The level of output that the base case has needs no column of its own."""
    base, *others = model.cases
    same = [c for c in others if c.name in EXCEEDANCES and c.dscr == base.dscr]
    shown = [base, *(case for case in others if case not in same)]
    names = [say.label(CASES, case.name) for case in shown]
    names[0] += "".join(f" ({case.name})" for case in same[:1])
    return names, shown


def _cover(say: Wording, model: FinancialModel) -> Table:
    names, cases = _shown_cases(say, model)
    years = [year for year in model.years if year.dscr is not None]
    cash = [Figure(year.cash_for_debt_pln or 0) for year in years]
    due = [Figure(year.interest_pln + year.principal_pln) for year in years]
    covers = [[figure(case.dscr[year.year], 2) for year in years] for case in cases]
    covers[0] = [
        stated(cover).computed_as("{0}/{1}", *amounts)
        for cover, *amounts in zip(covers[0], cash, due, strict=True)
    ]

    def over(column: Sequence[Figure | None], function: str, value: float | None) -> Cell:
        known = [cover for cover in column if cover]
        if value is None or len(known) < len(column):
            return figure(value, 2)
        return Figure(value, 2).computed_as(function + "({0})", known)

    both = list(zip(covers, cases, strict=True))
    summary: dict[str, list[Cell]] = {
        say("Lowest", context="cover"): [over(x, "MIN", case.lowest_dscr) for x, case in both],
        say("Mean", context="cover"): [over(x, "AVERAGE", case.mean_dscr) for x, case in both],
        "LLCR": [figure(case.llcr, 2) for case in cases],
        say("NPV [k zł]"): [Figure(case.equity_npv_pln / 1000) for case in cases],
    }
    if len({case.energy_mwh for case in cases}) > 1:
        summary[say("Energy [MWh]")] = [_mwh(case.energy_mwh) for case in cases]
    headers = say.headers(phrase("Year"), phrase("CFADS [zł]"), phrase("Instalments [zł]"))
    return Table(
        say("Debt cover (DSCR) by year and case"),
        [*headers, *names],
        list(zip((year.calendar_year for year in years), cash, due, *covers, strict=True)),
        [(label, "", "", *cells) for label, cells in summary.items()],
        note=say(
            "CFADS is the base case's cash from operation, after tax, working capital and "
            "replacements or the savings for them. LLCR is its present value over the loan's "
            "life, at the loan's rate, over the loan. Neither counts the debt service reserve. "
            "The NPV is the owner's."
        ),
    )


def _mwh(energy_mwh: float) -> Figure:
    return Figure(energy_mwh, 1 if energy_mwh < 1000 else 0)


def output_levels(say: Wording, model: FinancialModel) -> list[Block]:
    """P50 to P99 of a project that has no loan, and so no lender's page."""
    rows: list[Row] = [
        (case.name, _mwh(case.energy_mwh), Figure(case.equity_npv_pln))
        for case in model.cases
        if case.name in EXCEEDANCES and "production.exceedance" in case.inputs
    ]
    title = say("Output by its chance of being exceeded")
    headers = say.headers(phrase("Case"), phrase("Energy [MWh]"), phrase("NPV [zł]"))
    return [Table(title, headers, rows)] if rows else []


def _break_even(say: Wording, levels: Sequence[BreakEvenLevel]) -> Table:
    labels = {
        "prices": say("All prices"),
        "market_price": say("The market price alone"),
        "output": say("Output"),
    }

    def at(level: BreakEvenLevel, factor: float | None) -> Cell:
        if level.stated is None or factor is None:
            return None
        if level.input == "output":
            return replace(_mwh(level.stated * factor), unit="MWh")
        return Figure(level.stated * factor, 2, "zł/MWh")

    rows: list[Row] = [
        (
            labels[level.input],
            at(level, 1),
            *(at(level, level.for_cover), figure(level.for_cover, 1, "%")),
            *(at(level, level.for_npv), figure(level.for_npv, 1, "%")),
        )
        for level in levels
    ]
    headers = say.headers(
        phrase("Input"),
        phrase("As assumed"),
        phrase("For a DSCR of 1"),
        phrase("Of the assumed"),
        phrase("For an NPV of 0"),
        phrase("Of the assumed"),
    )
    note = say(
        "One input moves, by the same share in every year, until the lowest DSCR is 1 or the "
        "owner's NPV is 0. Prices and output are the first operating year's; for all prices it is "
        "the mean earned. A dash means that no level breaks even."
    )
    title = say("Break-even price and output")
    return Table(title, headers, rows, note=note).without_empty_columns()
