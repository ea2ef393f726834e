"""Turns an input's dotted name, such as `income.energy_mwh`, into a label and a format."""

from wycena.reports.document import Figure, as_given
from wycena.reports.labels import COST_ITEMS, INCOME_LINES, SCENARIOS
from wycena.reports.wording import Labels, Wording

# An input is known by its last key, by its last two, or as a member of a mapping.
_KEYS: dict[str, tuple[str, str, str]] = {
    "valuation_date": ("Valuation date", "Data wyceny", ""),
    "title": ("Title", "Tytuł", ""),
    "land.market": ("Market", "Rynek", ""),
    "land.method": ("Land method", "Metoda wyceny gruntu", ""),
    "insist.reason": ("Reason for insisting", "Uzasadnienie przyjęcia wyniku", ""),
    "sold_from": ("Sales from", "Transakcje od", ""),
    "sold_to": ("Sales to", "Transakcje do", ""),
    "min_area_m2": ("Least area of a sale", "Minimalna powierzchnia w transakcji", "m²"),
    "max_area_m2": ("Greatest area of a sale", "Maksymalna powierzchnia w transakcji", "m²"),
    "forecast.years": ("Years forecast", "Lata prognozy", ""),
    "land_value_pln": ("Land value", "Wartość gruntu", "zł"),
    "construction_pln": ("Construction cost", "Koszt budowy", "zł"),
    "monthly_trend": ("Monthly factor of price change", "Miesięczny wskaźnik zmiany cen", ""),
    "discount_rate": ("Discount rate", "Stopa dyskontowa", "%"),
    "capitalisation_rate": ("Capitalisation rate", "Stopa kapitalizacji", "%"),
    "investor_rate": ("Investor's rate", "Stopa inwestora", "%"),
    "unworn_share": ("Unworn share", "Udział niezużyty", "%"),
    "revenue_factor": ("Level of revenue", "Poziom przychodów", "%"),
    "expenses_factor": ("Level of expenses", "Poziom wydatków", "%"),
    "scale.revenue": ("Level of revenue", "Poziom przychodów", "%"),
    "scale.costs": ("Level of costs", "Poziom kosztów", "%"),
    "scale.outlays": ("Level of outlays", "Poziom nakładów", "%"),
    "energy_mwh": ("Yearly output", "Roczna produkcja", "MWh"),
    "energy_pln_per_mwh": ("Energy price", "Cena energii", "zł/MWh"),
    "certificate_pln_per_mwh": ("Certificate price", "Cena świadectw", "zł/MWh"),
    "price_pln_per_mwh": ("Price", "Cena", "zł/MWh"),
    "pln_per_mwh": ("Rate", "Stawka", "zł/MWh"),
    "multiplier": ("Price multiplier", "Mnożnik ceny", ""),
    "capture_rate": ("Capture rate", "Wskaźnik profilu", "%"),
    "share": ("Share", "Udział", "%"),
    "owner_share": ("Owner's share", "Udział właściciela", "%"),
    "vacancy_rate": ("Vacancy", "Pustostany", "%"),
    "rent_per_m2_month": ("Monthly rent for 1 m²", "Stawka czynszu za 1 m²", ""),
    "rent_per_year": ("Yearly rent", "Czynsz roczny", ""),
    "area_m2": ("Area", "Powierzchnia", "m²"),
    "land_tax_pln_per_m2": ("Rate of tax on land", "Stawka podatku od gruntu", "zł/m²"),
    "building_tax.pln_per_m2": ("Rate of tax on buildings", "Stawka podatku od budynków", "zł/m²"),
    "building_tax.area_m2": ("Area of buildings", "Powierzchnia budynków", "m²"),
    "structure_tax.rate": ("Rate of tax on structures", "Stawka podatku od budowli", "%"),
    "usufruct_fee.rate": ("Usufruct fee", "Opłata za użytkowanie wieczyste", "%"),
    "usufruct_fee.yearly_pln": ("Usufruct fee", "Opłata za użytkowanie wieczyste", "zł"),
    "wear_rate": ("Yearly wear", "Roczne zużycie", "%"),
    "indexation_rate": ("Indexation", "Indeksacja", "%"),
    "years_in_service": ("Years in service", "Lata eksploatacji", ""),
    "bond_yield": ("Bond yield", "Rentowność obligacji", "%"),
    "inflation": ("Inflation", "Inflacja", "%"),
    "risk": ("Allowance for risk", "Współczynnik ryzyka", "%"),
    "units": ("Units built", "Liczba jednostek", ""),
    "cost_pln": ("Cost", "Koszt", "zł"),
    "amount_pln": ("Amount", "Kwota", "zł"),
    "quoted_pln": ("Cost of the connection", "Koszt przyłącza", "zł"),
    "cable_pln_per_m": ("Price of cable", "Cena kabla", "zł/m"),
    "labour_pln_per_m": ("Price of laying cable", "Cena ułożenia kabla", "zł/m"),
    "length_m": ("Length of section", "Długość odcinka", "m"),
    "decommissioning.cost_pln": ("Decommissioning cost", "Koszt likwidacji", "zł"),
    "salvage_pln": ("Salvage", "Wartość odzysku", "zł"),
    "equity": ("Equity", "Kapitał własny", "zł"),
    "grant_share": ("Grant's share", "Udział dotacji", "%"),
    "grant.share": ("Grant's share", "Udział dotacji", "%"),
    "grant.amount_pln": ("Grant", "Dotacja", "zł"),
    "loan.rate": ("Loan's interest rate", "Oprocentowanie kredytu", "%"),
    "loan.share": ("Loan's share", "Udział kredytu", "%"),
    "loan.amount_pln": ("Loan", "Kwota kredytu", "zł"),
    "capacity_mw": ("Capacity", "Moc", "MW"),
    "full_load_hours": ("Full-load hours", "Czas wykorzystania mocy", "h"),
    "availability": ("Availability", "Dyspozycyjność", "%"),
    "degradation_rate": ("Yearly degradation", "Roczna degradacja", "%"),
    "self_consumption.share": ("Self-consumption", "Autokonsumpcja", "%"),
    "self_consumption.energy_mwh": ("Self-consumption", "Autokonsumpcja", "MWh"),
    "self_consumption.price_pln_per_mwh": (
        "Price of energy bought",
        "Cena zakupu energii",
        "zł/MWh",
    ),
    "self_consumption.indexation_rate": ("Growth of the purchase price", "Wzrost ceny zakupu", "%"),
    "working_capital_share": ("Working capital", "Kapitał obrotowy", "%"),
    "cost_of_equity": ("Cost of equity", "Koszt kapitału własnego", "%"),
    "safe_rate": ("Safe rate", "Stopa wolna od ryzyka", "%"),
    "risk_premium": ("Risk premium", "Premia za ryzyko", "%"),
    "income_tax.rate": ("Income tax rate", "Stawka podatku dochodowego", "%"),
    "depreciation.rate": ("Depreciation rate", "Stawka amortyzacji", "%"),
    "vat.rate": ("VAT rate", "Stawka VAT", "%"),
}
_MAPPINGS: dict[str, tuple[str, str, str]] = {
    "exchange_rates": ("Exchange rate", "Kurs waluty", "zł"),
    "expenses_pln": ("Expense", "Wydatek", "zł"),
    "operator_costs_pln": ("Operator's cost", "Koszt działalności", "zł"),
    "revenue_pln": ("Revenue", "Przychód", "zł"),
    "grades": ("Grade", "Ocena cechy", ""),
    "price_path": ("Price", "Cena", "zł/MWh"),
}
# The keys that only lead to an input; what is left of a name says whose input it is.
_BLOCKS = {
    *("land", "income", "forecast", "construction", "discount_rate", "grid_connection"),
    *("production", "capital"),
}
_LISTS = {
    *("parcels", "scenarios", "streams", "rent_roll", "items", "components", "replacements"),
    *("sections", "outlays", "revenue", "costs"),
}
_OWNERS: Labels = {**COST_ITEMS, **INCOME_LINES}


