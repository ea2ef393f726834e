"""Changes values in a YAML text, and keeps its comments, its order and its other values."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from decimal import Decimal
from difflib import SequenceMatcher
from io import StringIO
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.comments import CommentedMap, CommentedSeq, merge_attrib
from ruamel.yaml.resolver import VersionedResolver
from ruamel.yaml.scalarstring import DoubleQuotedScalarString

from wycena.readers.yaml_files import IMPLICIT_TYPES

Keys = tuple[str | int, ...]
Change = tuple[Keys, Any]


class _Resolver(VersionedResolver):
    """Types a bare value as the library's reader does, so that a parcel 1.10 stays 1.10."""

    @property
    def versioned_resolver(self) -> Any:
        return IMPLICIT_TYPES


def _yaml() -> YAML:
    yaml = YAML()
    yaml.Resolver = _Resolver
    yaml.preserve_quotes = True
    yaml.width = 1_000_000
    yaml.indent(mapping=2, sequence=4, offset=2)
    return yaml


def value_at(node: Any, keys: Keys) -> Any:
    """None where there is none. A path that stands alone is its entry's `path`."""
    for key in keys:
        if isinstance(node, dict):
            node = node.get(_as_written(node, key))
        elif isinstance(node, list) and isinstance(key, int) and key < len(node):
            node = node[key]
        elif not (isinstance(node, str) and key == "path"):
            return None
    return node


def edited(text: str, changes: Iterable[Change]) -> str:
    """None removes a key or an item, and the blocks that it leaves empty.

    The index after a list's last appends to it.
    """
    yaml, old = _yaml(), text.replace("\r\n", "\n")
    root = yaml.load(old) or CommentedMap()
    for keys, value in changes:
        _unshare(root, keys)
        if value is None:
            _remove(root, keys)
        else:
            _put(root, keys, _node(value))
    written = StringIO()
    yaml.dump(root, written)
    new = _with_comments_of(old, written.getvalue())
    return new.replace("\n", "\r\n") if "\r\n" in text else new


def _unshare(root: Any, keys: Keys) -> None:
    """An edit of a block that an alias repeats must not reach the other place."""
    uses = Counter(map(id, _blocks(root)))
    along = (value_at(root, keys[:length]) for length in range(len(keys)))
    if any(uses[id(each)] > 1 or getattr(each, "merge", None) for each in along):
        _write_out_aliases(root, set())


def _blocks(node: Any) -> Iterator[Any]:
    if isinstance(node, dict | list):
        yield node
        for child in node.values() if isinstance(node, dict) else node:
            yield from _blocks(child)
        yield from getattr(node, "merge", ())


def _write_out_aliases(node: Any, seen: set[int]) -> None:
    seen.add(id(node))
    children = list(node.items() if isinstance(node, dict) else enumerate(node))
    if getattr(node, "merge", None):
        delattr(node, merge_attrib)
        node.update(children)
    for key, child in children:
        if isinstance(child, dict | list) and id(child) in seen:
            node[key] = _node(child)
        elif isinstance(child, dict | list):
            _write_out_aliases(child, seen)


def _as_written(node: Mapping[Any, Any], key: str | int) -> Any:
    return next((each for each in node if str(each) == str(key)), key)


def _node(value: Any) -> Any:
    if isinstance(value, Mapping):
        return CommentedMap({key: _node(each) for key, each in value.items() if each is not None})
    if isinstance(value, list | tuple):
        items = CommentedSeq(map(_node, value))
        if items and not any(isinstance(item, dict) for item in items):
            items.fa.set_flow_style()
        return items
    if isinstance(value, float | Decimal):
        number = Decimal(str(value)).normalize()
        return int(number) if number == int(number) else f"{number:f}"
    if isinstance(value, str) and not value.isprintable():
        return DoubleQuotedScalarString(value)
    return value.isoformat() if isinstance(value, date) else value


def _put(node: Any, keys: Keys, value: Any) -> None:
    key, rest = keys[0], keys[1:]
    if rest:
        child = value_at(node, (key,))
        if not isinstance(child, dict | list):
            is_path = isinstance(child, str) and isinstance(key, int)
            child = _node({"path": child} if is_path else [] if rest[0] == 0 else {})
        _put(child, rest, value)
        value = child
    if not node:
        node.fa.set_block_style()
    if isinstance(node, dict):
        node[_as_written(node, key)] = value
    elif key == len(node):
        node.append(value)
    else:
        node[key] = value


def _remove(node: Any, keys: Keys) -> None:
    key, rest = keys[0], keys[1:]
    child = value_at(node, (key,))
    if rest and isinstance(child, dict | list):
        _remove(child, rest)
        if not child and isinstance(node, dict):
            _remove(node, (key,))
    elif rest == ("path",) and isinstance(child, str):
        node[key] = CommentedMap()
    elif not rest and isinstance(node, dict):
        node.pop(_as_written(node, key), None)
    elif not rest and isinstance(key, int) and key < len(node):
        del node[key]


def _with_comments_of(old: str, new: str) -> str:
    """ruamel drops the comment lines that follow a removed value. They belong to what is next."""
    before, after = old.splitlines(keepends=True), new.splitlines(keepends=True)
    kept = {line.strip() for line in after}
    lost = {line for line in before if re.match(r"\s*#", line) and line.strip() not in kept}
    if not lost:
        return new
    lines = []
    for _, start, end, first, last in SequenceMatcher(None, before, after, False).get_opcodes():
        lines += after[first:last] + [line for line in before[start:end] if line in lost]
    mended = "".join(lines)
    # A line of a long text may look like a comment.
    return mended if _yaml().load(mended) == _yaml().load(new) else new
