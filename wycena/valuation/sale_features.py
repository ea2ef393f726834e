"""Which features to compare on, when not every sale has every one."""

from collections import Counter
from collections.abc import Sequence

from schemas.base import Notice
from schemas.evidence import Evidence, Feature, Sale
from schemas.land import RIGHT_LABELS, LandSpec, Parcel, SaleChoice, SelectedSale
from wycena.errors import InputError, suggest
from wycena.language import in_both, joined, notice, phrase
from wycena.methods.land.features import DEFAULT_FEATURES, follows_area, size_grade
from wycena.methods.land.side_by_side import fewest_sales


def market_features(evidence: Evidence) -> tuple[Feature, ...]:
    """The market's scheme, and as measurements whatever else its sales record."""
    scheme = evidence.features or DEFAULT_FEATURES
    others = {name for sale in evidence.sales for name in sale.features}
    others.difference_update(feature.name for feature in scheme)
    return (*scheme, *(Feature(name=n, label_pl=n, label_en=n) for n in sorted(others)))


def named_features(
    names: Sequence[str], scheme: Sequence[Feature], key: str = "land.features"
) -> tuple[Feature, ...]:
    known = [feature.name for feature in scheme]
    for name in names:
        if name not in known:
            raise InputError(
                key,
                phrase("the market has no feature '{name}'", name=name),
                suggest(name, known),
            )
    return tuple(feature for feature in scheme if feature.name in names)


def usable_features(
    scheme: Sequence[Feature], sales: Sequence[Sale], method: str
) -> tuple[tuple[Feature, ...], list[Notice]]:
    """The features worth leaving ungraded sales out for, and a warning for the others.

    The rarest go, until each that remains is on half the graded sales and the sales that have
    them all are enough for the method.
    """
    derived = {feature.name for feature in scheme if follows_area(feature)}
    patterns = Counter(frozenset(sale.features.keys() - derived) for sale in sales)
    graded = len(sales) - patterns[frozenset()]
    counts: Counter[str] = Counter()
    for names, count in patterns.items():
        counts.update(dict.fromkeys(names, count))
    kept = set(counts)
    while kept:
        complete = sum(count for names, count in patterns.items() if kept <= names)
        rarest = min(counts[name] for name in kept)
        needed = min(len(sales), fewest_sales(method, len(kept | derived)))
        if complete >= needed and 2 * rarest >= graded:
            break
        kept = {name for name in kept if counts[name] > rarest}
    dropped = [feature for feature in scheme if feature.name in counts.keys() - kept]
    used = tuple(feature for feature in scheme if feature.name in kept | derived)
    return used, [_too_rare(dropped)] if dropped else []


def parcel_features(
    spec: SaleChoice, scheme: Sequence[Feature], sales: Sequence[Sale]
) -> tuple[tuple[Feature, ...], list[Notice]]:
    """The features of an average-price correction with given weights, if the sales lack them."""
    if not (isinstance(spec, LandSpec) and spec.method == "price_range" and spec.weights):
        return (), []
    if spec.features is None:
        features = named_features(list(spec.weights), scheme, "land.weights")
    else:
        features = named_features(spec.features, scheme)
    needed = {feature.name for feature in features if not follows_area(feature)}
    graded = sum(needed <= sale.features.keys() for sale in sales)
    if graded >= min(len(sales), fewest_sales("price_range", len(features))):
        return (), []
    for feature in features:
        if feature.low is None:
            raise InputError(
                "land.features",
                phrase(
                    "the sales are not graded, and {name} has no scale to grade the parcel on",
                    name=feature.name,
                ),
                phrase("Leave it out, or grade the sales."),
            )
    warning = notice(
        "sales_grades_unused",
        "Too few sales have every grade, so the sales' grades play no part: the parcels are "
        "graded against the middle of each scale.",
    )
    return features, [warning] * any(needed & sale.features.keys() for sale in sales)


def stated_features(
    features: Sequence[Feature], parcels: Sequence[Parcel]
) -> tuple[tuple[Feature, ...], list[Notice]]:
    """Those that every parcel has, and a warning for the others."""
    unknown = [
        feature
        for feature in features
        if not follows_area(feature) and any(feature.name not in each.grades for each in parcels)
    ]
    warning = notice(
        "parcel_grades_unknown",
        "A parcel does not state {names}, so the value takes no account of that.",
        names=joined(", ", (in_both(feature.name, feature.label_pl) for feature in unknown)),
    )
    return tuple(each for each in features if each not in unknown), [warning] if unknown else []


def graded_sales(
    features: Sequence[Feature], sales: Sequence[Sale]
) -> tuple[list[SelectedSale], list[Sale]]:
    """The sales that have every feature, oldest first, and those that do not."""
    names = [feature.name for feature in features]
    derived = {feature.name for feature in features if follows_area(feature)}
    needed = set(names) - derived
    selected = [
        SelectedSale(
            sale_id=sale.sale_id,
            sale_date=sale.sale_date,
            area_m2=sale.area_m2,
            price_pln=sale.price_pln,
            unit_price_pln_m2=sale.unit_price_pln_m2,
            grades={
                name: sale.features[name] if name in sale.features else size_grade(sale.area_m2)
                for name in names
            },
            easting_m=sale.easting_m,
            northing_m=sale.northing_m,
            right=sale.land_right if sale.land_right in RIGHT_LABELS else None,
        )
        for sale in sales
        if needed <= sale.features.keys()
    ]
    # Folds and ties follow this order, so it must not depend on the order of a file's rows.
    selected.sort(
        key=lambda sale: (
            sale.sale_date,
            sale.area_m2,
            sale.price_pln,
            *sale.grades.values(),
            sale.sale_id,
        )
    )
    return selected, [sale for sale in sales if not needed <= sale.features.keys()]


def _too_rare(features: Sequence[Feature]) -> Notice:
    return notice(
        "feature_too_rare",
        "Too few sales are graded on {names}, so the value takes no account of that.",
        names=joined(", ", (in_both(feature.name, feature.label_pl) for feature in features)),
    )
