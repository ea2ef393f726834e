"""The last line of a command that the disk or Ctrl-C cut short."""

import errno
from collections.abc import Collection
from itertools import islice

from wycena.errors import StoreError, system_reason, unwritable

_MOST_NAMED = 6
_DISK_FAULTS = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO, errno.EROFS)


def stop_line(error: BaseException, stored: Collection[str]) -> tuple[str, int] | None:
    """The line and the exit status, or None for an error of another kind."""
    if isinstance(error, KeyboardInterrupt) or str(error) == "Query interrupted":
        return f"Stopped by Ctrl-C. {_what_stands(stored)}", 130
    if isinstance(error, OSError) and error.errno in _DISK_FAULTS:
        error = unwritable(error.filename or "a file", system_reason(error))
    return (f"Error: {error} {_what_stands(stored)}", 2) if isinstance(error, StoreError) else None


def _what_stands(stored: Collection[str]) -> str:
    if not stored:
        return "Nothing was stored."
    more = f" and {len(stored) - _MOST_NAMED:,} more" if len(stored) > _MOST_NAMED else ""
    return f"Stored before that: {', '.join(islice(stored, _MOST_NAMED))}{more}. Nothing else was."
