"""Revenue streams, loans and one-off costs, which valuations and appraisals state alike."""

from collections.abc import Callable, Mapping, Sequence

from schemas.financing import Decommissioning, LoanTerms, Replacement
from schemas.revenue import Curtailment, Indexation, RevenueStream, Term
from schemas.revenue import figure as looked_up
from wycena.language import phrase
from wycena.reports.document import Block, Cell, Figure, Paragraph, Row, Table, as_given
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


def indexation(say: Wording, rate: Indexation | None) -> str:
    if rate is None:
        return say("general")
    return say("with inflation") if rate == "inflation" else say.exact_percent(rate)


def by_year(stated: float | Mapping[int, float], shown: Callable[[float], str]) -> str:
    """One figure, or figures by calendar year."""
    if not isinstance(stated, Mapping):
        return shown(stated)
    return "; ".join(f"{year}:\u00a0{shown(figure)}" for year, figure in sorted(stated.items()))


def curtailment_terms(say: Wording, curtailment: Curtailment) -> str:
    return say(
        "{share} of the output, of which {compensated} is compensated",
        share=say.exact_percent(curtailment.share),
        compensated=say.exact_percent(curtailment.compensated_share),
    )


def revenue_streams(say: Wording, streams: Sequence[RevenueStream]) -> list[Block]:
    if not streams:
        return []
    # A certificate or a contract for difference is paid on top of the market's price.
    is_shared = any(stream.kind == "fixed_price" for stream in streams)
    to_market = say("all not sold at a fixed price") if is_shared else say.exact_percent(1)
    rows: list[Row] = [
        (
            say.label(INCOME_LINES, stream.name),
            say.label(STREAM_KINDS, stream.kind),
            _price(say, stream),
            indexation(say, stream.indexation_rate),
            to_market if stream.kind == "market" else say.exact_percent(stream.share),
            term(say, stream),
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
    notes = []
    if any(stream.price_path for stream in streams):
        notes.append(
            say(
                "Prices by calendar year are nominal: interpolated between the years given, and "
                "indexed only after the last. They change on 1 January."
            )
        )
    table = Table(say("Revenue streams"), headers, rows, note=" ".join(notes))
    return [table, *_settlement(say, streams)]


def _price(say: Wording, stream: RevenueStream) -> Cell:
    stated = stream.price_pln_per_mwh
    parts = [by_year(stream.price_path or {} if stated is None else looked_up(stated), say.exact)]
    if stream.multiplier != 1:
        parts.append(say("multiplier {x}", x=say.exact(stream.multiplier)))
    return "; ".join(parts)


def _settlement(say: Wording, streams: Sequence[RevenueStream]) -> list[Block]:
    """How a stream's price becomes what a megawatt-hour earns."""
    rows: list[Row] = [
        (say.label(INCOME_LINES, stream.name), say(label), by_year(stated, say.exact_percent))
        for stream in streams
        for label, stated in (
            (phrase("Capture rate"), None if stream.capture_rate == 1 else stream.capture_rate),
            (phrase("Unsupported share"), stream.unsupported_share),
            (phrase("Index ratio"), stream.index_ratio),
        )
        if stated is not None
    ]
    rules = []
    if any(stream.capture_rate != 1 for stream in streams):
        rules.append(say("The market pays its base price × the capture rate."))
    if any(stream.kind == "contract_for_difference" for stream in streams):
        rules.append(
            say(
                "For each MWh that it covers, a contract for difference adds (1 − unsupported "
                "share) × (its price − index ratio × the market's base price), which may be "
                "negative. The unsupported share is the output in hours that it does not pay "
                "for; the index ratio is the price that it is settled against, over the base "
                "price. Unless stated, they are 0 and 100%."
            )
        )
    stated = ((s.capture_rate, s.unsupported_share, s.index_ratio) for s in streams)
    if any(isinstance(each, dict) for three in stated for each in three):
        rules.append(say("Shares by calendar year are interpolated, and level beyond their ends."))
    if not rows:
        return [Paragraph(rule, small=True) for rule in rules]
    headers = say.headers(phrase("Stream"), phrase("Figure"), phrase("Adopted"))
    return [Table(say("Settlement of the energy"), headers, rows, note=" ".join(rules))]


def term(say: Wording, stream: Term) -> str:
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
