"""The discount rate, its cross-check, and the capitalisation rate."""

from collections.abc import Iterator

from schemas.base import Notice
from schemas.discount_rate import (
    BondPlusPremiumRate,
    CapitalMarketRate,
    ComparablesRate,
    DiscountRate,
    DiscountRateSpec,
    RateMethod,
)
from schemas.engagement import Engagement
from schemas.evidence import Evidence
from schemas.revenue import figure
from wycena.errors import InputError, suggest
from wycena.language import notice, phrase
from wycena.methods.arrays import Values, single
from wycena.methods.rates import capital_market_base, with_risk
from wycena.valuation.comparables import rate_from_comparables

_FAR_APART = 0.02
# The lowest of the method's three levels of risk.
_LOW_RISK = 0.1


def derive_discount_rate(engagement: Engagement, evidence: Evidence) -> DiscountRate | None:
    """None for bare land."""
    if engagement.stage == "land":
        return None
    spec = engagement.discount_rate
    comparables, warnings = _comparables(engagement, evidence)
    market = _capital_market(spec) if spec else None
    bonds = _bond_plus_premium(spec) if spec else None
    capitalisation_rate = engagement.capitalisation_rate
    if engagement.capitalises and capitalisation_rate is None and comparables:
        capitalisation_rate = comparables.capitalisation_rate
        warnings += tuple(_unsold(comparables))

    method = spec.method if spec else "given"
    derived = {"comparables": comparables, "given": spec}.get(method, market or bonds)
    rate = derived.rate if derived else None
    risk = spec.risk if spec else None
    if engagement.technique == "capitalisation":
        rate = capitalisation_rate
        method = "given" if engagement.capitalisation_rate else "comparables"
        risk = _LOW_RISK if engagement.interval == "method" else None
    if comparables and method == "comparables":
        risk = comparables.risk
    assert rate is not None
    used_rate = engagement.overrides.values().get("discount_rate", rate)
    if not 0 < used_rate < 1:
        raise InputError(
            "discount_rate",
            phrase(
                "it comes to {used_rate:pct.2}, and must be between 0 and 100%", used_rate=used_rate
            ),
            phrase("Check its inputs, or give overrides.discount_rate with a reason."),
        )

    from_bonds = market or bonds
    if comparables and from_bonds and abs(comparables.rate - from_bonds.rate) > _FAR_APART:
        warnings += (
            notice(
                "rates_far_apart",
                "The comparables give {comparables:pct} and the capital market {market:pct}: "
                "more than two percentage points apart.",
                comparables=comparables.rate,
                market=from_bonds.rate,
            ),
        )
    return DiscountRate(
        method=method,
        rate=used_rate,
        computed_rate=rate,
        risk=risk,
        capitalisation_rate=capitalisation_rate,
        comparables=comparables,
        capital_market=market,
        bond_plus_premium=bonds,
        warnings=warnings,
    )


def capital_market_rates(spec: DiscountRateSpec) -> tuple[Values, Values]:
    """The base rate, and the rate with risk."""
    assert spec.bond_yield is not None and spec.inflation is not None and spec.risk is not None
    base_rate = capital_market_base(figure(spec.bond_yield), figure(spec.inflation))
    return base_rate, with_risk(base_rate, spec.risk)


def rate_by(method: RateMethod, spec: DiscountRateSpec) -> Values | None:
    """None for the comparables' rate, which the file does not hold."""
    if method == "capital_market":
        return capital_market_rates(spec)[1]
    if method == "bond_plus_premium":
        assert spec.bond_yield is not None and spec.premium is not None
        return figure(spec.bond_yield) + spec.premium
    return spec.rate if method == "given" else None


def _bond_plus_premium(spec: DiscountRateSpec) -> BondPlusPremiumRate | None:
    if spec.bond_yield is None or spec.premium is None:
        return None
    return BondPlusPremiumRate(
        bond_yield=figure(spec.bond_yield),
        premium=spec.premium,
        rate=rate_by("bond_plus_premium", spec),
    )


def _capital_market(spec: DiscountRateSpec) -> CapitalMarketRate | None:
    if spec.bond_yield is None or spec.inflation is None or spec.risk is None:
        return None
    base_rate, rate = capital_market_rates(spec)
    return CapitalMarketRate(
        bond_yield=figure(spec.bond_yield),
        inflation=figure(spec.inflation),
        base_rate=single(base_rate),
        risk=spec.risk,
        rate=single(rate),
    )


def _comparables(
    engagement: Engagement, evidence: Evidence
) -> tuple[ComparablesRate | None, tuple[Notice, ...]]:
    names = engagement.discount_rate.comparables if engagement.discount_rate else ()
    if not names:
        return None, ()
    stored = {plant.plant: plant for plant in evidence.comparables}
    for name in names:
        if name not in stored:
            raise InputError(
                "discount_rate.comparables",
                phrase("'{name}' is not stored", name=name),
                suggest(name, stored),
            )
    return rate_from_comparables(
        [stored[name] for name in names],
        evidence.catalogue_items,
        engagement.exchange_rates,
        engagement.valuation_date,
    )


def _unsold(comparables: ComparablesRate) -> Iterator[Notice]:
    unsold = [p.plant for p in comparables.plants if p.worth_basis != "transaction_price"]
    if unsold:
        yield notice(
            "capitalisation_without_prices",
            "The capitalisation rate should come from transaction prices (§11 of the valuation "
            "regulation), but these are taken at cost: {plants}.",
            plants=", ".join(unsold),
        )
