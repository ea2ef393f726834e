"""The rings of WKB with curved types, such as MultiSurface, which shapely does not read."""

import io
import struct
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.float64]

# The types of ISO 13249-3.
_LINES = (2, 8)
_POLYGON, _COMPOUND_CURVE, _CURVE_POLYGON = 3, 9, 10
_COLLECTIONS = (6, 7, 12)


def curved_rings(wkb: bytes) -> list[tuple[bool, Points]]:
    """Whether each is a hole, and its points. An arc counts as the chords through its points."""
    try:
        return list(_parts(io.BytesIO(wkb)))
    except (struct.error, RecursionError):
        raise ValueError("damaged WKB") from None


def _parts(stream: io.BytesIO) -> Iterator[tuple[bool, Points]]:
    order = "<" if stream.read(1) == b"\x01" else ">"

    def number() -> int:
        return int(struct.unpack(f"{order}I", stream.read(4))[0])

    def points() -> Points:
        width, count = 2 + (extras + 1) // 2, number()
        return np.frombuffer(stream.read(8 * width * count), f"{order}f8").reshape(count, width)

    # 1000 is added for heights, 2000 for measures and 3000 for both.
    extras, kind = divmod(number(), 1000)
    if kind in _LINES:
        yield False, points()[:, :2]
    elif kind == _POLYGON:
        yield from ((ring > 0, points()[:, :2]) for ring in range(number()))
    elif kind == _COMPOUND_CURVE:
        yield False, np.concatenate([line for _ in range(number()) for _, line in _parts(stream)])
    elif kind == _CURVE_POLYGON:
        yield from ((ring > 0, line) for ring in range(number()) for _, line in _parts(stream))
    elif kind in _COLLECTIONS:
        yield from (ring for _ in range(number()) for ring in _parts(stream))
    else:
        raise ValueError("not a surface")
