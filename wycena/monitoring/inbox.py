"""The inbox. Its files stay where they are, and each is read once it is new and complete."""

import signal
import sys
import time
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from fnmatch import fnmatch
from importlib.metadata import version
from os import walk
from pathlib import Path
from stat import S_ISREG

from pydantic import TypeAdapter, ValidationError

from schemas.files import InputFiles, path_alone
from schemas.ingestion import IngestResult
from schemas.leases import RentRollFile
from schemas.monitoring import Finding, MonitoringSettings
from wycena.errors import InputError, StoreError, cause_of
from wycena.intake.ingestion import ingest_file
from wycena.language import translated
from wycena.monitoring.findings import failure
from wycena.readers.options import ReadOptions
from wycena.readers.rent_roll import entry_path
from wycena.readers.yaml_files import parse_yaml, read_text
from wycena.runs.direct import listed_file
from wycena.runs.submissions import submit_from_inbox
from wycena.store.database import reading, transaction
from wycena.store.monitoring import insert_alerts, raise_alerts
from wycena.workspace import Workspace

Ingest = Callable[[Workspace, Path, ReadOptions], IngestResult]

# Lock files of Office and LibreOffice, unfinished downloads, and what file managers leave.
_IGNORED = (
    *(".*", "~*", "*~", "*.tmp", "*.temp", "*.lock", "*.swp", "*.bak"),
    *("*.part", "*.partial", "*.filepart", "*.crdownload", "*.download", "*.opdownload"),
    *("thumbs.db", "desktop.ini", "*:zone.identifier", "__macosx"),
)
_SHARING_VIOLATION = 32


@dataclass(frozen=True)
class InboxFile:
    """`name` is its path within the inbox. It is ingested once with each of its `options`."""

    path: Path
    name: str
    signature: str
    options: tuple[ReadOptions, ...] = ()

    @property
    def refusal(self) -> str:
        """A refused file is tried again once it, its options or the product has changed."""
        mappings = [_signature(each.mapping) for each in self.options if each.mapping]
        return f"{self.signature} {version('wycena')} {self.options} {mappings}"


@dataclass
class Inbox:
    """New data files, the oldest first; every YAML file; and the names of those that must wait."""

    data: list[InboxFile] = field(default_factory=list)
    specs: list[InboxFile] = field(default_factory=list)
    waiting: list[str] = field(default_factory=list)


def scan_inbox(workspace: Workspace, settings: MonitoringSettings) -> Inbox:
    signatures, unfinished = _settle(_files(workspace.inbox), settings.settle_seconds)
    with reading(workspace) as connection:
        seen = dict(connection.execute("FROM inbox_files").fetchall())
    listings = {path: _listed(path) for path in signatures if _is_spec(path)}
    stated: defaultdict[Path, list[ReadOptions]] = defaultdict(list)
    for listed, options in (entry for entries in listings.values() for entry in entries):
        if options not in stated[listed]:
            stated[listed].append(options)

    rent_rolls = {path: _rent_rolls(path) for path in listings}
    not_data = {each for named in rent_rolls.values() for each in named}

    inbox = Inbox()
    for path, signature in signatures.items():
        name = _printable(path.relative_to(workspace.inbox).as_posix())
        options_each = stated.get(path.resolve()) or [_options(workspace, settings, name)]
        file = InboxFile(path, name, signature, tuple(options_each))
        if seen.get(name) in (file.signature, file.refusal) or path.resolve() in not_data:
            continue
        needed = [
            path,
            *(listed for listed, _ in listings.get(path, ())),
            *rent_rolls.get(path, ()),
        ]
        needed += [each.mapping for each in options_each if each.mapping]
        if any(each.resolve() in unfinished for each in needed):
            inbox.waiting.append(name)
        else:
            (inbox.specs if _is_spec(path) else inbox.data).append(file)
    return inbox


def ingest_new(
    workspace: Workspace, inbox: Inbox, on: date, ingest: Ingest = ingest_file
) -> list[IngestResult]:
    """A file that is refused raises an alert, and one that has changed meanwhile waits."""
    results: list[IngestResult] = []
    for file in inbox.data:
        if _signature(file.path) != file.signature:
            inbox.waiting.append(file.name)
            continue
        try:
            results += [ingest(workspace, file.path, options) for options in file.options]
        except Exception as error:
            if _signature(file.path) == file.signature:
                _refuse(workspace, file, error, on)
            else:
                inbox.waiting.append(file.name)
        else:
            _remember(workspace, file, file.signature, on)
    return results


def submit_new(workspace: Workspace, inbox: Inbox, on: date) -> None:
    for file in inbox.specs:
        try:
            submit_from_inbox(workspace, file.path)
        except Exception as error:
            _refuse(workspace, file, error, on)


def _refuse(workspace: Workspace, file: InboxFile, error: Exception, on: date) -> None:
    text = cause_of(error)
    cause, cause_pl = _printable(text), _printable(translated(text, "pl"))
    is_at_fault = isinstance(error, InputError) and not isinstance(error, StoreError)
    if is_at_fault and _is_readable(file.path):
        found = failure("file_refused", file.name, f"{file.signature} {cause}", cause, cause_pl)
        _remember(workspace, file, file.refusal, on, found)
    else:
        # A full disk or a missing permission can be mended without touching the file.
        found = failure("file_refused", file.name, file.signature, cause, cause_pl)
        raise_alerts(workspace, [found], on)


