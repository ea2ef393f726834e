"""An engagement or an appraisal that is being edited. Each edit goes to its file at once."""

from collections.abc import Iterable, Sequence
from itertools import takewhile
from pathlib import Path
from typing import Any, Literal

from schemas.appraisal import AppraisalSpec
from schemas.engagement import Engagement
from wycena.readers.yaml_files import parse_yaml, read_text
from wycena.reports.files import write_file
from wycena.web.yaml_edits import Change, Keys, edited, value_at

Kind = Literal["valuation", "appraisal"]


class Conflict(Exception):
    """Another tab or an editor has changed the same value. Nothing was written."""


def keys_from(place: Keys | str) -> Keys:
    """`land.market` is short for `("land", "market")`."""
    return tuple(filter(None, place.split("."))) if isinstance(place, str) else place


class Draft:
    """One tab's view of the file. `data` is as written, and need not be valid."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._see(read_text(path))

    def _see(self, text: str) -> None:
        self.data: dict[str, Any] = parse_yaml(text, self.path.name)[1]
        self.text = text

    @property
    def kind(self) -> Kind:
        return "appraisal" if "method" in self.data else "valuation"

    @property
    def model(self) -> type[Engagement] | type[AppraisalSpec]:
        return AppraisalSpec if self.kind == "appraisal" else Engagement

    @property
    def title(self) -> str:
        return str(self.data.get("title") or self.data.get("id") or self.path.stem)

    def get(self, place: Keys | str) -> Any:
        """Decimals and dates are still texts here."""
        return value_at(self.data, keys_from(place))

    def is_stale(self) -> bool:
        return read_text(self.path) != self.text

    def change(self, changes: Sequence[Change], *, overwrite: bool = False) -> bool:
        """Write the changes into the file as it now is. Says whether it held others' changes."""
        current = read_text(self.path)
        was_stale = current != self.text
        if was_stale:
            theirs = parse_yaml(current, self.path.name)[1]
            touched = [
                keys for keys in _touched(changes) if value_at(theirs, keys) != self.get(keys)
            ]
            if touched and not overwrite:
                raise Conflict
            changes = [*((keys, self.get(keys)) for keys in touched), *changes]
        text = edited(current, changes)
        parse_yaml(text, self.path.name)
        if text != current:
            write_file(self.path, text.encode())
        self._see(text)
        return was_stale


def _touched(changes: Iterable[Change]) -> list[Keys]:
    """A list counts as one value, since an item's index means nothing once the list has changed."""
    return [tuple(takewhile(lambda key: isinstance(key, str), keys)) for keys, _ in changes]
