"""Which fields come first, and what a field offers to pick from."""

from collections.abc import Mapping
from os.path import relpath
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError

from schemas.appraisal import AppraisalSpec
from wycena.reports.input_names import input_label
from wycena.reports.labels import COST_ITEMS, INCOME_LINES
from wycena.web.draft import Draft
from wycena.web.folder import drafts
from wycena.web.forms import labels
from wycena.web.page import Page
from wycena.web.yaml_edits import Keys, value_at
from wycena.what_if.inputs import SpecInputs

_FEW_FIELDS = 4
# Shown unfolded, beside the required fields and those that are filled in.
_COMMON = {
    "Parcel": "precinct zoning",
    "LandSpec": "method factor_k",
    "ConstructionSpec": "items",
    "GridConnection": "quoted_pln",
    "ProfitsIncome": "energy_mwh land_tax_pln_per_m2 streams expenses_pln structure_tax",
    "InvestmentIncome": "vacancy_rate land_tax_pln_per_m2 rent_roll expenses_pln building_tax",
    "StructureTax": "rate base_pln",
    "LineTerms": "amount_pln pln_per_mwh share_of_revenue",
    "RevenueStream": "price_pln_per_mwh indexation_rate",
    "RevenueStream market": "capture_rate",
    "RevenueStream fixed_price": "share ends",
    "RevenueStream contract_for_difference": "share ends unsupported_share",
    "RevenueStream certificates": "ends",
    "Lease": "area_m2 rent_per_m2_month rent_per_year currency ends",
    "Reversion": "rent_per_m2_month void_months",
    "Forecast": "years indexation_rate wear_rate years_in_service life_years residual",
    "Project": "building_years reached developer_profit",
    "Project under_construction": "works_done",
    "Distribution": "",
    "Distribution normal": "spread",
    "Distribution lognormal": "spread",
    "Distribution triangular": "low high",
    "Distribution pert": "low high",
    "UncertaintySpec": "inputs",
    "DiscountRateSpec": "",
    "DiscountRateSpec comparables": "comparables",
    "DiscountRateSpec capital_market": "bond_yield inflation risk",
    "DiscountRateSpec bond_plus_premium": "bond_yield premium reason",
    "DiscountRateSpec given": "rate reason",
    "Outlay": "amount_pln year",
    "Line": "amount_pln",
    "Production": "energy_mwh degradation_rate",
    "Loan": "rate share repayment",
    "IncomeTax": "rate",
    "Capital": "cost_of_equity",
}
# The key whose value, as in "Project under_construction", brings more fields out.
_STEERING = {
    "RevenueStream": "kind",
    "Project": "reached",
    "Distribution": "distribution",
    "DiscountRateSpec": "method",
}
# These have a screen of their own.
_ELSEWHERE = {"Parcel.grades"}
_LONG_TEXTS = {
    *("subject", "encumbrances", "purpose", "formal_basis", "legal_basis", "data_sources"),
    *("condition", "zoning", "market_analysis", "older_sales_reason", "method_reasons"),
    *("result_reasons", "clauses", "risks", "inspection_note"),
}
_EXPENSES = "maintenance management insurance security grounds balancing land_lease utilities"
_NAME_INPUTS = ("inputs", "input", "between", "sensitivity")
_NOT_VARIED = ("uncertainty", "confidence")
_FACTORS = ("revenue_factor", "expenses_factor")
# The kind of stored name that a key takes.
_STORED: dict[str | int, str] = {
    "market": "markets",
    "catalogue": "catalogues",
    "comparables": "plants",
    "series": "series",
    "prices": "hours",
    "output": "hours",
}


def is_common(model: type[BaseModel], name: str, given: Mapping[str, Any]) -> bool:
    fields = model.model_fields
    if name in fields and fields[name].is_required():
        return True
    if model.__name__ in _COMMON:
        steered = _COMMON.get(f"{model.__name__} {given.get(steering_key(model))}", "")
        return name in f"{_COMMON[model.__name__]} {steered}".split()
    return len(fields) <= _FEW_FIELDS


def rank(model: type[BaseModel], name: str) -> int:
    """The common fields come in the order in which they are listed here."""
    listed = _COMMON.get(model.__name__, "").split()
    if name in listed:
        return listed.index(name)
    return -1 if name in model.model_fields and model.model_fields[name].is_required() else 99


def steering_key(model: type[BaseModel]) -> str:
    return _STEERING.get(model.__name__, "")


def is_shown(model: type[BaseModel], name: str) -> bool:
    return f"{model.__name__}.{name}" not in _ELSEWHERE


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
    if keys == ("depreciation", "rates"):
        outlays = [value_at(each, ("name",)) for each in page.draft.get("outlays") or ()]
        return {str(each): say.label(COST_ITEMS, str(each)) for each in outlays if each}
    if keys == ("report", "right"):
        return labels.options(say, keys, ("freehold", "perpetual_usufruct", "lease"))
    if name in ("currency", "exchange_rates"):
        return {code: code for code in ("PLN", "EUR")[name != "currency" :]}
    if keys[0] == "uncertainty" and (name in _NAME_INPUTS or keys[1:-1] == ("cases",)):
        return {each: input_label(say, each) for each in _inputs(page.draft)}
    if name == "engagement":
        return _projects(page)
    if name == "fuel":
        return {
            each["name"]: each["name"] for each in page.draft.get("fuels") or () if "name" in each
        }
    stored = page.stored_names.get(_STORED.get(name, ""))
    return None if stored is None else {each: each for each in stored}


def _inputs(draft: Draft) -> list[str]:
    """Those that a what-if may vary. An unfinished draft offers those that it names already."""
    named = list(draft.get("uncertainty.inputs") or ())
    try:
        spec = draft.model.model_validate(draft.data)
    except ValidationError:
        return named
    if isinstance(spec, AppraisalSpec):
        found = [each for each in SpecInputs(spec).values if not each.startswith(_NOT_VARIED)]
    else:
        found = [*SpecInputs(spec, ("income", "forecast")).values, *_FACTORS]
    return [*named, *found]


def _projects(page: Page) -> dict[Any, str]:
    found = (each for each in drafts(page.workspace) if isinstance(each, Draft))
    return {
        Path(relpath(each.path, page.draft.path.parent)).as_posix(): each.title
        for each in found
        if each.get("stage") == "project"
    }
