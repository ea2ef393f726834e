"""Fits a table to the width of an A4 page, so that no figure is ever wrapped or overprinted."""

from wycena.reports.render.layout import Laid

_PAGE_WIDTH_PT = 481
# The template lets a word longer than this break anywhere.
_LONGEST_WORD = 24
_SIZES_PT = (9, 8.5, 8, 7.5)
_PADDING_PT = 7
_TEXT_INSET_EM = 0.8
# Text is not squeezed below this many ems, which would leave a word or two on each line.
_NARROWEST_TEXT_EM = 11


def fit_to_page(table: Laid, width_pt: float = _PAGE_WIDTH_PT) -> list[Laid]:
    """The table with its column widths and type size; in several parts if it is too wide."""
    needs = [_needs(table, index) for index in range(len(table["headers"]))]
    # Slightly smaller type is better than wrapped cells.
    tried = [(size, 1) for size in _SIZES_PT[:3]] + [(size, 0) for size in _SIZES_PT]
    for size, unwrapped in tried:
        if sum(need[unwrapped] * size + _PADDING_PT for need in needs) <= width_pt:
            widths = _widths(needs, size, width_pt)
            return [table | {"size": size, "widths": widths, "continued": False}]
    count = len(needs)
    if count <= 2:
        return [table | {"size": size, "widths": [1] * count, "continued": False}]
    middle = (count + 1) // 2
    left = _columns(table, list(range(middle))) | {"note": ""}
    right = _columns(table, [0, *range(middle, count)])
    first, *others = fit_to_page(left, width_pt) + fit_to_page(right, width_pt)
    return [first, *(part | {"continued": True} for part in others)]


def _columns(table: Laid, kept: list[int]) -> Laid:
    part = {key: [table[key][index] for index in kept] for key in ("headers", "right")}
    for key in ("rows", "totals"):
        part[key] = [[row[index] for index in kept] for row in table[key]]
    return table | part


def _ems(text: str) -> float:
    """A slight overestimate of the text's width in Libertinus Serif, bold included."""
    narrow = sum(character in " \u00a0.,:;ijlłtfr()[]/-" for character in text)
    wide = sum(character.isupper() or character in "mw%" for character in text)
    return 0.31 * narrow + 0.8 * wide + 0.53 * (len(text) - narrow - wide)


def _needs(table: Laid, index: int) -> tuple[float, float]:
    """The least width that a column can take and the width at which nothing wraps, in ems."""
    header = table["headers"][index]
    cells = {row[index] for row in table["rows"] + table["totals"]}
    words = {word for text in (header, *cells) for word in text.split(" ")}
    widest_cell = max(map(_ems, cells), default=0)
    least = max(
        *(_ems(word[:_LONGEST_WORD]) for word in words),
        min(widest_cell, _NARROWEST_TEXT_EM),
    )
    follows_figures = index and table["right"][index - 1] and not table["right"][index]
    inset = _TEXT_INSET_EM if follows_figures else 0
    return least + inset, max(least, widest_cell, _ems(header) * 0.6) + inset


def _widths(needs: list[tuple[float, float]], size: float, width_pt: float) -> list[float]:
    """Each column's least width, and the room that is left shared as the columns want it."""
    least = [low * size + _PADDING_PT for low, _ in needs]
    wanted = [(full - low) * size for low, full in needs]
    share = min(1, (width_pt - sum(least)) / (sum(wanted) or 1))
    return [low + share * more for low, more in zip(least, wanted, strict=True)]
