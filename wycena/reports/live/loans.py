"""A loan's instalments and balance, as formulas."""

from dataclasses import dataclass

from schemas.financing import LoanTerms
from wycena.reports.live.sheet import MONEY, PLAIN, RATE, Input, Sheet, Table
from wycena.reports.live.terms import Term, call, term


@dataclass(frozen=True)
class Loan:
    repayment: str
    rate: Term
    years: Term
    grace_years: Term


def write_loan_terms(sheet: Sheet, terms: LoanTerms) -> Loan:
    say = sheet.say
    return Loan(
        terms.repayment,
        sheet.line(say("Interest rate"), Input(terms.rate), RATE),
        sheet.line(say("Years of the loan"), Input(terms.years), PLAIN),
        sheet.line(say("Years of grace"), Input(terms.grace_years), PLAIN),
    )


def write_loan(
    sheet: Sheet, table: Table, loan: Term, terms: Loan, years: int
) -> tuple[list[Term], Term]:
    """Each year's twelve instalments, and the debt after the last year."""
    say, monthly = sheet.say, terms.rate / 12
    months = 12 * (terms.years - terms.grace_years)
    whole = call("PV", monthly, months, -1)

    def owed(year: int) -> Term:
        left = call("MAX", 0, call("MIN", 12 * (terms.years - year), months))
        if terms.repayment == "annuity":
            return loan * call("PV", monthly, left, -1) / whole
        return loan * (left / months if terms.repayment == "equal_principal" else left > 0)

    closing = table.column(
        say("Debt at the year's end"),
        list(map(owed, range(1, years + 1))),
        MONEY,
    )

    def paid(year: int, opening: Term, left: Term) -> Term:
        repaid, interest = opening - left, terms.rate * opening
        if terms.repayment == "annuity":
            is_repaying = (term(year) > terms.grace_years) * (term(year) <= terms.years)
            return call("IF", is_repaying, 12 * loan / whole, interest)
        # The balance falls by a twelfth of the year's principal each month.
        saved = monthly * repaid * 5.5 if terms.repayment == "equal_principal" else 0
        return repaid + interest - saved

    instalments = list(map(paid, range(1, years + 1), [loan, *closing], closing))
    return table.column(say("Instalments"), instalments, MONEY), closing[-1]
