"""A stored run: one immutable, numbered version of an engagement."""

from datetime import date, datetime
from typing import Literal

from pydantic import Field

from schemas.appraisal import AppraisalSpec
from schemas.appraisal_results import Appraisal
from schemas.base import Result
from schemas.enclosures import Enclosure
from schemas.engagement import Engagement
from schemas.evidence import Evidence
from schemas.hours import YearOfHours
from schemas.revenue import SeriesName
from schemas.valuation import Valuation

# Only the appraiser's own versions are of record.
Origin = Literal["appraiser", "monitoring", "revaluation"]


class EvidenceQuery(Result):
    """What a run needs from the store.

    The evidence holds the market's current sales and features; the named plants with their
    statements; the named catalogues and those that the plants are costed from; and each series'
    last point on or before the date. An unknown name is an error.
    """

    on: date
    market: str | None = None
    catalogues: tuple[str, ...] = ()
    plants: tuple[str, ...] = ()
    series: tuple[str, ...] = ()
    # Series of hours, of which the evidence holds only these figures.
    means: tuple[SeriesName, ...] = ()
    hours: tuple[YearOfHours, ...] = ()


class Draft(Result):
    """What every run holds before it is numbered."""

    origin: Origin = "appraiser"
    flow_run_id: str | None = None
    file_name: str
    # The file as given. A revaluation's `spec` has a later date than this text.
    text: str
    evidence: Evidence


class Numbered(Result):
    run_id: str
    engagement: str
    version: int
    created_at: datetime
    product_version: str


class ValuationDraft(Draft):
    kind: Literal["valuation"] = "valuation"
    spec: Engagement
    result: Valuation
    enclosures: tuple[Enclosure, ...] = ()
    # The enclosures' content, by hash. The store keeps it apart, and JSON goes without it.
    pieces: dict[str, bytes] = Field(default={}, exclude=True, repr=False)


class ValuationRun(Numbered, ValuationDraft):
    pass


class AppraisalDraft(Draft):
    kind: Literal["appraisal"] = "appraisal"
    spec: AppraisalSpec
    # The project engagement that `spec` names, as read and as given.
    project: Engagement | None = None
    project_text: str | None = None
    result: Appraisal


class AppraisalRun(Numbered, AppraisalDraft):
    pass


RunDraft = ValuationDraft | AppraisalDraft
Run = ValuationRun | AppraisalRun
