"""Turns an input's dotted name, such as `income.energy_mwh`, into a label and a format."""

from wycena.language import Phrase, phrase
from wycena.reports.document import Figure, as_given
from wycena.reports.labels import COST_ITEMS, INCOME_LINES, SCENARIOS
from wycena.reports.wording import Labels, Wording

# An input is known by its last key, by its last two, or as a member of a mapping.
_KEYS: dict[str, tuple[Phrase, str]] = {
    "valuation_date": (phrase("Valuation date"), ""),
    "title": (phrase("Title"), ""),
    "land.market": (phrase("Market"), ""),
    "land.method": (phrase("Land method"), ""),
    "insist.reason": (phrase("Reason for insisting"), ""),
    "sold_from": (phrase("Sales from"), ""),
    "sold_to": (phrase("Sales to"), ""),
    "min_area_m2": (phrase("Least area of a sale"), "m²"),
    "max_area_m2": (phrase("Greatest area of a sale"), "m²"),
    "forecast.years": (phrase("Years forecast"), ""),
    "land_value_pln": (phrase("Land value"), "zł"),
    "construction_pln": (phrase("Construction cost"), "zł"),
    "monthly_trend": (phrase("Monthly factor of price change"), ""),
    "discount_rate": (phrase("Discount rate"), "%"),
    "capitalisation_rate": (phrase("Capitalisation rate"), "%"),
    "investor_rate": (phrase("Investor's rate"), "%"),
    "unworn_share": (phrase("Unworn share"), "%"),
    "revenue_factor": (phrase("Level of revenue"), "%"),
    "expenses_factor": (phrase("Level of expenses"), "%"),
    "scale.revenue": (phrase("Level of revenue"), "%"),
    "scale.costs": (phrase("Level of costs"), "%"),
    "scale.outlays": (phrase("Level of outlays"), "%"),
    "energy_mwh": (phrase("Yearly output"), "MWh"),
    "energy_pln_per_mwh": (phrase("Energy price"), "zł/MWh"),
    "certificate_pln_per_mwh": (phrase("Certificate price"), "zł/MWh"),
    "price_pln_per_mwh": (phrase("Price"), "zł/MWh"),
    "pln_per_mwh": (phrase("Rate"), "zł/MWh"),
    "multiplier": (phrase("Price multiplier"), ""),
    "capture_rate": (phrase("Capture rate"), "%"),
    "unsupported_share": (phrase("Unsupported share"), "%"),
    "index_ratio": (phrase("Index ratio"), "%"),
    "share": (phrase("Share"), "%"),
    "owner_share": (phrase("Owner's share"), "%"),
    "vacancy_rate": (phrase("Vacancy"), "%"),
    "rent_per_m2_month": (phrase("Monthly rent for 1 m²"), ""),
    "rent_per_year": (phrase("Yearly rent"), ""),
    "area_m2": (phrase("Area"), "m²"),
    "land_tax_pln_per_m2": (phrase("Rate of tax on land"), "zł/m²"),
    "building_tax.pln_per_m2": (phrase("Rate of tax on buildings"), "zł/m²"),
    "building_tax.area_m2": (phrase("Area of buildings"), "m²"),
    "structure_tax.rate": (phrase("Rate of tax on structures"), "%"),
    "usufruct_fee.rate": (phrase("Usufruct fee"), "%"),
    "usufruct_fee.yearly_pln": (phrase("Usufruct fee"), "zł"),
    "wear_rate": (phrase("Yearly wear"), "%"),
    "indexation_rate": (phrase("Indexation"), "%"),
    "years_in_service": (phrase("Years in service"), ""),
    "bond_yield": (phrase("Bond yield"), "%"),
    "inflation": (phrase("Inflation"), "%"),
    "risk": (phrase("Allowance for risk"), "%"),
    "units": (phrase("Units built"), ""),
    "cost_pln": (phrase("Cost"), "zł"),
    "amount_pln": (phrase("Amount"), "zł"),
    "quoted_pln": (phrase("Cost of the connection"), "zł"),
    "cable_pln_per_m": (phrase("Price of cable"), "zł/m"),
    "labour_pln_per_m": (phrase("Price of laying cable"), "zł/m"),
    "length_m": (phrase("Length of section"), "m"),
    "decommissioning.cost_pln": (phrase("Decommissioning cost"), "zł"),
    "salvage_pln": (phrase("Salvage"), "zł"),
    "equity": (phrase("Equity"), "zł"),
    "grant_share": (phrase("Grant's share"), "%"),
    "grant.share": (phrase("Grant's share"), "%"),
    "grant.amount_pln": (phrase("Grant"), "zł"),
    "loan.rate": (phrase("Loan's interest rate"), "%"),
    "loan.base_rate": (phrase("Base rate"), "%"),
    "loan.margin": (phrase("Loan's margin"), "%"),
    "debt_service_months": (phrase("Debt service reserve, in months"), ""),
    "exceedance": (phrase("Chance that the output is exceeded"), "%"),
    "amount_eur": (phrase("Amount"), "EUR"),
    "loan.share": (phrase("Loan's share"), "%"),
    "loan.amount_pln": (phrase("Loan", context="input"), "zł"),
    "capacity_mw": (phrase("Capacity"), "MW"),
    "full_load_hours": (phrase("Full-load hours"), "h"),
    "availability": (phrase("Availability"), "%"),
    "degradation_rate": (phrase("Yearly degradation"), "%"),
    "self_consumption.share": (phrase("Self-consumption"), "%"),
    "self_consumption.energy_mwh": (phrase("Self-consumption"), "MWh"),
    "self_consumption.price_pln_per_mwh": (
        phrase("Price of energy bought"),
        "zł/MWh",
    ),
    "self_consumption.indexation_rate": (phrase("Growth of the purchase price"), "%"),
    "working_capital_share": (phrase("Working capital"), "%"),
    "cost_of_equity": (phrase("Cost of equity"), "%"),
    "safe_rate": (phrase("Safe rate"), "%"),
    "risk_premium": (phrase("Risk premium"), "%"),
    "income_tax.rate": (phrase("Income tax rate"), "%"),
    "depreciation.rate": (phrase("Depreciation rate"), "%"),
    "premium": (phrase("Risk premium"), "%"),
    "share_of_revenue": (phrase("Share of revenue"), "%"),
    "at_least_pln": (phrase("Least amount"), "zł"),
    "path_pln": (phrase("Amount"), "zł"),
    "price_path": (phrase("Price"), "zł/MWh"),
    "void_months": (phrase("Months of void"), ""),
    "rent_free_months": (phrase("Rent-free months"), ""),
    "curtailment.share": (phrase("Curtailed share of the output"), "%"),
    "curtailment.compensated_share": (phrase("Compensated share of curtailment"), "%"),
    "structure_tax.base_pln": (phrase("Base of the tax on structures"), "zł"),
    "decommissioning.salvage_pln": (phrase("Salvage"), "zł"),
    "developer_profit.share": (phrase("Developer's profit"), "%"),
    "forecast.residual": (phrase("Residual value"), "zł"),
    "life_years": (phrase("Life from new"), ""),
    "months_left": (phrase("Months of building left"), ""),
    "works_done": (phrase("Share of the works done"), "%"),
    "vat.rate": (phrase("VAT rate"), "%"),
}
_MAPPINGS: dict[str, tuple[Phrase, str]] = {
    "exchange_rates": (phrase("Exchange rate"), "zł"),
    "expenses_pln": (phrase("Expense"), "zł"),
    "operator_costs_pln": (phrase("Operator's cost"), "zł"),
    "revenue_pln": (phrase("Revenue", context="input"), "zł"),
    "grades": (phrase("Grade", context="input"), ""),
    "base_rate": (phrase("Base rate"), "%"),
}
# These may hold a figure for each calendar year.
_BY_YEAR = {"price_path", "path_pln", "capture_rate", "unsupported_share", "index_ratio"}
# The keys that only lead to an input; what is left of a name says whose input it is.
_BLOCKS = {
    *("land", "income", "forecast", "construction", "discount_rate", "grid_connection"),
    *("production", "capital", "loan", "reserves", "project"),
}
_LISTS = {
    *("parcels", "scenarios", "streams", "rent_roll", "items", "components", "replacements"),
    *("sections", "outlays", "revenue", "costs"),
}
_OWNERS: Labels = {**COST_ITEMS, **INCOME_LINES}


