"""New valuations and appraisals. Each starts with its structure, and with no figure."""

import asyncio
import re
import unicodedata
from dataclasses import dataclass
from datetime import date
from itertools import count
from typing import Any

from nicegui import ui

from schemas.cell_text import fold
from wycena.language import Phrase, phrase
from wycena.reports.wording import Wording
from wycena.store.history import list_runs
from wycena.web import theme
from wycena.web.draft import Draft
from wycena.web.folder import create, drafts
from wycena.web.page import Page
from wycena.workspace import Workspace

_LONGEST_ID = 48


@dataclass(frozen=True)
class Starter:
    label: Phrase
    content: dict[str, Any]


def starters(say: Wording, market: str | None = None) -> dict[str, Starter]:
    valuation = {"conventions": "practice", "valuation_date": date.today()}
    rate = {"method": "bond_plus_premium"}
    energy = {"method": "profits", "streams": [{"name": say("Market"), "kind": "market"}]}
    plant = {"income": energy, "forecast": {"timing": "mid_year"}, "discount_rate": rate}
    let = {
        "income": {"method": "investment", "rent_roll": [{}]},
        "forecast": {"timing": "end_year"},
        "discount_rate": rate,
    }
    land: dict[str, Any] = {"market": market, "parcels": [{}]}
    project = {"construction": {"items": [{}]}, "project": {"reached": "planned"}}
    return {
        "plot": Starter(
            phrase("A plot of land, by comparison with sales"),
            valuation | {"stage": "land", "land": land},
        ),
        "plant": Starter(
            phrase("A working solar or wind farm, by its income"),
            valuation | {"stage": "operating", "land": {"parcels": [{}]}} | plant,
        ),
        "let": Starter(
            phrase("A let building or plot, by its rents"), valuation | {"stage": "operating"} | let
        ),
        "project": Starter(
            phrase("A farm that is planned or being built"),
            valuation | {"stage": "project"} | project | plant,
        ),
        "appraisal": Starter(
            phrase("An appraisal of an investment: NPV, IRR and the loan"),
            {"method": "financial_model", "outlays": [{}], "streams": energy["streams"]},
        ),
    }


def free_id(workspace: Workspace, title: str) -> str:
    """Two files with one id would share their versions."""
    words = filter(None, map(fold, re.findall(r"[^\W_]+", unicodedata.normalize("NFC", title))))
    stem = "-".join(words)[:_LONGEST_ID].strip("-") or "wycena"
    taken = {str(each.get("id")) for each in drafts(workspace) if isinstance(each, Draft)}
    taken |= {run.engagement for run in list_runs(workspace)}
    return next(name for n in count(1) if (name := f"{stem}-{n}" if n > 1 else stem) not in taken)


def ask_new(page: Page, market: str | None = None) -> None:
    say, offered = page.say, starters(page.say, market)

    async def start() -> None:
        if not (words := (title.value or "").strip()):
            title.props.update({"error": True, "error-message": say("Fill this in.")})
            return
        with page.telling_errors():
            named = {"id": await asyncio.to_thread(free_id, page.workspace, words), "title": words}
            if dialog.value:
                dialog.close()
                draft = Draft(create(page.workspace, named | offered[str(kind.value)].content))
                screen = "subject" if draft.kind == "valuation" else "calculation"
                ui.navigate.to(page.address(screen, draft))

    with theme.dialog(say("New valuation")) as dialog:
        title = ui.input(say("Title")).props("autofocus").on("keydown.enter", start)
        kind = ui.radio({name: say(each.label) for name, each in offered.items()}, value="plot")
        kind.props["aria-label"] = say("Kind")
        with theme.row():
            theme.button(say("Create"), start, primary=True)
            theme.button(say("Cancel"), dialog.close)
