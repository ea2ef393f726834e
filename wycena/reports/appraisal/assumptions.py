"""A project's inputs, as its appraisal file states them."""

from collections.abc import Iterator, Sequence

from schemas.appraisal import AppraisalSpec
from schemas.appraisal_inputs import IncomeTax, Line, Outlay
from wycena.language import phrase
from wycena.methods.project_flows import outlay_pln
from wycena.reports.appraisal.funding import funding_facts
from wycena.reports.document import (
    Block,
    Cell,
    Facts,
    Figure,
    Row,
    Table,
    as_given,
    figure,
    printed,
    total,
)
from wycena.reports.labels import COST_ITEMS, INCOME_LINES
from wycena.reports.terms import curtailment_terms, indexation, one_off_costs, revenue_streams
from wycena.reports.wording import Labels, Wording

Fact = tuple[str, Cell]
_TAXES: Labels = {
    "corporate": phrase("corporate income tax"),
    "personal": phrase("personal income tax"),
    "lump_sum": phrase("lump-sum tax on revenue"),
    "none": phrase("none", context="tax"),
}


def assumptions(say: Wording, spec: AppraisalSpec) -> list[Block]:
    facts = [
        *_timing(say, spec),
        *_output(say, spec),
        *_taxes(say, spec),
        *funding_facts(say, spec),
    ]
    return [
        Facts(facts),
        _outlays(say, spec),
        *revenue_streams(say, spec.streams),
        *_lines(
            say,
            say("Other revenue") if spec.streams else say("Revenue"),
            spec.revenue,
        ),
        *_lines(say, say("Operating costs"), spec.costs),
        *one_off_costs(say, spec.replacements, spec.decommissioning, spec.operating_years or 0),
    ]


def _timing(say: Wording, spec: AppraisalSpec) -> Iterator[Fact]:
    year_0, years = spec.first_year or 0, spec.operating_years or 0
    starts = year_0 + spec.building_years
    yield say("Year 0"), str(year_0)
    yield say("Operation"), f"{say.years(years)}: {starts}–{starts + years - 1}"
    priced = starts if spec.price_year is None else year_0 + spec.price_year
    yield say("Prices are those of"), str(priced)
    yield say("General indexation"), as_given(spec.indexation_rate or 0, "%")
    scales = {
        say("Level of revenue"): spec.scale.revenue,
        say("Level of costs"): spec.scale.costs,
        say("Level of outlays"): spec.scale.outlays,
    }
    for label, factor in scales.items():
        if factor != 1:
            share = say.exact_percent(factor)
            yield label, say("{x} of the amounts below", x=share)


def _output(say: Wording, spec: AppraisalSpec) -> Iterator[Fact]:
    if made := spec.production:
        output: Cell = as_given(made.energy_mwh or 0, "MWh", 2)
        if made.capacity_mw and made.full_load_hours:
            output = f"{say.exact(made.capacity_mw)} MW × {say.exact(made.full_load_hours)} h"
        yield say("Yearly output"), output
        if made.uncertainty:
            yield say("Standard deviation of the output"), as_given(made.uncertainty, "%")
        if made.exceedance != 0.5:
            yield say("Level of output"), f"P{say.exact(100 * made.exceedance)}"
        if made.availability != 1:
            yield say("Availability"), as_given(made.availability, "%")
        if made.curtailment:
            yield say("Curtailment"), curtailment_terms(say, made.curtailment)
        if made.degradation_rate:
            yield (
                say("Yearly degradation"),
                as_given(made.degradation_rate, "%"),
            )
    if own := spec.self_consumption:
        used = (
            as_given(own.energy_mwh or 0, "MWh") if own.share is None else as_given(own.share, "%")
        )
        yield say("Self-consumption"), used
        price = printed(as_given(own.price_pln_per_mwh, "zł/MWh"), say.language)
        if own.indexation_rate == "inflation":
            price += say(", indexed with inflation")
        elif own.indexation_rate is not None:
            rate = say.exact_percent(own.indexation_rate)
            price += say(", indexed at {x}", x=rate)
        yield say("Price of the purchases avoided"), price
    if spec.working_capital_share:
        share = say.exact_percent(spec.working_capital_share)
        yield (
            say("Working capital"),
            say("{x} of revenue", x=share),
        )


