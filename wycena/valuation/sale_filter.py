"""Which sales pass a filter, and why the others do not."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from schemas.base import Notice
from schemas.evidence import Sale
from schemas.land import Location, SaleFilter, is_teryt_code
from wycena.errors import InputError, suggest
from wycena.language import notice, phrase
from wycena.valuation.sale_places import has_place, within


class Rule(NamedTuple):
    reason: Notice
    fails: Callable[[Sale], bool]


def matching_sales(sale_filter: SaleFilter, sales: Sequence[Sale]) -> list[Sale]:
    """The sales that pass. Flags play no part."""
    rules = filter_rules(sale_filter, sales)
    return [sale for sale in sales if not any(rule.fails(sale) for rule in rules)]


def filter_rules(wanted: SaleFilter, sales: Sequence[Sale], key_prefix: str = "") -> list[Rule]:
    """A sale that does not state what a rule asks about fails it."""
    return [*_limits(wanted), *_place(wanted, sales, key_prefix), *_legal_state(wanted, key_prefix)]


def position_m(location: Location) -> tuple[float, float]:
    """Easting and northing in EPSG:2180."""
    if location.easting_m is not None and location.northing_m is not None:
        return location.easting_m, location.northing_m
    from pyproj import Transformer

    to_grid = Transformer.from_crs("EPSG:4326", "EPSG:2180", always_xy=True)
    easting_m, northing_m = to_grid.transform(location.longitude, location.latitude)
    return easting_m, northing_m


def _limits(wanted: SaleFilter) -> Iterable[Rule]:
    if first := wanted.sold_from:
        yield Rule(
            notice("sold_too_early", "sold before {day}", day=first),
            lambda sale: sale.sale_date < first,
        )
    if last := wanted.sold_to:
        yield Rule(
            notice("sold_too_late", "sold after {day}", day=last),
            lambda sale: sale.sale_date > last,
        )
    if least := wanted.min_area_m2:
        yield Rule(
            notice("too_small", "under {m2:num} m²", m2=least),
            lambda sale: sale.area_m2 < least,
        )
    if most := wanted.max_area_m2:
        yield Rule(
            notice("too_large", "over {m2:num} m²", m2=most),
            lambda sale: sale.area_m2 > most,
        )


def _place(wanted: SaleFilter, sales: Sequence[Sale], key_prefix: str) -> Iterable[Rule]:
    if wanted.teryt:
        is_within = within(wanted.teryt, sales, f"{key_prefix}teryt")
        by_name = not all(map(is_teryt_code, wanted.teryt))
        places = ", ".join(wanted.teryt)
        if by_name:
            unknown = phrase("no precinct or TERYT code")
            other = phrase("not within {places}")
        else:
            unknown = phrase("no TERYT code")
            other = phrase("TERYT code not within {places}")
        yield Rule(
            notice("teryt_unknown", unknown),
            lambda sale: not (has_place(sale) if by_name else sale.teryt),
        )
        yield Rule(notice("other_teryt", other, places=places), lambda sale: not is_within(sale))
    if wanted.centre or wanted.boundary:
        yield Rule(
            notice("position_unknown", "no coordinates"),
            lambda sale: sale.easting_m is None or sale.northing_m is None,
        )
    if wanted.centre and (radius_m := wanted.radius_m):
        centre = position_m(wanted.centre)
        yield Rule(
            notice("too_far", "over {radius:num} m from the centre", radius=radius_m),
            lambda sale: math.dist(centre, (sale.easting_m or 0, sale.northing_m or 0)) > radius_m,
        )
    if wanted.boundary:
        inside = _positions_inside(wanted.boundary, sales, f"{key_prefix}boundary")
        yield Rule(
            notice("outside_boundary", "outside the area drawn"),
            lambda sale: (sale.easting_m, sale.northing_m) not in inside,
        )


def _positions_inside(
    corners: Sequence[Location], sales: Sequence[Sale], key: str
) -> set[tuple[float | None, float | None]]:
    import shapely

    area = shapely.Polygon(map(position_m, corners))
    if not area.is_valid:
        raise InputError(
            key,
            phrase("the area's sides cross, or it has no inside"),
            phrase("Give its corners in order, going round once."),
        )
    shapely.prepare(area)
    eastings, northings = [sale.easting_m for sale in sales], [sale.northing_m for sale in sales]
    is_inside = shapely.intersects_xy(area, np.array(eastings, float), np.array(northings, float))
    return set(compress(zip(eastings, northings, strict=True), is_inside.tolist()))


def _legal_state(wanted: SaleFilter, key_prefix: str) -> Iterable[Rule]:
    if not (wanted.zoning or wanted.land_right):
        return
    from schemas import register_codes as codes

    if wanted.zoning:
        named = (codes.zoning_codes(text) or "" for text in wanted.zoning)
        zones = {zone for text in named for zone in text.upper().split(";")}
        yield Rule(
            notice("zoning_unknown", "zoning not stated"),
            lambda sale: not sale.zoning,
        )
        yield Rule(
            notice("other_zoning", "zoned other than {zones}", zones=", ".join(sorted(zones))),
            lambda sale: zones.isdisjoint(_zones(sale.zoning or "")),
        )
    if wanted.land_right:
        for text in wanted.land_right:
            if codes.land_right(text) is None:
                raise InputError(
                    f"{key_prefix}land_right",
                    phrase("'{text}' is not a right to land", text=text),
                    suggest(text, codes.LAND_RIGHTS),
                )
        rights = set(map(codes.land_right, wanted.land_right))
        yield Rule(
            notice("right_unknown", "the right sold is not stated"),
            lambda sale: not sale.land_right,
        )
        yield Rule(
            notice("other_right", "another right to land"),
            lambda sale: sale.land_right not in rights,
        )


def _zones(zoning: str) -> list[str]:
    """A mixed symbol, such as P/U, counts as itself and as each of its parts."""
    return [*zoning.upper().split(";"), *re.split(r"\s*[;/,]\s*", zoning.upper())]
