"""Saving a draft as a version, and what that changed."""

import asyncio
from hashlib import sha256
from pathlib import Path

from nicegui import ui

from schemas.run import Run, RunDraft
from wycena.errors import InputError
from wycena.language import Language, phrase
from wycena.readers.enclosures import named_files
from wycena.reports.comparison import with_comparison
from wycena.reports.document import Document
from wycena.reports.render.html import fragment
from wycena.runs.versions import compare
from wycena.store.history import list_runs
from wycena.store.runs import load_run
from wycena.web import blocks, theme
from wycena.web.page import Page
from wycena.web.summary import headline, list_problems
from wycena.workspace import Workspace


def last_version(workspace: Workspace, draft: RunDraft) -> Run | None:
    """The last of record."""
    runs = list_runs(workspace, draft.spec.id)
    own = [each for each in runs if each.origin == "appraiser" and each.kind == draft.kind]
    return load_run(workspace, own[-1].run_id) if own else None


def holds(run: Run, draft: RunDraft, folder: Path) -> bool:
    """Whether saving the draft would only repeat this version."""

    def inputs(each: RunDraft) -> tuple[object, ...]:
        evidence = each.evidence.model_copy(update={"warnings": (), "market_models": ()})
        named = each.project_text if each.kind == "appraisal" else None
        return each.text, evidence, each.result.revision, named

    if inputs(run) != inputs(draft):
        return False
    if run.kind == "appraisal":
        return True
    paths = [path for _, path, _ in named_files(folder, run.spec.report)]
    hashes = [sha256(path.read_bytes()).hexdigest() for path in paths]
    return hashes == [each.sha256 for each in run.enclosures]


async def saved(page: Page) -> tuple[Run, Run | None] | None:
    """The version that holds the draft, stored now if none does, and the last one before that.

    None if the draft cannot be saved; the user has then been told why.
    """
    page.refresh()
    preview = await page.settled()
    if preview.errors or not preview.run:
        with theme.dialog(page.say("This cannot be saved yet")) as dialog:
            list_problems(page, preview, before_leaving=dialog.close, with_warnings=False)
            theme.button(page.say("Close"), dialog.close)
        return None
    with page.telling_errors():
        async with page.bench.saving:
            if page.draft.is_stale():
                cause = phrase("The file was changed in another tab or in an editor.")
                raise InputError(page.draft.path.name, cause, phrase("Load the changes first."))
            last = await asyncio.to_thread(last_version, page.workspace, preview.run)
            if last:
                is_held = await asyncio.to_thread(holds, last, preview.run, page.draft.path.parent)
                if is_held:
                    return last, last
            return await asyncio.to_thread(page.bench.save, page.draft.kind, page.draft.path), last
    return None


async def save_and_show(page: Page) -> None:
    if not (found := await saved(page)):
        return
    say, (run, last) = page.say, found
    page.refresh()
    if run is last:
        theme.toast(say("Nothing has changed since version {number}.", number=run.version))
        return
    with theme.dialog(say("Version {number} is saved", number=run.version)) as dialog:
        label, figure = headline(say, run)
        with theme.box("w-value w-saved"):
            theme.hint(label)
            theme.text(figure, "strong")
        bridge = blocks.view()
        with theme.row():
            theme.button(say("Close"), dialog.close, primary=True).props("autofocus")
            if address := page.bench.flow_run_address(run.flow_run_id):
                ui.link(say("Its run in Prefect"), address, new_tab=True)
    if last:
        with page.telling_errors():
            bridge.content = await asyncio.to_thread(_bridge, last, run, page.language)


def _bridge(before: Run, after: Run, language: Language) -> str:
    names = {"before": f"v{before.version}", "after": f"v{after.version}"}
    comparison = compare(before, after).model_copy(update=names)
    [section] = with_comparison(Document(language, "", "", "", "", [], []), comparison).sections
    return fragment(section.blocks, language)
