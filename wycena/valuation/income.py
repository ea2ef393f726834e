"""What the property earns in its first year."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta
from math import isclose, isinf

from schemas.base import Notice
from schemas.engagement import Engagement
from schemas.evidence import Evidence
from schemas.income import Income, IncomeLine, InvestmentIncome, ProfitsIncome
from schemas.land import LandValue
from schemas.leases import LeasePeriod
from wycena.errors import InputError
from wycena.language import notice, phrase
from wycena.methods.arrays import single, total
from wycena.methods.cash_flows import check_streams, day_at, stream_shares
from wycena.methods.income import Line, lines_by_year, owner_share, paid_energy_mwh, streams_by_year
from wycena.valuation.model import Property, land_value_pln


def work_out_income(
    engagement: Engagement, evidence: Evidence, land: LandValue | None
) -> Income | None:
    """None for bare land."""
    if engagement.income is None:
        return None
    if (sheet := getattr(engagement.income, "rent_roll_file", None)) and not sheet.sha256:
        raise TypeError(f"the rent roll {sheet.path} has not been read")
    asset = Property(engagement, evidence.catalogue_items, land_value_pln(engagement, land) or 0.0)
    stated = [*_stream_lines(asset), *asset.lines]
    _refuse_twins(stated)
    revenue, deductions = lines_by_year(asset.income, asset.lines, None, asset.first_year())
    revenue_pln, deductions_pln = (single(total(each.values())) for each in (revenue, deductions))
    lines = []
    for line in stated:
        amount_pln = single((revenue if line.kind == "revenue" else deductions)[line.name])
        if line.kind == "vacancy":
            line = replace(line, quantity=revenue_pln)
        lines.append(_income_line(line, amount_pln))
    income_pln = owner_share(asset.income) * (revenue_pln - deductions_pln)
    return Income(
        method=asset.income.method,
        lines=tuple(lines),
        revenue_pln=revenue_pln,
        deductions_pln=deductions_pln,
        owner_share=owner_share(asset.income),
        net_operating_income_pln=income_pln,
        paid_energy_mwh=paid_energy_mwh(asset.income),
        lease_periods=tuple(_lease_periods(asset)),
        warnings=tuple(_doubts(engagement, income_pln)),
    )


def _income_line(line: Line, amount_pln: float) -> IncomeLine:
    """Where the line runs for part of the year, its price is the year's mean."""
    quantity, price = single(line.quantity), single(line.price)
    if isclose(amount_pln, quantity * price):
        amount_pln = quantity * price
    elif quantity:
        price = amount_pln / quantity
    return IncomeLine(
        name=line.name,
        kind=line.kind,
        amount_pln=amount_pln,
        quantity=quantity if line.unit else None,
        quantity_unit=line.unit,
        price=price if line.unit else None,
    )


def _lease_periods(asset: Property) -> Iterator[LeasePeriod]:
    if not isinstance(asset.income, InvestmentIncome):
        return
    if not any(lease.has_terms for lease in asset.income.rent_roll):
        return
    timeline = asset.timeline(1) if asset.engagement.forecast else asset.first_year()
    for line in asset.lines:
        for period in (each for each in line.periods if each.starts < each.ends):
            starts, ends = single(period.starts), single(period.ends)
            yield LeasePeriod(
                lease=line.name,
                kind=period.kind,
                starts=None if isinf(starts) else day_at(starts),
                ends=None if isinf(ends) else day_at(ends) - timedelta(1),
                yearly_rent_pln=single(period.yearly_rent_pln),
                indexation_rate=single(timeline.rate_of(period.indexation_rate)),
                vacancy_rate=single(period.vacancy_rate),
            )


def _stream_lines(asset: Property) -> Iterator[Line]:
    spec, first_year = asset.income, asset.first_year()
    if not isinstance(spec, ProfitsIncome) or not spec.streams:
        return
    check_streams(spec.streams, first_year)
    shares = stream_shares(spec.streams, first_year)
    for name, revenue_pln in streams_by_year(spec, first_year).items():
        energy_mwh = single((paid_energy_mwh(spec) or 0) * shares[name])
        yield Line(name, "revenue", revenue_pln / (energy_mwh or 1), energy_mwh, "MWh")


def _refuse_twins(lines: list[Line]) -> None:
    seen = set()
    for line in lines:
        if (key := (line.name, line.kind == "revenue")) in seen:
            raise InputError(
                "income",
                phrase("'{name}' stands twice", name=line.name),
                phrase("Remove one, or rename it if both are due."),
            )
        seen.add(key)


def _doubts(engagement: Engagement, income_pln: float) -> Iterator[Notice]:
    spec, forecast = engagement.income, engagement.forecast
    if income_pln <= 0:
        yield notice(
            "no_income",
            "The net operating income is {income:pln}: expenses take all the revenue.",
            income=income_pln,
        )
    takes_a_year = engagement.capitalises and not (forecast and forecast.residual_basis == "market")
    if isinstance(spec, ProfitsIncome) and spec.streams and takes_a_year:
        yield notice(
            "capitalised_streams",
            "Capitalisation takes one year's income to last for ever, but revenue streams end.",
        )
    is_rent = spec is not None and spec.method == "investment"
    if is_rent and forecast and forecast.years_in_service and not forecast.income_stated:
        yield notice(
            "rent_taken_as_new",
            "The rents are taken as those of a new building and cut for {years:num} years of "
            "past wear. If they are today's rents, set forecast.income_stated: today.",
            years=forecast.years_in_service,
        )
