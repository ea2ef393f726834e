"""What the store tells the user about the rows in force."""

from collections.abc import Sequence

from schemas.base import Notice
from schemas.ingestion import RejectedRow
from wycena.language import Phrase, notice, phrase

_MOST_NAMED = 8
_LACKING = {
    "deeds": phrase("The market lacks these rows."),
    "features": phrase("The market's features lack them."),
    "statements": phrase(
        "Earlier figures are used in their place, or none, so the income may be wrong."
    ),
    "comparables": phrase("Earlier figures for the comparable are used."),
    "catalogues": phrase(
        "Earlier figures are used in their place, or none, so the total may be wrong."
    ),
    "series": phrase("The series lacks these values."),
    "hours": phrase("The series lacks these values."),
}


def _about(code: str, text: Phrase, file_name: str, names: Sequence[str]) -> Notice:
    listed = ", ".join(names[:_MOST_NAMED]) + (", …" if len(names) > _MOST_NAMED else "")
    return notice(code, text, file=file_name, count=len(names), names=listed)


def corrected_sales(file_name: str, names: Sequence[str]) -> Notice:
    return _about(
        "rows_corrected",
        phrase(
            "{file} changes the date, parcels, area or price of stored sales ({count:num})."
            " Id and line: {names}."
        ),
        file_name,
        names,
    )


def corrected(file_name: str, names: Sequence[str]) -> Notice:
    return _about(
        "rows_corrected",
        phrase("{file} changes stored rows ({count:num}): {names}."),
        file_name,
        names,
    )


def withdrawn(file_name: str, names: Sequence[str]) -> Notice:
    return _about(
        "rows_withdrawn",
        phrase(
            "{file} replaces earlier data and lacks some of its rows ({count:num}),"
            " which are no longer used: {names}."
        ),
        file_name,
        names,
    )


def reread(file_name: str, names: Sequence[str]) -> Notice:
    return _about(
        "rows_corrected",
        phrase(
            "An earlier wycena misread the date, area or price of sales in {file} ({count:num})."
            " They are now corrected: {names}."
        ),
        file_name,
        names,
    )


def misread(file_name: str, names: Sequence[str]) -> Notice:
    return _about(
        "rows_withdrawn",
        phrase(
            "An earlier wycena took rows of {file} for sales of land ({count:num}), and they are no"
            " longer used: {names}."
        ),
        file_name,
        names,
    )


def kept(file_name: str, names: Sequence[str]) -> Notice:
    return _about(
        "rows_kept",
        phrase(
            "{file} lacks rows of an earlier file ({count:num}), which stay in use: {names}."
            " To withdraw them, ingest it with --replace."
        ),
        file_name,
        names,
    )


def doubted_sales(file_name: str, names: Sequence[str]) -> Notice:
    return _about(
        "sales_in_doubt",
        phrase(
            "{file} may have been meant to correct or delete earlier sales ({count:num}), which"
            " stay in use: {names}. Exclude them, ingest the whole market with --replace, or"
            " confirm them by ingesting their file with --again."
        ),
        file_name,
        names,
    )


def unknown_ids(file_name: str, names: Sequence[str]) -> Notice:
    return _about(
        "sale_ids_unknown",
        phrase(
            "{file} names sales that their market does not hold ({count:num}), so they were added"
            " as new: {names}."
        ),
        file_name,
        names,
    )


def not_in_force(file_name: str, later_files: Sequence[str]) -> Notice:
    return _about(
        "file_superseded",
        phrase(
            "{file} was ingested before, and some of its rows have since been changed or withdrawn"
            " by {names}, whose rows are the ones in force. To go back, ingest {file} with --again."
        ),
        file_name,
        later_files,
    )


def far_from_other_years(file_name: str, names: Sequence[str]) -> Notice:
    return _about(
        "far_from_other_years",
        phrase(
            "{file}: some amounts are far from the same line in other years ({count:num}): {names}."
        ),
        file_name,
        names,
    )


def rejected_rows(subject: str, first: RejectedRow, reason_pl: str, count: int) -> Notice:
    return notice(
        "rejected_rows",
        "{subject}: rows of {file} were rejected ({count:num}), such as line {line}"
        " ({reason:clause}). {effect} See `wycena show rejected`, mend the file and ingest it"
        " again.",
        subject=subject,
        file=first.file_name,
        count=count,
        line=first.line,
        reason=Notice(code="reason", message=first.reason, message_pl=reason_pl),
        effect=_LACKING[first.kind],
    )


def no_usable_rows(file_name: str) -> Notice:
    return notice(
        "no_usable_rows",
        "{file} has no row that can be used, so what was in force stays in force.",
        file=file_name,
    )


def two_statements(plant: str, year: int, file_name: str) -> Notice:
    return notice(
        "two_statements",
        "{plant} has more than one statement for {year}; the one in {file} is used.",
        plant=plant,
        year=year,
        file=file_name,
    )


def shared_filing(company: str, plants: Sequence[str]) -> Notice:
    return notice(
        "shared_filing",
        "{plants} are linked to one company ({company}), and each is given its whole income.",
        plants=", ".join(plants),
        company=company,
    )


def missing_lines(plant: str, year: int, items: Sequence[str]) -> Notice:
    return notice(
        "statement_line_missing",
        "{plant}'s statement for {year} lacks lines that its other years have: {items}."
        " If there was no such amount, write 0.",
        plant=plant,
        year=year,
        items=", ".join(items),
    )


def no_expenses(plant: str, year: int) -> Notice:
    return notice(
        "statement_line_missing",
        "{plant}'s statement for {year} has no expenses, so all its revenue counts as income."
        " Give both in one file; if there were none, write 0.",
        plant=plant,
        year=year,
    )


def similar_name(name: str, other: str) -> Notice:
    return notice(
        "similar_name",
        "Rows stored under '{other}' are not used for '{name}'. If the two are one, spell them"
        " alike and ingest the file again.",
        name=name,
        other=other,
    )
