"""Kriging in a valuation: what it starts from, its named sales, and what it could not allow for."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date

import numpy as np

from schemas.base import Notice
from schemas.evidence import Evidence, MarketModel, Sale
from schemas.land import LandSpec, NamedSale, Parcel, SaleSelection
from wycena.language import notice
from wycena.methods.land.kriging.prediction import Kriged
from wycena.methods.land.kriging.restatement import CORRECTIONS, restate
from wycena.methods.land.kriging.sites import UNKNOWN, Sales, Sites
from wycena.methods.land.sample import Plots, Sample
from wycena.methods.revisions import Rules
from wycena.valuation.market_model import learn, whole_market
from wycena.valuation.sale_sites import kriged_columns, parcel_sites, sale_sites, zoning_class

UNSTATED = ("parcel_zoning_unknown", "parcel_place_unknown")
_MOST_ZONINGS_NAMED = 8
# Within a site of this size, place makes no difference worth a warning.
_ONE_PLACE_M = 500
_FAR_M = 20_000


def selected(selection: SaleSelection, evidence: Evidence) -> list[Sale]:
    stored = {sale.sale_id: sale for sale in evidence.sales}
    return [stored[sale.sale_id] for sale in selection.sales]


def prepare(
    spec: LandSpec,
    selection: SaleSelection,
    evidence: Evidence,
    sample: Sample,
    subjects: Plots,
    on: date,
    rules: Rules,
) -> tuple[Kriged, MarketModel]:
    sites = sale_sites(sample.plots, selection.features, selected(selection, evidence))
    pool = Sales(sites, sample.prices_pln_m2)
    parcels = parcel_sites(subjects, selection.features, spec.parcels, evidence.sales)
    market = whole_market(spec, selection, evidence, on)
    model, record = learn(market, pool, rules, evidence.market_models)
    if sample.given_slope is not None:
        model = model.with_trend(sample.given_slope)
    return Kriged(model, pool, parcels), record


def named_sales(kriged: Kriged, row: int, selection: SaleSelection) -> tuple[NamedSale, ...]:
    [table] = restate(kriged.model, kriged.pool, kriged.parcels.take(slice(row, row + 1)))
    names = [selection.features[column].name for column in kriged_columns(selection.features)]
    return tuple(
        NamedSale(
            sale_id=selection.sales[sale].sale_id,
            price_pln_m2=table.prices_pln_m2[place],
            corrections=dict(zip(CORRECTIONS, table.corrections[place].tolist(), strict=True)),
            corrected_price_pln_m2=table.corrected_pln_m2[place],
            weight=table.weights[place],
            feature_corrections=dict(zip(names, table.by_feature[place].tolist(), strict=True)),
        )
        for place, sale in enumerate(table.rows.tolist())
    )


def blind_spots(
    parcels: Sequence[Parcel], kriged: Kriged, selection: SaleSelection, evidence: Evidence
) -> Iterator[Notice]:
    """Where the sales differ in zoning or place, and a parcel's own cannot be allowed for."""
    sold, own = kriged.pool.sites, kriged.parcels

    def named(rows: Sequence[bool]) -> str:
        return ", ".join(parcel.name for parcel, row in zip(parcels, rows, strict=True) if row)

    def zonings() -> str:
        counts = Counter(zoning_class(sale.zoning) for sale in selected(selection, evidence))
        names = [name for name, _ in counts.most_common() if name]
        return ", ".join(names[:_MOST_ZONINGS_NAMED]) + ", ..." * (len(names) > _MOST_ZONINGS_NAMED)

    zoned = own.zonings != UNKNOWN
    if np.ptp(sold.zonings) and (names := named((~zoned).tolist())):
        yield notice(
            "parcel_zoning_unknown",
            "The sales differ in zoning ({zonings}), and parcel {parcels} states none, so its "
            "value may be that of another kind of land. Give its `zoning`.",
            zonings=zonings(),
            parcels=names,
        )
    unmatched = zoned & ~np.isin(own.zonings, sold.zonings)
    if sold.zonings.any() and (names := named(unmatched.tolist())):
        yield notice(
            "zoning_outside_sample",
            "No sale used has the zoning of parcel {parcels}, so its value rests on land zoned "
            "otherwise ({zonings}). Check its `zoning`, or add such sales.",
            zonings=zonings(),
            parcels=names,
        )
    if not sold.zonings.any() and (names := named(zoned.tolist())):
        yield notice(
            "zoning_unused",
            "The zoning of parcel {parcels} plays no part, as no sale used states its own. Check "
            "that the sales are of like land.",
            parcels=names,
        )
    stated = [bool(each.location or each.teryt or each.precinct) for each in parcels]
    if _places_differ(sold) and (names := named([not each for each in stated])):
        yield notice(
            "parcel_place_unknown",
            "The sales lie in different places, and parcel {parcels} states none, so it is valued "
            "as if in an average one. Give its `teryt`, `precinct` or `location`.",
            parcels=names,
        )
    astray = [is_stated and _is_astray(sold, own, row) for row, is_stated in enumerate(stated)]
    if names := named(astray):
        yield notice(
            "location_outside_sample",
            "No sale used is known to lie in the precinct of parcel {parcels}, or near it. Check "
            "its place, and that it is stated as the sales state theirs.",
            parcels=names,
        )


def _places_differ(sold: Sites) -> bool:
    located = sold.positions_m[~np.isnan(sold.positions_m).any(1)]
    spread = len(located) and math.hypot(*np.ptp(located, axis=0)) > _ONE_PLACE_M
    return bool(spread or np.ptp(sold.communes) or np.ptp(sold.precincts))


def _is_astray(sold: Sites, own: Sites, row: int) -> bool:
    distances_m = np.hypot(*(sold.positions_m - own.positions_m[row]).T)
    if not np.isnan(distances_m).all():
        return bool(np.nanmin(distances_m) > _FAR_M)
    for theirs, code in ((sold.precincts, own.precincts[row]), (sold.communes, own.communes[row])):
        if code != UNKNOWN and theirs.any():
            return code not in theirs
    return _places_differ(sold)