def _remember(
    workspace: Workspace, file: InboxFile, signature: str, on: date, refusal: Finding | None = None
) -> None:
    with transaction(workspace) as connection:
        connection.execute("DELETE FROM inbox_files WHERE name = ?", [file.name])
        connection.execute("INSERT INTO inbox_files VALUES (?, ?)", [file.name, signature])
        if refusal:
            insert_alerts(connection, [refusal], on)


def _files(folder: Path) -> list[Path]:
    def wanted(names: list[str]) -> list[str]:
        return [n for n in names if not any(fnmatch(n.lower(), each) for each in _IGNORED)]

    found = []
    for parent, folders, names in walk(folder):
        folders[:] = wanted(folders)
        found += [Path(parent, name) for name in wanted(names)]
    return found


def _settle(paths: list[Path], settle_s: float) -> tuple[dict[Path, str], set[Path]]:
    """Each file's signature, the oldest first, and the files that are still being written."""
    states = {}
    for path in paths:
        with suppress(OSError):
            if S_ISREG((status := path.stat()).st_mode):
                states[path] = status, _signature(path)
    changed_at = max((max(s.st_mtime, s.st_ctime) for s, _ in states.values()), default=0)
    time.sleep(min(max(changed_at + settle_s - time.time(), 0), settle_s))
    unfinished = {
        path.resolve()
        for path, (status, signature) in states.items()
        if not status.st_size or _signature(path) != signature or _is_open_for_writing(path)
    }
    ordered = sorted(states, key=lambda path: (states[path][0].st_mtime_ns, path))
    return {path: states[path][1] for path in ordered}, unfinished


def _signature(path: Path) -> str:
    try:
        status = path.stat()
    except OSError:
        return ""
    return f"{status.st_size}:{status.st_mtime_ns}"


def _is_open_for_writing(path: Path) -> bool:
    """Tells a stalled copy from a finished one, where the system can say."""
    if sys.platform == "win32":
        return _has_writer_on_windows(path)
    try:
        with path.open("rb") as stream:
            if sys.platform == "linux":
                import fcntl

                # A writer that came during the lease would send SIGIO, which kills.
                fcntl.fcntl(stream, fcntl.F_SETSIG, signal.SIGURG)
                fcntl.fcntl(stream, fcntl.F_SETLEASE, fcntl.F_RDLCK)
    except BlockingIOError:
        return _is_local(path)
    except OSError:
        pass
    return False


def _has_writer_on_windows(path: Path) -> bool:
    """A file that we may not read is refused with another code, and must raise its alert."""
    import win32file

    access, shared = win32file.GENERIC_READ, win32file.FILE_SHARE_READ
    try:
        handle = win32file.CreateFile(
            str(path), access, shared, None, win32file.OPEN_EXISTING, 0, None
        )
    except win32file.error as error:
        return bool(error.winerror == _SHARING_VIOLATION)
    handle.Close()
    return False


def _is_local(path: Path) -> bool:
    """NFS and SMB may refuse a lease on any file, so there a refusal says nothing."""
    mounts = [line.split() for line in Path("/proc/self/mounts").read_text().splitlines()]
    holding = (m for m in mounts if path.resolve().is_relative_to(m[1].replace("\\040", " ")))
    kind = max(holding, key=lambda mount: len(mount[1]), default=["", "", ""])[2]
    return not kind.startswith(("nfs", "cifs", "smb"))


def _is_readable(path: Path) -> bool:
    with suppress(OSError), path.open("rb"):
        return True
    return False


def _is_spec(path: Path) -> bool:
    return path.suffix.lower() in (".yaml", ".yml")


def _listed(path: Path) -> list[tuple[Path, ReadOptions]]:
    """The files that an engagement or appraisal lists, even if the rest of it is wrong."""
    try:
        given = parse_yaml(read_text(path), path.name)[1].get("files", ())
        entries = TypeAdapter(InputFiles).validate_python(given)
        located = [listed_file(path.parent, entry) for entry in entries]
        return [(listed.resolve(), options) for listed, options in located]
    except (InputError, ValidationError, ValueError, RuntimeError):
        return []


def _rent_rolls(path: Path) -> list[Path]:
    """An engagement's rent roll is read when that is valued, and is not ingested."""
    try:
        given = parse_yaml(read_text(path), path.name)[1]["income"]["rent_roll_file"]
        return [entry_path(path.parent, RentRollFile.model_validate(path_alone(given))).resolve()]
    except (InputError, LookupError, TypeError, ValueError, RuntimeError):
        return []


def _options(workspace: Workspace, settings: MonitoringSettings, name: str) -> ReadOptions:
    for entry in settings.files:
        if fnmatch(name.lower(), entry.path.lower()):
            return listed_file(workspace.home, entry)[1]
    return ReadOptions()


def _printable(text: str) -> str:
    """A name from an old archive may not be UTF-8, which the store cannot hold."""
    return text.encode(errors="backslashreplace").decode()
