"""`wycena serve`."""

import signal
from typing import Annotated

from cyclopts import Parameter, validators

from cli.options import Home
from cli.output import print_warnings, say
from wycena.workspace import Workspace


def serve(
    *,
    port: Annotated[int, Parameter(validator=validators.Number(gte=0, lte=65_535))] = 4200,
    home: Home = None,
) -> int:
    """Start the workbench and Prefect, monitor the markets, and value what is submitted.

    Parameters
    ----------
    port
        Prefect's port on 127.0.0.1. With 0, any free one.
    """
    # A shell that starts a job with & has it ignore Ctrl-C's signal.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.default_int_handler)
    try:
        return _serve_until_interrupted(Workspace.at(home), port)
    except KeyboardInterrupt:
        say("Stopped.")
        return 0


def _serve_until_interrupted(workspace: Workspace, port: int) -> int:
    say("Starting Prefect ...", "dim", stderr=True)
    from flows.runtime import configured_server
    from flows.service import ServiceStopped, service
    from flows.workbench import bench_on
    from wycena.monitoring.settings import read_settings
    from wycena.web.server import serving

    # A typing error would otherwise fail every monitoring run, out of sight.
    read_settings(workspace)
    try:
        with (
            service(workspace, port) as running,
            serving(bench_on(running.server, workspace), None if port else 0) as workbench,
        ):
            say(f"Prefect UI: {running.server.ui_url}", "bold")
            print(f"Workbench: {workbench.address}", flush=True)
            say(f"Inbox: {workspace.inbox}")
            if (other := configured_server()) not in (None, running.server.api_url):
                print_warnings([f"PREFECT_API_URL is set, so other commands will use {other}."])
            say("Press Ctrl-C to stop.")
            while True:
                running.watch(1)
    except ServiceStopped as error:
        say(f"Error: {error}", "red", stderr=True)
        return 1
