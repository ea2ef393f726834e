"""Sales and parcels as kriging takes them: with a zoning, a commune and a precinct."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from schemas.evidence import Feature, Sale
from schemas.land import Parcel
from wycena.methods.land.features import follows_area
from wycena.methods.land.kriging.sites import Sites, label_codes
from wycena.methods.land.sample import Plots
from wycena.valuation.sale_places import Place, parcel_place, place_of


@lru_cache(maxsize=4096)
def zoning_class(zoning: str | None) -> str | None:
    """MN/U, U;MN and mn, u are one class."""
    codes = {code.strip() for code in re.split("[;/,]", (zoning or "").upper())}
    return "/".join(sorted(codes - {""})) or None


def parcel_zoning(parcel: Parcel, sales: Sequence[Sale]) -> str | None:
    """A plan numbers its areas, as in 12MN, and a register mostly does not."""
    from schemas.register_codes import zoning_codes

    stated = zoning_class(zoning_codes(parcel.zoning or ""))
    bare = zoning_class(re.sub(r"[\d.]", "", stated or ""))
    if bare == stated:
        return stated
    classes = Counter(zoning_class(sale.zoning) for sale in sales)
    return bare if bare and classes[bare] and not classes[stated] else stated


def kriged_columns(features: Sequence[Feature]) -> list[int]:
    """The area itself is in the model, so the grade that follows it is not."""
    return [column for column, feature in enumerate(features) if not follows_area(feature)]


def sale_sites(plots: Plots, features: Sequence[Feature], sales: Sequence[Sale]) -> Sites:
    zonings = [zoning_class(sale.zoning) for sale in sales]
    places = [place_of(sale.teryt, sale.precinct, sale.locality_name) for sale in sales]
    return _sites(plots, features, zonings, places)


def parcel_sites(
    plots: Plots, features: Sequence[Feature], parcels: Sequence[Parcel], sales: Sequence[Sale]
) -> Sites:
    zonings = [parcel_zoning(parcel, sales) for parcel in parcels]
    places = [
        parcel_place(parcel, sales, f"land.parcels[{index}]")
        for index, parcel in enumerate(parcels)
    ]
    return _sites(plots, features, zonings, places)


def _sites(
    plots: Plots,
    features: Sequence[Feature],
    zonings: Sequence[str | None],
    places: Sequence[Place],
) -> Sites:
    return Sites(
        plots.months,
        plots.areas_m2,
        np.ascontiguousarray(plots.grades[:, kriged_columns(features)]),
        plots.positions_m,
        label_codes(zonings),
        label_codes(place.commune for place in places),
        label_codes(place.precinct for place in places),
    )
