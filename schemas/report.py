"""The `report` block: which reports a run writes, and the texts that only a person can give."""

import re
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from schemas.base import Day, Positive, Spec, Text
from schemas.phrases import phrase

ReportFormat = Literal["html", "pdf", "xlsx", "docx"]
PurposeKind = Literal["lending", "sale", "accounting", "contribution", "other"]
# The texts that the program drafts, for the appraiser to confirm or replace.
Drafted = Literal["legal_basis", "market_analysis", "clauses"]

_REGISTER_NUMBER = re.compile(r"\b([A-Z]{2}\d[A-Z])/(\d{1,8})/(\d)\b")
# A character's place here is its value in the check digit.
_REGISTER_ALPHABET = "0123456789XABCDEFGHIJKLMNOPRSTUWYZ"


def _check_digits_hold(text: str) -> str:
    for found in _REGISTER_NUMBER.finditer(text.upper()):
        values = map(_REGISTER_ALPHABET.find, found[1] + found[2].zfill(8))
        total = sum(value * weight for value, weight in zip(values, (1, 3, 7) * 4, strict=True))
        if total % 10 != int(found[3]):
            raise ValueError(
                phrase(
                    "the check digit of the land register {number} does not fit; look for a "
                    "typing error",
                    number=found[0],
                )
            )
    return text


class CadastralParcel(Spec):
    """A parcel as the cadastre (ewidencja gruntów i budynków) has it."""

    number: Text
    precinct: Text
    area_m2: Positive
    use: Text | None = None


class EnclosedFile(Spec):
    """`path` is relative to the engagement's file."""

    path: Text
    caption: Text | None = None


def _path_alone(given: Any) -> Any:
    return {"path": given} if isinstance(given, str) else given


EnclosedFiles = Annotated[
    tuple[
        Annotated[
            EnclosedFile, BeforeValidator(_path_alone, json_schema_input_type=str | EnclosedFile)
        ],
        ...,
    ],
    Field(max_length=100),
]


class ReportSpec(Spec):
    language: Literal["pl", "en"] = "pl"
    formats: tuple[ReportFormat, ...] = ("html", "pdf", "xlsx")


class ValuationReportSpec(ReportSpec):
    """The texts and dates of §79 and §80 of the valuation regulation. A missing one is a gap."""

    final: bool = False
    technical_annex: bool = True
    # Codes of the warnings that a final report with no technical annex may leave out.
    warnings_read: tuple[Text, ...] = ()
    round_to_pln: Literal[1, 10, 100, 1000] = 1
    # The firm's .docx or .dotx, relative to the engagement's file.
    template: Text | None = None
    client: Text | None = None
    appraiser: Text | None = None
    licence_number: Text | None = None
    subject: Text | None = None
    address: Text | None = None
    # freehold, perpetual_usufruct, lease, or the appraiser's own words.
    right: Text | None = None
    owner: Text | None = None
    land_register: Annotated[Text, AfterValidator(_check_digits_hold)] | None = None
    encumbrances: Text | None = None
    cadastre: tuple[CadastralParcel, ...] = ()
    purpose_kind: PurposeKind | None = None
    purpose: Text | None = None
    formal_basis: Text | None = None
    legal_basis: Text | None = None
    data_sources: Text | None = None
    condition: Text | None = None
    zoning: Text | None = None
    market_analysis: Text | None = None
    older_sales_reason: Text | None = None
    method_reasons: Text | None = None
    result_reasons: Text | None = None
    clauses: Text | None = None
    risks: Text | None = None
    confirmed: tuple[Drafted, ...] = ()
    report_date: Day | None = None
    inspection_date: Day | None = None
    # Why the inspection was skipped or limited.
    inspection_note: Text | None = None
    condition_date: Day | None = None
    photographs: EnclosedFiles = ()
    attachments: EnclosedFiles = ()
