"""Which rows are no plain plots, by a column, a heading, a title or a sheet's name."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import PurePath

import numpy as np

from schemas.cell_text import Cell, cell_text, fold
from wycena.errors import InputError
from wycena.language import joined, notice, phrase
from wycena.readers.cells import CellError, is_nothing, read_numeral
from wycena.readers.tables import wording
from wycena.readers.tables.headers import Heading
from wycena.readers.tables.joining import listed
from wycena.readers.tables.table import Mask, Objects, Table

_PLANNED = re.compile(r"potencj|planow|projekt|dopuszcz|mozliw|maks|max|sasie|otocz|przezn|warunk")
_ABOUT_OTHERS = re.compile(
    r"ulic|adres|sprzedaj|kupuj|naby|zbyw|stron|inwestor|nazw|plan|funkc|osiedl|okolic|polozen|^cel"
)
_DESCRIBES = re.compile(r"informacj|charakterys|adnotac|opis|przedmiot|dodatkow|descr|detail")
_HISTORY = re.compile("podstaw|poprzedn|wczesniej|tytul")
_FILE_OF_BUILDINGS = re.compile(
    r"(transakcje|ceny|nieruchomosci|dzialki|grunty)*(lokale|lokali|mieszkania|domy|zabudowane)"
)


def read_plot_flags(table: Table, is_heading: Mask, has_worded_parcels: Mask) -> dict[str, Mask]:
    """`is_heading` marks the rows with neither a date nor an area."""
    return {
        "not_a_sale": _read_offers(table, is_heading),
        "not_bare_land": _read_built(table, is_heading, has_worded_parcels),
        "road_land": _saying(table, wording.is_road, "remarks", "property_kind")
        | _saying(table, lambda cell: fold(cell) == "dr", "land_use_class")
        | _saying(table, lambda cell: fold(cell).startswith("drog"), "property_kind"),
        "for_adjoining_plot": _saying(table, wording.is_for_adjoining_plot, "remarks", "sale_kind"),
    }


def adopt_telling_columns(table: Table) -> None:
    """Reads a column under an unknown header, if its cells name buildings, gifts or offers."""
    _adopt_sale_kinds(table)
    if not table.mapping.columns.keys().isdisjoint(("property_kind", "built", "remarks")):
        return
    for position, cell, cells in table.unread_columns():
        header = fold(cell)
        if _PLANNED.search(header) or _ABOUT_OTHERS.search(header):
            continue
        covers = [wording.cover(c) for c in cells if isinstance(c, str) and _is_stated(c)]
        is_kind = covers.count(None) < len(covers) / 2
        if "built" in covers and (is_kind or _DESCRIBES.search(header)):
            name = "property_kind" if is_kind else "remarks"
            count = len(table.fields(name))
            field = f"{name}:{count + 1}" if count else name
            table.optional.add(field)
            table.headings[field] = Heading(field, cell, position=position)


def _adopt_sale_kinds(table: Table) -> None:
    if "sale_kind" in table.mapping.columns:
        return
    for position, header, cells in table.unread_columns():
        kinds = []
        # A bare digit would be taken for one of the register's codes.
        texts = [cell for cell in cells if isinstance(cell, str) and not cell.strip().isdecimal()]
        for text in texts:
            with suppress(CellError):
                kinds.append(wording.sale_kind(text))
        # Alone, `dzierżawa` or `spadek` may be a burden, or how the seller came by the land.
        ordinary = {None, "open_market", "tender"}
        is_mixed = {*kinds} - ordinary and {*kinds} - {"gift", "exchange", "other"}
        is_kind = is_mixed and len(kinds) > len(texts) / 2 and not _HISTORY.search(fold(header))
        if is_kind and "sale_kind" not in table:
            field = "sale_kind"
        elif any(map(wording.is_offer, texts)):
            field = f"remarks:{len(table.fields('remarks')) + 1}".removesuffix(":1")
        else:
            continue
        table.optional.add(field)
        table.headings[field] = Heading(field, header, position=position)


def _read_offers(table: Table, is_heading: Mask) -> Mask:
    """The rows that their own cell, or the last heading above them, calls offers or leases."""
    grid = table.section.grid
    is_called = _saying(table, wording.is_offer, "remarks", "sale_kind")
    named = wording.heading_prices(grid.sheet or "")
    said = np.full(len(table), named, object)
    for line, text in _headings(table, is_heading):
        is_title = line < table.section.line
        if (prices := wording.heading_prices(text)) and not (is_title and named == "asked"):
            said[np.searchsorted(table.lines, line) :] = prices
    dated = table.headings["sale_date"].text
    if (said == "both").any() and not is_called.any() and wording.heading_prices(dated) != "paid":
        raise InputError(
            grid.where(),
            phrase("a title names both sales and offers, and no column says which row is which"),
            phrase(
                "Add a column 'Rodzaj transakcji' with 'oferta' in the offers' rows, or correct it."
            ),
        )
    is_offer: Mask = is_called | (said == "asked")
    return is_offer


def remarked_kinds(table: Table) -> Objects:
    """A gift or a sale within a family, where the remarks say so."""
    kinds = np.full(len(table), None, object)
    for field in table.fields("remarks"):
        said = table.parse(field, wording.remarked_sale_kind)
        kinds = np.where(said.astype(bool), said, kinds)
    return kinds


def _saying(table: Table, test: Callable[[Cell], bool], *names: str) -> Mask:
    mask = np.zeros(len(table), bool)
    for field in table.fields(*names):
        mask |= table.parse(field, test, bool)
    return mask


def _read_built(table: Table, is_heading: Mask, has_worded_parcels: Mask) -> Mask:
    """A row's own word that the land is bare outweighs a heading or a hint, but not a building."""
    is_built, is_bare, is_hinted = np.zeros((3, len(table)), bool)
    witnesses: dict[str, Mask] = {}
    for field, covers in _column_covers(table, has_worded_parcels.any()):
        is_bare |= covers == "bare"
        is_built |= covers == "built"
        is_hinted |= covers == "hint"
        witnesses[f"'{table.headings[field].text}'"] = (covers == "built") | (covers == "hint")
    is_headed, is_mixed = _read_headings(table, is_heading)
    is_built |= (is_hinted | is_headed) & ~is_bare
    where = table.section.grid.where()
    is_kept = is_built & ~table.is_total
    if is_kept.any():
        names = [name for name, mask in witnesses.items() if (mask & is_kept).any()]
        if (is_headed & is_kept).any():
            names.append(phrase("a heading or the sheet's name"))
        table.warnings.append(
            notice(
                "not_bare_land",
                "{where}: lines {lines} are buildings, flats or parking spaces, by {evidence}. "
                "They stay out of land valuations.",
                where=where,
                lines=listed(list(map(str, table.lines[is_kept].tolist()))),
                evidence=joined(", ", names),
            )
        )
    if is_mixed.any() and not witnesses:
        table.warnings.append(
            notice(
                "built_and_bare",
                "{where}: a heading names both land and buildings, and no column says which row "
                "is which. All were read as bare land: add a column 'Rodzaj nieruchomości'.",
                where=where,
            )
        )
    return is_built


