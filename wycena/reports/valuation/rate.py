"""The discount rate and the capitalisation rate, with the comparables behind them."""

from schemas.discount_rate import (
    BondPlusPremiumRate,
    CapitalMarketRate,
    ComparablesRate,
    DiscountRate,
)
from schemas.evidence import Comparable
from wycena.language import phrase
from wycena.readers.filing_lines import FILING_LINES
from wycena.reports.document import (
    Block,
    Cell,
    Facts,
    Figure,
    Formula,
    Heading,
    Paragraph,
    Row,
    Table,
    Technical,
    figure,
    pct,
)
from wycena.reports.labels import FLAG_LABELS, INCOME_LINES
from wycena.reports.valuation.case import Case
from wycena.reports.wording import Labels, Wording

_RATE_SOURCES: Labels = {
    "comparables": phrase("from comparable properties"),
    "capital_market": phrase("from the capital market"),
    "bond_plus_premium": phrase("a bond yield plus a premium for risk"),
    "given": phrase("set by the appraiser"),
}
_WORTH_BASES: Labels = {
    "transaction_price": phrase("sale price"),
    "stated_cost": phrase("stated cost"),
    "catalogue_cost": phrase("catalogue cost"),
}


def rate_name(case: Case) -> str:
    if case.is_capitalised:
        return case.say("Capitalisation rate")
    return case.say("Discount rate")


def rate(case: Case) -> list[Block]:
    say, result, spec = case.say, case.result.discount_rate, case.spec.discount_rate
    if not result:
        return []
    workings: dict[str, list[Block]] = {}
    if result.comparables:
        workings["comparables"] = _comparables(case, result.comparables)
    if result.capital_market:
        workings["capital_market"] = _capital_market(say, result.capital_market)
    if result.bond_plus_premium:
        workings["bond_plus_premium"] = [_bond_plus_premium(say, result.bond_plus_premium)]
    blocks: list[Block] = [Heading(rate_name(case)), *workings.pop(result.method, [])]
    if case.spec.capitalises and case.spec.capitalisation_rate is None:
        blocks += workings.pop("comparables", [])
    blocks += [*case.overridden("discount_rate"), _adopted(case, result)]
    if spec and spec.reason:
        blocks.append(Paragraph(say("Reason: {text}", text=spec.reason)))
    checks = [block for steps in workings.values() for block in steps]
    return [*blocks, Technical(say("The rate by other methods, as a check"), checks)]


def rate_source(case: Case, result: DiscountRate) -> str:
    return case.say.label(
        _RATE_SOURCES, "given" if case.spec.overrides.discount_rate else result.method
    )


def _adopted(case: Case, result: DiscountRate) -> Facts:
    say = case.say
    rows: list[tuple[str, Cell]] = [
        (say("Rate adopted, r"), pct(result.rate, 4)),
        (say("Its source"), rate_source(case, result)),
    ]
    if result.capitalisation_rate and not case.is_capitalised:
        label = say("Capitalisation rate, for the residual value")
        rows.append((label, pct(result.capitalisation_rate, 4)))
    return Facts(rows)


def _comparables(case: Case, result: ComparablesRate) -> list[Block]:
    say = case.say
    capitalises = case.spec.capitalises
    rows: list[Row] = [
        (
            plant.plant,
            say.label(_WORTH_BASES, plant.worth_basis),
            figure(plant.land_pln),
            figure(plant.construction_pln),
            Figure(plant.worth_pln),
            Figure(plant.net_operating_income_pln),
            None if case.is_capitalised else pct(plant.rate, 4),
            pct(plant.capitalisation_rate, 4) if capitalises else None,
        )
        for plant in result.plants
    ]
    headers = say.headers(
        phrase("Property"),
        phrase("Worth taken as"),
        phrase("Land [zł]"),
        phrase("Construction [zł]", context="short"),
        phrase("Worth K [zł]"),
        phrase("Mean NOI [zł]"),
        phrase("Rate: NOI/(K−NOI)"),
        phrase("Yield: NOI/K"),
    )
    means: Row = (say("Mean"), *[""] * 5, pct(result.mean_rate, 4))
    table = Table(
        say("Rates of the comparable properties"),
        headers,
        rows,
        [(*means, pct(result.capitalisation_rate, 4))],
        say(
            "NOI is the mean net operating income of up to three last reported years; "
            "the statements are in the annex."
        ),
    ).without_empty_columns()
    if case.is_capitalised:
        return [table]
    figures = {"mean": result.mean_rate, "error": result.standard_error, "risk": result.risk}
    return [
        table,
        Formula(
            say("Risk: two standard errors of the mean, over the mean"),
            "s",
            say.fill("2 × {error:pct.4} / {mean:pct.4}", **figures),
            Figure(result.risk, 4),
        ),
        Formula(
            say("Rate from the comparables"),
            "r",
            say.fill("{mean:pct.4} × (1 + {risk:num.4})", **figures),
            pct(result.rate, 4),
        ),
    ]