def _described(name: str) -> tuple[tuple[str, str, str], list[str]] | None:
    parts = name.split(".")
    if parts[0] == "overrides" and parts[2:] == ["value"]:
        parts = parts[1:2]
    for position, part in enumerate(parts[:-1]):
        if part in _MAPPINGS:
            return _MAPPINGS[part], [*parts[:position], *parts[position + 1 :]]
    for length in (2, 1):
        if known := _KEYS.get(".".join(parts[-length:])):
            return known, parts[:-length]
    return None


def input_label(say: Wording, name: str) -> str:
    """An input that has no label keeps the name that it has in the file."""
    described = _described(name)
    if described is None:
        return name
    (english, polish, _), path = described
    while path and path[0] in _BLOCKS | _LISTS:
        block, *path = path
        if block in _LISTS:
            break
    owner = say.label(SCENARIOS if name.startswith("scenarios.") else _OWNERS, ".".join(path))
    return f"{say.pick(english, polish)}: {owner}" if owner else say.pick(english, polish)


def input_figure(name: str, value: float) -> Figure:
    described = _described(name)
    unit = described[0][2] if described else ""
    if unit == "%":
        return Figure(value, 2, unit)
    return as_given(value, unit, 0 if abs(value) >= 10_000 else 2 if abs(value) >= 10 else 4)
