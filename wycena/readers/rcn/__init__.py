"""The property price register (Rejestr Cen Nieruchomości, RCN)."""

from collections.abc import Iterator
from pathlib import Path

from wycena.readers.batch import Batch, ReadOptions

# The imports below wait, so that `codes` can be used without lxml, shapely or pyproj.


def is_register(path: Path, head: bytes) -> bool:
    """Also true of the register's old formats, which `read_register` refuses by name."""
    from wycena.readers.rcn.formats import holds_register

    return holds_register(path, head)


def read_register(path: Path, options: ReadOptions) -> Iterator[Batch]:
    """A sale for each transaction of undeveloped land, and a rejection for every other one."""
    from wycena.readers.rcn.reading import read_batches

    return read_batches(path, options)
