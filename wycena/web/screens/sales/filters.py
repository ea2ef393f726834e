"""The filter's fields. Those with a list offer what the market's sales state."""

from collections import Counter
from collections.abc import Iterable
from functools import partial
from typing import Any

from nicegui import ui

from schemas.evidence import Sale
from schemas.land import RIGHT_LABELS
from wycena.web import theme
from wycena.web.forms import fields
from wycena.web.forms.form import form
from wycena.web.forms.key_labels import KEYS
from wycena.web.page import Page
from wycena.web.screens.sales.map_tools import parcel_positions
from wycena.web.yaml_edits import Change

_MOST_OFFERED = 300
_FIRST_RADIUS_M = 3000
# They name sales, which another market does not have.
_OF_ONE_MARKET = ("exclude", "restore", "shortlist", "paired_with", "sale_grades")


def offered(sales: Iterable[Sale]) -> dict[str, dict[str, str]]:
    stated = Counter((s.zoning, s.teryt, s.precinct, s.locality_name) for s in sales)
    zonings, places, labels = Counter[str](), Counter[str](), dict[str, str]()
    for (zoning, teryt, precinct, locality), count in stated.most_common():
        zonings.update(dict.fromkeys((zoning or "").upper().split(";"), count))
        # Every commune has a precinct 0001.
        if teryt and teryt.endswith(f".{precinct}"):
            places[teryt] += count
            if locality:
                labels.setdefault(teryt, f"{locality} ({teryt})")
        else:
            places[precinct or locality or teryt or ""] += count

    def commonest(counts: Counter[str]) -> dict[str, str]:
        named = {key: labels.get(key, key) for key, _ in counts.most_common(_MOST_OFFERED) if key}
        return dict(sorted(named.items(), key=lambda item: item[1]))

    return {"zoning": commonest(zonings), "teryt": commonest(places)}


class Filters:
    def __init__(self, page: Page, markets: list[str]) -> None:
        self._page, say = page, page.say
        market = fields.Field(page, ("land", "market"), say(KEYS["market"]), is_required=True)
        self._market = fields.choice_field(
            market, {name: name for name in markets}, write=self._choose_market
        )
        form(page, "land", "sold_from sold_to min_area_m2 max_area_m2")
        rights = {code: say(label) for code, label in RIGHT_LABELS.items()}
        self._lists = {
            key: fields.choices_field(
                fields.Field(page, ("land", key), label), options, is_open=not options
            )
            for key, label, options in (
                ("zoning", say(KEYS["zoning"]), {}),
                ("teryt", say("Precinct, locality or TERYT code"), {}),
                ("land_right", say(KEYS["land_right"]), rights),
            )
        }
        self._drawn, self._shown = theme.stack(), list[Any]()

    def offer(self, options: dict[str, dict[str, str]]) -> None:
        for key, names in options.items():
            select = self._lists[key]
            select.set_options(names | {each: names.get(each, each) for each in select.value or ()})

    def show_drawn(self) -> None:
        """What was drawn or picked, each with its button to remove it."""
        page, say = self._page, self._page.say
        centre, boundary, shortlist = (
            page.draft.get(("land", key)) for key in ("centre", "boundary", "shortlist")
        )
        parcels = parcel_positions(page)
        if (state := [centre, boundary, shortlist, parcels]) == self._shown:
            return
        self._shown = state
        with self._drawn.clear():
            if centre:
                with theme.box("w-item"):
                    radius = fields.Field(page, ("land", "radius_m"), say(KEYS["radius_m"]), "m")
                    fields.typed_field(radius, "number")
                    self._remover(radius.label, "centre", "radius_m")
            elif parcels:
                around = partial(self._around, parcels[0])
                theme.button(say("Around the parcel"), around, icon="radar")
            for key in ("boundary", "shortlist"):
                if page.draft.get(("land", key)):
                    with theme.box("w-item w-tag"):
                        theme.text(say(KEYS[key]))
                        self._remover(say(KEYS[key]), key)

    def _remover(self, label: str, *keys: str) -> None:
        changes: list[Change] = [(("land", key), None) for key in keys]
        label = self._page.say("Remove: {field}", field=label)
        theme.icon_button(label, "close", lambda: self._page.change(changes))

    def _around(self, point_m: tuple[float, float]) -> None:
        centre = {"easting_m": round(point_m[0]), "northing_m": round(point_m[1])}
        self._page.change([(("land", "centre"), centre), (("land", "radius_m"), _FIRST_RADIUS_M)])

    def _choose_market(self, market: str) -> None:
        page, say = self._page, self._page.say
        current = page.draft.get("land.market")
        lost: list[Change] = [(("land", key), None) for key in _OF_ONE_MARKET]
        if market == current:
            return
        if not any(page.draft.get(keys) for keys, _ in lost):
            page.set("land.market", market)
            return

        def choose(*changes: Change) -> None:
            page.change([(("land", "market"), market), *changes])
            dialog.close()

        with theme.dialog(say("Change the market")) as dialog:
            ui.label(say("Your ticks and grades name the sales of the present market."))
            with theme.row():
                theme.button(say("Change it, and remove them"), lambda: choose(*lost), primary=True)
                theme.button(say("Change it, and keep them"), lambda: choose())
                theme.button(say("Cancel"), dialog.close)
        dialog.on_value_change(lambda: self._market.set_value(page.draft.get("land.market")))
