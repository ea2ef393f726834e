"""The entry point: finds the command and turns bad input into exit status 2."""

import os
import sys
from importlib import import_module
from importlib.metadata import version

from cyclopts import App, CycloptsError

from cli.output import say
from wycena.errors import InputError

# The matrices are small, so OpenBLAS's threads only spin. NumPy reads this as it loads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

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
    )
    for name in [first_word] if first_word in COMMANDS else COMMANDS:
        command = getattr(import_module(f"cli.{name}"), name)
        app.command(command, name=name, sort_key=COMMANDS.index(name))
    return app


def main(arguments: list[str] | None = None) -> int:
    """Run one command. A command may return its exit status."""
    words = sys.argv[1:] if arguments is None else arguments
    try:
        status = build_app(words[0] if words else "")(words, exit_on_error=False)
    except CycloptsError:
        return 2
    except InputError as error:
        say(f"Error: {error}", "red", stderr=True)
        return 2
    except BrokenPipeError:
        # The reader, such as `head`, has all it wants; Python would complain again on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    return status if isinstance(status, int) else 0
