"""The folder that holds a firm's database, inbox and reports."""

import os
from dataclasses import dataclass
from pathlib import Path

DEFAULT_HOME = Path("~/wycena")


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
    def imports(self) -> Path:
        return self.home / "imports"

    @property
    def reports(self) -> Path:
        return self.home / "reports"
