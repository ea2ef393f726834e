"""What a pydantic annotation asks for, in the few shapes that a form can show."""

from dataclasses import dataclass
from datetime import date
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel

from schemas.base import Rate, Share
from wycena.web.yaml_edits import Keys, value_at

ScalarKind = Literal["text", "number", "percent", "whole", "day", "flag"]
_KINDS: dict[Any, ScalarKind] = {float: "number", int: "whole", date: "day", bool: "flag"}
_FRACTION_CHECKS = {get_args(each)[-1].func for each in (Rate, Share)}


@dataclass(frozen=True)
class Scalar:
    kind: ScalarKind


@dataclass(frozen=True)
class Choice:
    options: tuple[Any, ...]


@dataclass(frozen=True)
class Group:
    model: type[BaseModel]


@dataclass(frozen=True)
class Items:
    item: "Shape"


@dataclass(frozen=True)
class Entries:
    key: "Shape"
    value: "Shape"


@dataclass(frozen=True)
class Either:
    ways: tuple["Shape", ...]

    @property
    def tag(self) -> str | None:
        """The key whose one allowed value tells the models apart, if they have one."""
        first = self.ways[0]
        fields = fields_of(first.model) if isinstance(first, Group) else {}
        tags = (key for key, each in fields.items() if isinstance(each, Choice))
        return next((key for key in tags if len(_options(first, key)) == 1), None)

    def tag_of(self, way: "Shape") -> Any:
        return _options(way, self.tag or "")[0]

    def way_of(self, value: Any) -> "Shape":
        """The way in which this value is given, else the first."""

        def suits(way: Shape) -> bool:
            if self.tag:
                return bool(value_at(value, (self.tag,)) == self.tag_of(way))
            if isinstance(way, Choice):
                return value in way.options
            if isinstance(way, Group) and isinstance(value, dict) and value and has_entries:
                return not fields_of(way.model).keys().isdisjoint(value)
            return isinstance(value, dict) == isinstance(way, Group | Entries)

        has_entries = any(isinstance(way, Entries) for way in self.ways)
        words_first = sorted(self.ways, key=lambda way: not isinstance(way, Choice))
        return next(filter(suits, words_first), self.ways[0])


Shape = Scalar | Choice | Group | Items | Entries | Either


def _options(group: Shape, key: str) -> tuple[Any, ...]:
    shape = fields_of(group.model).get(key) if isinstance(group, Group) else None
    return shape.options if isinstance(shape, Choice) else ()


@cache
def fields_of(model: type[BaseModel]) -> dict[str, Shape]:
    return {
        field.alias or name: shape_of(field.annotation, tuple(field.metadata))
        for name, field in model.model_fields.items()
    }


def shape_of(annotation: Any, marks: tuple[Any, ...] = ()) -> Shape:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return shape_of(arguments[0], (*marks, *arguments[1:]))
    if origin in (Union, UnionType):
        ways = [shape_of(each, marks) for each in arguments if each is not NoneType]
        flat = [each for way in ways for each in (way.ways if isinstance(way, Either) else [way])]
        either = Either(tuple(flat))
        # Of models with no tag, the first has all the keys of the others.
        is_one = len(flat) == 1 or (all(isinstance(way, Group) for way in flat) and not either.tag)
        return flat[0] if is_one else either
    if origin is Literal:
        return Choice(arguments)
    if origin in (tuple, list):
        return Items(shape_of(arguments[0]))
    if origin is dict:
        return Entries(shape_of(arguments[0]), shape_of(arguments[1]))
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return Group(annotation)
    is_fraction = any(getattr(mark, "func", None) in _FRACTION_CHECKS for mark in marks)
    return Scalar("percent" if is_fraction else _KINDS.get(annotation, "text"))


def shapes_along(model: type[BaseModel], data: Any, keys: Keys) -> list[Shape]:
    """The shape of the whole, then that at each of the keys, as far as the model knows them."""
    shapes: list[Shape] = [Group(model)]
    for length, key in enumerate(keys, 1):
        match shapes[-1]:
            case Group(model) if key in fields_of(model):
                shape = fields_of(model)[str(key)]
            case Items(shape) | Entries(_, shape):
                pass
            case _:
                break
        is_either = isinstance(shape, Either)
        shapes.append(shape.way_of(value_at(data, keys[:length])) if is_either else shape)  # type: ignore[union-attr]
    return shapes
