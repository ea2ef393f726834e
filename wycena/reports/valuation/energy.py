"""A plant's energy: what is paid for, and one year of each stream's revenue worked in full."""

from math import isclose

from schemas.income import Income, ProfitsIncome
from schemas.revenue import RevenueStream
from wycena.methods.arrays import Values, single, total
from wycena.methods.cash_flows import (
    Timeline,
    by_calendar_year,
    calendar_parts,
    stream_prices,
    stream_shares,
)
from wycena.reports.document import Block, Figure, Formula, Paragraph, as_given, pln, printed
from wycena.reports.labels import INCOME_LINES
from wycena.reports.valuation.case import Case
from wycena.valuation.model import Property


def paid_energy(case: Case, spec: ProfitsIncome, result: Income) -> list[Block]:
    say, cut = case.say, spec.curtailment
    if not (cut and spec.energy_mwh and result.paid_energy_mwh is not None):
        return []
    return [
        Formula(
            say("Energy paid for: the output, less curtailment that is not compensated"),
            "E",
            f"{say.exact(spec.energy_mwh)} × (1 − {say.exact_percent(cut.share)} × "
            f"(1 − {say.exact_percent(cut.compensated_share)}))",
            as_given(result.paid_energy_mwh, "MWh", 2),
        )
    ]


def first_year_worked(case: Case) -> list[Block]:
    say, spec = case.say, case.spec.income
    year = next((each for each in case.result.scenarios[0].years if each.operating_year), None)
    if not (isinstance(spec, ProfitsIncome) and spec.streams and year and year.paid_energy_mwh):
        return []
    timeline = Property(case.spec, case.run.evidence.catalogue_items, 0.0).timeline(1)
    parts = calendar_parts(spec.streams, timeline)
    factors = [say.fill("{x:num.2}", x=year.paid_energy_mwh)]
    if spec.owner_share != 1:
        factors.insert(0, say.exact_percent(spec.owner_share))
    steps: list[Block] = []
    for stream in spec.streams:
        terms = [term for part in parts if (term := _paid(case, spec, stream, part))]
        revenue_pln = year.revenue_pln[stream.name]
        worked_pln = spec.owner_share * year.paid_energy_mwh * sum(paid for _, paid in terms)
        # A run stored under other rules is not explained by today's.
        if terms and isclose(worked_pln, revenue_pln, abs_tol=0.01):
            paid = " + ".join(text for text, _ in terms)
            substituted = " × ".join([*factors, f"({paid})" if terms[1:] else paid])
            label = say("{stream}, first year", stream=say.label(INCOME_LINES, stream.name))
            steps.append(Formula(label, "", substituted, pln(revenue_pln)))
    rule = say(
        "A stream's revenue is the year's energy × the part of the year × its share of the energy "
        "× what it pays for a megawatt-hour. The first year is worked in full; the others follow "
        "the same rule."
    )
    if any(stream.price_pln_per_mwh is not None for stream in spec.streams):
        rule += " " + say("A price given as one figure is first indexed at its own rate.")
    if parts[1:]:
        rule += " " + say("A year has two parts, before and after 1 January.")
    return [Paragraph(rule), *steps] if steps else []


def _paid(
    case: Case, spec: ProfitsIncome, stream: RevenueStream, part: Timeline
) -> tuple[str, float] | None:
    """What the stream pays in this part of the year, for each MWh of the year's energy."""
    say, share = case.say, single(stream_shares(spec.streams, part)[stream.name])
    if share < 1e-9:
        return None
    prices = {x.name: single(x.multiplier * stream_prices(x, part)) for x in spec.streams}

    def times(fraction: Values) -> str:
        shown = printed(as_given(single(fraction), "%", 4), say.language)
        return "" if isclose(single(fraction), 1) else f"{shown} × "

    def price(pln_per_mwh: float) -> str:
        return printed(
            Figure(pln_per_mwh, 4 if round(pln_per_mwh, 6) != round(pln_per_mwh, 2) else 2),
            say.language,
        )

    captured = by_calendar_year(stream.capture_rate, part)
    text, paid = times(captured) + price(prices[stream.name]), captured * prices[stream.name]
    if stream.kind == "contract_for_difference":
        base = single(total(prices[x.name] for x in spec.streams if x.kind == "market"))
        ratio = by_calendar_year(stream.index_ratio, part, 1.0)
        supported = 1 - by_calendar_year(stream.unsupported_share, part)
        text = f"{times(supported)}({text} − {times(ratio)}{price(base)})"
        paid = supported * (paid - ratio * base)
    length = part.part[1] - part.part[0]
    months = "" if length == 1 else f"{say.exact(12 * length, 4)}/12 × "
    return months + times(share / length) + text, share * single(paid)
