"""Grades as a spreadsheet puts them on the clipboard. One bad cell refuses them all."""

import csv
import io
from collections.abc import Iterator, Mapping, Sequence

from schemas.cell_text import fold
from schemas.evidence import Feature
from wycena.errors import InputError
from wycena.language import Language, phrase
from wycena.readers.cells import CellError
from wycena.readers.tables.feature_columns import parse_grade
from wycena.valuation.own_grades import grades_of
from wycena.web.forms.typed import typed_number

# By row id and feature name.
Grades = dict[tuple[str, str], float]
_CLIPBOARD = phrase("The pasted cells")


def typed_grade(text: str, feature: Feature, language: Language) -> float:
    """A number, or on a scale also the grade's description."""
    label = feature.label_pl if language == "pl" else feature.label_en
    if not (scale := grades_of(feature)):
        if (number := typed_number(text, language)) is not None:
            return float(number)
        remedy = phrase("Type a number, such as {example:num.1}.", example=1234.5)
        raise InputError(label, phrase("'{text}' is not a number", text=text), remedy)
    try:
        grade = parse_grade(text, feature)
    except CellError:
        grade = None
    if grade is None or grade not in scale:
        raise InputError(
            label,
            phrase("'{text}' is not one of its grades", text=text),
            phrase("Give a whole grade from {low} to {high}.", low=scale[0], high=scale[-1]),
        )
    return grade


def pasted_grades(
    text: str,
    row_ids: Sequence[str],
    features: Sequence[Feature],
    cursor: tuple[int, int],
    language: Language,
) -> Grades:
    """Under a header with a column of ids, cells go by id and label. Else they go from the cursor.

    The cursor's column is negative on the sale's own facts. An empty cell changes nothing.
    """
    try:
        table = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t"))
    except csv.Error:
        raise InputError(
            _CLIPBOARD, phrase("are not a table"), phrase("Copy them again.")
        ) from None
    rows = [[cell.strip() for cell in row] for row in table]
    labels = {fold(name): f for f in features for name in (f.name, f.label_en, f.label_pl)}
    headed = {
        at: labels[fold(c)] for at, c in enumerate(rows[0] if rows else ()) if fold(c) in labels
    }
    cells = _by_id(rows, row_ids, headed) if headed else _by_place(rows, row_ids, features, cursor)
    grades: Grades = {}
    for line, row_id, feature, cell in cells:
        try:
            grades[row_id, feature.name] = typed_grade(cell, feature, language)
        except InputError as error:
            where = phrase("Pasted row {line}, {column}", line=line, column=error.where)
            raise InputError(where, error.cause, error.remedy) from None
    return grades


_Cell = tuple[int, str, Feature, str]


def _by_place(
    rows: list[list[str]],
    row_ids: Sequence[str],
    features: Sequence[Feature],
    cursor: tuple[int, int],
) -> Iterator[_Cell]:
    top, left = cursor
    for down, row in enumerate(rows):
        for across, cell in enumerate(row):
            if not cell:
                continue
            if left < 0 or top + down >= len(row_ids) or left + across >= len(features):
                raise InputError(
                    _CLIPBOARD,
                    phrase("do not fit in the columns of grades from the cursor on"),
                    phrase("Put the cursor on the first grade, or paste the ids and headers too."),
                )
            yield down + 1, row_ids[top + down], features[left + across], cell


def _by_id(
    rows: list[list[str]], row_ids: Sequence[str], headed: Mapping[int, Feature]
) -> Iterator[_Cell]:
    known = set(row_ids)
    if len({feature.name for feature in headed.values()}) < len(headed):
        raise InputError(
            _CLIPBOARD, phrase("have two columns for one feature"), phrase("Keep one of them.")
        )
    seen = set()
    for line, row in enumerate(rows[1:], 2):
        cells = [(feature, row[at]) for at, feature in headed.items() if any(row[at : at + 1])]
        if not cells:
            continue
        if row[0] not in known or row[0] in seen:
            raise InputError(
                phrase("Pasted row {line}", line=line),
                phrase("'{text}' is no id in this table, or stands twice", text=row[0]),
                phrase("Under headers, the first column must hold the ids, each once."),
            )
        seen.add(row[0])
        yield from ((line, row[0], feature, cell) for feature, cell in cells)
