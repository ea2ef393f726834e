"""YAML files that users write, checked against a pydantic model."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic

import yaml
from pydantic import ValidationError
from pydantic_core import ErrorDetails

from schemas.base import AnySpec
from wycena.errors import InputError, at_line, expectation_of, reason_of, suggest, system_reason
from wycena.language import joined, phrase

_MOST_BYTES = 2_000_000
_MOST_VALUES = 200_000
_MOST_DEPTH = 40
_FURTHER_ERRORS_SHOWN = 5
_YEAR = r"(19|20)\d\d"
_TAG = "tag:yaml.org,2002:"


@dataclass(frozen=True)
class SpecFile(Generic[AnySpec]):
    path: Path
    text: str
    spec: AnySpec


class _Loader(yaml.SafeLoader):
    """Leaves most values as typed, for the model to read.

    YAML 1.1 alone takes 010 for eight, 1:30 for ninety, a parcel 1.10 for 1.1 and NO for false.
    """

    yaml_implicit_resolvers: dict[Any, Any] = {}


for _name, _pattern, _first in (
    ("null", r"(~|null|Null|NULL|)$", [*"~nN", ""]),
    ("bool", r"(true|True|TRUE|false|False|FALSE)$", [*"tTfF"]),
    ("int", r"-?(0|[1-9][0-9]{0,17})$", [*"-0123456789"]),
    ("merge", r"<<$", ["<"]),
):
    _Loader.add_implicit_resolver(_TAG + _name, re.compile(_pattern), _first)
IMPLICIT_TYPES = _Loader.yaml_implicit_resolvers


def read_spec(path: Path, model: type[AnySpec]) -> SpecFile[AnySpec]:
    text = read_text(path)
    return SpecFile(path, text, parse_spec(text, path.name, model))


def read_text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            content = file.read(_MOST_BYTES + 1)
    except OSError as error:
        raise InputError(
            str(path),
            phrase("cannot be read ({reason})", reason=system_reason(error)),
            phrase("Check the path."),
        ) from None
    if len(content) > _MOST_BYTES:
        raise InputError(
            path.name, phrase("is over 2 MB"), phrase("Give a YAML file; tables go in its `files`.")
        )
    is_utf16 = content[:2] in (b"\xff\xfe", b"\xfe\xff")
    try:
        return content.decode("utf-16" if is_utf16 else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = content[: error.start].count(b"\n") + 1
        raise InputError(
            at_line(path.name, line),
            phrase("is not UTF-8 text, and its code page (cp1250 or ISO-8859-2) is not stated"),
            phrase("Save the file as UTF-8."),
        ) from None


def parse_spec(text: str, file_name: str, model: type[AnySpec]) -> AnySpec:
    root, given = parse_yaml(text, file_name)
    try:
        return model.model_validate(given)
    except ValidationError as error:
        first, *others = (_explain(details, root, file_name) for details in error.errors())
    # A list whose one item is wrong is also reported as too short.
    others = [other for other in others if "at least 1 item" not in other.cause]
    further = [phrase("Also {error}", error=other.text) for other in others[:_FURTHER_ERRORS_SHOWN]]
    raise InputError(first.where, first.cause, joined("\n", [first.remedy, *further]))


def parse_yaml(text: str, file_name: str) -> tuple[yaml.Node, dict[str, Any]]:
    """The document's nodes, which know their lines, and its values."""
    try:
        loader = _Loader(text)
        root = loader.get_single_node()
        if not isinstance(root, yaml.MappingNode):
            raise InputError(
                file_name,
                phrase("holds no `key: value` lines"),
                phrase("`wycena init` writes examples to copy."),
            )
        _check_nodes(root, file_name)
        return root, loader.construct_document(root)
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        raise InputError(
            at_line(file_name, mark.line + 1 if mark else 1),
            phrase("is not valid YAML ({problem})", problem=error.problem),
            phrase(
                "Indent with spaces, not tabs, and put quotes round text that holds ': ' or ' #'."
            ),
        ) from None
    except RecursionError:
        raise _too_deep(file_name) from None
    except (yaml.YAMLError, ValueError) as error:
        cause = str(error).splitlines()[0]
        raise InputError(
            file_name,
            phrase("is not valid YAML ({problem})", problem=cause),
            phrase("Save it as UTF-8."),
        ) from None


def _too_deep(file_name: str) -> InputError:
    cause = phrase("is nested deeper than the limit of {limit} levels", limit=_MOST_DEPTH)
    return InputError(file_name, cause, phrase("Check its brackets, indents and aliases (*name)."))