def _described(name: str) -> tuple[tuple[Phrase, str], list[str]] | None:
    parts = name.split(".")
    if parts[0] == "overrides" and parts[2:] == ["value"]:
        parts = parts[1:2]
    if len(parts) > 1 and parts[-2] in _BY_YEAR:
        parts = parts[:-1]
    mapping = next((at for at, part in enumerate(parts[:-1]) if part in _MAPPINGS), None)
    # A member of a mapping may have keys of its own.
    if mapping is None or parts[mapping + 2 :]:
        for length in (2, 1):
            if known := _KEYS.get(".".join(parts[-length:])):
                return known, [x for at, x in enumerate(parts[:-length]) if at != mapping]
    if mapping is None:
        return None
    return _MAPPINGS[parts[mapping]], [*parts[:mapping], *parts[mapping + 1 :]]


def input_label(say: Wording, name: str) -> str:
    """An input that has no label keeps the name that it has in the file."""
    described = _described(name)
    if described is None:
        return name
    (label, _), path = described
    while path and path[0] in _BLOCKS | _LISTS:
        block, *path = path
        if block in _LISTS:
            break
    *_, before, last = ["", *name.split(".")]
    when = last if before in _BY_YEAR else ""
    if name.startswith("income.rent_roll.") and path[1:] and path[-1] == "then":
        path, when = path[:-1], say("after the lease")
    elif name.startswith("income.rent_roll.") and path[-2:-1] == ["steps"] and path[-1].isdigit():
        path, when = path[:-2], say("step {n}", n=int(path[-1]) + 1)
    owner = say.label(SCENARIOS if name.startswith("scenarios.") else _OWNERS, ".".join(path))
    named = f"{say(label)}: {owner}" if owner else say(label)
    return f"{named} ({when})" if when else named


def input_figure(name: str, value: float) -> Figure:
    described = _described(name)
    unit = described[0][1] if described else ""
    if unit == "%":
        return Figure(value, 2, unit)
    return as_given(value, unit, 0 if abs(value) >= 10_000 else 2 if abs(value) >= 10 else 4)
