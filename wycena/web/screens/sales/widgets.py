"""The map, the chart and the table. In the browser they share one list of sales."""

from datetime import date

import nicegui.elements.echart
import nicegui.elements.leaflet  # noqa: F401 (each registers the script that it ships)
from nicegui import ui

from wycena.reports.wording import Wording
from wycena.web.sale_rows import FedTable, column_words

_SHARED = ("../../grids.js", "sales_store.js", "sales_dots.js")


class SalesTable(FedTable, component="sales_table.js", dependencies=_SHARED):
    def __init__(self, say: Wording) -> None:
        super().__init__()
        self.props["words"] = column_words(say) | {
            "table": say("Sales"),
            "taken": say("Take", context="column"),
            "likeness": say("Likeness"),
            "likenessTip": say(
                "To the parcel, in area, date, place, zoning and grades. Price plays no part."
            ),
            "right": say("Right", context="column"),
            "distance": say("Away [km]"),
            "remark": say("Remarks"),
            "price": say("Price [zł]"),
            "none": say("No sales here."),
            "keys": say("Arrows move through the table, and Space ticks a sale in or out."),
        }


class SalesChart(ui.element, component="sales_chart.js", dependencies=_SHARED):
    def __init__(self, say: Wording) -> None:
        super().__init__()
        self.props["trend"] = []
        self.props["words"] = {
            "chart": say("Unit prices over time"),
            "unitPrice": "zł/m²",
            "logPrice": say("zł/m², on a logarithmic scale"),
            "takenSales": say("taken", context="sales"),
            "excludedSales": say("ticked out"),
            "trend": say("trend"),
        }


class SalesMap(ui.element, component="sales_map.js", dependencies=_SHARED):
    def __init__(self, say: Wording) -> None:
        super().__init__()
        self.props.update(shapes={"boundary": [], "parcels": []}, layers=[], outline=[])
        self.props["words"] = {
            "map": say("Map of the sales. Arrows move it, and Enter marks its middle."),
            "point": say("Click where the parcel lies."),
            "circle": say("Click the centre, then the edge."),
            "area": say("Click each corner in turn."),
            "finish": say("Finish"),
            "cancel": say("Cancel"),
            "zoomIn": say("Zoom in"),
            "zoomOut": say("Zoom out"),
            "unitPrice": "zł/m²",
            "leftOutSales": say("left out", context="sales"),
            "subject": say("the subject"),
            "leaveOut": say("Leave it out"),
            "take": say("Take it"),
            "tilesFailed": say("Geoportal did not answer. The sales work without it."),
            "credit": say.fill("Geoportal.gov.pl, {day}", day=date.today()),
        }
