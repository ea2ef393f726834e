"""The sales to compare with: a filter, a map, a chart and a table, which follow each other."""

import asyncio
from collections.abc import Callable
from functools import partial

from nicegui import ui
from nicegui.events import GenericEventArguments

from schemas.land import SaleSelection, TimeCorrection
from wycena.language import phrase
from wycena.methods.land.side_by_side import FEWEST_SALES
from wycena.store.database import reading
from wycena.store.subjects import known_subjects
from wycena.web import sifting, theme
from wycena.web.page import Page
from wycena.web.preview import Preview
from wycena.web.problems import Problem
from wycena.web.screens.sales import decisions
from wycena.web.screens.sales.filters import Filters, offered
from wycena.web.screens.sales.listing import Kind, Listed, Listing
from wycena.web.screens.sales.map_tools import MapPanel, parcel_positions
from wycena.web.screens.sales.widgets import SalesChart, SalesTable
from wycena.web.sifting import Outcome, Sifted
from wycena.workspace import Workspace

# A sale that is ticked out stays in the first view, where it can be ticked back.
_VIEWS: dict[str, tuple[Kind, ...]] = {
    phrase("Taken", context="sales"): ("used", "ungraded", "excluded"),
    phrase("Doubtful", context="sales"): ("doubted",),
    phrase("Outside the filter"): ("filtered",),
}


def _markets(workspace: Workspace) -> list[str]:
    with reading(workspace) as connection:
        return known_subjects(connection, "deeds")


async def build(page: Page) -> None:
    say, markets = page.say, await asyncio.to_thread(_markets, page.workspace)
    if not (markets or page.draft.get("files")):
        words = say("No sales are stored yet. Import the price register's file or your own sheet.")
        with theme.box("w-card"), theme.empty("map", words):
            ui.link(say("Import sales"), page.address("import"))
        return
    screen = _Screen(page, markets)
    sifting.follow(page, screen.prepare)
    page.on_preview(screen.show_trend)