def _taxes(say: Wording, spec: AppraisalSpec) -> Iterator[Fact]:
    if spec.income_tax:
        yield from _income_tax(say, spec.income_tax)
    if not spec.vat:
        return
    if spec.owner == "private":
        treatment = say("a cost to the private owner")
    elif spec.vat.excess == "refunded":
        treatment = say("any excess is refunded within the year")
    else:
        treatment = say("any excess is carried forward")
    yield "VAT", f"{say.exact_percent(spec.vat.rate)}, {treatment}"


def _income_tax(say: Wording, tax: IncomeTax) -> Iterator[Fact]:
    parts = [say.label(_TAXES, tax.kind)]
    if tax.rate is not None:
        parts.append(say.exact_percent(tax.rate))
    for band in tax.bands:
        rate = say.exact_percent(band.rate)
        parts.append(say("{x} above {y:pln}", x=rate, y=band.above_pln))
    if tax.other_income_pln:
        parts.append(say("other income {x:pln}", x=tax.other_income_pln))
    yield say("Income tax", context="in full"), ", ".join(parts)
    if not tax.closing_taxed:
        label = say("Decommissioning and salvage")
        yield label, say("outside the tax base")
    if not tax.deducts_costs:
        return
    carried = say(
        "carried forward for {years}: up to {share} a year, or up to {limit:pln} at once",
        years=say.years(tax.loss_years),
        share=say.exact_percent(tax.loss_share),
        limit=tax.loss_at_once_pln,
    )
    losses = say("set against the owner's other income")
    if tax.losses == "carried_forward":
        losses = carried
    elif tax.kind == "personal":
        losses += say("; any more is {x}", x=carried)
    yield say("Tax losses"), losses


def _outlays(say: Wording, spec: AppraisalSpec) -> Table:
    amounts = [Figure(outlay_pln(spec, outlay)) for outlay in spec.outlays]
    rows: list[Row] = [
        (
            say.label(COST_ITEMS, outlay.name),
            _when_paid(say, outlay, spec.first_year or 0),
            None
            if outlay.land or not spec.depreciation
            else as_given(spec.depreciation.rates.get(outlay.name, spec.depreciation.rate), "%", 2),
            None if outlay.vat_rate is None else say.exact_percent(outlay.vat_rate),
            figure(outlay.amount_eur),
            amount,
        )
        for outlay, amount in zip(spec.outlays, amounts, strict=True)
    ]
    headers = say.headers(
        phrase("Item"),
        phrase("Paid in"),
        phrase("Yearly depreciation"),
        phrase("Own VAT rate"),
        phrase("Net amount [EUR]"),
        phrase("Net amount [zł]"),
    )
    summed = (say("Total"), "", "", "", "", total(amounts))
    title = say("Outlays", context="in full")
    return Table(title, headers, rows, [summed]).without_empty_columns()


def _when_paid(say: Wording, outlay: Outlay, year_0: int) -> str:
    paid = {year: x for year, x in enumerate(outlay.shares, year_0 + outlay.year) if x}
    if len(paid) == 1:
        return str(*paid)
    return "; ".join(say.fill("{y}:\u00a0{x:pct.0}", y=year, x=x) for year, x in paid.items())


def _lines(say: Wording, title: str, lines: Sequence[Line]) -> list[Block]:
    """Lines that are given year by year are left to the yearly tables."""
    rows: list[Row] = [
        (
            say.label(INCOME_LINES, line.name),
            as_given(line.amount_pln or 0, "zł", 0)
            if line.pln_per_mwh is None
            else as_given(line.pln_per_mwh, "zł/MWh"),
            indexation(say, line.indexation_rate),
            None if line.vat_rate is None else say.exact_percent(line.vat_rate),
        )
        for line in lines
        if line.by_year_pln is None
    ]
    headers = say.headers(
        phrase("Item"),
        phrase("A year"),
        phrase("Indexation"),
        phrase("Own VAT rate"),
    )
    return [Table(title, headers, rows).without_empty_columns()] if rows else []
