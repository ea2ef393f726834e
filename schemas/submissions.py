"""An engagement or appraisal file that was handed in to be run by the service."""

from datetime import datetime
from pathlib import Path
from typing import Literal

from pydantic import Field

from schemas.base import Result


class Submission(Result):
    """A `replaced` one was overtaken by a later submission of its engagement, and has no run."""

    submission_id: int
    engagement: str
    kind: Literal["valuation", "appraisal"]
    path: Path
    # What is run is this text, whatever has become of the file since.
    text: str
    # Of the files that the text names.
    files_sha256: str
    submitted_at: datetime
    status: Literal["waiting", "running", "done", "failed", "replaced"] = "waiting"
    attempts: int = 0
    run_id: str | None = None
    error: str | None = None
    # For Polish reports and alerts. None in older rows.
    error_pl: str | None = Field(default=None, exclude=True)
