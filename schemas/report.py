"""The `report` block: which reports a run writes, and the texts that only a person can give."""

from typing import Literal

from schemas.base import Day, Spec, Text

ReportFormat = Literal["html", "pdf", "xlsx"]


class ReportSpec(Spec):
    language: Literal["pl", "en"] = "pl"
    formats: tuple[ReportFormat, ...] = ("html", "pdf", "xlsx")


class ValuationReportSpec(ReportSpec):
    """The texts and dates of §79 and §80 of the valuation regulation. A missing one is a gap."""

    client: Text | None = None
    appraiser: Text | None = None
    licence_number: Text | None = None
    subject: Text | None = None
    purpose: Text | None = None
    formal_basis: Text | None = None
    legal_basis: Text | None = None
    data_sources: Text | None = None
    condition: Text | None = None
    zoning: Text | None = None
    market_analysis: Text | None = None
    method_reasons: Text | None = None
    result_reasons: Text | None = None
    clauses: Text | None = None
    report_date: Day | None = None
    inspection_date: Day | None = None
    condition_date: Day | None = None
