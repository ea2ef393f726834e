"""The report of cumulative costs (Kusto): which way of supplying the same energy costs least."""

from schemas.appraisal import AppraisalSpec
from schemas.appraisal_results import CumulativeCosts, VariantCosts
from schemas.appraisal_variants import ELECTRICITY, EnergySource, Fuel, Variant
from wycena.language import phrase
from wycena.methods.cumulative_costs import delivered_kwh
from wycena.reports.appraisal.funding import funded
from wycena.reports.charts.kinds import Axis, Chart, Layer, Line, Plot, Points
from wycena.reports.document import (
    Block,
    Cell,
    Facts,
    Figure,
    Heading,
    KeyFigure,
    KeyFigures,
    Paragraph,
    Row,
    Section,
    Table,
    as_given,
    figure,
    pln,
    total,
)
from wycena.reports.terms import one_off_costs
from wycena.reports.wording import Labels, Wording

_KINDS: Labels = {
    "heat_pump": phrase("heat pump"),
    "boiler": phrase("boiler"),
    "solar": phrase("solar"),
}
_FUELS: Labels = {ELECTRICITY: phrase("electricity")}


def cumulative_costs(
    say: Wording, spec: AppraisalSpec, costs: CumulativeCosts
) -> tuple[list[Block], list[Section]]:
    """The opening and the sections."""
    cheapest = min(costs.variants, key=lambda variant: variant.cumulative_pln)
    headline = KeyFigure(
        say("Lowest cumulative cost over {years}", years=say.years(len(cheapest.years))),
        pln(cheapest.cumulative_pln),
        say("Variant “{name}”", name=cheapest.name),
    )
    variants: list[Block] = []
    ends = []
    for variant, result in zip(spec.variants, costs.variants, strict=True):
        years, end = _years(say, result)
        variants += [Heading(variant.name), *_variant(say, variant, result), years]
        ends.append(end)
    ranked = _ranked(say, costs, ends, costs.variants.index(cheapest))
    given, compared, each = say.headers(
        phrase("Assumptions"), phrase("Comparison"), phrase("Variants")
    )
    sections = [
        Section(given, _assumptions(say, spec, cheapest.energy_kwh), sheet=given),
        Section(compared, _comparison(say, costs), sheet=compared),
        Section(each, variants, sheet=each),
    ]
    return [KeyFigures([headline], lead=True), ranked, _curves(say, costs)], sections


def _ranked(say: Wording, costs: CumulativeCosts, ends: list[Figure], cheapest: int) -> Table:
    rows: list[Row] = [
        (each.name, Figure(each.outlay_pln), end, Figure(each.levelised_pln_per_kwh, 4))
        for each, end in zip(costs.variants, ends, strict=True)
    ]
    headers = say.headers(
        phrase("Variant"),
        phrase("Outlay [zł]"),
        phrase("Cumulative cost [zł]"),
        phrase("Levelised [zł/kWh]"),
    )
    return Table("", headers, rows, marked=frozenset({cheapest}))


def _curves(say: Wording, costs: CumulativeCosts) -> Chart:
    layers: list[Layer] = [
        Line(
            variant.name,
            [float(year.year) for year in variant.years],
            [year.cumulative_pln for year in variant.years],
        )
        for variant in costs.variants
    ]
    if found := costs.crossings:
        x, y = [each.year for each in found], [each.cumulative_pln for each in found]
        layers.append(Points(say("Crossing"), x, y, ringed=True))
    plot = Plot(Axis(say("Year of operation"), "whole"), Axis(kind="pln"), layers)
    title = say("Discounted cumulative costs")
    return Chart("cumulative_costs", title, say.language, plot)


def _assumptions(say: Wording, spec: AppraisalSpec, energy_kwh: float) -> list[Block]:
    rates = "; ".join(map(say.exact_percent, spec.discount_rates or [spec.discount_rate or 0]))
    if len(spec.discount_rates or ()) > 1:
        rates += say(" (year by year; the last holds on)")
    facts: list[tuple[str, Cell]] = [
        (say("Horizon"), say.years(spec.operating_years or 0)),
        (
            say("Energy delivered each year"),
            Figure(energy_kwh, 0, "kWh"),
        ),
        (say("Discount rate"), rates),
        (say("General indexation"), as_given(spec.indexation_rate or 0, "%")),
    ]
    headers = say.headers(
        phrase("Fuel"),
        phrase("Price [zł]"),
        phrase("Priced by"),
        phrase("Indexation"),
    )
    fuels = [_fuel(say, fuel) for fuel in spec.fuels]
    return [
        Facts(facts),
        *([Table(say("Fuels"), headers, fuels)] if fuels else []),
    ]


