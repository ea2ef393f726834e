"""The cumulative-cost result: each variant's curve, their crossings, and the cheapest."""

from collections.abc import Iterator, Mapping
from itertools import combinations, groupby

import numpy as np

from schemas.appraisal import AppraisalSpec
from schemas.appraisal_results import Cheapest, Crossing, CumulativeCosts, VariantCosts, VariantYear
from schemas.appraisal_variants import Variant
from schemas.base import Notice
from wycena.appraisal.checks import check_funding
from wycena.appraisal.indicators import by_year
from wycena.errors import InputError, suggest
from wycena.language import notice, number, phrase
from wycena.methods import cumulative_costs as formulas
from wycena.methods.after_tax import funded_pln
from wycena.methods.arrays import Array, by_case, single, total
from wycena.methods.cash_flows import Timeline, one_off_costs
from wycena.methods.discounting import varying_discount_factors
from wycena.methods.loans import loan_schedule
from wycena.methods.project_flows import stated

# Capacity times whole hours seldom gives a round amount of energy.
_ENERGY_TOLERANCE = 0.001
_CAPACITY_TOLERANCE = 0.05


def run_cumulative_costs(spec: AppraisalSpec) -> tuple[CumulativeCosts, tuple[Notice, ...]]:
    years = stated(spec.operating_years)
    timeline = Timeline(
        years=years,
        starts=0,
        lead_years=-1,
        age_years=0,
        wear_rate=0,
        indexation_rate=stated(spec.indexation_rate),
    )
    given = (spec.discount_rates or (stated(spec.discount_rate),))[:years]
    rates = by_case(np.pad(given, (0, years - len(given)), mode="edge"))
    prices = {fuel.name: formulas.fuel_pln_per_kwh(fuel, timeline) for fuel in spec.fuels}
    for variant in spec.variants:
        _check_variant(variant, years, list(prices))
    variants = tuple(_costs(variant, timeline, rates, prices) for variant in spec.variants)
    _check_same_energy(variants)
    curves = np.array([[year.cumulative_pln for year in variant.years] for variant in variants])
    result = CumulativeCosts(
        variants=variants,
        crossings=tuple(sorted(_crossings(variants, curves), key=lambda found: found.year)),
        cheapest=tuple(_cheapest(variants, curves)),
    )
    return result, tuple(_notices(spec, variants, curves))


def _check_variant(variant: Variant, years: int, fuels: list[str]) -> None:
    where = f"variants, '{variant.name}'"
    terms = {
        "capital_return_years": variant.capital_return_years,
        phrase("the loan's term"): variant.loan.years if variant.loan else 0,
    }
    for source in variant.sources:
        terms |= {
            phrase("the replacement '{name}'", name=part.name): part.year
            for part in source.replacements
        }
        terms |= {
            phrase("the outlay of year {year}", year=year): year
            for year in source.staged_outlays_pln
        }
        for fuel, _ in formulas.bought_kwh(source):
            if fuel not in fuels:
                raise InputError(
                    where, phrase("'{fuel}' has no price in fuels", fuel=fuel), suggest(fuel, fuels)
                )
    for what, term in terms.items():
        if term > years:
            raise InputError(
                where,
                phrase(
                    "{what} goes past the {years} operating years, so that cost would be left out",
                    what=what,
                    years=years,
                ),
                phrase("Shorten it, or raise operating_years."),
            )


def _check_same_energy(variants: tuple[VariantCosts, ...]) -> None:
    least = min(variants, key=lambda variant: variant.energy_kwh)
    most = max(variants, key=lambda variant: variant.energy_kwh)
    if most.energy_kwh > least.energy_kwh * (1 + _ENERGY_TOLERANCE):
        raise InputError(
            "variants",
            phrase(
                "'{name}' delivers {number} kWh a year and '{name2}' {number2}, so their costs "
                "cannot be compared",
                name=most.name,
                number=number(most.energy_kwh, "en"),
                name2=least.name,
                number2=number(least.energy_kwh, "en"),
            ),
            phrase("Make the sources of every variant deliver the same energy."),
        )


