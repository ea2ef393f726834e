"""What kriging knows of a piece of land, sold or to be valued."""

from collections.abc import Iterable
from hashlib import blake2b
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wycena.methods.arrays import Array
from wycena.methods.land.sample import Indices

Codes = NDArray[np.int64]
UNKNOWN = 0


class Sites(NamedTuple):
    """Months may count from any origin: only their gaps matter."""

    months: Array
    areas_m2: Array
    # A row a site, a column a feature; NaN where unknown.
    grades: Array
    # Easting and northing; NaN where unknown.
    positions_m: Array
    # From `label_codes`. A precinct's label must include its commune.
    zonings: Codes
    communes: Codes
    precincts: Codes

    @property
    def size(self) -> int:
        return len(self.months)

    def take(self, rows: Indices | slice) -> "Sites":
        return Sites._make(column[rows] for column in self)


class Sales(NamedTuple):
    """Oldest first."""

    sites: Sites
    prices_pln_m2: Array

    @property
    def size(self) -> int:
        return len(self.prices_pln_m2)

    def take(self, rows: Indices | slice) -> "Sales":
        return Sales(self.sites.take(rows), self.prices_pln_m2[rows])


def label_codes(labels: Iterable[str | None]) -> Codes:
    """A number for each label, the same in any process and whatever the other labels are."""
    listed = list(labels)
    codes = {
        label: 1 + int.from_bytes(blake2b(label.encode(), digest_size=6).digest())
        for label in set(listed)
        if label
    }
    return np.array([codes[label] if label else UNKNOWN for label in listed], np.int64)
