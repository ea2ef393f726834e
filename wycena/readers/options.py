"""What every reader takes."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from schemas.evidence import Feature


@dataclass(frozen=True)
class ReadOptions:
    """The user's answers to what a file does not say about itself."""

    market: str | None = None
    mapping: Path | None = None
    encoding: str | None = None
    decimal: Literal["comma", "point"] | None = None
    area_unit: Literal["m2", "ha"] | None = None
    series: str | None = None
    # Markets that have their own features; any other has the seven default grades.
    market_features: Mapping[str, tuple[Feature, ...]] = field(default_factory=dict)
    # Called with the share of the file read so far.
    on_progress: Callable[[float], None] | None = None
