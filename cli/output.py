"""Printing. Users' text is never read as Rich markup or as a terminal code."""

import errno
import io
import os
import re
import sys
from collections.abc import Iterable, Sequence
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_FIGURE = re.compile(r"[-+]?[\d,.]+\s?(%|zł(/\S+)?|m²)?|-|")
_PIPE_WIDTH = 160


class _Console(Console):
    def on_broken_pipe(self) -> None:
        """Rich would exit with status 1. `main` ends every closed pipe alike."""
        raise BrokenPipeError


def prepare_streams() -> None:
    """Pipes and files get UTF-8, and no character stops a command.

    Windows would give them its code page, and the Polish one has no ².
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            encoding = stream.encoding if chosen else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")


def reader_has_gone(error: OSError) -> bool:
    """Windows calls a closed pipe an invalid argument, as it does much else, so that is tried."""
    if error.errno == errno.EINVAL:
        try:
            print(flush=True)
        except OSError:
            return True
    return isinstance(error, BrokenPipeError)


def console(*, stderr: bool = False) -> Console:
    stream = sys.stderr if stderr else sys.stdout
    return _Console(file=stream, width=None if stream.isatty() else _PIPE_WIDTH, highlight=False)


def plain(text: object, style: str = "") -> Text:
    return Text(_CONTROL_CHARACTERS.sub("?", str(text)), style=style)


def say(text: object = "", style: str = "", *, stderr: bool = False) -> None:
    console(stderr=stderr).print(plain(text, style), soft_wrap=True)


def print_json(value: Any) -> None:
    """Pydantic models, dates and paths may stand anywhere in `value`."""
    from pydantic_core import from_json, to_json, to_jsonable_python

    # The standard library indents in Python, which takes eight times as long on a county's sales.
    text = to_json(to_jsonable_python(value), indent=2, ensure_ascii=True)
    if b"NaN" in text or b"Infinity" in text:
        from_json(text, allow_inf_nan=False)
    print(text.decode())


def print_table(headers: Sequence[str], rows: Iterable[Sequence[object]], title: str = "") -> None:
    """Columns of figures align right, and no cell is ever cut short."""
    cells = [["" if cell is None else str(cell) for cell in row] for row in rows]
    if title:
        say(title, "bold")
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for index, header in enumerate(headers):
        figures = all(_FIGURE.fullmatch(row[index]) for row in cells)
        table.add_column(plain(header), justify="right" if figures else "left", overflow="fold")
    for row in cells:
        table.add_row(*map(plain, row))
    console().print(table)
    say()


def print_warnings(messages: Iterable[str]) -> None:
    for text in messages:
        say(f"Warning: {text}", "yellow")