def _fuel(say: Wording, fuel: Fuel) -> Row:
    prices = [
        say("year {year}: {x}", year=year, x=say.exact(price))
        for year, price in sorted((fuel.price_path or {}).items())
    ]
    unit = "kWh"
    if fuel.heating_value_kj:
        unit = say("a unit of {x:num} kJ", x=fuel.heating_value_kj)
    rate = fuel.indexation_rate
    return (
        say.label(_FUELS, fuel.name),
        "; ".join(prices) or say.exact(fuel.price_pln or 0),
        unit,
        say("general") if rate is None else say.exact_percent(rate),
    )


def _comparison(say: Wording, costs: CumulativeCosts) -> list[Block]:
    method = say(
        "Each variant delivers the same energy. Its curve is the running total of its discounted "
        "yearly costs, the loan and the return of the owner's capital among them. The lowest curve "
        "at a given year is the cheapest variant for that horizon."
    )
    blocks: list[Block] = [
        Paragraph(method),
        Table(
            say("The cheapest for each horizon"),
            say.headers(phrase("Variant"), phrase("From year"), phrase("To year")),
            [(span.variant, span.from_year, span.to_year) for span in costs.cheapest],
        ),
    ]
    if not costs.crossings:
        return [*blocks, Paragraph(say("The curves do not cross."))]
    rows: list[Row] = [
        (each.cheaper, each.dearer, Figure(each.year, 1), Figure(each.cumulative_pln))
        for each in costs.crossings
    ]
    headers = say.headers(
        phrase("Cheaper from then on"),
        phrase("Dearer"),
        phrase("Year"),
        phrase("Cumulative cost [zł]"),
    )
    return [*blocks, Table(say("Where the curves cross"), headers, rows)]


def _variant(say: Wording, variant: Variant, result: VariantCosts) -> list[Block]:
    headers = say.headers(
        phrase("Source"),
        phrase("Kind"),
        phrase("Fuel", context="short"),
        phrase("Capacity [kW]"),
        phrase("Energy [kWh]"),
        phrase("Efficiency"),
        phrase("COP"),
        phrase("Auxiliary [kWh]"),
        phrase("Yearly upkeep"),
        phrase("Other yearly costs [zł]"),
        phrase("Allowance for consumables"),
        phrase("Outlay [zł]"),
    )
    staged = "; ".join(
        say("{name}, year {year}: {x:pln}", name=source.name, year=year, x=x)
        for source in variant.sources
        for year, x in sorted(source.staged_outlays_pln.items())
    )
    sources = [_source(say, source) for source in variant.sources]
    facts: list[tuple[str, Cell]] = [
        (say("Grant"), funded(say, variant.grant) if variant.grant else None),
        (say("Loan"), funded(say, variant.loan) if variant.loan else None),
        (say("Outlays in other years"), staged),
        (say("Own capital, at year 0"), pln(result.own_capital_pln)),
        (
            say("Returned with interest over"),
            say.years(variant.capital_return_years),
        ),
    ]
    replacements = [part for source in variant.sources for part in source.replacements]
    return [
        Table(say("Sources"), headers, sources).without_empty_columns(),
        Facts([fact for fact in facts if fact[1]]),
        *one_off_costs(say, replacements, None, len(result.years)),
    ]


def _source(say: Wording, source: EnergySource) -> Row:
    return (
        source.name,
        say.label(_KINDS, source.kind),
        source.fuel and say.label(_FUELS, source.fuel),
        figure(source.capacity_kw, 1),
        Figure(delivered_kwh(source)),
        figure(source.efficiency, 1, "%"),
        figure(source.cop, 2),
        Figure(source.auxiliary_kwh),
        Figure(source.upkeep_share, 1, "%"),
        Figure(source.other_costs_pln),
        Figure(source.consumables_factor - 1, 1, "%"),
        Figure(source.outlay_pln),
    )


def _years(say: Wording, variant: VariantCosts) -> tuple[Table, Figure]:
    """The yearly table, and the cumulative cost that ends it."""
    amounts = {
        say("Fuel and power"): "variable_pln",
        say("Upkeep"): "fixed_pln",
        say("Other"): "other_pln",
        say("Principal"): "principal_pln",
        say("Interest"): "interest_pln",
        say("Own capital"): "capital_return_pln",
        say("Tax"): "income_tax_pln",
    }
    rows: list[Row] = []
    running: list[Figure] = []
    for year in variant.years:
        parts = [Figure(getattr(year, key)) for key in amounts.values()]
        summed, factor = total(parts), Figure(year.discount_factor, 4)
        pattern = "{0}*{1}+{2}" if running else "{0}*{1}"
        running = [Figure(year.cumulative_pln).computed_as(pattern, summed, factor, *running)]
        rows.append((year.year, *parts, summed, factor, *running))
    last = say.headers(
        phrase("Total"),
        phrase("Discount factor"),
        phrase("Cumulative"),
    )
    title = say("Yearly costs [zł]: {name}", name=variant.name)
    table = Table(title, [say("Year"), *amounts, *last], rows)
    return table.without_empty_columns(), running[0]