def _column_covers(table: Table, with_parcels: np.bool_) -> Iterator[tuple[str, Objects]]:
    parsers: dict[str, Callable[[Cell], str | None]] = {
        "property_kind": wording.kind_cover,
        "built": _built_cell,
        "building_area": _building_area,
        "building_detail": lambda cell: "hint" if _is_stated(cell) else None,
        "remarks": lambda cell: "built" if (said := wording.cover(cell)) == "mixed" else said,
    }
    if with_parcels:
        parsers["parcels"] = parsers["remarks"]
    for field in table.fields(*parsers):
        name, header = field.partition(":")[0], fold(table.headings[field].text)
        if name.startswith("buil") and _PLANNED.search(header):
            continue
        is_inverted = name == "built" and "niezab" in header and header.count("zabud") == 1
        covers = table.parse(field, _bare_cell if is_inverted else parsers[name])
        if name == "built" and not re.search("zabud|bud|obiekt|buil|naniesie", header):
            # Under `Zagospodarowanie`, an unknown word may as well be a crop.
            covers[covers == "hint"] = None
        yield field, covers


def _is_stated(cell: Cell) -> bool:
    return not is_nothing(cell) and fold(cell) != "" and wording.answer(cell) is not False


def _built_cell(cell: Cell) -> str | None:
    if (is_yes := wording.answer(cell)) is not None:
        return "built" if is_yes else "bare"
    if not _is_stated(cell):
        return "bare" if fold(cell) == "brak" else None
    said = wording.cover(cell)
    if said == "mixed":
        return "built"
    return said or (None if re.match(r"(pod|do) ", wording.plain(cell)) else "hint")


def _bare_cell(cell: Cell) -> str | None:
    return {True: "bare", False: "built", None: None}[wording.answer(cell)]


def _building_area(cell: Cell) -> str | None:
    try:
        numeral = read_numeral(cell)
    except CellError:
        return "built" if re.search("[1-9]", cell_text(cell)) else None
    return "built" if numeral and float(numeral.plain) > 0 else None


def _read_headings(table: Table, is_heading: Mask) -> tuple[Mask, Mask]:
    """The rows under a heading of buildings, and those under one of both kinds."""
    grid = table.section.grid
    stem = re.sub(r"\d", "", fold(PurePath(grid.file_name).stem))
    sheet = wording.heading_cover(grid.sheet or "")
    state = sheet or ("built" if _FILE_OF_BUILDINGS.fullmatch(stem) else None)
    is_built, is_mixed = (
        np.full(len(table), state == "built"),
        np.full(len(table), state == "mixed"),
    )
    # `Grunty rolne` under the title `Nieruchomości zabudowane` only narrows it.
    is_titled = sheet == "built"
    for line, text in _headings(table, is_heading):
        said = wording.heading_cover(text)
        if said is None or (said == "land" and is_titled):
            continue
        is_titled = said == "built" and line < grid.lines[0] + 3 and "zabud" in fold(text)
        is_titled &= line < table.section.line
        first = np.searchsorted(table.lines, line)
        is_built[first:], is_mixed[first:] = said == "built", said == "mixed"
    return is_built, is_mixed


def _headings(table: Table, is_heading: Mask) -> list[tuple[int, str]]:
    """Titles and the headings between rows, with their lines, from the top."""
    grid = table.section.grid
    notes = dict(table.section.notes)
    for row in np.flatnonzero(is_heading).tolist():
        words = [c for c in grid.row(table.section.rows[row])[:2] if isinstance(c, str)]
        notes[int(table.lines[row])] = " ".join(words)
    return [note for note in sorted(notes.items()) if not _is_remark(table, *note)]


def _is_remark(table: Table, line: int, text: str) -> bool:
    """A footnote, or a row's remarks running on, heads nothing."""
    if re.match(r"\*|(uwag|[zź]r[oó]d[lł]o|note|source)", text, re.I):
        return True
    grid = table.section.grid
    row = int(np.searchsorted(grid.lines, line))
    columns = (grid.columns[table.headings[field].position] for field in table.fields("remarks"))
    return line > table.section.line and any(column.cell(row) != "" for column in columns)
