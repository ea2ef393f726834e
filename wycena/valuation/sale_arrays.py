"""Selected sales as the arrays that the methods take."""

from collections.abc import Sequence
from datetime import date

import numpy as np

from schemas.evidence import Feature
from schemas.land import SelectedSale
from wycena.methods.land.sample import Plots, Sample
from wycena.methods.trend import month_number


def to_sample(sales: Sequence[SelectedSale], features: Sequence[Feature], on: date) -> Sample:
    """Month 0 is the month of `on`."""
    grades = [sale.grades[feature.name] for sale in sales for feature in features]
    eastings, northings = [sale.easting_m for sale in sales], [sale.northing_m for sale in sales]
    months = np.array([month_number(sale.sale_date) for sale in sales], float) - month_number(on)
    plots = Plots(
        months=months,
        areas_m2=np.array([sale.area_m2 for sale in sales]),
        grades=np.array(grades, float).reshape(len(sales), len(features)),
        positions_m=np.array([eastings, northings], float).T.copy(),
    )
    return Sample(plots, np.array([sale.unit_price_pln_m2 for sale in sales]), tuple(features))
