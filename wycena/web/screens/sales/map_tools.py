"""The map with its tools: the circle, the drawn area, the parcel's place, and Geoportal."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any

from nicegui import ui
from nicegui.events import GenericEventArguments
from pydantic import ValidationError

from schemas.land import Location, SaleChoice
from wycena.valuation.sale_filter import position_m
from wycena.web import geoportal, theme
from wycena.web.page import Page
from wycena.web.screens.sales.widgets import SalesMap
from wycena.web.sifting import written_parcels


def _location(point_m: Sequence[float]) -> dict[str, int]:
    return {"easting_m": round(point_m[0]), "northing_m": round(point_m[1])}


def parcel_positions(page: Page) -> list[tuple[float, float]]:
    found = []
    for parcel in written_parcels(page.draft):
        try:
            found.append(position_m(Location.model_validate(parcel.get("location"))))
        except ValidationError:
            continue
    return found


class MapPanel:
    def __init__(self, page: Page) -> None:
        self._page, say = page, page.say
        self._marked = 0
        self._paths: dict[str, str] = {}
        with theme.box("w-row w-tools"):
            self._tool(say("Circle"), "radar", partial(self._start, "circle"))
            self._tool(say("Area", context="tool"), "polyline", partial(self._start, "area"))
            self._parcel_tool()
            ui.space()
            theme.icon_button(
                say("Show all the sales taken"),
                "zoom_out_map",
                lambda: self.map.run_method("fitSales"),
            )
            with self._tool("Geoportal", "layers"), ui.menu().props("role=dialog") as menu:
                menu.props["aria-label"] = "Geoportal"
                self._geoportal()
        self.map = SalesMap(say).on("drawn", self._drawn)
        ui.context.client.on_delete(self._turn_off)

    def _turn_off(self) -> None:
        for path in self._paths.values():
            geoportal.turn_off(path)

    def show(self, choice: SaleChoice) -> None:
        circle = choice.centre and {"centre": position_m(choice.centre), "radius": choice.radius_m}
        self.map.props["shapes"] = {
            "circle": circle,
            "boundary": list(map(position_m, choice.boundary)),
            "parcels": parcel_positions(self._page),
        }

    @staticmethod
    def _tool(label: str, icon: str, action: Any = None) -> ui.button:
        return ui.button(label, icon=icon, on_click=action).props("flat dense")

    def _parcel_tool(self) -> None:
        parcels, label = written_parcels(self._page.draft), self._page.say("Mark the parcel")
        if len(parcels) < 2:
            self._tool(label, "place", partial(self._start, "point"))
            return
        with self._tool(label, "place"), ui.menu().props("no-refocus"):
            for index, parcel in enumerate(parcels):
                ui.menu_item(str(parcel["name"]), partial(self._start, "point", index))

    def _start(self, tool: str, parcel: int = 0) -> None:
        self._marked = parcel
        self.map.run_method("start", tool)

    def _drawn(self, event: GenericEventArguments) -> None:
        tool, points = event.args
        if tool == "area":
            self._page.set("land.boundary", list(map(_location, points)))
        elif tool == "circle":
            radius_m = float(f"{math.dist(*points):.2g}")
            self._page.change(
                [(("land", "centre"), _location(points[0])), (("land", "radius_m"), radius_m)]
            )
        else:
            self._place(self._marked, points[0])

    def _place(self, parcel: int, point_m: Sequence[float]) -> None:
        self._page.set(("land", "parcels", parcel, "location"), _location(point_m))

    def _geoportal(self) -> None:
        say = self._page.say
        with theme.box("w-stack w-geoportal"):
            theme.note(
                say(
                    "These come from the internet. Turning one on tells Geoportal (GUGiK) your "
                    "address and the place or parcel that you look at, so what is being valued."
                ),
                "warning",
            )
            with theme.box("w-ticks"):
                for name, layer in geoportal.LAYERS.items():
                    ui.checkbox(say(layer.label), on_change=partial(self._switch, name))
            theme.hint(say("Plans and parcels show only up close."))
            with theme.row():
                parcel_id = ui.input(say("A parcel's full id")).classes("w-grow")
                parcel_id.props["placeholder"] = "026401_1.0033.AR_5.12/3"
                fetch = theme.button(say("Fetch its outline"), lambda: look_up())
            found = theme.stack()

        async def look_up() -> None:
            found.clear()
            self.map.props["outline"] = []
            fetch.props("loading")
            with self._page.telling_errors():
                outline = await geoportal.parcel_outline((parcel_id.value or "").strip())
                self.map.props["outline"] = outline.rings
                with found:
                    self._offer(outline)
            fetch.props(remove="loading")

        parcel_id.on("keydown.enter", look_up)

    def _offer(self, outline: geoportal.Outline) -> None:
        say = self._page.say
        theme.hint(
            say(
                "The outline has {area:num} m², which may differ from the registered area.",
                area=outline.area_m2,
            )
        )
        for index, parcel in enumerate(written_parcels(self._page.draft)):
            label = say("Put parcel {name} here", name=parcel["name"])
            action = partial(self._place, index, outline.inner_point_m)
            theme.button(label, action, icon="place").props("v-close-popup")

    def _switch(self, name: str, event: Any) -> None:
        geoportal.turn_off(self._paths.pop(name, ""))
        if event.value:
            self._paths[name] = geoportal.turn_on(name)
        self.map.props["layers"] = [
            {
                "path": self._paths[name],
                "tileSize": geoportal.TILE_PX,
                "minZoom": layer.least_zoom,
                "opacity": 0.6 if name == "plans" else 1,
            }
            for name, layer in geoportal.LAYERS.items()
            if name in self._paths
        ]
