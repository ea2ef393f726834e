"""The folder that holds a firm's database, inbox and reports."""

import os
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

DEFAULT_HOME = Path("~/wycena")

_PAUSES_S = (0.02, 0.05, 0.1, 0.3, 0.5)


@dataclass(frozen=True)
class Workspace:
    home: Path

    @classmethod
    def at(cls, home: str | Path | None = None) -> "Workspace":
        """The given folder, else `WYCENA_HOME`, else `~/wycena`."""
        chosen = home or os.environ.get("WYCENA_HOME") or DEFAULT_HOME
        return cls(Path(chosen).expanduser().resolve())

    @property
    def database(self) -> Path:
        return self.home / "wycena.duckdb"

    @property
    def inbox(self) -> Path:
        return self.home / "inbox"

    @property
    def engagements(self) -> Path:
        return self.home / "engagements"

    @property
    def examples(self) -> Path:
        return self.home / "examples"

    @property
    def backups(self) -> Path:
        return self.home / "backups"

    @property
    def imports(self) -> Path:
        return self.home / "imports"

    @property
    def reports(self) -> Path:
        return self.home / "reports"


def move(source: Path, target: Path) -> None:
    """Windows refuses while either is open, as to a virus scanner, so a refusal is tried again."""
    for pause_s in _PAUSES_S:
        with suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(pause_s)
    source.replace(target)
