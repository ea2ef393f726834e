"""Exchange rates and construction costs, as formulas."""

from dataclasses import dataclass

from schemas.costs import BladeEasement, Construction, ConstructionSpec, GridConnection
from schemas.engagement import Engagement
from schemas.revenue import figure
from wycena.language import phrase
from wycena.reports.labels import COST_ITEMS, UNITS
from wycena.reports.live.sheet import MONEY, PLAIN, PRICE, Input, Sheet
from wycena.reports.live.terms import Term, added, call, span, term


@dataclass(frozen=True)
class Costs:
    items: dict[str, Term]
    preparation_items: list[str]
    itemised_pln: Term
    total_pln: Term


def write_exchange_rates(sheet: Sheet, engagement: Engagement) -> dict[str, Term]:
    rates = {"PLN": term(1)}
    if engagement.exchange_rates:
        sheet.title(sheet.say("Exchange rates"))
    for currency, rate in engagement.exchange_rates.items():
        label = sheet.say("Exchange rate of {x}", x=currency)
        stated = Input(figure(rate), f"exchange_rates.{currency.lower()}")
        rates[currency] = sheet.line(label, stated, "0.0000")
    return rates


def write_costs(
    sheet: Sheet, engagement: Engagement, stored: Construction, rates: dict[str, Term]
) -> Costs:
    say, spec = sheet.say, engagement.construction
    assert spec
    sheet.title(say("Construction costs"))
    listed = [each for each in stored.items if each.currency]
    items: dict[str, Term] = {}
    if listed:
        label = say("Size [{x}]", x=say.label(UNITS, stored.unit or ""))
        units = sheet.line(label, Input(spec.units, "construction.units"), PLAIN)
        table = sheet.table(say("Item"), [say.label(COST_ITEMS, c.item) for c in listed])
        amounts = table.column(say("Amount"), [Input(c.amount) for c in listed], PRICE)
        table.column(say("Currency"), [c.currency for c in listed])
        scalings = table.column(say("Scaling"), [Input(c.scaling) for c in listed])
        costs = [
            amount * rates[str(each.currency)] * (1 + scaling * (units - 1))
            for each, amount, scaling in zip(listed, amounts, scalings, strict=True)
        ]
        cells = table.column(say("Cost [zł]"), costs, MONEY)
        items = {each.item: cell for each, cell in zip(listed, cells, strict=True)}
    catalogue_sum = [call("SUM", span(list(items.values())))] if items else []
    further = _write_further(sheet, spec)

    sheet.title(say("Total"))
    label = say("Construction [zł]")
    itemised = sheet.line(
        say("All items [zł]"),
        added([*catalogue_sum, *further.values()]),
        MONEY,
    )
    override = engagement.overrides.values().get("construction_pln")
    return Costs(
        items | further,
        [each.item for each in stored.items if each.phase == "preparation"],
        itemised,
        sheet.overridable(label, itemised, override, MONEY, "construction_pln"),
    )


def _write_further(sheet: Sheet, spec: ConstructionSpec) -> dict[str, Term]:
    items = {
        item.name: sheet.line(sheet.say.label(COST_ITEMS, item.name), Input(item.cost_pln), MONEY)
        for item in spec.items
    }
    if spec.grid_connection:
        sheet.title(sheet.say.label(COST_ITEMS, "grid_connection"))
        items["grid_connection"] = _write_grid_connection(sheet, spec.grid_connection)
    if spec.blade_easement:
        sheet.title(sheet.say.label(COST_ITEMS, "blade_easement"))
        items["blade_easement"] = _write_easement(sheet, spec.blade_easement)
    return items


def _legal_costs(sheet: Sheet, spec: GridConnection | BladeEasement) -> Term:
    say = sheet.say
    count = sheet.line(say("Properties"), Input(spec.properties), PLAIN)
    label = say("Legal costs of each [zł]")
    return count * sheet.line(label, Input(spec.legal_pln_per_property), MONEY)


def _write_grid_connection(sheet: Sheet, grid: GridConnection) -> Term:
    say, parts = sheet.say, grid.sections
    if grid.quoted_pln is not None:
        return sheet.line(say("As quoted [zł]"), Input(grid.quoted_pln), MONEY)
    cable = sheet.line(say("Cable [zł/m]"), Input(grid.cable_pln_per_m), PRICE)
    labour = sheet.line(say("Labour [zł/m]"), Input(grid.labour_pln_per_m), PRICE)
    legal = _legal_costs(sheet, grid)
    table = sheet.table(say("Section"), [str(at + 1) for at in range(len(parts))])
    length, width, price, burden = (
        span(table.column(say(header), [Input(getattr(part, key)) for part in parts]))
        for key, header in {
            "length_m": phrase("Length [m]"),
            "width_m": phrase("Width [m]"),
            **_EASEMENT_COLUMNS,
        }.items()
    )
    cost = legal + call("SUMPRODUCT", length, cable + labour + width * price * burden)
    return sheet.line(say("Cost [zł]"), cost, MONEY)


_EASEMENT_COLUMNS = {
    "land_pln_per_m2": phrase("Land [zł/m²]"),
    "burden": phrase("Burden"),
}


def _write_easement(sheet: Sheet, easement: BladeEasement) -> Term:
    say, zones = sheet.say, easement.zones
    cost = _legal_costs(sheet, easement)
    if zones:
        table = sheet.table(say("Zone"), [str(at + 1) for at in range(len(zones))])
        headers = {"area_m2": phrase("Area [m²]"), **_EASEMENT_COLUMNS}
        columns = [
            span(table.column(say(header), [Input(getattr(zone, key)) for zone in zones]))
            for key, header in headers.items()
        ]
        cost += call("SUMPRODUCT", *columns)
    return sheet.line(say("Cost [zł]"), cost, MONEY)
