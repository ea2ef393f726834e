"""Kriging's variances, learned from a whole market however few of its sales are selected."""

from collections.abc import Sequence
from datetime import date
from functools import cache
from hashlib import sha256
from itertools import compress
from threading import Lock
from typing import NamedTuple

import numpy as np
from pydantic import TypeAdapter

from schemas.evidence import Evidence, Feature, MarketModel
from schemas.land import SaleChoice, SaleSelection
from wycena.methods.land.kriging.fitting import fit_model, std_devs_of
from wycena.methods.land.kriging.model import Model
from wycena.methods.land.kriging.sites import Sales
from wycena.methods.land.outliers import Kinds, gross_outliers
from wycena.methods.land.sample import Plots, Sample
from wycena.methods.land.side_by_side import FEWEST_SALES
from wycena.methods.revisions import Rules
from wycena.methods.trend import month_number
from wycena.valuation.own_grades import with_own_grades
from wycena.valuation.sale_rights import right_factor
from wycena.valuation.sale_screening import ungraded_shares
from wycena.valuation.sale_sites import kriged_columns, sale_sites
from wycena.valuation.selection import leaving_flag

_NEGLIGIBLE_SHARE = 0.01
_MOST_REMEMBERED = 64
# By fingerprint, oldest first. A portfolio or a bridge values one market many times over.
_remembered: dict[str, MarketModel] = {}
_lock = Lock()


class WholeMarket(NamedTuple):
    """Months are calendar months, so that a later valuation date alone changes nothing."""

    sales: Sales
    features: tuple[Feature, ...]

    def before(self, month: int) -> "WholeMarket":
        end = int(np.searchsorted(self.sales.sites.months, month))
        return self._replace(sales=self.sales.take(slice(end)))


class Learned(NamedTuple):
    model: Model
    record: MarketModel


def whole_market(
    choice: SaleChoice, selection: SaleSelection, evidence: Evidence, on: date
) -> WholeMarket:
    """The sales up to the date that no flag leaves out. The filter cuts none.

    Excluded sales go too, unless they are too few to be worth a new fit.
    """
    excluded = {decision.sale_id for decision in choice.exclude}
    if len(excluded) <= _NEGLIGIBLE_SHARE * sum(sale.sale_date <= on for sale in evidence.sales):
        excluded.clear()
    sales = [
        sale
        for sale in with_own_grades(choice, evidence).evidence.sales
        if sale.sale_date <= on
        and sale.sale_id not in excluded
        and not (sale.flags and leaving_flag(sale))
    ]
    if shares := ungraded_shares(sales, (*selection.features, *selection.unused_features)):
        sales = [sale for sale in sales if sale.sale_id not in shares]
    features = tuple(selection.features[column] for column in kriged_columns(selection.features))
    grades = [[sale.features.get(feature.name) for sale in sales] for feature in features]
    positions = [[sale.easting_m for sale in sales], [sale.northing_m for sale in sales]]
    plots = Plots(
        months=np.array([month_number(sale.sale_date) for sale in sales], float),
        areas_m2=np.array([sale.area_m2 for sale in sales]),
        grades=np.array(grades, float).reshape(len(features), len(sales)).T,
        positions_m=np.array(positions, float).T,
    )
    sites = sale_sites(plots, features, sales)
    prices_pln = np.array(
        [sale.price_pln * right_factor(choice, sale.land_right) for sale in sales]
    )
    days = np.array([sale.sale_date.toordinal() for sale in sales])
    # The order of a file's rows must not reach the fit.
    ties = (sites.precincts, sites.communes, sites.zonings, *sites.positions_m.T, *sites.grades.T)
    order = np.lexsort((*ties, prices_pln, plots.areas_m2, days))
    return WholeMarket(Sales(sites, prices_pln / plots.areas_m2).take(order), features)


def learn(
    market: WholeMarket, pool: Sales, rules: Rules, known: Sequence[MarketModel] = ()
) -> Learned:
    """Fit the market, unless this process or a stored run has fitted the very same sales.

    A feature that most of the market lacks, as when the appraiser grades a few sales, is learned
    from the pool alone.
    """
    is_pool = 2 * market.sales.size < pool.size
    sales = pool if is_pool else market.sales
    common = 2 * np.isnan(sales.sites.grades).sum(0) <= sales.size
    sales = sales._replace(sites=sales.sites._replace(grades=sales.sites.grades[:, common]))
    fingerprint = _fingerprint(sales, rules)
    stored = (each for each in known if each.fingerprint == fingerprint)
    if not (record := next(stored, _remembered.get(fingerprint))):
        if not is_pool:
            sales = _without_outliers(WholeMarket(sales, tuple(compress(market.features, common))))
        parameters = _as_json().dump_python(fit_model(sales), mode="json")
        record = MarketModel(fingerprint=fingerprint, sales=sales.size, parameters=parameters)
    with _lock:
        _remembered[fingerprint] = record
        if len(_remembered) > _MOST_REMEMBERED:
            del _remembered[next(iter(_remembered))]
    model = _as_json().validate_python(record.parameters)
    return Learned(model.with_features(common, std_devs_of(pool.sites)), record)


@cache
def _as_json() -> TypeAdapter[Model]:
    return TypeAdapter(Model)


def _without_outliers(market: WholeMarket) -> Sales:
    sales, sites = market.sales, market.sales.sites
    if sales.size <= FEWEST_SALES:
        return sales
    complete = ~np.isnan(sites.grades).any(0)
    sample = Sample(
        Plots(sites.months, sites.areas_m2, sites.grades[:, complete], sites.positions_m),
        sales.prices_pln_m2,
        tuple(market.features[column] for column in np.flatnonzero(complete)),
    )
    labels = (sites.zonings, sites.communes, sites.precincts)
    kinds = Kinds(*(np.unique(codes, return_inverse=True)[1] for codes in labels))
    return sales.take(np.delete(np.arange(sales.size), gross_outliers(sample, kinds).rows))


def _fingerprint(sales: Sales, rules: Rules) -> str:
    digest = sha256(f"{rules.revision} {sales.sites.grades.shape}".encode())
    for column in (*sales.sites, sales.prices_pln_m2):
        digest.update(np.nan_to_num(column, nan=-np.inf).tobytes())
    return digest.hexdigest()
