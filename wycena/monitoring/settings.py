"""The workspace's `monitoring.yaml`, and the date of a run."""

from datetime import date

from data import EXAMPLES
from schemas.monitoring import MonitoringSettings
from wycena.errors import InputError
from wycena.language import phrase
from wycena.readers.yaml_files import parse_spec, read_text
from wycena.store.monitoring import today
from wycena.workspace import Workspace

_NAME = "monitoring.yaml"
_YEARS = range(1990, 2201)


def read_settings(workspace: Workspace) -> MonitoringSettings:
    path = workspace.home / _NAME
    text = read_text(path) if path.exists() else ""
    if not any(line.partition("#")[0].strip() for line in text.splitlines()):
        return MonitoringSettings()
    return parse_spec(text, _NAME, MonitoringSettings)


def offer_settings(workspace: Workspace) -> None:
    """Put the commented settings in a workspace that has none."""
    if not (path := workspace.home / _NAME).exists():
        path.write_bytes((EXAMPLES / _NAME).read_bytes())


def run_date(on: date | None) -> date:
    if on and on.year not in _YEARS:
        raise InputError(
            "--on",
            phrase("{on} is not from 1990 to 2200", on=on),
            phrase("Write it as 2026-11-30."),
        )
    return on or today()
