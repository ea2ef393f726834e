"""What the property earns in its first year."""

from collections.abc import Iterator

from schemas.base import Notice
from schemas.engagement import Engagement
from schemas.evidence import Evidence
from schemas.income import Income, IncomeLine, ProfitsIncome
from schemas.land import LandValue
from wycena.errors import InputError
from wycena.language import notice, phrase
from wycena.methods.arrays import single
from wycena.methods.cash_flows import check_streams, stream_shares
from wycena.methods.income import Line, owner_share, streams_by_year
from wycena.valuation.model import Property


def work_out_income(engagement: Engagement, evidence: Evidence, land: LandValue) -> Income | None:
    """None for bare land."""
    if engagement.income is None:
        return None
    asset = Property(engagement, evidence.catalogue_items, land.value_pln)
    lines = [
        IncomeLine(
            name=line.name,
            kind=line.kind,
            amount_pln=single(line.amount_pln),
            quantity=single(line.quantity) if line.unit else None,
            quantity_unit=line.unit,
            price=single(line.price) if line.unit else None,
        )
        for line in (*_stream_lines(asset), *asset.lines)
        if line.name != "land_tax" or single(line.amount_pln)
    ]
    _refuse_twins(lines)
    revenue_pln = sum(line.amount_pln for line in lines if line.kind == "revenue")
    income_pln = single(asset.operate(asset.first_year()).net_operating_income_pln)
    return Income(
        method=asset.income.method,
        lines=tuple(lines),
        revenue_pln=revenue_pln,
        deductions_pln=sum(line.amount_pln for line in lines if line.kind != "revenue"),
        owner_share=owner_share(asset.income),
        net_operating_income_pln=income_pln,
        warnings=tuple(_doubts(engagement, income_pln)),
    )


def _stream_lines(asset: Property) -> Iterator[Line]:
    spec, first_year = asset.income, asset.first_year()
    if not isinstance(spec, ProfitsIncome) or not spec.streams:
        return
    check_streams(spec.streams, first_year)
    shares = stream_shares(spec.streams, first_year)
    for name, revenue_pln in streams_by_year(spec, first_year).items():
        energy_mwh = (spec.energy_mwh or 0) * single(shares[name])
        yield Line(name, "revenue", revenue_pln / (energy_mwh or 1), energy_mwh, "MWh")


def _refuse_twins(lines: list[IncomeLine]) -> None:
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
    if isinstance(spec, ProfitsIncome) and spec.streams and engagement.capitalises:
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
