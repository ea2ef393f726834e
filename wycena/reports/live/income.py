"""The first year's income, as formulas."""

from dataclasses import dataclass

from schemas.income import InvestmentIncome, ProfitsIncome
from schemas.revenue import figure
from wycena.language import phrase
from wycena.reports.labels import INCOME_LINES
from wycena.reports.live.costs import Costs
from wycena.reports.live.land import Land
from wycena.reports.live.sheet import MONEY, PLAIN, PRICE, RATE, Input, Sheet
from wycena.reports.live.terms import Term, added, call, span, term


@dataclass(frozen=True)
class Earnings:
    """In today's prices. Revenue is after vacancy, and leaves out revenue streams."""

    revenue_pln: Term
    expenses_pln: Term
    owner_share: Term
    energy_mwh: Term


def write_income(
    sheet: Sheet,
    spec: ProfitsIncome | InvestmentIncome,
    land: Land,
    costs: Costs,
    rates: dict[str, Term],
) -> Earnings:
    say = sheet.say
    sheet.title(say("Yearly revenue [zł]"))
    share, energy, operator = term(1), term(0), []
    if isinstance(spec, ProfitsIncome):
        if spec.energy_mwh is not None:
            stated = Input(spec.energy_mwh, "income.energy_mwh")
            energy = sheet.line(say("Energy [MWh]", context="live workbook"), stated, MONEY)
        revenue = added([*_write_sales(sheet, spec, energy), *_amounts(sheet, spec.revenue_pln)])
    else:
        revenue = _write_rents(sheet, spec, rates)
    if not (isinstance(spec, ProfitsIncome) and spec.streams and not spec.revenue_pln):
        revenue = sheet.line(say("Revenue", context="in full"), revenue, MONEY)
    if isinstance(spec, ProfitsIncome) and spec.streams:
        sheet.note(say("The revenue streams are on the sheet of the value."))

    sheet.title(say("Yearly expenses [zł]"))
    if isinstance(spec, ProfitsIncome):
        operator = _amounts(sheet, spec.operator_costs_pln)
    lines = [
        *operator,
        *_amounts(sheet, spec.expenses_pln),
        *_write_taxes(sheet, spec, land, costs),
    ]
    expenses = sheet.line(say("Expenses", context="in full"), added(lines), MONEY)
    if isinstance(spec, ProfitsIncome):
        stated = Input(spec.owner_share, "income.owner_share")
        share = sheet.line(say("The owner's share"), stated, RATE)
    return Earnings(revenue, expenses, share, energy)


def _amounts(sheet: Sheet, amounts_pln: dict[str, float]) -> list[Term]:
    cells = [
        sheet.line(sheet.say.label(INCOME_LINES, name), Input(amount), MONEY)
        for name, amount in amounts_pln.items()
    ]
    return [call("SUM", span(cells))] if cells else []


def _write_sales(sheet: Sheet, spec: ProfitsIncome, energy: Term) -> list[Term]:
    sales = []
    for key, line, label in (
        ("energy_pln_per_mwh", "energy", phrase("Energy price [zł/MWh]")),
        (
            "certificate_pln_per_mwh",
            "certificates",
            phrase("Certificate price [zł/MWh]"),
        ),
    ):
        if (stated := getattr(spec, key)) is not None:
            price = sheet.line(sheet.say(label), Input(figure(stated), f"income.{key}"), PRICE)
            sales.append(sheet.line(sheet.say.label(INCOME_LINES, line), energy * price, MONEY))
    return sales


def _write_rents(sheet: Sheet, spec: InvestmentIncome, rates: dict[str, Term]) -> Term:
    say, leases = sheet.say, spec.rent_roll
    monthly = [lease.rent_per_m2_month is not None for lease in leases]
    table = sheet.table(say("Lease"), [lease.name for lease in leases])
    areas = iter(
        table.column(
            say("Area [m²]"),
            [Input(lease.area_m2) if m else None for lease, m in zip(leases, monthly, strict=True)],
            MONEY,
        )
    )
    rents = table.column(
        say("Rent: a m² a month, else a year"),
        [
            Input(lease.rent_per_m2_month if m else lease.rent_per_year)
            for lease, m in zip(leases, monthly, strict=True)
        ],
        PRICE,
    )
    table.column(say("Currency"), [lease.currency for lease in leases])
    yearly = table.column(
        say("A year [zł]"),
        [
            (12 * next(areas) * rent if m else rent) * rates[lease.currency]
            for lease, m, rent in zip(leases, monthly, rents, strict=True)
        ],
        MONEY,
    )
    stated = Input(spec.vacancy_rate, "income.vacancy_rate")
    vacancy = sheet.line(say("Vacancy", context="live workbook"), stated, RATE)
    return call("SUM", span(yearly)) * (1 - vacancy)


def _write_taxes(
    sheet: Sheet, spec: ProfitsIncome | InvestmentIncome, land: Land, costs: Costs
) -> list[Term]:
    say = sheet.say

    def charge(name: str, rate: float, style: str, base: Term) -> Term:
        label = say.label(INCOME_LINES, name)
        stated = sheet.line(say("{x}: rate", x=label), Input(rate), style)
        return sheet.line(label, stated * base, MONEY)

    taxes = [charge("land_tax", spec.land_tax_pln_per_m2, PRICE, land.area_m2)]
    if building := spec.building_tax:
        label = say("Buildings [m²]")
        area = sheet.line(label, Input(building.area_m2), PLAIN)
        taxes.append(charge("building_tax", building.pln_per_m2, PRICE, area))
    if structure := spec.structure_tax:
        taxed = added([costs.items[name] for name in structure.items])
        taxes.append(charge("structure_tax", structure.rate, RATE, taxed))
    if (fee := spec.usufruct_fee) and fee.rate is not None:
        taxes.append(charge("usufruct_fee", fee.rate, RATE, land.value_pln))
    elif fee and fee.yearly_pln is not None:
        taxes += _amounts(sheet, {"usufruct_fee": fee.yearly_pln})
    return taxes
