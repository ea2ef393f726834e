"""Construction costs in złoty (Polny 2021, equations 71 and 74)."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from schemas.costs import BladeEasement, ConstructionSpec, GridConnection, Phase
from schemas.evidence import CatalogueItem
from schemas.revenue import SeriesName, figure
from wycena.errors import InputError, suggest
from wycena.language import phrase
from wycena.methods.arrays import Values, total

ExchangeRates = Mapping[str, float | SeriesName]


class ItemCost(NamedTuple):
    phase: Phase
    cost_pln: Values


def exchange_rate(currency: str, rates: ExchangeRates) -> float:
    """Złoty for one unit."""
    if currency == "PLN":
        return 1.0
    if currency not in rates:
        raise InputError(
            "exchange_rates",
            phrase("the rate for {currency} is missing", currency=currency),
            phrase(
                "Add it, as a number or as {currency}: {{series: 'nbp:{currency}'}}.",
                currency=currency,
            ),
        )
    return figure(rates[currency])


def catalogue_cost(item: CatalogueItem, units: Values, rates: ExchangeRates) -> Values:
    """A scaling of 1 is proportional to size; 0 is a cost that is paid once."""
    return item.amount * exchange_rate(item.currency, rates) * (1 + item.scaling * (units - 1))


def grid_connection_cost(grid: GridConnection) -> Values:
    """The cable, its laying, and the easement over the strip that it runs in."""
    if grid.quoted_pln is not None:
        return grid.quoted_pln
    laid_pln_per_m = grid.cable_pln_per_m + grid.labour_pln_per_m
    return grid.properties * grid.legal_pln_per_property + total(
        part.length_m * (laid_pln_per_m + part.width_m * part.land_pln_per_m2 * part.burden)
        for part in grid.sections
    )


def blade_easement_cost(easement: BladeEasement) -> Values:
    """Payment for the neighbours' land that the blades sweep over."""
    return easement.properties * easement.legal_pln_per_property + total(
        zone.area_m2 * zone.land_pln_per_m2 * zone.burden for zone in easement.zones
    )


def item_costs(
    spec: ConstructionSpec, catalogue_items: Iterable[CatalogueItem], rates: ExchangeRates
) -> dict[str, ItemCost]:
    listed = {item.item: item for item in catalogue_items if item.catalogue == spec.catalogue}
    if spec.catalogue and not listed:
        raise InputError(
            "construction.catalogue",
            phrase("'{catalogue}' is not stored", catalogue=spec.catalogue),
            phrase("Add its file to files."),
        )
    require_items(spec.without, listed, "construction.without")
    costs = {
        name: ItemCost(item.phase, catalogue_cost(item, spec.units, rates))
        for name, item in listed.items()
        if name not in spec.without
    }
    further = [(item.name, ItemCost(item.phase, item.cost_pln)) for item in spec.items]
    if grid := spec.grid_connection:
        further.append(("grid_connection", ItemCost("construction", grid_connection_cost(grid))))
    if zones := spec.blade_easement:
        further.append(("blade_easement", ItemCost("construction", blade_easement_cost(zones))))
    for name, cost in further:
        if name in costs:
            raise InputError(
                "construction",
                phrase("the item '{name}' would be counted twice", name=name),
                phrase("Rename one, or list the catalogue's under without."),
            )
        costs[name] = cost
    return costs


def require_items(names: Iterable[str], known: Iterable[str], key: str) -> None:
    for name in names:
        if name not in known:
            raise InputError(
                key, phrase("'{name}' is not among the cost items", name=name), suggest(name, known)
            )


def cost_of(names: Iterable[str], costs: Mapping[str, ItemCost], key: str) -> Values:
    """The sum of the items that the engagement lists under `key`."""
    require_items(names, costs, key)
    return total(costs[name].cost_pln for name in names)


def phase_cost(costs: Mapping[str, ItemCost], phase: Phase) -> Values:
    return total(cost.cost_pln for cost in costs.values() if cost.phase == phase)
