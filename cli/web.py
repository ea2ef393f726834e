"""`wycena web`."""

import signal
import webbrowser
from typing import Annotated

from cyclopts import Parameter, validators

from cli.options import Home
from cli.output import say
from wycena.workspace import Workspace


def web(
    *,
    port: Annotated[int | None, Parameter(validator=validators.Number(gte=0, lte=65_535))] = None,
    no_browser: Annotated[bool, Parameter(negative=())] = False,
    home: Home = None,
) -> int:
    """Open the workbench in the browser: from a file of sales to a finished report.

    Parameters
    ----------
    port
        The port on 127.0.0.1. Default: 8420, or any free one if that is taken.
    no_browser
        Only print the address, with its key.
    """
    from wycena.web.bench import Bench
    from wycena.web.server import serving

    # A shell that starts a job with & has it ignore Ctrl-C's signal.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.default_int_handler)
    try:
        with serving(Bench(Workspace.at(home)), port) as served:
            print(f"Workbench: {served.address}", flush=True)
            say("Press Ctrl-C to stop.")
            if not no_browser:
                webbrowser.open(served.address)
            while served.thread.is_alive():
                served.thread.join(0.5)
    except KeyboardInterrupt:
        say("Stopped.")
        return 0
    return 1
