"""The entry point: finds the command and turns bad input into exit status 2."""

import atexit
import gc
import os
import sys
from collections.abc import Callable
from importlib import import_module
from importlib.metadata import version
from inspect import signature

from cyclopts import App, CycloptsError

from cli.output import prepare_streams, reader_has_gone, say
from cli.stops import stop_line
from wycena.errors import InputError, StoreError
from wycena.store.receipts import receipts

# The matrices are small, so OpenBLAS's threads only spin. NumPy reads this as it loads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Most objects live as long as the command, so searching them for cycles is mostly wasted.
gc.set_threshold(100_000)
atexit.register(gc.freeze)

# Each is the function of that name in the module of that name.
COMMANDS = (
    "web",
    "demo",
    "init",
    "ingest",
    "withdraw",
    "show",
    "grade",
    "value",
    "backtest",
    "capture",
    "appraise",
    "indicators",
    "rank",
    "report",
    "overview",
    "history",
    "diff",
    "replay",
    "serve",
    "submit",
    "monitor",
    "revalue",
    "backup",
    "export",
)


def build_app(first_word: str = "") -> App:
    app = App(
        name="wycena",
        help="Value commercial land, solar farms, wind farms and investment projects in Poland.",
        version=lambda: version("wycena"),
        result_action="return_value",
        suppress_keyboard_interrupt=False,
    )
    for name in [first_word] if first_word in COMMANDS else COMMANDS:
        app.command(_command(name), name=name, sort_key=COMMANDS.index(name))
    return app


def _without_idle_direct(words: list[str]) -> list[str]:
    """A command that runs no flow is direct as it is, so a script may give the flag to all."""
    if "--direct" not in words or words[0] not in set(COMMANDS) - {"serve", "submit"}:
        return words
    takes_it = "direct" in signature(_command(words[0])).parameters
    return words if takes_it else [word for word in words if word != "--direct"]


def _command(name: str) -> Callable[..., object]:
    command: Callable[..., object] = getattr(import_module(f"cli.{name}"), name)
    return command


def main(arguments: list[str] | None = None) -> int:
    """Run one command. A command may return its exit status."""
    words = sys.argv[1:] if arguments is None else arguments
    prepare_streams()
    with receipts() as stored:
        try:
            return _run(words)
        except (KeyboardInterrupt, Exception) as error:
            if not (stop := stop_line(error, stored)):
                raise
    say(stop[0], "red", stderr=True)
    return stop[1]


def _run(words: list[str]) -> int:
    try:
        app = build_app(words[0] if words else "")
        status = app(_without_idle_direct(words), exit_on_error=False)
        sys.stdout.flush()
    except CycloptsError:
        return 2
    except StoreError:
        raise
    except InputError as error:
        say(f"Error: {error}", "red", stderr=True)
        return 2
    except OSError as error:
        if not reader_has_gone(error):
            raise
        # The reader, such as `head`, has all it wants; Python would complain again on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    return status if isinstance(status, int) else 0
