"""The rent roll: each lease's periods, and its rent in the first year."""

from datetime import date

from schemas.income import Income, InvestmentIncome
from schemas.leases import Lease, LeasePeriod
from wycena.language import phrase
from wycena.methods.cash_flows import decimal_year, decimal_year_after
from wycena.methods.costs import exchange_rate
from wycena.reports.document import Block, Figure, Row, Table, as_given, total
from wycena.reports.labels import UNITS
from wycena.reports.valuation.case import Case
from wycena.reports.wording import Labels

_PERIODS: Labels = {
    "contract": phrase("contract rent"),
    "rent_free": phrase("rent-free"),
    "void": phrase("void"),
    "market": phrase("market rent"),
}


def rent_roll(case: Case, spec: InvestmentIncome, result: Income) -> list[Block]:
    say, periods = case.say, result.lease_periods
    yearly_pln = {x.name: Figure(x.amount_pln) for x in result.lines if x.kind == "revenue"}
    rows: list[Row] = []
    for lease in spec.rent_roll:
        currency = say.label(UNITS, lease.currency)
        rate = agreed = months = None
        if periods:
            months = as_given(_months_paid(case, lease, periods), most_decimals=2)
        elif lease.rent_per_m2_month is not None:
            rate = _rate(lease.rent_per_m2_month, currency)
        elif lease.rent_per_year is not None:
            agreed = as_given(lease.rent_per_year, currency, 2)
        area = None if lease.area_m2 is None else as_given(lease.area_m2)
        rows.append((lease.name, area, rate, agreed, months, yearly_pln[lease.name]))
    headers = say.headers(
        phrase("Premises"),
        phrase("Area [m²]"),
        phrase("Monthly rent for 1 m²", context="column heading"),
        phrase("Agreed yearly rent"),
        phrase("Months paid"),
        phrase("A year [zł]"),
    )
    summed = (say("Total"), "", "", "", "", total(list(yearly_pln.values())))
    if not periods:
        title = say("Potential gross income")
        return [Table(title, headers, rows, [summed], _rates(case, spec)).without_empty_columns()]
    title = say("Potential gross income in the first year")
    first_year = Table(title, headers, rows, [summed]).without_empty_columns()
    return [_periods(case, spec, periods), first_year]


def _rate(rent: float, currency: str) -> Figure:
    return Figure(rent, max(2, as_given(rent, most_decimals=4).decimals), currency)


def _rates(case: Case, spec: InvestmentIncome) -> str:
    codes = {x.currency for x in spec.rent_roll}
    codes |= {x.then.currency for x in spec.rent_roll if x.then and x.then.currency}
    rates = case.spec.exchange_rates
    return " ".join(
        case.say.fill("1 {x} = {rate:pln.4}.", x=code, rate=exchange_rate(code, rates))
        for code in sorted(codes - {"PLN"})
    )


def _months_paid(case: Case, lease: Lease, periods: tuple[LeasePeriod, ...]) -> float:
    opens = decimal_year_after(case.result.valuation_date) + case.years_to_completion
    return 12 * sum(
        max(
            min(decimal_year_after(each.ends or date.max), opens + 1)
            - max(decimal_year(each.starts or date.min), opens),
            0,
        )
        for each in periods
        if each.lease == lease.name and each.kind in ("contract", "market")
    )


def _periods(case: Case, spec: InvestmentIncome, periods: tuple[LeasePeriod, ...]) -> Table:
    say, leases = case.say, {lease.name: lease for lease in spec.rent_roll}
    rows: list[Row] = []
    for period in periods:
        if period.ends and period.ends <= case.result.valuation_date:
            continue
        lease, pays = leases[period.lease], period.kind in ("contract", "market")
        after = lease.then if period.kind == "market" else None
        currency = (after and after.currency) or lease.currency
        rent = period.yearly_rent_pln / exchange_rate(currency, case.spec.exchange_rates)
        unit, rate = say.label(UNITS, currency), None
        if pays and lease.area_m2 and (after or lease).rent_per_m2_month is not None:
            rate = _rate(rent / 12 / lease.area_m2, f"{unit}/m²")
        elif pays and currency != "PLN":
            rate = _rate(rent / 12, unit)
        rows.append(
            (
                lease.name,
                say.label(_PERIODS, period.kind),
                period.starts,
                period.ends,
                rate,
                Figure(period.yearly_rent_pln) if pays else None,
                as_given(period.indexation_rate, "%") if pays else None,
                as_given(period.vacancy_rate, "%") if pays else None,
            )
        )
    headers = say.headers(
        phrase("Premises"),
        phrase("Period"),
        phrase("From", context="a day"),
        phrase("To", context="a day"),
        phrase("Monthly rent"),
        phrase("A year [zł]"),
        phrase("Indexation"),
        phrase("Vacancy"),
    )
    note = say(
        "Rents are in today's prices. In each year, a period brings its yearly rent × the part of "
        "the year that it covers, indexed at its own rate. Vacancy is a share of that."
    )
    title = say("The leases, and the market terms that follow them")
    return Table(
        title, headers, rows, note=f"{note} {_rates(case, spec)}".strip()
    ).without_empty_columns()
