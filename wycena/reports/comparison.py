"""A report set against an earlier version: the bridge between the two, and what changed."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from schemas.versions import Bridge, Change, Comparison
from wycena.language import phrase
from wycena.reports.charts.kinds import Chart, Step, Waterfall
from wycena.reports.document import (
    Block,
    Cell,
    Document,
    Figure,
    Paragraph,
    Row,
    Section,
    Table,
    as_given,
    printed,
)
from wycena.reports.input_names import input_figure, input_label
from wycena.reports.labels import COST_ITEMS, INCOME_LINES, SCENARIOS
from wycena.reports.wording import Labels, Wording, capitalised

_NOISE_PLN = 1e-4
_CAUSES: Labels = {
    "date": phrase("date", context="cause of a change"),
    "sales": phrase("sales", context="cause of a change"),
    "land": phrase("land", context="cause of a change"),
    "right": phrase("the right valued", context="cause of a change"),
    "factor_k": phrase("the factor K", context="cause of a change"),
    "costs": phrase("costs", context="cause of a change"),
    "income": phrase("income"),
    "rate": phrase("rate", context="cause of a change"),
    "financing": phrase("financing", context="cause of a change"),
    "conventions": phrase("conventions", context="cause of a change"),
    "exchange": phrase("exchange rates", context="cause of a change"),
    "project": phrase("the project's progress and terms", context="cause of a change"),
    "formulas": phrase("the program's formulas", context="cause of a change"),
    "inputs": phrase("assumptions"),
    # An appraisal's steps are its keys.
    "method": phrase("Method"),
    "appraisal_date": phrase("Date of the appraisal"),
    "engagement": phrase("The project's valuation"),
    "scenario": phrase("Financing scenario"),
    "first_year": phrase("Calendar year of year 0"),
    "operating_years": phrase("Years of operation"),
    "indexation_rate": phrase("Yearly indexation", context="field"),
    "price_year": phrase("Year of the prices"),
    "outlays": phrase("Outlays"),
    "exchange_rates": phrase("Exchange rates"),
    "production": phrase("Production"),
    "streams": phrase("Contracts and market sales"),
    "self_consumption": phrase("Self-consumption"),
    "revenue": phrase("Revenue"),
    "replacements": phrase("Replacements", context="field"),
    "decommissioning": phrase("Decommissioning"),
    "working_capital_share": phrase("Working capital"),
    "scale": phrase("Multipliers"),
    "owner": phrase("Owner"),
    "vat": phrase("VAT"),
    "income_tax": phrase("Income tax", context="field"),
    "depreciation": phrase("Depreciation"),
    "grant": phrase("Grant"),
    "loan": phrase("Loan"),
    "reserves": phrase("Reserves"),
    "capital": phrase("Cost of capital"),
    "discount_rate": phrase("Discount rate"),
    "trial_rates": phrase("Trial rates"),
    "discount_rates": phrase("Discount rates by year"),
    "fuels": phrase("Fuels", context="field"),
    "variants": phrase("Variants"),
    "confidence": phrase("Confidence level"),
    "uncertainty": phrase("Uncertainty"),
}
_ROWS: Labels = {
    "sale": phrase("Sale"),
    "feature": phrase("Feature"),
    "cost": phrase("Cost"),
    "comparable": phrase("Comparable"),
    "statement": phrase("Statement"),
    "series": phrase("Series"),
}
_FIELDS: Labels = {
    "sale_date": phrase("date"),
    "observed_on": phrase("date"),
    "price_pln": phrase("price"),
    "area_m2": phrase("area"),
    "amount_pln": phrase("amount"),
    "amount": phrase("amount"),
    "value": phrase("value"),
}


def with_comparison(document: Document, comparison: Comparison) -> Document:
    """The comparison comes first among the sections, since it is what the reader asked for."""
    say = Wording(document.language)
    blocks: list[Block] = []
    for bridge in comparison.bridges:
        blocks += _bridge(say, comparison, bridge)
    keys: list[Row] = [
        (input_label(say, each.name), *_sides(say, each)) for each in comparison.changed_keys
    ]
    rows: list[Row] = [
        (_row_name(say, each.name), *_sides(say, each)) for each in comparison.changed_rows
    ]
    headers = [say("What"), comparison.before, comparison.after]
    changes: dict[str, Sequence[Row]] = {
        say("Assumptions that changed"): keys,
        say("Data that changed"): rows,
    }
    blocks += [Table(title, headers, found) for title, found in changes.items() if found]
    if not (keys or rows):
        blocks.append(Paragraph(say("No input changed.")))
    section = Section(
        say("Comparison with {run}", run=comparison.before),
        blocks,
        sheet=say("Versions"),
    )
    return replace(document, sections=[section, *document.sections])


def _bridge(say: Wording, comparison: Comparison, bridge: Bridge) -> list[Block]:
    steps = [
        Step(capitalised(", ".join(say.label(_CAUSES, c) for c in step.causes)), step.change_pln)
        for step in bridge.steps
        if abs(step.change_pln) > _NOISE_PLN
    ]
    start = Step(comparison.before, bridge.start_pln, level=True)
    end = Step(comparison.after, bridge.end_pln, level=True)
    title = say("From one result to the other")
    if len(comparison.bridges) > 1:
        name = say.label(SCENARIOS, bridge.scenario)
        title += say(", scenario “{name}”", name=name)
    amounts = [Figure(step.amount_pln) for step in (start, *steps)]
    table = Table(
        title,
        say.headers(phrase("Step"), phrase("Amount [zł]")),
        [(step.label, amount) for step, amount in zip((start, *steps), amounts, strict=True)],
        [(end.label, Figure(bridge.end_pln).computed_as("SUM({0})", amounts))],
        say("Groups of inputs are swapped in one at a time, in this order, so the steps add up."),
    )
    moved = [step for step in steps if abs(step.amount_pln) >= 0.5]
    return [Chart("bridge", title, say.language, Waterfall([start, *moved, end])), table]


def _row_name(say: Wording, name: str) -> str:
    """From "sale S1a2b: price_pln" and the like."""
    row, _, field = name.partition(": ")
    kind, _, key = row.partition(" ")
    owner, _, item = key.rpartition(" ")
    labels = {"cost": COST_ITEMS, "statement": INCOME_LINES}.get(kind, {})
    named = " ".join(filter(None, (say.label(_ROWS, kind), owner, say.label(labels, item))))
    return f"{named}: {say.label(_FIELDS, field)}" if field else named


def _sides(say: Wording, change: Change) -> list[str]:
    return [_shown(say, change.name, side) for side in (change.before, change.after)]


def _shown(say: Wording, name: str, value: Any) -> str:
    cell: Cell = value if value is None or isinstance(value, date) else str(value)
    if isinstance(value, dict):
        cell = "; ".join(_shown(say, key, value[key]) for key in _FIELDS if key in value)
        cell = cell or say("present")
    elif isinstance(value, bool):
        cell = say.yes_or_no(value)
    elif isinstance(value, float):
        unit = "zł" if name.endswith("_pln") else input_figure(name, value).unit
        cell = as_given(value, unit)
    return printed(cell, say.language)
