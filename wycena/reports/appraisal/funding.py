"""A grant, a loan and reserves in words, as an appraisal file states them."""

from collections.abc import Iterator

from schemas.appraisal import AppraisalSpec
from schemas.appraisal_inputs import Grant, Loan
from schemas.revenue import figure
from wycena.language import phrase
from wycena.methods.project_flows import stated
from wycena.reports.document import Cell, as_given, printed
from wycena.reports.labels import REPAYMENTS
from wycena.reports.wording import Labels, Wording

CASES: Labels = {
    "base": phrase("Base", context="case"),
    "pessimistic": phrase("Pessimistic"),
    "optimistic": phrase("Optimistic"),
}
_REPAYMENTS: Labels = {**REPAYMENTS, "sculpted": phrase("instalments sculpted to the cash flow")}


def funded(say: Wording, source: Grant | Loan) -> str:
    """Its size, and a loan's terms."""
    size = _size(say, source)
    return size if isinstance(source, Grant) else f"{size}, {repaid_on(say, source)}"


def _size(say: Wording, source: Grant | Loan) -> str:
    if source.share is not None:
        share = printed(as_given(source.share, "%", 2), say.language)
        return say("{x} of the outlays", x=share)
    if isinstance(source, Grant) or source.amount_pln is not None:
        return say.fill("{x:pln}", x=source.amount_pln)
    if source.principal_pln:
        return say.fill("{x:pln}", x=sum(source.principal_pln))
    size = say(
        "as a DSCR of {cover} allows in the case “{case}”",
        cover=say.exact(stated(source.target_dscr)),
        case=say.label(CASES, source.sized_on or "base"),
    )
    if source.max_share:
        size += say(", up to {x} of the outlays", x=say.exact_percent(source.max_share))
    return size


def repaid_on(say: Wording, loan: Loan) -> str:
    if loan.rate is None:
        rate = say("the base rate plus {margin}", margin=say.exact_percent(stated(loan.margin)))
    else:
        rate = say("{rate} a year", rate=say.exact_percent(loan.rate))
    kind = (
        say("an agreed schedule") if loan.principal_pln else say.label(_REPAYMENTS, loan.repayment)
    )
    parts = [rate, say.years(loan.years), kind]
    if loan.grace_years:
        parts.append(say("grace: {years}", years=say.years(loan.grace_years)))
    parts.append(say("payments a year: {n}", n=loan.payments_per_year))
    if loan.fee_share:
        parts.append(say("fee {x}", x=say.exact_percent(loan.fee_share)))
    if loan.payment_fee_share:
        parts.append(say("fee on instalments {x}", x=say.exact_percent(loan.payment_fee_share)))
    return ", ".join(parts)


def funding_facts(say: Wording, spec: AppraisalSpec) -> Iterator[tuple[str, Cell]]:
    for rate in spec.exchange_rates.values():
        yield say("Exchange rate"), say.fill("1 EUR = {x:pln.4}", x=figure(rate))
    if grant := spec.grant:
        paid = "" if grant.year is None else f" ({(spec.first_year or 0) + grant.year})"
        yield say("Grant"), funded(say, grant) + paid
    if spec.loan:
        yield from _loan_facts(say, spec.loan)
    if spec.reserves and (months := spec.reserves.debt_service_months):
        held = say("months of the next year's instalments: {n}", n=say.exact(months))
        yield say("Debt service reserve"), held
    if spec.reserves and (years := spec.reserves.replacement_years):
        yield say("Replacement reserve"), say("saved over {years}", years=say.years(years))
    if spec.capital and spec.capital.safe_rate is not None:
        yield say("Safe rate"), as_given(spec.capital.safe_rate, "%")


def _loan_facts(say: Wording, loan: Loan) -> Iterator[tuple[str, Cell]]:
    yield say("Loan"), funded(say, loan)
    if isinstance(loan.base_rate, dict):
        rates = sorted(loan.base_rate.items())
        yield say("Base rate"), "; ".join(f"{y}:\u00a0{say.exact_percent(x)}" for y, x in rates)
    elif loan.base_rate is not None:
        yield say("Base rate"), as_given(figure(loan.base_rate), "%")
    drawn = say("in step with the outlays")
    if loan.drawn == "after_equity":
        drawn = say("once the equity is spent")
    if not loan.interest_while_building:
        drawn += say(", with no interest while building")
    elif loan.draw_timing == "mid_year":
        drawn += say(", in mid-year")
    yield say("The loan is drawn"), drawn
