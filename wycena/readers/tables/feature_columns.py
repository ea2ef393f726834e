"""The sales' grades and measurements, each read against the features of the sale's market."""

import re
from collections.abc import Iterator, Mapping
from functools import partial

import numpy as np
import pandas as pd

from schemas.cell_text import Cell, cell_text, fold
from schemas.evidence import Feature
from wycena.language import phrase
from wycena.methods.land.features import DEFAULT_FEATURES
from wycena.readers.cells import CellError, parse_number
from wycena.readers.tables.features import Scheme, feature_fields
from wycena.readers.tables.headers import Heading, Layout
from wycena.readers.tables.sections import choose_headings
from wycena.readers.tables.table import Floats, Mask, Table

_GRADE_AND_WORDS = re.compile(r"(\d{1,3})(?: ?[-–—:.)] ?| \(| )(?![,. ]*\d+\W*$)\S.*")


def read_feature_columns(
    table: Table, markets: pd.Categorical, schemes: Mapping[str, Scheme]
) -> dict[str, Floats]:
    """Headers are matched anew for each scheme: two markets may give one label to two features."""
    for field in [name for name in table.headings if name.startswith("feature:")]:
        del table.headings[field]
    columns: dict[str, Floats] = {}
    for scheme, is_own in _rows_by_scheme(markets, schemes):
        headings = _free_headings(table, scheme)
        for feature in scheme:
            field = f"feature:{feature.name}"
            if field not in headings:
                continue
            table.headings[field] = headings[field]
            if _holds_words(table, field, feature):
                del table.headings[field]
                if feature.name == "zoning":
                    table.headings.setdefault("zoning_code", headings[field])
                continue
            for other, heading in list(table.headings.items()):
                if heading.position == headings[field].position and ":" not in other:
                    del table.headings[other]
            values = _read_feature(table, field, feature, is_own)
            columns[field] = np.where(is_own, values, columns.get(field, np.nan))
    return columns


def parse_grade(cell: Cell, feature: Feature) -> float | None:
    """`3`, `3 – good`, or the grade's description."""
    text = cell_text(cell)
    for descriptions in (feature.descriptions_pl, feature.descriptions_en):
        for grade, description in descriptions.items():
            if cell_text(description).lower() == text.lower() and not fold(text).isdecimal():
                return grade
    worded = _GRADE_AND_WORDS.fullmatch(text)
    try:
        return parse_number(
            worded[1] if worded else cell, "comma" if "," in text else "point", {"": 0}
        )
    except CellError:
        raise CellError(
            phrase("is not a grade from {low} to {high}", low=feature.low, high=feature.high)
        ) from None


def _rows_by_scheme(
    markets: pd.Categorical, schemes: Mapping[str, Scheme]
) -> Iterator[tuple[Scheme, Mask]]:
    waiting = [schemes.get(market, DEFAULT_FEATURES) for market in markets.categories]
    done: list[Scheme] = []
    for scheme in waiting:
        if scheme not in done:
            done.append(scheme)
            yield scheme, np.array([other == scheme for other in waiting])[markets.codes]


def _free_headings(table: Table, scheme: Scheme) -> dict[str, Heading]:
    """A feature may have the name of an optional column, such as `Przeznaczenie`, and then wins."""
    section = table.section
    needed = [next(filter(table.__contains__, group)) for group in section.layout.required]
    taken = {table.headings[field].position for field in needed}
    found = Layout(section.layout.subject, feature_fields([scheme]), ()).headings(
        section.header, table.mapping
    )
    free = [heading for heading in found if heading.position not in taken]
    return choose_headings(free, section.grid.where(section.line))


def _read_feature(table: Table, field: str, feature: Feature, is_own: Mask) -> Floats:
    table.optional.add(field)
    if feature.low is None or feature.high is None:
        return table.numbers(field, skip=~is_own)
    grades = table.parse(field, partial(parse_grade, feature=feature), float, skip=~is_own)
    is_off = (grades < feature.low) | (grades > feature.high) | (grades > np.floor(grades))
    table.doubt(
        is_off & is_own,
        field,
        phrase("is not a grade from {low} to {high}", low=feature.low, high=feature.high),
    )
    return np.where(is_off, np.nan, grades)


def _holds_words(table: Table, field: str, feature: Feature) -> bool:
    """A county's `Dostępność komunikacyjna` describes the access; it does not grade it."""
    has_words = False
    for cell in table.column(field).cells:
        try:
            if parse_grade(cell, feature) is not None:
                return False
        except CellError:
            has_words = True
    return has_words and feature.low is not None
