"""The type of value, and the approach, method and technique by their legal names."""

from schemas.income import ProfitsIncome
from wycena.language import phrase
from wycena.reports.document import Block, Cell, Facts, Paragraph
from wycena.reports.valuation.case import Case
from wycena.reports.valuation.formal import text
from wycena.reports.wording import Labels

# §7 of the regulation knows three methods of comparison. The others are kinds of the third.
_STATISTICAL = phrase("the method of statistical market analysis")
_AVERAGE_PRICE = phrase("the method of average-price correction")
_LEGAL_NAMES: Labels = {
    "paired_comparison": phrase("the method of paired comparison"),
    "price_range": _AVERAGE_PRICE,
    "mean_price": _AVERAGE_PRICE,
}


def _is_residual(case: Case) -> bool:
    return case.spec.project is not None and case.spec.project.method == "residual"


def _income_method(case: Case) -> str:
    is_profits = isinstance(case.spec.income, ProfitsIncome)
    return case.say("profits") if is_profits else case.say("investment")


def _technique(case: Case) -> str:
    say = case.say
    return say("direct capitalisation") if case.is_capitalised else say("discounted cash flow")


def _by_income(case: Case) -> str:
    return case.say(
        "income approach, {method} method, technique of {technique}",
        method=_income_method(case),
        technique=_technique(case),
    )


def method_in_brief(case: Case) -> str:
    if _is_residual(case):
        return case.say("mixed approach, residual method")
    if case.spec.income or not case.result.land:
        return _by_income(case)
    method = _LEGAL_NAMES.get(case.result.land.method, _STATISTICAL)
    return case.say("sales comparison approach, {method}", method=method)


def _land_method(case: Case) -> str:
    method = case.land.land.method
    own_name = case.land.method_label(method)
    if method in ("paired_comparison", "price_range", "kriging"):
        return own_name
    return f"{case.say(_LEGAL_NAMES.get(method, _STATISTICAL))} ({own_name})"


def approach(case: Case) -> list[Block]:
    say, spec, land = case.say, case.spec, case.result.land
    kind = say("market value")
    if any(scenario.is_after_loan for scenario in case.result.scenarios):
        kind += say("; with a loan, the value of the owner's equity instead")
    if spec.investor_rate:
        kind += say("; investment value is shown apart")
    land_method = _land_method(case) if land else ""
    rows: list[tuple[str, Cell]] = [(say("Type of value"), kind)]
    if spec.income is None:
        rows += [(say("Approach"), say("sales comparison")), (say("Method"), land_method)]
        return [Facts(rows), *text(case, "method_reasons")]
    approach, method = say("income", context="approach"), _income_method(case)
    if _is_residual(case):
        approach, method = say("mixed", context="approach"), say("residual", context="method")
    rows += [(say("Approach"), approach), (say("Method"), method)]
    if _is_residual(case):
        rows.append((say("The finished property"), _by_income(case)))
    else:
        rows.append((say("Technique"), _technique(case)))
    if land:
        rows.append((say("The land"), say("sales comparison: {x}", x=land_method)))
    basis: list[str] = []
    if spec.conventions == "thesis" and case.result.land_share is not None:
        basis.append(
            say(
                "The calculation builds on Polny (2021). The land is valued from sales, and the "
                "improvements are costed; together they give the land's share of the whole. The "
                "value itself comes from the income."
            )
        )
    if spec.stage == "project" and not _is_residual(case):
        basis.append(
            say(
                "A project's value is the gain over the outlays still to come, and may be negative."
            )
        )
    return [Facts(rows), *map(Paragraph, basis), *text(case, "method_reasons")]
