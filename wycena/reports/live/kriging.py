"""A kriged unit value as its table of named sales, in formulas."""

from functools import reduce
from operator import mul

from schemas.land import CORRECTION_LABELS, ParcelValue
from wycena.reports.live.sales import Compared, Sales
from wycena.reports.live.sheet import FACTOR, PRICE, Input, Sheet
from wycena.reports.live.terms import Term, call, span


def by_named_sales(sheet: Sheet, compared: Compared, sales: Sales, parcel: ParcelValue) -> Term:
    say, named = sheet.say, parcel.named_sales
    rows = {sale.sale_id: row for row, sale in enumerate(compared.selection.sales)}
    sheet.title(say("The sales compared with: {subject}", subject=parcel.name))
    sheet.note(
        say(
            "The corrections and weights come from the stored run. You may change them, but they "
            "do not follow changes to dates, areas, grades or the trend."
        )
    )
    labels = [f"{rows[each.sale_id] + 1}. {each.sale_id}" for each in named]
    table = sheet.table(say("Sale"), labels)
    prices = table.column(
        say("Unit price [zł/m²]"), [sales.unit_prices[each.sale_id] for each in named], PRICE
    )
    factors = [
        table.column(say(label), [Input(each.corrections[name]) for each in named], FACTOR)
        for name, label in CORRECTION_LABELS.items()
    ]
    corrected = table.column(
        say("Corrected price [zł/m²]"),
        [reduce(mul, row) for row in zip(prices, *factors, strict=True)],
        PRICE,
    )
    weights = span(table.column(say("Weight"), [Input(each.weight) for each in named], FACTOR))
    return call("SUMPRODUCT", weights, span(corrected)) / call("SUM", weights)
