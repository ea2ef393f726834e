"""The workspace's files, as the workbench names them. No name leads out of the workspace."""

import re
from itertools import count
from pathlib import Path, PureWindowsPath
from typing import Any

from wycena.errors import InputError
from wycena.language import phrase
from wycena.reports.files import write_file
from wycena.web.draft import Draft
from wycena.web.yaml_edits import edited
from wycena.workspace import Workspace

_LONGEST_STEM = 70
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


def inside(workspace: Workspace, name: str | Path) -> Path:
    """The path of a name that is relative to the workspace."""
    try:
        # On Windows, to resolve //server/share is already to log in to that server.
        if (workspace.home / name).drive == workspace.home.drive:
            path = (workspace.home / name).resolve()
            if path.is_relative_to(workspace.home):
                return path
    except (OSError, ValueError):
        pass
    raise InputError(
        str(name),
        phrase("lies outside the workspace"),
        phrase("Copy it into {home}.", home=workspace.home),
    )


def name_of(workspace: Workspace, path: Path) -> str:
    return path.relative_to(workspace.home).as_posix()


def free_path(folder: Path, name: str) -> Path:
    """An unused path directly in the folder, as like the name as is safe on any system."""
    given = PureWindowsPath(name)
    stem = re.sub(r"[^\w .-]", "_", given.stem)[:_LONGEST_STEM].strip(" .") or "_"
    stem = f"_{stem}" if _WINDOWS_DEVICE.match(stem) else stem
    ending = re.sub(r"[^\w.]", "", given.suffix)[:12].rstrip(".")
    paths = (folder / f"{stem}{f'-{n}' if n > 1 else ''}{ending}" for n in count(1))
    return next(path for path in paths if not path.exists())


def drafts(workspace: Workspace) -> list[Draft | InputError]:
    """Every engagement and appraisal in the workspace, the last edited first."""
    paths = [
        path
        for depth in ("", "*/", "*/*/")
        for ending in ("yaml", "yml")
        for path in workspace.home.glob(f"{depth}*.{ending}")
        if path.is_file()
        and not any(
            map(path.is_relative_to, (workspace.inbox, workspace.imports, workspace.backups))
        )
    ]
    found: list[Draft | InputError] = []
    for path in sorted(paths, key=lambda path: -path.stat().st_mtime_ns):
        try:
            if "id" in (draft := Draft(inside(workspace, path))).data:
                found.append(draft)
        except InputError as error:
            found.append(error)
    return found


def create(workspace: Workspace, content: dict[str, Any]) -> Path:
    """A new engagement's file, named for its `id`."""
    path = free_path(workspace.engagements, f"{content['id']}.yaml")
    return write_file(path, edited("", [((key,), each) for key, each in content.items()]).encode())