def _check_nodes(root: yaml.Node, file_name: str) -> None:
    waiting, seen = [(root, 0)], 0
    while waiting:
        node, depth = waiting.pop()
        seen += 1
        if depth > _MOST_DEPTH:
            raise _too_deep(file_name)
        if seen > _MOST_VALUES:
            cause = phrase("holds more than the limit of {limit:num} values", limit=_MOST_VALUES)
            raise InputError(file_name, cause, phrase("Check its aliases (*name)."))
        if isinstance(node, yaml.SequenceNode):
            waiting += [(child, depth + 1) for child in node.value]
        elif isinstance(node, yaml.MappingNode):
            names = set()
            for key, child in node.value:
                where = at_line(file_name, key.start_mark.line + 1)
                if str(key.value) in names:
                    raise InputError(
                        where,
                        phrase("'{value}' stands twice", value=key.value),
                        phrase("Keep one of them."),
                    )
                if node.flow_style and child.value == "" and str(key.value)[:1].isdigit():
                    raise InputError(
                        where,
                        phrase(
                            "the comma before '{value}' ends a value inside {{ }}", value=key.value
                        ),
                        phrase(
                            "Write numbers as 1234.5, and put quotes round text that holds a comma."
                        ),
                    )
                names.add(str(key.value))
                waiting.append((child, depth + 1))


def _explain(details: ErrorDetails, root: yaml.Node, file_name: str) -> InputError:
    kind, context, given = details["type"], details.get("ctx", {}), details["input"]
    keys = list(details["loc"])
    cause, remedy = reason_of(details), ""
    if kind == "unknown_key":
        keys.append(context["key"])
        cause, remedy = phrase("unknown key"), suggest(str(context["key"]), context["known"])
    elif kind == "missing":
        cause = phrase("'{key}' is missing", key=keys.pop())
        remedy = phrase("Add it.")
    elif kind == "union_tag_not_found":
        cause = phrase("'{key}' is missing", key=context["discriminator"].strip("'"))
        remedy = phrase("Add it.")
    elif kind == "union_tag_invalid":
        keys.append(context["discriminator"].strip("'"))
        cause = phrase(
            "should be one of {expected}, but it is {given}",
            expected=context["expected_tags"],
            given=context["tag"],
        )
    elif kind == "less_than_equal" and "year" in str(keys) and re.fullmatch(_YEAR, str(given)):
        cause = phrase("{given} looks like a calendar year", given=given)
        remedy = phrase("Give a count of years.")
    elif kind in ("float_parsing", "int_parsing"):
        cause = (
            phrase("'{given}' is not a whole number", given=given)
            if kind == "int_parsing"
            else phrase("'{given}' is not a number", given=given)
        )
        remedy = phrase("Write it as 1234.5, with no unit or spaces; 6.3% is 0.063.")
    elif kind in ("model_type", "dict_type", "model_attributes_type"):
        cause = phrase("needs keys and values under it")
        remedy = phrase("See the examples of `wycena init`.")
    elif kind == "tuple_type":
        cause = phrase("needs a list")
        remedy = phrase("Write it as [first, second].")
    elif kind == "string_pattern_mismatch" and keys[-1:] == ["id"]:
        cause = phrase("'{given}' cannot be an id", given=given)
        remedy = phrase("Use letters, digits, '-', '_' and '.'.")
    elif kind != "value_error" and not isinstance(given, dict | list):
        expected = expectation_of(details)
        cause = (
            phrase("{expected}, but nothing is given", expected=expected)
            if given is None
            else phrase("{expected}, but it is {given}", expected=expected, given=str(given))
        )
    return InputError(_locate(keys, root, file_name), cause, remedy)


def _locate(keys: list[Any], node: yaml.Node, file_name: str) -> str:
    """Pydantic's path holds the names of union members too; those are not in the file."""
    path, line = "", 0
    for key in keys:
        if isinstance(node, yaml.SequenceNode) and isinstance(key, int) and key < len(node.value):
            node = node.value[key]
            path, line = f"{path}[{key}]", node.start_mark.line
        elif isinstance(node, yaml.MappingNode):
            for name, child in node.value:
                if name.value == str(key):
                    node, path, line = child, f"{path}.{key}", name.start_mark.line
    return joined(", ", [at_line(file_name, line + 1), path.lstrip(".")]) if path else file_name
