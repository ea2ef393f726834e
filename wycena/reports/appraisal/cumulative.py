"""The report of cumulative costs (Kusto): which way of supplying the same energy costs least."""

from schemas.appraisal import AppraisalSpec
from schemas.appraisal_results import CumulativeCosts, VariantCosts
from schemas.appraisal_variants import ELECTRICITY, EnergySource, Fuel, Variant
from wycena.methods.cumulative_costs import delivered_kwh
from wycena.reports.appraisal.assumptions import funded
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
    "heat_pump": ("heat pump", "pompa ciepła"),
    "boiler": ("boiler", "kocioł"),
    "solar": ("solar", "źródło słoneczne"),
}
_FUELS: Labels = {ELECTRICITY: ("electricity", "energia elektryczna")}


def cumulative_costs(
    say: Wording, spec: AppraisalSpec, costs: CumulativeCosts
) -> tuple[list[Block], list[Section]]:
    """The opening and the sections."""
    cheapest = min(costs.variants, key=lambda variant: variant.cumulative_pln)
    headline = KeyFigure(
        say(
            "Lowest cumulative cost over {years}",
            "Najniższy koszt narastający, horyzont: {years}",
            years=say.years(len(cheapest.years)),
        ),
        pln(cheapest.cumulative_pln),
        say("Variant “{name}”", "Wariant „{name}”", name=cheapest.name),
    )
    variants: list[Block] = []
    ends = []
    for variant, result in zip(spec.variants, costs.variants, strict=True):
        years, end = _years(say, result)
        variants += [Heading(variant.name), *_variant(say, variant, result), years]
        ends.append(end)
    ranked = _ranked(say, costs, ends, costs.variants.index(cheapest))
    given, compared, each = say.headers(
        ("Assumptions", "Założenia"), ("Comparison", "Porównanie"), ("Variants", "Warianty")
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
        ("Variant", "Wariant"),
        ("Outlay [zł]", "Nakłady [zł]"),
        ("Cumulative cost [zł]", "Koszt narastający [zł]"),
        ("Levelised [zł/kWh]", "Koszt uśredniony [zł/kWh]"),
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
        layers.append(Points(say("Crossing", "Przecięcie"), x, y, ringed=True))
    plot = Plot(
        Axis(say("Year of operation", "Rok eksploatacji"), "whole"), Axis(kind="pln"), layers
    )
    title = say("Discounted cumulative costs", "Zdyskontowane koszty narastające")
    return Chart("cumulative_costs", title, say.language, plot)


def _assumptions(say: Wording, spec: AppraisalSpec, energy_kwh: float) -> list[Block]:
    rates = "; ".join(map(say.exact_percent, spec.discount_rates or [spec.discount_rate or 0]))
    if len(spec.discount_rates or ()) > 1:
        rates += say(" (year by year; the last holds on)", " (w kolejnych latach; dalej ostatnia)")
    facts: list[tuple[str, Cell]] = [
        (say("Horizon", "Horyzont analizy"), say.years(spec.operating_years or 0)),
        (
            say("Energy delivered each year", "Energia dostarczana rocznie"),
            Figure(energy_kwh, 0, "kWh"),
        ),
        (say("Discount rate", "Stopa dyskontowa"), rates),
        (say("General indexation", "Indeksacja ogólna"), as_given(spec.indexation_rate or 0, "%")),
    ]
    headers = say.headers(
        ("Fuel", "Nośnik energii"),
        ("Price [zł]", "Cena [zł]"),
        ("Priced by", "Jednostka"),
        ("Indexation", "Indeksacja"),
    )
    fuels = [_fuel(say, fuel) for fuel in spec.fuels]
    return [
        Facts(facts),
        *([Table(say("Fuels", "Nośniki energii"), headers, fuels)] if fuels else []),
    ]


def _fuel(say: Wording, fuel: Fuel) -> Row:
    prices = [
        say("year {year}: {x}", "rok {year}: {x}", year=year, x=say.exact(price))
        for year, price in sorted((fuel.price_path or {}).items())
    ]
    unit = "kWh"
    if fuel.heating_value_kj:
        unit = say(
            "a unit of {x:num} kJ", "o wartości opałowej {x:num} kJ", x=fuel.heating_value_kj
        )
    rate = fuel.indexation_rate
    return (
        say.label(_FUELS, fuel.name),
        "; ".join(prices) or say.exact(fuel.price_pln or 0),
        unit,
        say("general", "ogólna") if rate is None else say.exact_percent(rate),
    )


def _comparison(say: Wording, costs: CumulativeCosts) -> list[Block]:
    method = say(
        "Each variant delivers the same energy. Its curve is the running total of its discounted "
        "yearly costs, the loan and the return of the owner's capital among them. The lowest curve "
        "at a given year is the cheapest variant for that horizon.",
        "Każdy wariant dostarcza tę samą ilość energii. Jego krzywa jest narastającą sumą "
        "zdyskontowanych kosztów rocznych, wraz z obsługą kredytu i zwrotem kapitału własnego. "
        "Najniższa krzywa w danym roku wskazuje wariant najtańszy dla tego horyzontu.",
    )
    blocks: list[Block] = [
        Paragraph(method),
        Table(
            say("The cheapest for each horizon", "Najtańszy wariant dla każdego horyzontu"),
            say.headers(("Variant", "Wariant"), ("From year", "Od roku"), ("To year", "Do roku")),
            [(span.variant, span.from_year, span.to_year) for span in costs.cheapest],
        ),
    ]
    if not costs.crossings:
        return [*blocks, Paragraph(say("The curves do not cross.", "Krzywe się nie przecinają."))]
    rows: list[Row] = [
        (each.cheaper, each.dearer, Figure(each.year, 1), Figure(each.cumulative_pln))
        for each in costs.crossings
    ]
    headers = say.headers(
        ("Cheaper from then on", "Odtąd tańszy"),
        ("Dearer", "Droższy"),
        ("Year", "Rok"),
        ("Cumulative cost [zł]", "Koszt narastający [zł]"),
    )
    return [*blocks, Table(say("Where the curves cross", "Przecięcia krzywych"), headers, rows)]


def _variant(say: Wording, variant: Variant, result: VariantCosts) -> list[Block]:
    headers = say.headers(
        ("Source", "Źródło"),
        ("Kind", "Rodzaj"),
        ("Fuel", "Paliwo"),
        ("Capacity [kW]", "Moc [kW]"),
        ("Energy [kWh]", "Energia [kWh]"),
        ("Efficiency", "Sprawność"),
        ("COP", "COP"),
        ("Auxiliary [kWh]", "Energia pomocnicza [kWh]"),
        ("Yearly upkeep", "Roczne utrzymanie"),
        ("Other yearly costs [zł]", "Inne koszty roczne [zł]"),
        ("Allowance for consumables", "Narzut na materiały"),
        ("Outlay [zł]", "Nakłady [zł]"),
    )
    staged = "; ".join(
        say(
            "{name}, year {year}: {x:pln}",
            "{name}, rok {year}: {x:pln}",
            name=source.name,
            year=year,
            x=x,
        )
        for source in variant.sources
        for year, x in sorted(source.staged_outlays_pln.items())
    )
    sources = [_source(say, source) for source in variant.sources]
    facts: list[tuple[str, Cell]] = [
        (say("Grant", "Dotacja"), funded(say, variant.grant) if variant.grant else None),
        (say("Loan", "Kredyt"), funded(say, variant.loan) if variant.loan else None),
        (say("Outlays in other years", "Nakłady w innych latach"), staged),
        (say("Own capital, at year 0", "Kapitał własny, na rok 0"), pln(result.own_capital_pln)),
        (
            say("Returned with interest over", "Okres jego zwrotu z odsetkami"),
            say.years(variant.capital_return_years),
        ),
    ]
    replacements = [part for source in variant.sources for part in source.replacements]
    return [
        Table(say("Sources", "Źródła energii"), headers, sources).without_empty_columns(),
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
        say("Fuel and power", "Paliwo i energia"): "variable_pln",
        say("Upkeep", "Utrzymanie"): "fixed_pln",
        say("Other", "Inne"): "other_pln",
        say("Principal", "Spłata kapitału"): "principal_pln",
        say("Interest", "Odsetki"): "interest_pln",
        say("Own capital", "Kapitał własny"): "capital_return_pln",
        say("Tax", "Podatek"): "income_tax_pln",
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
        ("Total", "Razem"),
        ("Discount factor", "Współczynnik dyskonta"),
        ("Cumulative", "Narastająco"),
    )
    title = say("Yearly costs [zł]: {name}", "Koszty roczne [zł]: {name}", name=variant.name)
    table = Table(title, [say("Year", "Rok"), *amounts, *last], rows)
    return table.without_empty_columns(), running[0]