class _Screen:
    def __init__(self, page: Page, markets: list[str]) -> None:
        self._page, say = page, page.say
        self._listing = Listing(page)
        self._listed: Listed | None = None
        self._wants_map = False
        with theme.box("w-sales"):
            with theme.card(say("Filter")) as card:
                card.classes("w-filters")
                self._filters = Filters(page, markets)
            with theme.stack():
                self._problems = theme.stack()
                with theme.box("w-card") as self._nothing:
                    words = say("Choose the market whose sales the land is compared with.")
                    theme.empty("map", words)
                with theme.stack() as self._board:
                    self._pictures()
                    self._list()
                    ui.link(say("Next: the features"), page.address("features")).classes("w-next")
        self._nothing.visible = not page.draft.get("land.market")
        self._board.visible = not self._nothing.visible

    def _pictures(self) -> None:
        say = self._page.say
        with theme.box("w-pictures"):
            with theme.box("w-card w-map-card") as self._map_card:
                self._map = MapPanel(self._page)
                self._map.map.on("tick", self._tick)
            with theme.box("w-card w-chart-card"):
                theme.text(say("Unit prices over time"), "h2")
                self._chart = SalesChart(say)

    def _keep_most_alike(self) -> None:
        if self._listed:
            decisions.keep_most_alike(self._page, self._listed)

    def _list(self) -> None:
        say = self._page.say
        with theme.box("w-card w-list-card"):
            with theme.row():
                self._views = ui.toggle(dict.fromkeys(range(len(_VIEWS)), ""), value=0)
                self._views.props("no-caps unelevated").classes("w-views")
                ui.space()
                self._keep = theme.button(
                    say("Keep the most alike"),
                    self._keep_most_alike,
                    icon="star",
                )
                self._keep.visible = False
                search = ui.input(placeholder=say("Parcel, place or id")).props("debounce=200")
                search.props["aria-label"] = say("Search")
            self._table = table = SalesTable(say).on("tick", self._tick)
            table.props.update(kinds=next(iter(_VIEWS.values())), search="")
            self._views.on_value_change(
                lambda event: table.props.update(kinds=list(_VIEWS.values())[event.value])
            )
            search.on_value_change(lambda event: table.props.update(search=event.value))
            self._remarks = theme.stack()

    def _tick(self, event: GenericEventArguments) -> None:
        if self._listed:
            decisions.tick(self._page, self._listed.sifted, str(event.args))

    def prepare(self, outcome: Outcome) -> Callable[[], None]:
        if not isinstance(outcome, Sifted):
            return partial(self._show, None, outcome)
        if outcome.problem and self._listed and outcome.stored is self._listed.sifted.stored:
            # The list stays as it was, and does not jump while a date is being typed.
            return partial(self._show, self._listed, outcome.problem)
        listed = self._listing.of(outcome)
        is_new = "columns" in listed.message
        options = offered(outcome.stored.sales) if is_new else {}

        def update() -> None:
            self._table.send(listed.message)
            self._filters.offer(options)
            self._show(listed, outcome.problem)

        return update

    def _show(self, listed: Listed | None, problem: Problem | None) -> None:
        page, self._listed = self._page, listed
        self._filters.show_drawn()
        self._board.visible = listed is not None
        self._nothing.visible = not (listed or problem)
        self._board.classes(**{"add" if problem else "remove": "w-outdated"})
        with self._problems.clear():
            if problem:
                theme.note(page.described(problem, 1), "error")
        if listed:
            self._show_counts(listed)
            self._map.show(listed.sifted.choice)
            is_mapped = listed.unlocated < len(listed.sifted.stored.sales)
            self._map_card.visible = is_mapped or self._wants_map or bool(parcel_positions(page))
            with self._remarks.clear():
                self._remark(listed)

    def _show_counts(self, listed: Listed) -> None:
        say, counts = self._page.say, listed.counts.copy()
        counts["excluded"] = 0
        labels = [
            say.fill("{name}: {n:num}", name=say(name), n=sum(counts[kind] for kind in kinds))
            for name, kinds in _VIEWS.items()
        ]
        self._views.set_options(dict(enumerate(labels)))
        self._keep.visible = bool(listed.message["suggested"])

    def _remark(self, listed: Listed) -> None:
        say, sifted = self._page.say, listed.sifted
        if listed.counts["used"] + listed.counts["ungraded"] < FEWEST_SALES:
            words = say(
                "At least {fewest} sales are needed. Widen the filter, or tick more in.",
                fewest=FEWEST_SALES,
            )
            with self._problems:
                theme.note(words, "warning")
        if not sifted.parcel:
            with theme.note(say("Describe the parcel, and the most alike sales are suggested.")):
                ui.link(say("Subject", context="screen"), self._page.address("subject"))
        if not self._map_card.visible:
            with theme.note(say("These sales have no coordinates, so they are not on a map.")):
                ui.button(say("Show the map anyway"), on_click=self._show_map).props("flat dense")
        elif listed.unlocated:
            words = say(
                "Sales with no coordinates, which are in the table alone: {count:num}.",
                count=listed.unlocated,
            )
            theme.hint(words)

    def _show_map(self) -> None:
        self._wants_map = True
        self._page.refresh()

    def show_trend(self, preview: Preview) -> None:
        selection: SaleSelection | None = preview.stages.get("select sales")
        correction: TimeCorrection | None = preview.stages.get("time correction")
        band = correction.band if correction and correction.applied else ()
        # The chart has the prices as paid, and the trend has them in the right valued.
        if not selection or any(sale.right_factor != 1 for sale in selection.sales):
            band = ()
        last = selection.sales[-1].sale_date if selection else None
        points = [(f"{p.month}", p.unit_price_pln_m2) for p in band if last and p.month <= last]
        self._chart.props["trend"] = points
