"""Revenue streams, loans and one-off costs, which valuations and appraisals state alike."""

from collections.abc import Sequence

from schemas.financing import Decommissioning, LoanTerms, Replacement
from schemas.revenue import RevenueStream
from schemas.revenue import figure as looked_up
from wycena.language import phrase
from wycena.reports.document import Block, Cell, Figure, Row, Table, as_given
from wycena.reports.labels import INCOME_LINES, REPAYMENTS, STREAM_KINDS
from wycena.reports.wording import Wording


def loan_terms(say: Wording, loan: LoanTerms) -> str:
    terms = [
        say("{rate} a year", rate=say.exact_percent(loan.rate)),
        say.years(loan.years),
        say.label(REPAYMENTS, loan.repayment),
    ]
    if loan.grace_years:
        terms.append(say("grace: {years}", years=say.years(loan.grace_years)))
    return ", ".join(terms)


def revenue_streams(say: Wording, streams: Sequence[RevenueStream]) -> list[Block]:
    if not streams:
        return []
    rows: list[Row] = [
        (
            say.label(INCOME_LINES, stream.name),
            say.label(STREAM_KINDS, stream.kind),
            _price(say, stream),
            say("general")
            if stream.indexation_rate is None
            else say.exact_percent(stream.indexation_rate),
            say("the rest") if stream.kind == "market" else say.exact_percent(stream.share),
            _term(say, stream),
        )
        for stream in streams
    ]
    headers = say.headers(
        phrase("Stream"),
        phrase("Kind"),
        phrase("Price [zł/MWh]"),
        phrase("Indexation"),
        phrase("Share of energy"),
        phrase("Term", context="period"),
    )
    note = ""
    if any(stream.price_path for stream in streams):
        note = say(
            "Prices by calendar year are nominal: interpolated between the years given, and "
            "indexed only after the last. They change on 1 January. "
        )
    if any(stream.kind == "contract_for_difference" for stream in streams):
        note += say(
            "A contract for difference pays its price less the market's base price, which may "
            "be negative."
        )
    return [Table(say("Revenue streams"), headers, rows, note=note.strip())]


def _price(say: Wording, stream: RevenueStream) -> Cell:
    if stream.price_pln_per_mwh is None:
        path = sorted((stream.price_path or {}).items())
        parts = [f"{year}:\u00a0{say.exact(price)}" for year, price in path]
    else:
        parts = [say.exact(looked_up(stream.price_pln_per_mwh))]
    if stream.multiplier != 1:
        parts.append(say("multiplier {x}", x=say.exact(stream.multiplier)))
    if stream.capture_rate != 1:
        rate = say.exact_percent(stream.capture_rate)
        parts.append(say("capture rate {x}", x=rate))
    return "; ".join(parts)


def _term(say: Wording, stream: RevenueStream) -> str:
    parts = (say.span(stream.starts, stream.ends), say.years(stream.years) if stream.years else "")
    return ", ".join(filter(None, parts)) or say("throughout")


def one_off_costs(
    say: Wording,
    replacements: Sequence[Replacement],
    decommissioning: Decommissioning | None,
    last_year: int,
) -> list[Block]:
    rows: list[Row] = [(part.name, part.year, as_given(part.cost_pln)) for part in replacements]
    if decommissioning:
        cost, salvage = decommissioning.cost_pln, decommissioning.salvage_pln
        if cost:
            rows.append((say("Decommissioning"), last_year, Figure(cost)))
        if salvage:
            rows.append((say("Salvage"), last_year, Figure(-salvage)))
    headers = say.headers(
        phrase("Item"),
        phrase("Operating year"),
        phrase("Cost before indexation [zł]"),
    )
    title = say("Replacements and decommissioning")
    return [Table(title, headers, rows)] if rows else []
