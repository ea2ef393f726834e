"""The workings of a regression: the model's fit, and its terms for one parcel."""

from math import log

from schemas.land import ParcelValue
from wycena.language import composed, phrase
from wycena.reports.document import Block, Facts, Figure, Paragraph, Row, Table, figure, pct, total
from wycena.reports.valuation.land_case import LandCase


def model_summary(case: LandCase) -> list[Block]:
    say, model = case.say, case.land.chosen.regression
    assert model
    trend = model.monthly_trend
    rows = [
        (
            say("Coefficient of determination R²"),
            figure(model.r_squared, 4),
        ),
        (
            say("Standard deviation of the residuals"),
            Figure(model.residual_std_dev, 4),
        ),
        (
            say("The model's change of prices a month"),
            None if trend is None else pct(trend - 1),
        ),
    ]
    timing = say(
        "The model finds its own trend and its own effect of each feature. It uses neither the "
        "time correction nor the weights of the market analysis."
    )
    if case.correction.overridden:
        timing = say(
            "As the appraiser has set the trend, the model is fitted to the corrected prices and "
            "has no term for time."
        )
    blocks: list[Block] = [Paragraph(timing), Facts([row for row in rows if row[1] is not None])]
    if model.outlier_sale_ids:
        ignored = say(
            "Sales to which the fit gave no weight: {count:num}. The list of sales marks them.",
            count=len(model.outlier_sale_ids),
        )
        blocks.append(Paragraph(ignored))
    return blocks


def regression_grid(case: LandCase, parcel: ParcelValue, subject: str) -> list[Block]:
    say, model = case.say, case.land.chosen.regression
    assert model
    terms = list(zip(model.coefficients, parcel.regressors, strict=True))
    products = [Figure(term.value * regressor, 6) for term, regressor in terms]
    rows: list[Row] = [
        (
            say.pick(term.label_en, term.label_pl),
            Figure(term.value, 6),
            Figure(term.std_error, 6),
            Figure(regressor, 4),
            product,
        )
        for (term, regressor), product in zip(terms, products, strict=True)
    ]
    headers = say.headers(
        phrase("Term"),
        phrase("Coefficient β"),
        phrase("Standard error"),
        phrase("The parcel's x"),
        composed("β × x"),
    )
    title = say("The model: {subject}", subject=subject)
    substituted = say.fill("exp({sum:num.6})", sum=log(parcel.method_value_pln_m2))
    return [
        Table(title, headers, rows, [(say("Total"), "", "", "", total(products))]),
        case.unit_value(parcel, "w = exp(Σ β × x)", substituted),
    ]
