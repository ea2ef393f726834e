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
    printed,
    total,
)
from wycena.reports.valuation.land_case import UNIT_PRICE, LandCase
from wycena.reports.valuation.land_compared import middle_places
from wycena.reports.valuation.land_kriging import market_basis, named_sales_grid
from wycena.reports.valuation.land_pairs import feature_ranges, paired_grid
from wycena.reports.valuation.land_regression import model_summary, regression_grid
from wycena.reports.valuation.land_steps import factor_k, falling_features, right_and_conversion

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
        "differences that the table of corrections names. A sale weighs more the more it is "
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
            "The parcel is compared with each of the sales that the appraiser picked. A sale's "
            "price is adjusted for each feature by the worth of one grade times the difference in "
            "grades, and the adjusted prices are averaged."
        )
    return say(_EXPLANATIONS[land.method])


def workings(case: LandCase) -> list[Block]:
    say, land = case.say, case.land
    blocks: list[Block] = [Paragraph(_explanation(case)), *right_and_conversion(case)]
    if land.method == "kriging":
        blocks += market_basis(case)
    elif land.chosen.regression:
        blocks += model_summary(case)
    elif land.method == "paired_comparison":
        blocks += [_price_summary(case), *feature_ranges(case)]
    elif land.method != "median":
        blocks.append(_price_summary(case))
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
    """The prices that the method goes by, and the sales that have the two extreme ones."""
    say, prices, method = case.say, case.land.prices, case.land.method
    corrected = case.correction.corrected_prices_pln_m2

    def sold(price_pln_m2: float) -> str:
        index = min(range(len(corrected)), key=lambda at: abs(corrected[at] - price_pln_m2))
        return say(": sale {sale}", sale=case.sale_name(case.selection.sales[index].sale_id))

    rows = []
    if method != "paired_comparison":
        mean = say("Mean price Cavg of the {count:num} sales", count=case.land.sales)
        rows.append((mean, prices.mean_pln_m2))
    if method == "mean_price":
        rows.append((say("Standard deviation σ"), prices.std_dev_pln_m2))
    else:
        rows.append((say("Lowest price Cmin") + sold(prices.min_pln_m2), prices.min_pln_m2))
        rows.append((say("Highest price Cmax") + sold(prices.max_pln_m2), prices.max_pln_m2))
    return Facts([(label, case.price(price, UNIT_PRICE)) for label, price in rows])


def _feature_grid(
    case: LandCase,
    parcel: ParcelValue,
    title: str,
    headers: list[str],
    *columns: dict[str, float],
    note: str = "",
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
            f"{printed(case.grade(each.low), say.language)}–"
            + printed(case.grade(each.high), say.language),
            Figure(each.mean, 4),
            case.grade(parcel.grades[each.feature]),
            *(column[index] for column in figures),
        )
        for index, each in enumerate(features)
    ]
    first = say.headers(
        phrase("Feature"),
        phrase("Weight k"),
        phrase("Range of grades"),
        phrase("Middle ā") if case.selection.parcel_features else phrase("Mean grade ā"),
        phrase("Parcel's grade a"),
    )
    summed: Row = (say("Total"), *[""] * (3 + len(columns)), total(figures[-1]))
    return [Table(title, first + headers, rows, [summed], note)]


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
        note=falling_features(case).strip(),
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
        note=say(
            "The bounds are k × Cmin / Cavg and k × Cmax / Cavg. Then u = k + (bound − k) × "
            "(a − ā) / (end − ā), where the end of the range and its bound are those on the "
            "parcel's side of ā: the upper bound on the better side, the lower on the worse."
        )
        + falling_features(case),
    )
    substituted = say.fill(
        "{mean:num.4} × {factor:num.6}",
        mean=prices.mean_pln_m2,
        factor=parcel.method_value_pln_m2 / prices.mean_pln_m2,
    )
    return [*grid, case.unit_value(parcel, say("w = Cavg × Σu"), substituted)]


def _median(case: LandCase, parcel: ParcelValue, subject: str) -> list[Block]:
    say, prices = case.say, case.correction.corrected_prices_pln_m2
    middle = [(case.selection.sales[at].sale_id, prices[at]) for at in middle_places(prices)]
    sales = say(
        "In the middle of the {count:num} prices: sale {sales}.",
        count=len(prices),
        sales="; ".join(case.sale_name(sale_id) for sale_id, _ in middle),
    )
    terms = " + ".join(say.fill("{price:num.4}", price=price) for _, price in middle)
    substituted = terms if len(middle) == 1 else f"({terms}) / 2"
    symbols = say("w = median of C")
    return [Paragraph(sales), case.unit_value(parcel, symbols, substituted)]


_GRIDS: dict[LandMethod, Callable[[LandCase, ParcelValue, str], list[Block]]] = {
    "mean_price": _mean_price,
    "price_range": _price_range,
    "paired_comparison": paired_grid,
    "regression": regression_grid,
    "robust_regression": regression_grid,
    "median": _median,
    "kriging": named_sales_grid,
}
