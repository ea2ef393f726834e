"""Financial statements filed with the National Court Register (KRS) as XML."""

from wycena.readers.krs.reader import read_filing
from wycena.readers.krs.wrappers import is_filing

__all__ = ["is_filing", "read_filing"]
