"""Each engagement's file beside its stored versions. Either may be missing."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import partial

from nicegui import ui

from schemas.cell_text import fold
from schemas.history import RunSummary
from wycena.errors import InputError
from wycena.language import day
from wycena.reports.document import printed
from wycena.reports.overview import by_engagement, history_blocks, of_record, result_cell
from wycena.web import blocks, theme
from wycena.web.draft import Draft
from wycena.web.folder import name_of
from wycena.web.page import Page
from wycena.web.starters import ask_new

_SEARCHED_FROM = 10


@dataclass(frozen=True)
class Entry:
    draft: Draft | None
    # The latest first.
    versions: Sequence[RunSummary]
    edited_at: datetime | None = None

    @property
    def title(self) -> str:
        if self.draft:
            return self.draft.title
        return self.versions[0].title or self.versions[0].engagement

    @property
    def touched_at(self) -> datetime:
        saved = [of_record(self.versions).created_at] if self.versions else []
        return max([*saved, *filter(None, [self.edited_at])])


def entries(drafts: Sequence[Draft], runs: Sequence[RunSummary]) -> list[Entry]:
    """The one worked on last comes first."""
    versions = by_engagement(runs)
    found = [
        Entry(
            draft,
            versions.get(str(draft.get("id")), ()),
            datetime.fromtimestamp(draft.path.stat().st_mtime, UTC),
        )
        for draft in drafts
    ]
    filed = {str(draft.get("id")) for draft in drafts}
    found += [Entry(None, own) for name, own in versions.items() if name not in filed]
    return sorted(found, key=lambda entry: entry.touched_at, reverse=True)


def engagements(
    page: Page, files: Sequence[Draft | InputError], runs: Sequence[RunSummary]
) -> None:
    say = page.say
    every = entries([each for each in files if isinstance(each, Draft)], runs)

    def show(words: str | None) -> None:
        found = [each for each in every if fold(words or "") in fold(each.title)]
        with listing.clear():
            if not found:
                none = say("No title has these words.") if every else say("No valuation yet.")
                theme.empty("description", none)
                return
            headers = [say("Title"), say("Valued on"), say("Version")]
            figures = [say("Result"), say("Warnings")]
            theme.table(headers, figures, found, partial(_row, page), say("Show more"))

    with theme.box("w-card", "section"):
        with theme.row():
            theme.text(say("Valuations and appraisals"), "h2", "w-grow")
            if len(every) >= _SEARCHED_FROM:
                search = ui.input(say("Search"), on_change=lambda event: show(event.value))
                search.props("debounce=200 clearable").classes("w-search")
            theme.button(say("New valuation"), partial(ask_new, page), icon="add", primary=True)
        for error in (each for each in files if isinstance(each, InputError)):
            theme.note(say(error.text), "error")
        listing = theme.stack()
    show(None)


def _row(page: Page, entry: Entry) -> None:
    say, language = page.say, page.language
    with theme.box(tag="td"):
        if entry.draft:
            ui.link(entry.title, page.address("calculation", entry.draft))
            theme.hint(name_of(page.workspace, entry.draft.path))
        else:
            theme.text(entry.title)
            name = entry.versions[0].file_name
            theme.hint(say("To edit it, copy {file} into the workspace.", file=name))
    if not entry.versions:
        for words in ("", say("none saved", context="version"), "", ""):
            theme.text(words, "td", "w-hint")
        return
    record, latest = of_record(entry.versions), entry.versions[0]
    theme.text(printed(record.valuation_date, language), "td")
    with theme.box(tag="td"):
        saved_on = day(record.created_at.astimezone().date(), language)
        words = say("{number}, of {day}", number=record.version, day=saved_on)
        in_full = say("Versions of {title}: {latest}", title=entry.title, latest=words)
        theme.small_button(words, partial(_show_versions, page, entry), in_full)
        if entry.edited_at and entry.edited_at > record.created_at:
            theme.hint(say("edited since"))
    with theme.box("n", "td"):
        theme.text(printed(result_cell(record), language), "strong")
        if latest is not record:
            theme.hint(say("revalued to {value}", value=printed(result_cell(latest), language)))
        elif record.kind == "appraisal":
            theme.hint(say("appraisal"))
    theme.text(str(record.warnings or ""), "td", "n")


def _show_versions(page: Page, entry: Entry) -> None:
    with theme.dialog(entry.title) as dialog:
        dialog.classes("w-broad")
        blocks.show(page, history_blocks(page.say, [entry.versions]))
        theme.button(page.say("Close"), dialog.close)
