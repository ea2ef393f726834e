"""The shared components. Their look is in `theme.css`. Each shows its text as text."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal, TypeVar

from nicegui import app, ui

NAVY, MUTED, RULE, AMBER, RED, GREEN = (
    "#17375e",
    "#566372",
    "#d9dfe6",
    "#8a4d00",
    "#b3261e",
    "#1e6b45",
)
Tone = Literal["info", "good", "warning", "error"]
Item = TypeVar("Item")
_ROWS_AT_ONCE = 25
# NiceGUI shows `#popup` while the server is away. What is typed then would be lost.
_LOCK_WHILE_AWAY = """
const popup = document.getElementById("popup");
new MutationObserver(() => {
  for (const part of document.querySelectorAll(".w-top, .w-screen")) {
    part.inert = popup.ariaHidden === "false";
  }
}).observe(popup, { attributes: true });
"""
_ICONS = {"info": "info", "good": "check_circle", "warning": "warning", "error": "error"}


def install() -> None:
    ui.add_css(Path(__file__).with_name("theme.css").read_text(encoding="utf-8"), shared=True)
    for field in (ui.input, ui.textarea, ui.select, ui.number):
        field.default_props("outlined dense stack-label hide-bottom-space no-error-icon")
    ui.button.default_props("no-caps unelevated")
    # Quasar's bar has no name for a screen reader, and long work shows its own progress.
    app.config.quasar_config["loadingBar"]["skipHijack"] = True
    # Leaving a field sends what was typed since the last pause.
    leave = "addEventListener('beforeunload', () => document.activeElement?.blur())"
    ui.add_head_html(f"<script>{leave}</script>", shared=True)
    ui.add_body_html(f"<script type=module>{_LOCK_WHILE_AWAY}</script>", shared=True)


def text(words: str, tag: str = "div", classes: str = "") -> ui.label:
    label = ui.label(words).classes(classes)
    label.tag = tag
    return label


def box(classes: str = "", tag: str = "div") -> ui.element:
    return ui.element(tag).classes(classes)


def row() -> ui.element:
    return box("w-row")


def stack() -> ui.element:
    return box("w-stack")


def columns() -> ui.element:
    """Two side by side, or one under the other in a narrow window."""
    return box("w-columns")


def hint(words: str) -> ui.label:
    return text(words, "p", "w-hint")


@contextmanager
def card(title: str, lead: str = "") -> Iterator[ui.element]:
    with box("w-card", "section") as section:
        text(title, "h2")
        if lead:
            hint(lead)
        yield section


def fold(title: str, build: Callable[[], Any], *, is_open: bool = False) -> Callable[[], None]:
    """Its content is built when it is first opened. Gives the function that opens it."""
    with box("w-fold", "details") as details:
        summary = text(title, "summary")
        content = stack()

    def fill() -> None:
        if not content.default_slot.children:
            with content:
                build()

    def unfold() -> None:
        if not details.is_deleted:
            fill()
            details.client.run_javascript(f"getHtmlElement({details.id}).open = true")

    summary.on("click", fill)
    if is_open:
        details.props("open")
        fill()
    return unfold


def button(
    label: str, action: Callable[..., Any], *, icon: str | None = None, primary: bool = False
) -> ui.button:
    return ui.button(label, on_click=action, icon=icon).props("" if primary else "outline")


@contextmanager
def working(pressed: ui.button) -> Iterator[None]:
    """The button spins, and takes no click."""
    pressed.props("loading")
    try:
        yield
    finally:
        pressed.props(remove="loading")


def icon_button(label: str, icon: str, action: Callable[..., Any] | None = None) -> ui.button:
    made = ui.button(icon=icon, on_click=action).props("flat round dense").classes("w-icon")
    made.props.update({"aria-label": label, "title": label})
    return made


def small_button(words: str, action: Callable[..., Any], in_full: str) -> ui.button:
    """For a table's row. A screen reader is told `in_full`, which names the row."""
    made = ui.button(words, on_click=action).props("flat dense").classes("w-small")
    made.props["aria-label"] = in_full
    return made


def table(
    headers: Sequence[str],
    right_headers: Sequence[str],
    items: Sequence[Item],
    cells: Callable[[Item], Any],
    more: str,
) -> None:
    """A table whose `cells` may hold links and buttons. A long one is shown in parts."""
    with box("w-table", "table"):
        with box(tag="thead"), box(tag="tr"):
            for at, header in enumerate([*headers, *right_headers]):
                text(header, "th", "n" if at >= len(headers) else "")
        body = box(tag="tbody")

    def add_rows() -> None:
        shown = len(body.default_slot.children)
        for item in items[shown : max(_ROWS_AT_ONCE, 3 * shown)]:
            with body, box(tag="tr"):
                cells(item)
        further.set_visibility(len(body.default_slot.children) < len(items))

    further = button(more, add_rows)
    add_rows()


def note(words: str, tone: Tone = "info") -> ui.element:
    """Enter it to add a button or a link after the words."""
    with box(f"w-note w-{tone}") as made:
        ui.icon(_ICONS[tone])
        text(words, classes="w-words")
    return made


def empty(icon: str, words: str) -> ui.element:
    """Stands where there is nothing yet. Enter it to add the button that mends that."""
    with box("w-empty") as made:
        ui.icon(icon)
        text(words, "p")
    return made


@contextmanager
def dialog(title: str) -> Iterator[ui.dialog]:
    """Opens at once, and is deleted once it is closed."""
    with ui.context.client.content, ui.dialog(value=True) as made, card(title) as content:
        made.props["aria-label"] = title
        made.on("hide", made.delete)
        content.classes("w-dialog")
        yield made


def focus(element: ui.element) -> None:
    """Put the cursor in a field, or bring any other element into view.

    Not if the user has gone on to type elsewhere: the rest of a figure would land here.
    """
    element.client.run_javascript(
        "setTimeout(() => {"
        " if (document.activeElement?.matches('input:not([role=combobox]), textarea')) return;"
        f" const it = getHtmlElement({element.id});"
        " it?.scrollIntoView({block: 'nearest'});"
        " (it?.querySelector('input, textarea') ?? it)?.focus(); }, 100)"
    )


def toast(words: str, close: str = "", *, is_error: bool = False) -> None:
    """An error stays until it is closed."""
    ui.notify(
        words,
        type="negative" if is_error else "positive",
        multi_line=is_error,
        timeout=0 if is_error else 4000,
        actions=[{"label": close, "color": "white", "noCaps": True}] if close else [],
    )
