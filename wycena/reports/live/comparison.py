"""The methods that adjust corrected prices by weighted features, as formulas."""

from dataclasses import dataclass

from wycena.language import phrase
from wycena.methods.land.features import follows_area
from wycena.reports.live.sales import Compared, Sales
from wycena.reports.live.sheet import FACTOR, MONEY, PRICE, Input, Sheet
from wycena.reports.live.terms import Term, added, call, span, term

Grades = dict[str, Term]


@dataclass(frozen=True)
class _Feature:
    """A feature's figures in the sample."""

    mean: Term
    low: Term
    high: Term
    weight: Term
    direction: Term
    weight_per_grade: Term


def by_comparison(
    sheet: Sheet, compared: Compared, sales: Sales, parcels: list[Grades]
) -> list[Term]:
    say, prices = sheet.say, span(sales.corrected_prices)
    sheet.title(say("Corrected prices [zł/m²]"))
    mean, std_dev, least, most = (
        sheet.line(say(label), call(function, prices), PRICE)
        for function, label in (
            ("AVERAGE", phrase("Mean")),
            ("STDEV", phrase("Standard deviation")),
            ("MIN", phrase("Lowest")),
            ("MAX", phrase("Highest")),
        )
    )
    if compared.selection.parcel_features:
        return _on_scales(sheet, compared, parcels, mean, least, most)
    is_paired = compared.land.method == "paired_comparison"
    price_range = sheet.line(say("Price range ΔC"), most - least, PRICE) if is_paired else None
    features = _write_features(sheet, compared, sales, price_range)
    if price_range is not None:
        by_pairs = _by_picked_pairs if compared.land.pairs_picked else _by_pairs
        return [
            by_pairs(sheet, compared, sales, features, price_range, name=parcel.name, grades=grades)
            for parcel, grades in zip(compared.spec.parcels, parcels, strict=True)
        ]

    def adjustment(feature: _Feature, grade: Term) -> Term:
        gap = grade - feature.mean
        if compared.land.method == "mean_price":
            return 3 * std_dev * feature.weight_per_grade * gap
        reach = call("IF", gap > 0, feature.high, feature.low) - feature.mean
        end_price = call("IF", gap * feature.direction > 0, most, least)
        share = call("IF", feature.high > feature.low, gap / reach, 0)
        return feature.weight * share * (end_price - mean)

    sheet.title(say("Adjustments [zł/m²]"))
    table = sheet.table(say("Parcel"), [p.name for p in compared.spec.parcels])
    columns = [
        table.column(
            say.pick(feature.label_en, feature.label_pl),
            [adjustment(features[feature.name], grades[feature.name]) for grades in parcels],
            PRICE,
        )
        for feature in compared.selection.features
    ]
    return [added([mean, *(column[at] for column in columns)]) for at in range(len(parcels))]


def _on_scales(
    sheet: Sheet, compared: Compared, parcels: list[Grades], mean: Term, least: Term, most: Term
) -> list[Term]:
    """Only the parcels are graded, so a coefficient is the weight at the middle of its scale."""
    say, features = sheet.say, compared.land.features
    labels = [say.pick(each.label_en, each.label_pl) for each in compared.selection.parcel_features]
    sheet.title(say("Features", context="in full"))
    table = sheet.table(say("Feature"), labels)
    worst = table.column(say("Worst grade"), [Input(each.low) for each in features])
    best = table.column(say("Best grade"), [Input(each.high) for each in features])
    weights = table.column(say("Weight"), [Input(each.weight) for each in features], FACTOR)
    lower = table.column(say("Lower bound"), [each * least / mean for each in weights], FACTOR)
    upper = table.column(say("Upper bound"), [each * most / mean for each in weights], FACTOR)

    def coefficient(row: int, grade: Term) -> Term:
        gap = 2 * grade - worst[row] - best[row]
        share = call("IF", best[row] > worst[row], call("ABS", gap) / (best[row] - worst[row]), 0)
        return weights[row] + share * (call("IF", gap > 0, upper[row], lower[row]) - weights[row])

    unit_values = []
    for parcel, grades in zip(compared.spec.parcels, parcels, strict=True):
        cells = [coefficient(row, grades[each.feature]) for row, each in enumerate(features)]
        column = table.column(f"u: {parcel.name}", cells, FACTOR)
        unit_values.append(
            mean * sheet.line(f"Σu: {parcel.name}", call("SUM", span(column)), FACTOR)
        )
    return unit_values


