"""The adjustment grid of the chosen land method, parcel by parcel."""

from collections.abc import Callable, Sequence

from schemas.land import LandMethod, ParcelValue
from wycena.language import Phrase, phrase
from wycena.reports.document import (
    Block,
    Facts,
    Figure,
    Formula,
    Paragraph,
    Row,
    Table,
    pct,
    pln,
    total,
)
from wycena.reports.valuation.land_case import UNIT_PRICE, LandCase
from wycena.reports.valuation.land_kriging import market_basis, named_sales_grid
from wycena.reports.valuation.land_regression import model_summary, regression_grid
from wycena.reports.valuation.land_steps import factor_k, right_and_conversion

_EXPLANATIONS: dict[LandMethod, Phrase] = {
    "mean_price": phrase(
        "The mean price is adjusted for each feature by its step Δ times the distance of the "
        "parcel's grade a from the mean grade ā. The step is Δ = 3σk / (the range of the grade in "
        "the sample), where σ is the standard deviation of the prices and k the feature's weight "
        "(Polny 2021, equations 68 to 70)."
    ),
    "price_range": phrase(
        "The mean price is multiplied by the sum of the correction coefficients u. A feature's "
        "coefficient runs from k × Cmin / Cavg at the sample's worst grade, through its weight k "
        "at the mean grade, to k × Cmax / Cavg at the best."
    ),
    "paired_comparison": phrase(
        "The parcel is compared with each of the sales most like it. A sale's price is adjusted "
        "for each feature by the worth of one grade times the difference in grades, and the "
        "adjusted prices are averaged."
    ),
    "regression": phrase(
        "The logarithm of the unit price is fitted to time and the features together, by least "
        "squares. So a change in what was sold is not mistaken for a change in prices."
    ),
    "robust_regression": phrase(
        "The logarithm of the unit price is fitted to time and the features together, by a robust "
        "method that gives little or no weight to prices far from the rest."
    ),
    "median": phrase(
        "The unit value is the median of the prices after the time correction: half of the sales "
        "were dearer, and half cheaper. It makes no allowance for the parcel's features."
    ),
    "kriging": phrase(
        "The value comes from a statistical analysis of the market (kriging), and is shown as a "
        "weighted mean of at most ten sales most like the parcel. Each price is corrected for the "
        "differences in date, area, zoning, features and place. A sale weighs more the more it is "
        "like the parcel, and the weights are then balanced so that these few sales give the same "
        "value as the whole analysis."
    ),
}


def _explanation(case: LandCase) -> str:
    say, land = case.say, case.land
    if case.selection.parcel_features:
        return say(
            "The mean price is multiplied by the sum of the correction coefficients u. Only the "
            "parcel is graded: a coefficient runs from k × Cmin / Cavg at the scale's worst "
            "grade, through the weight k at its middle ā, to k × Cmax / Cavg at its best."
        )
    if land.method == "paired_comparison" and land.pairs_picked:
        return say(
            "The parcel is compared with the sales that the appraiser picked, and their adjusted "
            "prices are averaged. One grade is worth the feature's weight × ΔC / the range of its "
            "grades, where ΔC = Cmax − Cmin = {gap:num.2} zł/m². Both ranges are of all the sales "
            "used.",
            gap=land.prices.range_pln_m2,
        )
    return say(_EXPLANATIONS[land.method])


def workings(case: LandCase) -> list[Block]:
    say, land = case.say, case.land
    blocks: list[Block] = [Paragraph(_explanation(case)), *right_and_conversion(case)]
    if land.method == "kriging":
        blocks += market_basis(case)
    else:
        blocks += model_summary(case) if land.chosen.regression else [_price_summary(case)]
    # Parcels that are alike in all that the method looks at share one grid.
    alike: dict[object, list[ParcelValue]] = {}
    for parcel in land.chosen.parcels:
        key = (parcel.unit_value_pln_m2, *parcel.grades.values())
        alike.setdefault(key, []).append(parcel)
    for parcels in alike.values():
        names = "; ".join(parcel.name for parcel in parcels)
        if len(parcels) == 1:
            subject = say("parcel {names}", names=names)
        else:
            subject = say("parcels {names}", names=names)
        blocks += _GRIDS[land.method](case, parcels[0], subject)
        blocks += [*factor_k(case, parcels[0]), _value(case, parcels, subject)]
    return blocks


def _value(case: LandCase, parcels: Sequence[ParcelValue], subject: str) -> Formula:
    return Formula(
        case.say("Value: {subject}", subject=subject),
        case.say("w × area"),
        case.say.fill(
            "{unit:num.4}\u00a0zł/m² × {area}\u00a0m²",
            unit=parcels[0].unit_value_pln_m2,
            area=case.say.exact(sum(parcel.area_m2 for parcel in parcels), 2),
        ),
        pln(sum(parcel.value_pln for parcel in parcels)),
    )


def _price_summary(case: LandCase) -> Facts:
    say, prices = case.say, case.land.prices
    rows = (
        (
            say("Mean price Cavg, after the time correction"),
            prices.mean_pln_m2,
        ),
        (say("Lowest price Cmin"), prices.min_pln_m2),
        (say("Highest price Cmax"), prices.max_pln_m2),
        (say("Standard deviation σ"), prices.std_dev_pln_m2),
    )
    return Facts([(label, Figure(price, 2, UNIT_PRICE)) for label, price in rows])


