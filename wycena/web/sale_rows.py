"""Sales as the browser's tables take them: a list for each field."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import nicegui.elements.aggrid  # noqa: F401 (registers the script that it ships)
from nicegui import ui

from schemas.evidence import Sale
from schemas.flags import FLAGS
from schemas.land import RIGHT_LABELS
from wycena.language import phrase
from wycena.reports.wording import Labels, Wording

_RIGHTS: Labels = {str(code): label for code, label in RIGHT_LABELS.items()} | {
    "freehold": phrase("freehold")
}


class FedTable(ui.element):
    """Its script has the method `receive`, and says `ready` once that can be called."""

    def __init__(self) -> None:
        super().__init__()
        self._waiting: list[dict[str, Any]] | None = []
        self.on("ready", self._catch_up)

    def send(self, message: dict[str, Any]) -> None:
        if self._waiting is None:
            self.run_method("receive", message)
        else:
            self._waiting.append(message)

    def _catch_up(self) -> None:
        waiting, self._waiting = self._waiting or [], None
        for message in waiting:
            self.send(message)


def column_words(say: Wording) -> dict[str, str]:
    return {
        "id": say("Sale id", context="column"),
        "date": say("Date"),
        "place": say("Place and parcels"),
        "area": say("Area [m²]", context="column"),
        "unitPrice": "zł/m²",
        "zoning": say("Zoning", context="column"),
    }


def locality(sale: Sale) -> str | None:
    """The register gives a precinct's number alone, which tells less than a name."""
    if sale.precinct and not sale.precinct.isdigit():
        return sale.precinct
    return " ".join(filter(None, (sale.locality_name, sale.precinct))) or None


def place_name(sale: Sale) -> str:
    """Parcels go by their numbers, since their full ids all begin alike."""
    parcels = sale.parcels
    if parcels and sale.precinct and sale.teryt:
        parcels = parcels.replace(f"{sale.teryt}.", "")
    return ", ".join(filter(None, (locality(sale), parcels)))


def sale_columns(sales: Sequence[Sale], say: Wording) -> dict[str, list[Any]]:
    @cache
    def doubts(flags: tuple[str, ...]) -> str:
        return "; ".join(say(FLAGS[code].text) for code in flags if code in FLAGS)

    right = cache(lambda code: code and say.label(_RIGHTS, code))
    return {
        "id": [sale.sale_id for sale in sales],
        "date": [sale.sale_date.isoformat() for sale in sales],
        "place": list(map(place_name, sales)),
        "locality": list(map(locality, sales)),
        "teryt": [sale.teryt for sale in sales],
        "area": [sale.area_m2 for sale in sales],
        "price": [sale.price_pln for sale in sales],
        "zoning": [sale.zoning for sale in sales],
        "right": [right(sale.land_right) for sale in sales],
        "east": [sale.easting_m and round(sale.easting_m) for sale in sales],
        "north": [sale.northing_m and round(sale.northing_m) for sale in sales],
        "doubts": [doubts(sale.flags) for sale in sales],
    }
