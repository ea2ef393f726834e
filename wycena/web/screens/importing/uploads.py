"""A dropped file and the user's answers about it, kept in the workspace from the first moment.

`imports/7/` holds the file, `imports/7.json` the answers and `imports/7.yaml` their mapping.
"""

import shutil
from collections.abc import Iterator
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any, Literal

from pydantic import BaseModel, ValidationError

from schemas.mapping import TableMapping
from wycena.errors import InputError, system_reason
from wycena.language import phrase
from wycena.readers.options import ReadOptions
from wycena.readers.tables.outline import TableKind
from wycena.reports.files import write_file
from wycena.web.folder import free_path
from wycena.web.yaml_edits import edited
from wycena.workspace import Workspace


class Answers(BaseModel):
    file_name: str
    is_stored: bool = False
    market: str | None = None
    series: str | None = None
    encoding: str | None = None
    decimal: Literal["comma", "point"] | None = None
    area_unit: Literal["m2", "ha"] | None = None
    again: bool = False
    replace: bool = False
    kind: TableKind | None = None
    mapping: TableMapping = TableMapping()
    # Those of the table, once it has been read.
    headers: tuple[str, ...] = ()
    # The earlier file whose mapping this one started with.
    mapped_like: str | None = None


class Upload:
    def __init__(self, folder: Path, answers: Answers) -> None:
        self.folder, self.answers = folder, answers
        self.path = folder / Path(answers.file_name).name

    @classmethod
    def new(cls, workspace: Workspace, name: str) -> "Upload":
        """A place for a file. It waits there only once it has been given its first `answer`."""
        try:
            workspace.imports.mkdir(parents=True, exist_ok=True)
            for number in count(max(_numbers(workspace), default=0) + 1):
                with suppress(FileExistsError):
                    (folder := workspace.imports / str(number)).mkdir()
                    break
        except OSError as error:
            raise not_written(name, error) from None
        return cls(folder, Answers(file_name=free_path(folder, name).name))

    @property
    def is_current(self) -> bool:
        """Another tab may have answered otherwise, or stored or discarded it."""
        found = _opened(self.folder)
        return found is not None and found.answers == self.answers

    def answer(self, **changes: Any) -> None:
        answers = Answers.model_validate(dict(self.answers) | changes)
        if "mapping" in changes:
            given = answers.mapping.model_dump(mode="json", exclude_defaults=True)
            text = edited("", [((key,), value) for key, value in given.items()])
            write_file(self.folder.with_suffix(".yaml"), text.encode())
        write_file(self.folder.with_suffix(".json"), answers.model_dump_json(indent=1).encode())
        self.answers = answers

    def options(self) -> ReadOptions:
        is_mapped = self.answers.mapping != TableMapping()
        plain = {"market", "series", "encoding", "decimal", "area_unit"}
        return ReadOptions(
            mapping=self.folder.with_suffix(".yaml") if is_mapped else None,
            **self.answers.model_dump(include=plain),
        )

    def discard(self) -> None:
        for ending in (".json", ".yaml"):
            self.folder.with_suffix(ending).unlink(missing_ok=True)
        shutil.rmtree(self.folder, ignore_errors=True)


def waiting(workspace: Workspace) -> list[Upload]:
    return [each for each in _uploads(workspace) if not each.answers.is_stored]


def last_with(workspace: Workspace, headers: tuple[str, ...]) -> Upload | None:
    """The last stored file that had these very headers."""
    stored = (each for each in _uploads(workspace) if each.answers.is_stored)
    alike = [each for each in stored if headers and each.answers.headers == headers]
    return alike[-1] if alike else None


def not_written(name: str, error: OSError) -> InputError:
    return InputError(
        name,
        phrase("cannot be copied into the workspace ({reason})", reason=system_reason(error)),
        phrase("Check that the disk has room."),
    )


def _numbers(workspace: Workspace) -> list[int]:
    names = {path.stem for path in workspace.imports.glob("*")}
    return sorted(int(name) for name in names if name.isascii() and name.isdecimal())


def _uploads(workspace: Workspace) -> Iterator[Upload]:
    return filter(None, (_opened(workspace.imports / str(n)) for n in _numbers(workspace)))


def _opened(folder: Path) -> Upload | None:
    try:
        return Upload(folder, Answers.model_validate_json(folder.with_suffix(".json").read_bytes()))
    except (OSError, ValidationError):
        return None
