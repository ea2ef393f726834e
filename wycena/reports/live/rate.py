"""The discount and capitalisation rates, as formulas."""

from dataclasses import dataclass

from schemas.discount_rate import (
    BondPlusPremiumRate,
    CapitalMarketRate,
    ComparableRate,
    DiscountRate,
)
from schemas.engagement import Engagement
from schemas.evidence import Evidence
from wycena.language import phrase
from wycena.reports.live.sheet import FACTOR, MONEY, RATE, Input, Sheet
from wycena.reports.live.terms import Term, added, call, span


@dataclass(frozen=True)
class Rates:
    rate: Term
    # None where the rate was set with none.
    risk: Term | None
    capitalisation_rate: Term | None = None


def write_rates(
    sheet: Sheet,
    engagement: Engagement,
    evidence: Evidence,
    stored: DiscountRate,
    exchange_rates: dict[str, Term],
) -> Rates:
    say, derived = sheet.say, {}
    if stored.comparables:
        plants = stored.comparables.plants
        derived["comparables"] = _write_comparables(sheet, plants, evidence, exchange_rates)
    if stored.capital_market:
        derived["capital_market"] = _write_capital_market(sheet, stored.capital_market)
    if stored.bond_plus_premium:
        derived["bond_plus_premium"] = _write_bond_plus_premium(sheet, stored.bond_plus_premium)

    sheet.title(say("The rate used"))
    chosen, capitalisation = derived.get(stored.method), None
    risk = chosen.risk if chosen else None
    if risk is None and engagement.interval == "method":
        risk = sheet.line(say("Risk"), Input(stored.risk), FACTOR)
    if engagement.capitalises:
        stated = engagement.capitalisation_rate
        source = Input(stated, "capitalisation_rate") if stated else None
        worked = source or derived["comparables"].capitalisation_rate
        assert worked
        label = say("Capitalisation rate")
        capitalisation = sheet.line(label, worked, RATE)
        if engagement.technique == "capitalisation":
            return Rates(capitalisation, risk)
    given = say("The rate given")
    rate = sheet.overridable(
        say("Discount rate"),
        chosen.rate
        if chosen
        else sheet.line(given, Input(stored.computed_rate, "given.rate"), RATE),
        engagement.overrides.values().get("discount_rate"),
        RATE,
        "discount_rate",
    )
    return Rates(rate, risk, capitalisation)


def _write_comparables(
    sheet: Sheet, plants: tuple[ComparableRate, ...], evidence: Evidence, rates: dict[str, Term]
) -> Rates:
    say = sheet.say
    sheet.title(say("From comparables"))
    table = sheet.table(say("Comparable", context="short"), [plant.plant for plant in plants])
    years = sorted({year for plant in plants for year in plant.income_by_year_pln})
    incomes: list[list[Term]] = [[] for _ in plants]
    for year in years:
        reported = [plant.income_by_year_pln.get(year) for plant in plants]
        cells = iter(
            table.column(
                say("Income in {x} [zł]", x=year),
                [None if amount is None else Input(amount) for amount in reported],
                MONEY,
            )
        )
        for own, amount in zip(incomes, reported, strict=True):
            own += [] if amount is None else [next(cells)]
    means = table.column(say("Mean income [zł]"), [call("AVERAGE", *i) for i in incomes], MONEY)
    worths = table.column(say("Worth [zł]"), [_worth(p, evidence, rates) for p in plants], MONEY)
    pairs = list(zip(means, worths, strict=True))
    each = span(
        table.column(say("Rate", context="rate of return"), [n / (w - n) for n, w in pairs], RATE)
    )
    yields = table.column(say("Income to worth"), [n / w for n, w in pairs], RATE)
    mean = sheet.line(say("Mean rate"), call("AVERAGE", each), RATE)
    standard_error = call("STDEV", each) / call("SQRT", call("COUNT", each))
    risk = sheet.line(say("Risk"), 2 * standard_error / mean, FACTOR)
    rate = sheet.line(say("Rate with risk"), mean * (1 + risk), RATE)
    return Rates(rate, risk, call("AVERAGE", span(yields)))


def _worth(plant: ComparableRate, evidence: Evidence, rates: dict[str, Term]) -> Input | Term:
    """A cost from a catalogue follows the exchange rates."""
    if plant.worth_basis != "catalogue_cost":
        return Input(plant.worth_pln)
    [row] = (each for each in evidence.comparables if each.plant == plant.plant)
    by_currency: dict[str, float] = {"PLN": plant.land_pln or 0}
    for item in evidence.catalogue_items:
        if item.catalogue == row.catalogue:
            amount = item.amount * (1 + item.scaling * ((row.units or 1) - 1))
            by_currency[item.currency] = by_currency.get(item.currency, 0) + amount
    return added([amount * rates[currency] for currency, amount in by_currency.items()])


def _write_capital_market(sheet: Sheet, stored: CapitalMarketRate) -> Rates:
    say = sheet.say
    sheet.title(say("From the capital market"))
    bond_yield, inflation, risk = (
        sheet.line(say(label), Input(getattr(stored, key), f"capital_market.{key}"), style)
        for key, style, label in (
            ("bond_yield", RATE, phrase("Bond yield")),
            ("inflation", RATE, phrase("Inflation")),
            ("risk", FACTOR, phrase("Risk")),
        )
    )
    rate = ((1 + bond_yield) * (1 + inflation) - 1) * (1 + risk)
    return Rates(sheet.line(say("Rate with risk"), rate, RATE), risk)


def _write_bond_plus_premium(sheet: Sheet, stored: BondPlusPremiumRate) -> Rates:
    say = sheet.say
    sheet.title(say("From a bond's yield and a premium"))
    bond_yield = sheet.line(say("Bond yield"), Input(stored.bond_yield, "bond.yield"), RATE)
    premium = sheet.line(say("Risk premium"), Input(stored.premium, "bond.premium"), RATE)
    return Rates(sheet.line(say("Rate with risk"), bond_yield + premium, RATE), None)
