"""The discount rate that comparable properties earn."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, timedelta

import numpy as np

from schemas.base import Notice
from schemas.discount_rate import ComparableRate, ComparablesRate
from schemas.evidence import CatalogueItem, Comparable, StatementLine
from schemas.flags import FLAGS
from wycena.errors import InputError
from wycena.language import notice, phrase
from wycena.methods import rates
from wycena.methods.arrays import single, total
from wycena.methods.costs import ExchangeRates, catalogue_cost

_YEARS_AVERAGED = 3
_STALE_AFTER_YEARS = 2


def rate_from_comparables(
    plants: Sequence[Comparable],
    catalogue_items: Sequence[CatalogueItem],
    exchange_rates: ExchangeRates,
    on: date,
) -> tuple[ComparablesRate, tuple[Notice, ...]]:
    """Polny (2021), equations 36 to 43, for three or more plants."""
    each = [rate_of(plant, catalogue_items, exchange_rates, on) for plant in plants]
    mean_rate, standard_error = rates.mean_and_standard_error(np.array([p.rate for p in each]))
    risk = rates.risk_from_scatter(mean_rate, standard_error)
    result = ComparablesRate(
        plants=tuple(each),
        mean_rate=mean_rate,
        standard_error=standard_error,
        risk=risk,
        rate=single(rates.with_risk(mean_rate, risk)),
        capitalisation_rate=sum(plant.capitalisation_rate for plant in each) / len(each),
    )
    warnings = [warning for plant in plants for warning in _doubts(plant, on)]
    if len(technologies := sorted({plant.technology for plant in plants})) > 1:
        warnings.append(
            notice(
                "mixed_comparables",
                "The comparables are of different kinds: {kinds}.",
                kinds=", ".join(technologies),
            )
        )
    return result, tuple(warnings)


def _years_used(plant: Comparable, on: date) -> dict[int, list[StatementLine]]:
    """The last whole years that had ended by the date."""
    by_year = defaultdict(list)
    for line in plant.statement:
        if line.year < (on + timedelta(days=1)).year and "not_twelve_months" not in line.flags:
            by_year[line.year].append(line)
    return dict(sorted(by_year.items())[-_YEARS_AVERAGED:])


def rate_of(
    plant: Comparable, items: Sequence[CatalogueItem], exchange_rates: ExchangeRates, on: date
) -> ComparableRate:
    where = f"discount_rate.comparables, {plant.plant}"
    income_by_year_pln = {
        year: sum(line.amount_pln * (1 if line.side == "revenue" else -1) for line in lines)
        for year, lines in _years_used(plant, on).items()
    }
    if not income_by_year_pln:
        raise InputError(
            where,
            phrase("it has no statement for a whole year that ended by {on}", on=on),
            phrase("Ingest its statements, or choose another comparable."),
        )
    income_pln = sum(income_by_year_pln.values()) / len(income_by_year_pln)

    land_pln = construction_pln = None
    if plant.transaction_price_pln is not None:
        basis, worth_pln = "transaction_price", plant.transaction_price_pln
    else:
        listed = [item for item in items if item.catalogue == plant.catalogue]
        basis, construction_pln = "stated_cost", plant.construction_pln
        if construction_pln is None and listed and plant.units:
            basis = "catalogue_cost"
            construction_pln = single(
                total(catalogue_cost(item, plant.units, exchange_rates) for item in listed)
            )
        if construction_pln is None or plant.area_m2 is None or plant.land_pln_per_m2 is None:
            raise InputError(
                where,
                phrase("its worth is not known"),
                phrase(
                    "Give it a transaction price, or else an area, a land price, and a "
                    "construction cost or a stored catalogue with units."
                ),
            )
        land_pln = plant.area_m2 * plant.land_pln_per_m2
        worth_pln = land_pln + construction_pln

    if not 0 < income_pln < worth_pln:
        raise InputError(
            where,
            phrase(
                "its income of {income_pln:num} zł is not between zero and its worth of "
                "{worth_pln:num} zł",
                income_pln=income_pln,
                worth_pln=worth_pln,
            ),
            phrase("Check the units of its statements and cost, or choose another comparable."),
        )
    return ComparableRate.model_validate(
        {
            "plant": plant.plant,
            "worth_basis": basis,
            "land_pln": land_pln,
            "construction_pln": construction_pln,
            "worth_pln": worth_pln,
            "income_by_year_pln": income_by_year_pln,
            "net_operating_income_pln": income_pln,
            "rate": rates.comparable_rate(income_pln, worth_pln),
            "capitalisation_rate": income_pln / worth_pln,
        }
    )


def _doubts(plant: Comparable, on: date) -> Iterator[Notice]:
    used = _years_used(plant, on)
    years = ", ".join(map(str, used))
    if len(used) < _YEARS_AVERAGED:
        yield notice(
            "few_statement_years",
            "{plant}: the income is the mean of fewer than three years ({years}).",
            plant=plant.plant,
            years=years,
        )
    if on.year - max(used) > _STALE_AFTER_YEARS:
        yield notice(
            "old_statements",
            "{plant}: the latest statement is for {year}.",
            plant=plant.plant,
            year=max(used),
        )
    flagged: dict[str, dict[str, None]] = defaultdict(dict)
    for year, lines in used.items():
        for line in lines:
            for code in line.flags:
                concerns_year = all(code in other.flags for other in lines)
                flagged[code][str(year) if concerns_year else f"{line.item} {year}"] = None
    for code, places in flagged.items():
        yield notice(
            "doubtful_statement",
            "{plant} ({places}): {doubt}. The comparables' rate rests on these figures.",
            plant=plant.plant,
            places=", ".join(places),
            doubt=FLAGS[code].text,
        )
