"""A deed table's columns of words, each judged by what it holds as well as by its header."""

import re
from collections.abc import Callable

from schemas import register_codes as codes
from schemas.cell_text import cell_text, fold
from schemas.mapping import TableMapping
from wycena.readers.tables import units
from wycena.readers.tables.figures import Sample
from wycena.readers.tables.headers import Heading
from wycena.readers.tables.sections import Section, choose_headings

# All such columns are read: the best as `field`, the others as `field:2` and so on.
_REPEATABLE = ("built", "building_area", "building_detail", "remarks", "precinct")
# Taking the wrong one of two would change a figure.
_DECISIVE = ("share", "vat", "vat_rate", "currency", "market", "sale_id")

# The land and building register's classes of use. Plans use some of the single letters too.
_SOIL = r"(?:[- ]?(?:I{1,3}|IV|VI?)[abz]?)"
_ONLY_LAND_USE = rf"(?:Ps|Ł|Br|Wsr|Lzr|Ls|Lz|B[aipz]|dr|T[kipr]|W[mps]){_SOIL}?|[RSWB]{_SOIL}"
_LAND_USE = re.compile(rf"{_ONLY_LAND_USE}|[RSWBKN]|{_SOIL}")
_SURE_LAND_USE = re.compile(rf"(?<!\w)(?:{_ONLY_LAND_USE})(?!\w)|= ?\d+ ?%")
_EXTENT = re.compile(r"[=:( -]*\d[\d,.]* ?(%|ha|m2|m²)?\)?")
_SAYS_BUILT = re.compile(r"(nieruchomosc|dzialka|grunt)?(gruntowa)?(nie)?zabudowan[aey].{0,40}")


def settle_descriptions(
    section: Section, sample: Sample, candidates: list[Heading], mapping: TableMapping
) -> dict[str, Heading]:
    """One heading for each field. Unread columns join those whose contents they plainly hold."""
    for vat in [heading for heading in candidates if heading.field in ("vat", "vat_rate")]:
        if _field_holding(set(map(cell_text, sample.filled(vat.position)))) == "price_basis":
            candidates.remove(vat)
    taken = {heading.position for heading in candidates}
    candidates = _tell_land_use_from_plan(sample, candidates)
    for position, cell in enumerate(section.header):
        is_free = position not in taken and cell != "" and not mapping.skips(cell)
        texts = sample.filled(position) if is_free else []
        field = _field_holding(set(map(cell_text, texts)))
        if field and field not in mapping.columns:
            candidates.append(Heading(field, cell_text(cell), 300, position=position))
    chosen: dict[str, Heading] = {}
    for field in dict.fromkeys(heading.field for heading in candidates):
        rivals = sorted((h for h in candidates if h.field == field), key=lambda h: h.rank)
        if len(rivals) > 1:
            rivals = [h for h in rivals if h.rank < 0 or not sample.is_empty(h.position)] or rivals
        if field in _DECISIVE or field.startswith("feature:"):
            chosen |= choose_headings(rivals, section.grid.where(section.line))
            continue
        for number, heading in enumerate(rivals if field in _REPEATABLE else rivals[:1], start=1):
            name = field if number == 1 else f"{field}:{number}"
            chosen[name] = heading._replace(field=name)
    return chosen


def _tell_land_use_from_plan(sample: Sample, candidates: list[Heading]) -> list[Heading]:
    plans = [h for h in candidates if h.field == "zoning_code" and sample.filled(h.position)]
    settled = [heading for heading in candidates if heading not in plans]
    for heading in plans:
        texts = list(map(cell_text, sample.filled(heading.position)))
        is_land_use = sum(map(_is_land_use, texts)) >= 0.7 * len(texts)
        is_vague = not re.search("przezn|mpzp|plan|zoning", fold(heading.text))
        is_land_use &= any(map(_SURE_LAND_USE.search, texts)) or (is_vague and len(plans) > 1)
        if heading.rank < 0:
            settled.append(heading)
        elif is_land_use:
            settled.append(heading._replace(field="land_use_class"))
        elif not all(map(str.isdecimal, texts)):
            settled.append(heading._replace(rank=heading.rank + 200 * is_vague))
    return settled


def _is_land_use(text: str) -> bool:
    parts = re.split(r"[,;/+ -]+", _EXTENT.sub(" ", text).strip())
    return all(_LAND_USE.fullmatch(part) for part in parts if part) and any(parts)


def _field_holding(texts: set[str]) -> str | None:
    tests: dict[str, Callable[[str], object]] = {
        "currency": lambda text: fold(text) in units.CURRENCIES,
        "area_unit": lambda text: text != "A" and fold(text) in units.AREA,
        "price_basis": lambda text: re.fullmatch("(cena)?(netto|brutto)", fold(text)),
        "sale_kind": lambda text: text[:1].isalpha() and codes.sale_kind(text.split(" (")[0]),
    }
    field = next((name for name, test in tests.items() if texts and all(map(test, texts))), None)
    return field or ("built" if any(_SAYS_BUILT.fullmatch(fold(t)) for t in texts) else None)
