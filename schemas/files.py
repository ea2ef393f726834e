"""An entry of `files`: a path, or a path with the options of `wycena ingest`."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator

from schemas.base import Spec, Text


class InputFile(Spec):
    """`path` and `mapping` are relative to the file that lists them."""

    path: Text
    market: Text | None = None
    mapping: Text | None = None
    encoding: Text | None = None
    decimal: Literal["comma", "point"] | None = None
    area_unit: Literal["m2", "ha"] | None = None
    series: Text | None = None


def path_alone(given: Any) -> Any:
    return {"path": given} if isinstance(given, str) else given


InputFiles = tuple[
    Annotated[InputFile, BeforeValidator(path_alone, json_schema_input_type=str | InputFile)], ...
]
