"""Which fields come first, and what a field offers to pick from."""

from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel

from wycena.reports.labels import COST_ITEMS, INCOME_LINES
from wycena.web.page import Page
from wycena.web.yaml_edits import Keys

_FEW_FIELDS = 4
# Shown unfolded, beside the required fields and those that are filled in.
_COMMON = {
    "Parcel": "",
    "LandSpec": "method",
    "ConstructionSpec": "items",
    "GridConnection": "quoted_pln",
    "ProfitsIncome": "energy_mwh streams expenses_pln land_tax_pln_per_m2 structure_tax",
    "InvestmentIncome": "expenses_pln land_tax_pln_per_m2 building_tax",
    "StructureTax": "base_pln",
    "LineTerms": "amount_pln pln_per_mwh share_of_revenue indexation_rate",
    "RevenueStream": "price_pln_per_mwh indexation_rate share ends",
    "Lease": "area_m2 rent_per_m2_month currency ends",
    "Reversion": "rent_per_m2_month void_months",
    "Forecast": "years_in_service wear_rate residual",
    "Project": "building_years reached developer_profit",
    "Distribution": "spread low high",
    "UncertaintySpec": "inputs",
    "DiscountRateSpec": "comparables bond_yield inflation premium risk rate reason",
    "Outlay": "amount_pln year",
    "Line": "amount_pln",
    "Production": "energy_mwh degradation_rate",
    "Loan": "rate share repayment",
    "IncomeTax": "rate",
    "Capital": "cost_of_equity",
}
_LONG_TEXTS = {
    *("subject", "encumbrances", "purpose", "formal_basis", "legal_basis", "data_sources"),
    *("condition", "zoning", "market_analysis", "older_sales_reason", "method_reasons"),
    *("result_reasons", "clauses", "risks", "inspection_note"),
}
_EXPENSES = "maintenance management insurance security grounds balancing land_lease utilities"


def is_common(model: type[BaseModel], name: str, given: Mapping[str, Any]) -> bool:
    fields = model.model_fields
    if name in fields and fields[name].is_required():
        return True
    if model.__name__ in _COMMON:
        return name in _COMMON[model.__name__].split()
    return len(fields) <= _FEW_FIELDS


def is_long(keys: Keys) -> bool:
    return keys[-1] == "reason" or (keys[0] == "report" and keys[-1] in _LONG_TEXTS)


def offers(page: Page, keys: Keys) -> dict[Any, str] | None:
    """Names with their labels. None for a field that is simply typed."""
    say, name = page.say, keys[-1]
    if name in ("items", "without", "permit_items"):
        return {code: say(label) for code, label in COST_ITEMS.items()}
    if name in ("expenses_pln", "operator_costs_pln", "revenue_pln"):
        usual = [] if name == "revenue_pln" else _EXPENSES.split()
        given = [*usual, *(page.draft.get(keys) or ())]
        return {code: say.label(INCOME_LINES, code) for code in given}
    return None