def _bond_plus_premium(say: Wording, result: BondPlusPremiumRate) -> Formula:
    return Formula(
        say("The yield of long-term bonds plus a premium for risk, both nominal"),
        "r",
        f"{say.exact_percent(result.bond_yield)} + {say.exact_percent(result.premium)}",
        pct(result.rate, 4),
    )


def _capital_market(say: Wording, result: CapitalMarketRate) -> list[Block]:
    bonds, inflation = say.exact_percent(result.bond_yield), say.exact_percent(result.inflation)
    return [
        Formula(
            say("Base rate, from the bond yield and inflation"),
            "",
            f"(1 + {bonds}) × (1 + {inflation}) − 1",
            pct(result.base_rate, 4),
        ),
        Formula(
            say("Rate from the capital market, with the allowance for risk s"),
            "r",
            say.fill("{base:pct.4} × (1 + {s})", base=result.base_rate, s=say.exact(result.risk)),
            pct(result.rate, 4),
        ),
    ]


def statements(case: Case) -> list[Block]:
    result = case.result.discount_rate
    if not (result and result.comparables):
        return []
    stored = {plant.plant: plant for plant in case.run.evidence.comparables}
    return [
        _statement(case.say, stored[plant.plant], plant.income_by_year_pln)
        for plant in result.comparables.plants
    ]


def _statement(say: Wording, plant: Comparable, income_by_year_pln: dict[int, float]) -> Table:
    years = sorted(income_by_year_pln)
    lines = [line for line in plant.statement if line.year in years]
    labels = {**INCOME_LINES, **FILING_LINES}
    amounts: dict[tuple[bool, str], dict[int, float]] = {}
    for line in lines:
        is_expense = line.side == "expense"
        by_year = amounts.setdefault((is_expense, line.item), {})
        by_year[line.year] = -line.amount_pln if is_expense else line.amount_pln
    rows: list[Row] = [
        (say.label(labels, item), *(figure(by_year.get(year)) for year in years))
        for (_, item), by_year in sorted(amounts.items(), key=lambda entry: entry[0][0])
    ]
    doubts: dict[tuple[int, str], list[str]] = {}
    for line in lines:
        for flag in line.flags:
            doubts.setdefault((line.year, flag), []).append(say.label(labels, line.item))
    notes = [
        f"{year}{f', {items[0]}' if len(items) == 1 else ''}: {say.label(FLAG_LABELS, flag)}."
        for (year, flag), items in sorted(doubts.items())
    ]
    if plant.area_m2 and plant.land_pln_per_m2 and not plant.transaction_price_pln:
        area, price = say.exact(plant.area_m2), say.exact(plant.land_pln_per_m2)
        notes.append(say("Land: {a} m² × {p} zł/m².", a=area, p=price))
    files = ", ".join(dict.fromkeys(line.source.file_name for line in lines))
    size = f", {say.exact(plant.capacity_mw)} MW" if plant.capacity_mw else ""
    net = say("Net operating income")
    return Table(
        f"{plant.plant}{size} [zł]",
        [say("Item"), *map(str, years)],
        rows,
        [(net, *(Figure(income_by_year_pln[year]) for year in years))],
        " ".join([say("Source: {files}.", files=files), *notes]),
    )
