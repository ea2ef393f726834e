"""The settings of monitoring, and what it and a portfolio's revaluation store and report."""

from datetime import date, datetime
from typing import Annotated, Literal

from pydantic import Field, computed_field

from schemas.base import Amount, Count, Currency, Notice, Rate, Result, Share, Spec, Text
from schemas.discount_rate import ComparableRate
from schemas.files import InputFiles
from schemas.hours import Capture, HourPair
from schemas.ingestion import IngestResult
from schemas.market import MarketSummary
from schemas.revenue import PositiveOrSeries

Subject = Literal["market", "technology", "series", "engagement", "file", "pair"]


class Thresholds(Spec):
    trend_change: Rate = 0.001
    rate_change: Rate = 0.005
    capture_change: Rate = 0.02
    rejected_share: Share = 0.05
    stale_market_days: Count = 180
    # For a watched value that has no interval to leave.
    value_change: Rate = 0.05
    overridden_change: Rate = 0.1
    ageing_notice_days: Annotated[Count, Field(le=365)] = 30


class NbpSettings(Spec):
    """With no currencies, nothing is fetched."""

    currencies: tuple[Currency, ...] = ()
    address: Annotated[str, Field(pattern=r"^https?://\S+$")] = "https://api.nbp.pl"
    # After a time-out or a server error, it asks twice more.
    timeout_seconds: Annotated[Amount, Field(gt=0, le=300)] = 10


class MonitoringSettings(Spec):
    alerts: Thresholds = Field(default_factory=Thresholds)
    # A `path` is a pattern for files of the inbox.
    files: InputFiles = ()
    settle_seconds: Annotated[Amount, Field(le=600)] = 3
    # For comparables that are costed from a catalogue. Default: the series `nbp:EUR` and so on.
    exchange_rates: dict[Currency, PositiveOrSeries] = {}
    # Series of prices and of output, each pair under a name of its own.
    captures: dict[Text, HourPair] = {}
    nbp: NbpSettings = Field(default_factory=NbpSettings)


class _Snapshot(Result):
    taken_on: date
    created_at: datetime
    # Equal for two snapshots of the same inputs.
    fingerprint: str
    # Later snapshots are compared with the last one that has this set.
    baseline: bool


class MarketSnapshot(MarketSummary, _Snapshot):
    kind: Literal["market"] = "market"
    market: str


class RateSnapshot(_Snapshot):
    """The rate that a technology's comparables give, or None if under three can be used."""

    kind: Literal["rate"] = "rate"
    technology: str
    rate: float | None = None
    mean_rate: float | None = None
    standard_error: float | None = None
    plants: tuple[ComparableRate, ...] = ()
    warnings: tuple[Notice, ...] = ()


class CaptureSnapshot(_Snapshot):
    """`last_twelve_months` is None where the hours do not cover them."""

    kind: Literal["capture"] = "capture"
    pair: str
    years: tuple[Capture, ...]
    last_twelve_months: Capture | None = None

    @property
    def capture_rate(self) -> float | None:
        return self.last_twelve_months.capture_rate if self.last_twelve_months else None


class Finding(Notice):
    """A cause for an alert. Of those with one code, subject and `occasion`, one is stored."""

    subject_kind: Subject
    subject: str
    occasion: str
    run_id: str | None = None


class Alert(Finding):
    """`sent_at` is when a Prefect server was seen to hold its event."""

    alert_id: int
    raised_on: date
    created_at: datetime
    sent_at: datetime | None = None


class Revaluation(Result):
    """A new version beside the version of record. Figures are the first scenario's."""

    engagement: str
    run_id: str
    market_value_pln: float
    low_pln: float | None
    high_pln: float | None
    record_run_id: str
    record_value_pln: float
    record_low_pln: float | None
    record_high_pln: float | None

    @computed_field  # type: ignore[prop-decorator]
    @property
    def outside_interval(self) -> bool | None:
        """None where the version of record has no interval."""
        if self.record_low_pln is None or self.record_high_pln is None:
            return None
        return not self.record_low_pln <= self.market_value_pln <= self.record_high_pln


class FailedRevaluation(Result):
    """Without `bad_input` the fault is the product's."""

    engagement: str
    record_run_id: str
    error: str
    # For the Polish of its alert.
    error_pl: str | None = Field(default=None, exclude=True)
    bad_input: bool


class PortfolioOutcome(Result):
    on: date
    revalued: tuple[Revaluation, ...]
    failed: tuple[FailedRevaluation, ...]


class SubmissionOutcome(Result):
    submission_id: int
    engagement: str
    run_id: str | None
    error: str | None


class MonitoringOutcome(Result):
    """Only what this run did. `waiting` names the files that were still being copied."""

    on: date
    files: tuple[IngestResult, ...]
    waiting: tuple[str, ...]
    submissions: tuple[SubmissionOutcome, ...]
    markets: tuple[MarketSnapshot, ...]
    rates: tuple[RateSnapshot, ...]
    captures: tuple[CaptureSnapshot, ...] = ()
    revalued: tuple[Revaluation, ...]
    alerts: tuple[Alert, ...]

    @property
    def is_quiet(self) -> bool:
        return not any(value for name, value in self if name not in ("on", "waiting"))
