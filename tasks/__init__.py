"""Prefect tasks: logs, retries and artifacts round the library's functions.

Prefect reads its settings as it is imported, so they are made here, ahead of every task and flow.
"""

import os

NO_TELEMETRY = {
    "DO_NOT_TRACK": "1",
    "PREFECT_SERVER_ANALYTICS_ENABLED": "false",
    "PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY": "false",
    "PREFECT_TELEMETRY_ENABLE_RESOURCE_METRICS": "false",
}

os.environ.update(NO_TELEMETRY)
# The UI keeps every log, and the terminal has the command's own output.
os.environ.setdefault("PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL", "CRITICAL")
