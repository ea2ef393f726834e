"""Each market's state, and the price index of the one that is chosen."""

import asyncio
from functools import partial

from nicegui import background_tasks, ui

from schemas.market import MarketSummary
from wycena.language import number, percent, phrase
from wycena.monitoring.markets import direction
from wycena.reports.document import figure, printed
from wycena.reports.markets import current_markets, index_chart
from wycena.reports.render.html import fragment
from wycena.store.monitoring import today
from wycena.web import blocks, theme
from wycena.web.page import Page
from wycena.web.screens.importing.stored import ask_withdrawal
from wycena.web.starters import ask_new

_UNSURE = phrase(
    "These sales show no sure trend. The line may be chance, or a change in the kind of land sold."
)


class Markets:
    """Filled after the page has loaded, as large markets take some seconds."""

    def __init__(self, page: Page) -> None:
        self.page = page
        self._markets: dict[str, MarketSummary] = {}
        self._buttons: dict[str, ui.button] = {}
        self._chosen = ""
        with theme.card(page.say("Markets")), theme.stack() as self._place:
            ui.spinner(size="md").props("aria-hidden=true")
        self._place.client.content.props["aria-busy"] = "true"
        background_tasks.create(self._load(), name="markets")

    async def _load(self) -> None:
        try:
            with self.page.telling_errors():
                found = await asyncio.to_thread(current_markets, self.page.workspace, today())
                self._markets = {name: each for name, each in found.items() if each.sales}
                if not self._place.is_deleted:
                    await self._show()
        finally:
            if not self._place.is_deleted:
                self._place.client.content.props["aria-busy"] = "false"

    async def _show(self) -> None:
        say = self.page.say
        names = sorted(self._markets, key=lambda name: -self._markets[name].sales)
        self._buttons = {}
        with self._place.clear():
            if not names:
                with theme.empty("show_chart", say("No usable sale is stored yet.")):
                    ui.link(say("Import a file"), self.page.address("import"))
                return
            with theme.columns():
                with theme.stack():
                    figures = [
                        say("Sales"),
                        say("Last sale"),
                        say("Median price [zł/m²]"),
                        say("Change a month"),
                    ]
                    theme.table([say("Market")], figures, names, self._row, say("Show more"))
                    theme.hint(say("Sales that a flag leaves out are not counted."))
                self._detail = theme.stack()
        await self._choose(names[0])

    def _row(self, name: str) -> None:
        say, language, market = self.page.say, self.page.language, self._markets[name]
        with theme.box(tag="td"):
            in_full = say("Price index: {name}", name=name)
            self._buttons[name] = theme.small_button(name, partial(self._choose, name), in_full)
        theme.text(number(market.sales, language), "td", "n")
        theme.text(printed(market.last_sale_date, language), "td", "n")
        theme.text(printed(figure(market.median_price_pln_m2, 2), language), "td", "n")
        with theme.box("n", "td"):
            if market.monthly_trend is not None and (going := direction(market)):
                theme.text(percent(market.monthly_trend - 1, language))
                theme.hint(say.notice(going))

    async def _choose(self, name: str) -> None:
        page, say, market = self.page, self.page.say, self._markets[name]
        self._chosen, detail = name, self._detail
        for each, button in self._buttons.items():
            button.props["aria-pressed"] = str(each == name).lower()
        charts = [index_chart(say, name, market)] if market.index else []
        drawn = await asyncio.to_thread(fragment, charts, page.language)
        if self._chosen != name or detail.is_deleted:
            return
        with detail.clear():
            if charts:
                blocks.view(drawn)
                if not market.trend_significant:
                    theme.note(say(_UNSURE))
            else:
                theme.empty("show_chart", say("{name} has too few sales for an index.", name=name))
            with theme.row().classes("justify-end"):
                theme.button(say("Value a plot in this market"), partial(ask_new, page, name))
                ask = partial(ask_withdrawal, page, name, self._load, market=name)
                theme.button(say("Withdraw the market"), ask)
