"""The numbers in an engagement or appraisal file, each addressed by a dotted name.

An item of a list goes by its `name`, or by its position from 1 if it has none or shares it.
"""

from collections.abc import Iterator, Mapping
from typing import Any

from pydantic import BaseModel, ValidationError

from schemas.base import AnySpec
from schemas.hours import YearOfHours
from schemas.revenue import SeriesName

Keys = tuple[str | int, ...]


def leaves(node: Any, name: str = "", keys: Keys = ()) -> Iterator[tuple[str, Keys, Any]]:
    """Every single value under `node`, with its name and the keys that lead to it."""
    children: list[tuple[Any, Any, Any]]
    if isinstance(node, BaseModel) and not isinstance(node, SeriesName | YearOfHours):
        children = [(key, key, child) for key, child in vars(node).items()]
    elif isinstance(node, dict):
        children = [(key, key, child) for key, child in node.items()]
    elif isinstance(node, tuple | list):
        names = [getattr(child, "name", None) for child in node]
        by_name = None not in names and len(set(names)) == len(names)
        children = [(names[i] if by_name else i + 1, i, child) for i, child in enumerate(node)]
    else:
        yield name, keys, node
        return
    for label, key, child in children:
        if child is None:
            continue
        leaf = f"{name}.{label}" if name else str(label), (*keys, key), child
        # Most are plain, and asking whether one is a model is slow.
        yield from (leaf,) if isinstance(child, float | str | int) else leaves(child, *leaf[:2])


def replaced(spec: AnySpec, changes: Mapping[Keys, Any]) -> AnySpec:
    """A copy with other values, unchecked, so that a number may become an array of cases."""
    for keys, value in changes.items():
        spec = _with(spec, keys, value)
    return spec


def _with(node: Any, keys: Keys, value: Any) -> Any:
    if not keys:
        return value
    key, rest = keys[0], keys[1:]
    if isinstance(node, BaseModel):
        return node.model_copy(update={str(key): _with(getattr(node, str(key)), rest, value)})
    if isinstance(node, dict):
        return node | {key: _with(node[key], rest, value)}
    return tuple(_with(child, rest, value) if i == key else child for i, child in enumerate(node))


class SpecInputs:
    """The decimal numbers of a spec that a what-if may change. Whole numbers stay as they are.

    `blocks` are the dotted names under which they are taken.
    """

    def __init__(self, spec: BaseModel, blocks: tuple[str, ...] | None = None) -> None:
        self._spec = spec
        roots = [block.partition(".")[0] for block in blocks or ()]
        chosen = spec if blocks is None else {root: getattr(spec, root) for root in roots}
        numbers = [
            leaf
            for leaf in leaves(chosen)
            if isinstance(leaf[2], float) and leaf[0].startswith(blocks or "")
        ]
        self.values: dict[str, float] = {name: value for name, _, value in numbers}
        self._keys = {name: keys for name, keys, _ in numbers}

    def changed(self, spec: AnySpec, changes: Mapping[str, Any]) -> AnySpec:
        """`spec` with those of the changes that are its own."""
        return replaced(spec, {self._keys[n]: v for n, v in changes.items() if n in self._keys})

    def accepts(self, name: str, value: float) -> bool:
        """Whether the file would be valid with this one number changed."""
        try:
            type(self._spec).model_validate(self.changed(self._spec, {name: value}).model_dump())
        except ValidationError:
            return False
        return True
