"""The workings of paired comparison: ΔC, each feature's part of it, and the pairs."""

from schemas.land import ParcelValue
from wycena.language import phrase
from wycena.reports.document import Block, Formula, Row, Table, pct, total
from wycena.reports.valuation.land_case import UNIT_PRICE, LandCase
from wycena.reports.valuation.land_compared import compared_sales
from wycena.reports.valuation.land_steps import falling_features


def feature_ranges(case: LandCase) -> list[Block]:
    say, prices, features = case.say, case.land.prices, case.land.features
    spread = Formula(
        say("Range of prices in all {count:num} sales", count=case.land.sales),
        "ΔC = Cmax − Cmin",
        f"{case.shown(prices.max_pln_m2)} − {case.shown(prices.min_pln_m2)}",
        case.price(prices.range_pln_m2, UNIT_PRICE),
    )
    if not features:
        return [spread]
    weights = [pct(each.weight) for each in features]
    ranges = [case.price(each.weight * prices.range_pln_m2) for each in features]
    rows: list[Row] = [
        (
            case.feature_label(each.feature),
            weight,
            part,
            case.grade(each.low),
            case.grade(each.high),
            case.step(each.feature),
        )
        for each, weight, part in zip(features, weights, ranges, strict=True)
    ]
    headers = say.headers(
        phrase("Feature"),
        phrase("Weight k"),
        phrase("Range k × ΔC [zł/m²]"),
        phrase("Lowest grade"),
        phrase("Highest grade"),
        phrase("One grade [zł/m²]"),
    )
    note = say(
        "One grade is worth the feature's range over the gap between its highest and its lowest "
        "grade in all the sales used."
    )
    summed: Row = (say("Total"), total(weights), total(ranges), "", "", "")
    title = say("Each feature's part of the range of prices")
    return [spread, Table(title, headers, rows, [summed], note + falling_features(case))]


def paired_grid(case: LandCase, parcel: ParcelValue, subject: str) -> list[Block]:
    say, pairs = case.say, parcel.pairs
    sales = [case.sale(pair.sale_id) for pair in pairs]
    names = [say("Sale {n}", n=case.numbers[pair.sale_id]) for pair in pairs]
    grades: list[Row] = [
        (
            case.feature_label(name),
            case.grade(parcel.grades[name]),
            *(case.grade(sale.grades[name]) for sale in sales),
        )
        for name in case.features
    ]
    prices: list[Row] = [(say("Unit price"), *(case.price(x.unit_price_pln_m2) for x in sales))]
    if case.corrects_for_time:
        changes = (
            case.price(pair.corrected_price_pln_m2 - sale.unit_price_pln_m2)
            for pair, sale in zip(pairs, sales, strict=True)
        )
        prices.append((say("Passing of time"), *changes))
    for name in case.features:
        adjustments = (case.price(pair.adjustments_pln_m2.get(name, 0)) for pair in pairs)
        prices.append((case.feature_label(name), *adjustments))
    adjusted = [case.price(pair.adjusted_price_pln_m2) for pair in pairs]
    terms = " + ".join(case.shown(price.value) for price in adjusted)
    title = say("Grades: {subject}", subject=subject)
    return [
        compared_sales(case, parcel, [pair.sale_id for pair in pairs], subject, graded=False),
        *([Table(title, [say("Feature"), say("Parcel"), *names], grades)] if grades else []),
        Table(
            say("Adjustments [zł/m²]: {subject}", subject=subject),
            [say("Item"), *names],
            prices,
            [(say("Adjusted price C"), *adjusted)],
            say("An adjustment is (the parcel's grade − the sale's) × the worth of one grade.")
            if grades
            else "",
        ),
        case.unit_value(parcel, "w = ΣC / n", f"({terms}) / {len(pairs)}"),
    ]
