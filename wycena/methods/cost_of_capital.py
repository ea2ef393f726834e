"""The costs of equity and debt, and their weighted average (Pstraś 2014, section 2.11)."""

from schemas.appraisal_inputs import Capital, IncomeTax, Loan
from wycena.methods.arrays import Values
from wycena.methods.project_flows import stated


def cost_of_equity(capital: Capital) -> float:
    """As given, else the safe rate plus the premium for risk (equation 1)."""
    if capital.cost_of_equity is not None:
        return capital.cost_of_equity
    return stated(capital.safe_rate) + stated(capital.risk_premium)


def cost_of_debt(loan: Loan, mean_rate: float) -> float:
    """The loan's rate, with its fees spread evenly over its years; before tax."""
    fees = loan.fee_share + loan.payment_fee_share
    return mean_rate * (1 + loan.payment_fee_share) + fees / loan.years


def tax_shield(tax: IncomeTax) -> float:
    """The tax saved by a złoty of interest. A tax on revenue saves none."""
    if not tax.deducts_costs:
        return 0.0
    reached = [band.rate for band in tax.bands if tax.other_income_pln >= band.above_pln]
    return reached[-1] if reached else stated(tax.rate)


def wacc(equity_share: Values, equity_cost: Values, debt_cost: Values, shield: Values) -> Values:
    """Equation 3."""
    return equity_share * equity_cost + (1 - equity_share) * debt_cost * (1 - shield)