def _write_features(
    sheet: Sheet, compared: Compared, sales: Sales, price_range: Term | None
) -> dict[str, _Feature]:
    say, features = sheet.say, compared.selection.features
    if not features:
        return {}
    sheet.title(say("Features", context="in full"))
    table = sheet.table(say("Feature"), [say.pick(f.label_en, f.label_pl) for f in features])
    ranges = [span(sales.grades[feature.name]) for feature in features]
    means, lows, highs = (
        table.column(say(label), [call(function, cells) for cells in ranges], PRICE)
        for function, label in (
            ("AVERAGE", phrase("Mean")),
            ("MIN", phrase("Lowest")),
            ("MAX", phrase("Highest")),
        )
    )
    prices = span(sales.corrected_prices)
    correlations = table.column(
        say("Correlation"),
        [call("IFERROR", call("CORREL", cells, prices), 0) for cells in ranges],
        FACTOR,
    )
    counted = correlations
    if not (compared.spec.weighs_contrary_size or compared.land.weights_given):
        counted = table.column(
            say("Correlation that counts"),
            [
                call("IF", term(0) > correlation, 0, correlation)
                if follows_area(feature)
                else correlation
                for feature, correlation in zip(features, correlations, strict=True)
            ],
            FACTOR,
        )
    strength = call("SUMPRODUCT", span(counted) ** 2)
    weights = table.column(
        say("Weight"),
        [Input(each.weight) for each in compared.land.features]
        if compared.land.weights_given
        else [call("IFERROR", correlation**2 / strength, 0) for correlation in counted],
        FACTOR,
    )
    if price_range is not None:
        table.column(
            say("Range: weight × ΔC [zł/m²]"), [each * price_range for each in weights], PRICE
        )
    # A scale runs from worst to best, but a measurement may run either way.
    directions = [
        term(1) if feature.low is not None else call("IF", term(0) > correlation, -1, 1)
        for feature, correlation in zip(features, correlations, strict=True)
    ]
    per_grade = table.column(
        say("Weight of one grade"),
        [
            call("IF", high > low, direction * weight / (high - low), 0)
            for weight, direction, low, high in zip(weights, directions, lows, highs, strict=True)
        ],
        FACTOR,
    )
    rows = zip(means, lows, highs, weights, directions, per_grade, strict=True)
    return {feature.name: _Feature(*row) for feature, row in zip(features, rows, strict=True)}


def _by_picked_pairs(
    sheet: Sheet,
    compared: Compared,
    sales: Sales,
    features: dict[str, _Feature],
    price_range: Term,
    *,
    name: str,
    grades: Grades,
) -> Term:
    say, picked = sheet.say, compared.spec.paired_with
    ids = [sale.sale_id for sale in compared.selection.sales]
    rows = [ids.index(sale_id) for sale_id in picked]
    sheet.title(say("The sales compared with: {subject}", subject=name))
    table = sheet.table(say("Sale"), [f"{row + 1}. {ids[row]}" for row in rows])
    prices = [sales.corrected_prices[row] for row in rows]
    columns = [table.column(say("Corrected price [zł/m²]"), prices, PRICE)]
    for feature in compared.selection.features:
        step = price_range * features[feature.name].weight_per_grade
        gaps = [grades[feature.name] - sales.grades[feature.name][row] for row in rows]
        label = say.pick(feature.label_en, feature.label_pl)
        columns.append(table.column(label, [step * gap for gap in gaps], PRICE))
    adjusted = [added(list(row)) for row in zip(*columns, strict=True)]
    return call("AVERAGE", span(table.column(say("Adjusted price C"), adjusted, PRICE)))


def _by_pairs(
    sheet: Sheet,
    compared: Compared,
    sales: Sales,
    features: dict[str, _Feature],
    price_range: Term,
    *,
    name: str,
    grades: Grades,
) -> Term:
    """Every sale is adjusted, and the nearest are averaged. Of two as near, the newer counts."""
    say, count = sheet.say, len(sales.months)
    gaps = [
        [f.weight_per_grade * (grades[key] - sales.grades[key][at]) for key, f in features.items()]
        for at in range(count)
    ]
    distances = sales.table.column(
        say("Distance from {x}", x=name),
        [
            call("ROUND", 1e8 * added([call("ABS", gap) for gap in row]), 0)
            + term(count - at) / (count + 1)
            for at, row in enumerate(gaps)
        ],
        MONEY,
    )
    adjusted = sales.table.column(
        say("Adjusted to {x}", x=name),
        [p + price_range * added(row) for p, row in zip(sales.corrected_prices, gaps, strict=True)],
        PRICE,
    )
    pairs = min(compared.spec.paired_sales, count)
    is_near = span(distances) <= call("SMALL", span(distances), pairs)
    return call("SUMPRODUCT", is_near * span(adjusted)) / pairs
