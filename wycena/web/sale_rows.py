"""Sales as the browser's tables take them: a list for each field."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from schemas.evidence import Sale
from schemas.flags import FLAGS
from schemas.land import RIGHT_LABELS
from wycena.language import phrase
from wycena.reports.wording import Wording

_RIGHTS = {**RIGHT_LABELS, "freehold": phrase("freehold")}


def column_words(say: Wording) -> dict[str, str]:
    return {
        "id": say("Sale id", context="column"),
        "date": say("Date"),
        "place": say("Place and parcels"),
        "area": say("Area [m²]", context="column"),
        "unitPrice": "zł/m²",
        "zoning": say("Zoning", context="column"),
    }


def place_name(sale: Sale) -> str:
    return ", ".join(filter(None, (sale.precinct or sale.locality_name, sale.parcels)))


def sale_columns(sales: Sequence[Sale], say: Wording) -> dict[str, list[Any]]:
    @cache
    def doubts(flags: tuple[str, ...]) -> str:
        return "; ".join(say(FLAGS[code].text) for code in flags if code in FLAGS)

    right = cache(lambda code: code and say.label(_RIGHTS, code))
    return {
        "id": [sale.sale_id for sale in sales],
        "date": [sale.sale_date.isoformat() for sale in sales],
        "place": list(map(place_name, sales)),
        "locality": [sale.precinct or sale.locality_name for sale in sales],
        "area": [sale.area_m2 for sale in sales],
        "price": [sale.price_pln for sale in sales],
        "zoning": [sale.zoning for sale in sales],
        "right": [right(sale.land_right) for sale in sales],
        "east": [sale.easting_m and round(sale.easting_m) for sale in sales],
        "north": [sale.northing_m and round(sale.northing_m) for sale in sales],
        "doubts": [doubts(sale.flags) for sale in sales],
    }