def _feature_grid(
    case: LandCase, parcel: ParcelValue, title: str, headers: list[str], *columns: dict[str, float]
) -> list[Block]:
    """A row for each feature, then the given columns, of which the last is summed."""
    say, features = case.say, case.land.features
    if not features:
        return []
    figures = [[Figure(column.get(each.feature, 0), 4) for each in features] for column in columns]
    rows: list[Row] = [
        (
            case.feature_label(each.feature),
            pct(each.weight),
            case.grade(parcel.grades[each.feature]),
            Figure(each.mean, 4),
            *(column[index] for column in figures),
        )
        for index, each in enumerate(features)
    ]
    first = say.headers(
        phrase("Feature"),
        phrase("Weight k"),
        phrase("Parcel's grade a"),
        phrase("Mean grade ā"),
    )
    summed: Row = (say("Total"), *[""] * (2 + len(columns)), total(figures[-1]))
    return [Table(title, first + headers, rows, [summed])]


def _mean_price(case: LandCase, parcel: ParcelValue, subject: str) -> list[Block]:
    say = case.say
    grid = _feature_grid(
        case,
        parcel,
        say("Adjustments: {subject}", subject=subject),
        say.headers(
            phrase("Step Δ [zł/m²]"),
            phrase("Adjustment [zł/m²]"),
        ),
        case.land.chosen.steps_pln_m2,
        parcel.adjustments_pln_m2,
    )
    adjustment = sum(parcel.adjustments_pln_m2.values())
    substituted = say.fill(
        "{mean:num.4} {sign} {size:num.4}",
        mean=case.land.prices.mean_pln_m2,
        sign="−" if adjustment < 0 else "+",
        size=abs(adjustment),
    )
    return [
        *grid,
        case.unit_value(parcel, say("w = Cavg + Σ Δ × (a − ā)"), substituted),
    ]


def _price_range(case: LandCase, parcel: ParcelValue, subject: str) -> list[Block]:
    say, prices = case.say, case.land.prices
    bounds = [
        {each.feature: each.weight * price / prices.mean_pln_m2 for each in case.land.features}
        for price in (prices.min_pln_m2, prices.max_pln_m2)
    ]
    grid = _feature_grid(
        case,
        parcel,
        say("Correction coefficients: {subject}", subject=subject),
        say.headers(
            phrase("Lower bound"),
            phrase("Upper bound"),
            phrase("Coefficient u"),
        ),
        *bounds,
        parcel.range_coefficients,
    )
    substituted = say.fill(
        "{mean:num.4} × {factor:num.6}",
        mean=prices.mean_pln_m2,
        factor=parcel.method_value_pln_m2 / prices.mean_pln_m2,
    )
    return [*grid, case.unit_value(parcel, say("w = Cavg × Σu"), substituted)]


def _paired(case: LandCase, parcel: ParcelValue, subject: str) -> list[Block]:
    say, pairs, steps = case.say, parcel.pairs, case.land.chosen.steps_pln_m2
    sales = [case.selection.sales[case.numbers[pair.sale_id] - 1] for pair in pairs]
    names = [say("Sale {n}", n=case.numbers[pair.sale_id]) for pair in pairs]
    grades: list[Row] = [
        (
            case.feature_label(name),
            Figure(steps.get(name, 0), 2),
            case.grade(parcel.grades[name]),
            *(case.grade(sale.grades[name]) for sale in sales),
        )
        for name in case.features
    ]
    prices: list[Row] = [
        (
            say("Price after the time correction"),
            *(Figure(pair.corrected_price_pln_m2, 2) for pair in pairs),
        )
    ]
    for name in case.features:
        adjustments = (Figure(pair.adjustments_pln_m2.get(name, 0), 2) for pair in pairs)
        prices.append((case.feature_label(name), *adjustments))
    adjusted = [Figure(pair.adjusted_price_pln_m2, 2) for pair in pairs]
    first = say.headers(
        phrase("Feature"),
        phrase("One grade [zł/m²]"),
        phrase("Parcel"),
    )
    terms = " + ".join(say.fill("{price:num.2}", price=price.value) for price in adjusted)
    return [
        Table(
            say("Grades: {subject}", subject=subject),
            first + names,
            grades,
        ),
        Table(
            say("Adjustments [zł/m²]: {subject}", subject=subject),
            [say("Item"), *names],
            prices,
            [(say("Adjusted price C"), *adjusted)],
        ),
        case.unit_value(parcel, "w = ΣC / n", f"({terms}) / {len(pairs)}"),
    ]


def _median(case: LandCase, parcel: ParcelValue, subject: str) -> list[Block]:
    say, prices = case.say, case.correction.corrected_prices_pln_m2
    ranked = sorted(enumerate(prices, 1), key=lambda sale: sale[1])
    middle = ranked[(len(prices) - 1) // 2 : len(prices) // 2 + 1]
    sales = say(
        "The middle of the {count:num} prices, by the number of the sale in the annex: {numbers}.",
        count=len(prices),
        numbers=", ".join(str(number) for number, _ in middle),
    )
    terms = " + ".join(say.fill("{price:num.4}", price=price) for _, price in middle)
    substituted = terms if len(middle) == 1 else f"({terms}) / 2"
    symbols = say("w = median of C")
    return [Paragraph(sales), case.unit_value(parcel, symbols, substituted)]


_GRIDS: dict[LandMethod, Callable[[LandCase, ParcelValue, str], list[Block]]] = {
    "mean_price": _mean_price,
    "price_range": _price_range,
    "paired_comparison": _paired,
    "regression": regression_grid,
    "robust_regression": regression_grid,
    "median": _median,
    "kriging": named_sales_grid,
}