def _costs(
    variant: Variant, timeline: Timeline, rates: Array, prices: Mapping[str, Array]
) -> VariantCosts:
    """Equations 1 to 3, and 22."""
    sources, loan, index = variant.sources, variant.loan, timeline.index()
    outlay_pln = sum(source.outlay_pln for source in sources)
    grant_pln = single(funded_pln(variant.grant, outlay_pln))
    loan_pln = single(funded_pln(loan, outlay_pln))
    check_funding(
        f"variants, '{variant.name}', " + phrase("grant and loan"), outlay_pln, grant_pln + loan_pln
    )
    staged_pln = total(formulas.at_year_0_pln(s.staged_outlays_pln, rates) for s in sources)
    own_pln = outlay_pln - grant_pln - loan_pln + single(staged_pln)
    principal_pln = interest_pln = 0 * index
    if loan:
        due = loan_schedule(loan_pln, loan, timeline.years, loan.payments_per_year)
        principal_pln = due.principal_pln
        interest_pln = due.interest_pln + loan.payment_fee_share * due.instalments_pln
        own_pln += loan.fee_share * loan_pln
    factors = varying_discount_factors(rates)
    returned_pln = formulas.capital_return_pln(own_pln, variant.capital_return_years, factors)
    upkeep_pln = sum(
        s.upkeep_share * (s.outlay_pln + sum(s.staged_outlays_pln.values())) for s in sources
    )
    parts = {
        "variable_pln": total(formulas.variable_costs_pln(source, prices) for source in sources),
        "fixed_pln": upkeep_pln * index,
        "other_pln": total(
            s.other_costs_pln * index + one_off_costs(s.replacements, None, timeline)
            for s in sources
        ),
        "principal_pln": principal_pln,
        "interest_pln": interest_pln,
        "capital_return_pln": returned_pln,
        "income_tax_pln": variant.income_tax_pln * index,
    }
    total_pln = total(parts.values())
    counted_pln = np.cumsum((principal_pln + interest_pln + returned_pln) * factors)
    records = by_year(
        **parts,
        total_pln=total_pln,
        discount_factor=factors,
        cumulative_pln=np.cumsum(total_pln * factors),
        uncounted_pln=counted_pln[-1] - counted_pln,
    )
    energy_kwh = sum(map(formulas.delivered_kwh, sources))
    return VariantCosts(
        name=variant.name,
        energy_kwh=energy_kwh,
        outlay_pln=outlay_pln,
        grant_pln=grant_pln,
        loan_pln=loan_pln,
        own_capital_pln=own_pln,
        years=tuple(VariantYear(year=year, **record) for year, record in enumerate(records, 1)),
        cumulative_pln=records[-1]["cumulative_pln"],
        levelised_pln_per_kwh=records[-1]["cumulative_pln"] / (energy_kwh * factors.sum()),
    )


def _crossings(variants: tuple[VariantCosts, ...], curves: Array) -> Iterator[Crossing]:
    for first, second in combinations(range(len(variants)), 2):
        for year, first_is_lower in formulas.crossings(curves[first], curves[second]):
            cheaper, dearer = (first, second) if first_is_lower else (second, first)
            yield Crossing(
                year=year,
                cheaper=variants[cheaper].name,
                dearer=variants[dearer].name,
                cumulative_pln=np.interp(year - 1, np.arange(curves.shape[1]), curves[first]),
            )


def _cheapest(variants: tuple[VariantCosts, ...], curves: Array) -> Iterator[Cheapest]:
    for lowest, span in groupby(enumerate(curves.argmin(axis=0), 1), key=lambda pair: pair[1]):
        years = [year for year, _ in span]
        yield Cheapest(from_year=years[0], to_year=years[-1], variant=variants[lowest].name)


def _notices(
    spec: AppraisalSpec, variants: tuple[VariantCosts, ...], curves: Array
) -> Iterator[Notice]:
    uncounted = np.array([[year.uncounted_pln for year in variant.years] for variant in variants])
    flattered = np.flatnonzero(curves.argmin(axis=0) != (curves + uncounted).argmin(axis=0))
    if flattered.size:
        yield notice(
            "unpaid_capital_decides",
            "For horizons of {years} years the cheapest variant leads only because part of its "
            "loan or own capital is not counted yet.",
            years=", ".join(str(year + 1) for year in flattered),
        )
    firm = [[s.capacity_kw or 0 for s in v.sources if s.kind != "solar"] for v in spec.variants]
    peaks = [sum(capacities) for capacities in firm if all(capacities)]
    if peaks and max(peaks) > min(peaks) * (1 + _CAPACITY_TOLERANCE):
        yield notice(
            "capacities_differ",
            "Without solar, the variants have from {least:num.1} to {most:num.1} kW. Check that "
            "each one meets the peak demand.",
            least=min(peaks),
            most=max(peaks),
        )
