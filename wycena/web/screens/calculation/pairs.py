"""The sales that a paired comparison is made with."""

from typing import Any

from nicegui import events, ui

from schemas.land import SaleSelection
from wycena.language import day, number
from wycena.web import theme
from wycena.web.forms.fields import problem_notes
from wycena.web.page import Page
from wycena.web.preview import Preview
from wycena.web.sale_rows import place_name

_KEYS = ("land", "paired_with")
_FEWEST = 3
_ROWS_A_PAGE = 8


def pairs(page: Page) -> None:
    say, shown = page.say, list[SaleSelection]()

    def pick(event: events.TableSelectionEventArguments) -> None:
        ids = [row["id"] for row in event.selection]
        page.set(_KEYS, ids if len(ids) >= _FEWEST else None)

    with theme.box("w-group") as group:
        theme.text(say("Sales for the pairs"), "h3")
        theme.hint(say("Tick three or more. Until then, the most alike are taken."))
        table = ui.table(rows=[], selection="multiple", pagination=_ROWS_A_PAGE, on_select=pick)
        table.props("flat dense bordered :rows-per-page-options=[0]").classes("w-pairs")
        table.add_slot("header-selection", "{{ '✓' }}")
        table.add_slot(
            "body-selection",
            '<q-checkbox dense v-model="props.selected" :aria-label="props.row.name" />',
        )
    group.visible = False
    problem_notes(page, _KEYS)

    def show(preview: Preview) -> None:
        picked = page.draft.get(_KEYS) or []
        land, selection = preview.stages.get("land"), preview.stages.get("select sales")
        method = land.method if land else page.draft.get("land.method")
        was_visible = group.visible
        group.visible = bool(selection or shown) and (bool(picked) or method == "paired_comparison")
        if selection and group.visible and not (was_visible and shown and shown[0] is selection):
            shown[:] = [selection]
            used = [x.sale_id for each in land.chosen.parcels for x in each.pairs] if land else []
            sales = preview.evidence.sales if preview.evidence else ()
            places = {sale.sale_id: place_name(sale) for sale in sales}
            _fill(page, table, selection, places, [*picked, *used])
            table.selected = [row for row in table.rows if row["id"] in picked]

    page.on_preview(show)


def _fill(
    page: Page, table: ui.table, selection: SaleSelection, places: dict[str, str], first: list[str]
) -> None:
    say, language = page.say, page.language
    headers = {
        "date": say("Date"),
        "place": say("Place and parcels"),
        "area": say("Area [m²]"),
        "price": say("Price [zł/m²]"),
        **{
            f"grade{at}": say("Feature: {name}", name=say.pick(x.label_en, x.label_pl))
            for at, x in enumerate(selection.features)
        },
    }
    table.columns = [{"name": key, "field": key, "label": text} for key, text in headers.items()]
    table.columns[1]["align"] = "left"
    rows: list[dict[str, Any]] = []
    for sale in sorted(selection.sales, key=lambda sale: sale.sale_id in first)[::-1]:
        cells = [
            day(sale.sale_date, language),
            places.get(sale.sale_id, ""),
            number(sale.area_m2, language, 0),
            number(sale.unit_price_pln_m2, language, 2),
            *(say.exact(sale.grades[feature.name], 2) for feature in selection.features),
        ]
        named = {"id": sale.sale_id, "name": f"{say('Sale')} {cells[0]}, {cells[2]} m²"}
        rows.append(named | dict(zip(headers, cells, strict=True)))
    table.rows = rows
