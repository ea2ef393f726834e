"""The cost of construction, and the land's share of the total cost."""

from schemas.costs import BladeEasement, Construction, ConstructionSpec, GridConnection
from wycena.language import phrase
from wycena.reports.document import (
    Block,
    Figure,
    Formula,
    Heading,
    Paragraph,
    Row,
    Table,
    as_given,
    figure,
    pct,
    pln,
    total,
)
from wycena.reports.labels import COST_ITEMS, UNITS
from wycena.reports.valuation.case import Case
from wycena.reports.wording import Labels, Wording

_PHASES: Labels = {
    "preparation": phrase("preparation"),
    "construction": phrase("works"),
}


def costs(case: Case) -> list[Block]:
    say, result, spec = case.say, case.result, case.spec.construction
    if not (result.construction and spec):
        return []
    by_name = {cost.item: cost.cost_pln for cost in result.construction.items}
    blocks: list[Block] = [Heading(say("Cost of construction"))]
    blocks += _catalogue(say, spec, result.construction)
    blocks.append(_items(say, result.construction))
    if spec.grid_connection:
        blocks.append(_connection(say, spec.grid_connection, by_name["grid_connection"]))
    if spec.blade_easement:
        blocks.append(_easement(say, spec.blade_easement, by_name["blade_easement"]))
    blocks += case.overridden("construction_pln")
    land, built = result.land_value_pln, result.construction.total_pln
    if land is None or result.total_cost_pln is None or result.land_share is None:
        return blocks
    return [
        *blocks,
        Formula(
            say("Total cost: land and construction"),
            "K",
            say.fill("{land:pln} + {built:pln}", land=land, built=built),
            pln(result.total_cost_pln),
        ),
        Formula(
            say("The land's share"),
            "g",
            say.fill("{land:pln} / {whole:pln}", land=land, whole=result.total_cost_pln),
            pct(result.land_share, 4),
        ),
    ]


def _catalogue(say: Wording, spec: ConstructionSpec, construction: Construction) -> list[Block]:
    if not spec.catalogue:
        return []
    sentences = [
        say(
            "Costs are from the catalogue “{catalogue}” (unit: {unit}; number of units: {units}). "
            "An item costs its amount for the first unit × the exchange rate × "
            "(1 + scaling × ({units} − 1)).",
            catalogue=spec.catalogue,
            unit=say.label(UNITS, construction.unit or "–"),
            units=say.exact(spec.units),
        )
    ]
    if spec.without:
        items = ", ".join(say.label(COST_ITEMS, item) for item in spec.without)
        sentences.append(say("Left out: {items}.", items=items))
    return [Paragraph(" ".join(sentences))]


def _items(say: Wording, construction: Construction) -> Table:
    items = construction.items
    amounts = [Figure(item.cost_pln) for item in items]
    rows: list[Row] = [
        (
            say.label(COST_ITEMS, item.item),
            say.label(_PHASES, item.phase),
            None
            if item.amount is None
            else as_given(item.amount, say.label(UNITS, item.currency or ""), 2),
            None if item.currency == "PLN" else figure(item.exchange_rate, 4),
            figure(item.scaling, 2),
            amount,
        )
        for item, amount in zip(items, amounts, strict=True)
    ]
    headers = say.headers(
        phrase("Item"),
        phrase("Phase"),
        phrase("First unit"),
        phrase("Exchange rate", context="short"),
        phrase("Scaling", context="short"),
        phrase("Cost [zł]"),
    )
    summed = (say("Total"), "", "", "", "", total(amounts))
    table = Table(say("Cost of construction"), headers, rows, [summed])
    return table.without_empty_columns()


def _legal_costs(say: Wording, properties: int, each_pln: float) -> list[str]:
    return [f"{properties} × {say.exact(each_pln)}"] if properties else []


def _connection(say: Wording, grid: GridConnection, cost_pln: float) -> Formula:
    if grid.quoted_pln is not None:
        label = say("Grid connection, as quoted")
        return Formula(label, "", "", pln(cost_pln))
    exact = say.exact
    terms = [
        f"{exact(part.length_m)} × ({exact(grid.cable_pln_per_m)} + {exact(grid.labour_pln_per_m)}"
        f" + {exact(part.width_m)} × {exact(part.land_pln_per_m2)} × {exact(part.burden)})"
        for part in grid.sections
    ]
    return Formula(
        say(
            "Grid connection: length × (cable + labour + width × land price × burden) "
            "+ properties × legal cost"
        ),
        "",
        " + ".join(terms + _legal_costs(say, grid.properties, grid.legal_pln_per_property)),
        pln(cost_pln),
    )


def _easement(say: Wording, easement: BladeEasement, cost_pln: float) -> Formula:
    terms = [
        " × ".join(map(say.exact, (zone.area_m2, zone.land_pln_per_m2, zone.burden)))
        for zone in easement.zones
    ]
    legal = _legal_costs(say, easement.properties, easement.legal_pln_per_property)
    return Formula(
        say("Blade easement: area × land price × burden + properties × legal cost"),
        "",
        " + ".join(terms + legal),
        pln(cost_pln),
    )
