"""The one parser of numbers, dates and shares, as people type them and spreadsheets store them."""

import math
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, time, timedelta
from decimal import Decimal
from functools import cache
from itertools import compress
from typing import Literal, NamedTuple

from schemas.cell_text import Cell, cell_text, fold
from wycena.language import Phrase, phrase

Mark = Literal["comma", "point"]


class Moment(date):
    """A workbook's date that has a time of day. Only the readers of hours look at it."""

    time: time


class CellError(ValueError):
    """A cell that cannot be read. Its phrase, `args[0]`, completes the sentence "the cell ..."."""


class AmbiguousCell(CellError):
    """A cell with two readings, which only the rest of the file or the user can settle."""


class Numeral(NamedTuple):
    """A number as written: `plain` is ready for `float`, and `unit` is folded."""

    plain: str
    unit: str = ""
    # The decimal mark that this cell proves its file to use.
    proves: Mark | None = None
    # For 1,234 and 1.234: its mark, which `plain` takes as the decimal one.
    doubts: Mark | None = None


_NOTHING = re.compile(
    r"|[-‐‑‒–—―−]+ ?(?:zł|pln)?|n/?[ad]\.?|b/?\.?d\.?|brak|null|nan|none|\\n", re.I
)
_NUMBER = re.compile(
    r"(?P<open>\()? ?(?P<sign>[-+−–])? ?(?P<before>PLN|zł|EUR|USD|[€$£])? ?(?P<inner>[-−])?"
    r"(?P<digits>[.,]?\d(?:[\d.,'’ ]*\d)?)(?:[eE](?P<power>[-+]?\d{1,3}))?(?:[.,][-–—]{1,2})?"
    r"(?P<after>-)? ?(?P<unit>(?:[^\W\d_]|[%€$£])(?:[^\d()]|(?<=[mM^])2)*)?(?(open)\))",
)
_DIGITS = re.compile(
    r"(?P<whole>[0-9]*|[1-9][0-9]{0,2}(?P<group>[ .,'’])[0-9]{3}(?:(?P=group)[0-9]{3})*)"
    r"(?:(?P<mark>[.,])(?P<fraction>[0-9]+))?"
)
# Each parcel's area on its own line of one cell: 850 over 920 is not 850 920.
_STACKED = re.compile(r"\d[^\S\r\n]*[\r\n]\s*\d")
_FOOTNOTE_MARK = re.compile(r"^[\d .,]*\d( ?[*†]+\)?| ?[¹²³⁴-⁹]+[)⁾]?| \d\)| ?[\[(]\d[\])])$")
_DOUBTFUL = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
# Most cells of a large file: no sign or unit, and nothing that could be a group of thousands.
_USUAL = re.compile(
    r"(?:[0-9]{1,15}|[1-9][0-9]{0,2}(?:[ \u00a0][0-9]{3}){1,4})(?:[.,](?:[0-9]{1,2}|[0-9]{4,20}))?"
)
_MARKS: dict[str | None, Mark] = {",": "comma", ".": "point"}
_OTHER_MARKS: dict[str | None, Mark] = {",": "point", ".": "comma"}
# Between these, no product or ratio of a few figures overflows. Anything smaller is read as 0.
SMALLEST, LARGEST = 1e-24, 1e24
_A_NUMBER = phrase("a number", context="after: is not")
_BARE_UNITS = {"": 0, "%": -2, "zl": 0, "pln": 0}
_FRACTION = re.compile(r"([0-9]{1,12}) ?[/⁄] ?([0-9]{1,12})")


def is_nothing(cell: Cell) -> bool:
    """Empty, a dash, or a word for no data."""
    return isinstance(cell, str) and _NOTHING.fullmatch(cell_text(cell)) is not None


def has_footnote_mark(cell: Cell) -> bool:
    text = cell_text(cell)
    return text.endswith("*") or _FOOTNOTE_MARK.search(text) is not None


def read_numeral(cell: Cell) -> Numeral | None:
    """What one cell says by itself."""
    if isinstance(cell, date):
        raise CellError(phrase("is a date, not a number"))
    if not isinstance(cell, str):
        return Numeral(repr(float(cell)))
    text = cell_text(cell)
    if is_nothing(text):
        return None
    if _STACKED.search(cell):
        raise CellError(phrase("holds a number on each of several lines: add them up"))
    if _FOOTNOTE_MARK.search(text):
        raise unreadable(text, _A_NUMBER)
    number = _NUMBER.fullmatch(text)
    digits = number and _DIGITS.fullmatch(number["digits"])
    if not number or not digits or (digits["mark"] and digits["mark"] == digits["group"]):
        raise unreadable(text, _A_NUMBER)
    signs = [sign for sign in number.group("open", "sign", "inner", "after") if sign]
    if len(signs) > 1:
        raise unreadable(text, _A_NUMBER)
    sign = "-" if signs and signs != ["+"] else ""
    unit = fold((number["unit"] or "") + (number["before"] or ""))
    whole = re.sub(r"\D", "", digits["whole"])
    plain = f"{sign}{whole or 0}.{digits['fraction'] or 0}"
    if number["power"]:
        return Numeral(f"{plain}e{number['power']}", unit, _MARKS.get(digits["mark"]))
    if _DOUBTFUL.fullmatch(number["digits"]):
        return Numeral(sign + digits[0].replace(",", "."), unit, doubts=_MARKS[digits[0][-4]])
    return Numeral(plain, unit, _MARKS.get(digits["mark"]) or _OTHER_MARKS.get(digits["group"]))


class NumberColumn:
    """Many cells' numbers. The usual ones are converted in bulk, the others one by one."""

    def __init__(self, cells: Sequence[Cell]) -> None:
        self.is_usual = [isinstance(c, str) and _USUAL.fullmatch(c) is not None for c in cells]
        text = "\n".join(map(str, compress(cells, self.is_usual)))
        self._plain = text.replace(" ", "").replace("\u00a0", "").replace(",", ".")
        positions = [at for at, is_usual in enumerate(self.is_usual) if not is_usual]
        self.others = dict(
            zip(positions, read_numerals(cells[at] for at in positions), strict=True)
        )
        self.marks = proven_marks(self.others.values())
        self.marks |= {mark for sign, mark in _MARKS.items() if sign and sign in text}

    def usual_values(self, power: int) -> list[float]:
        """Times 10^power, rounded once."""
        return [float(f"{plain}e{power}") for plain in self._plain.split()]


def read_numerals(cells: Iterable[Cell]) -> list[Numeral | CellError | None]:
    numerals: list[Numeral | CellError | None] = []
    for cell in cells:
        try:
            numerals.append(read_numeral(cell))
        except CellError as error:
            numerals.append(error.with_traceback(None))
    return numerals


def proven_marks(numerals: Iterable[Numeral | CellError | None]) -> set[Mark]:
    return {n.proves for n in numerals if isinstance(n, Numeral) and n.proves}


def only_mark(marks: set[Mark]) -> Mark | None:
    return next(iter(marks)) if len(marks) == 1 else None


def numeral_value(numeral: Numeral, decimal: Mark | None, power: int = 0) -> float:
    """The number times 10^power, rounded once, so that 4,0005 ha is exactly 40005 m²."""
    plain = numeral.plain
    if numeral.doubts and not decimal:
        grouped = plain.replace(".", "")
        raise AmbiguousCell(
            phrase(
                "may be {grouped} or a number with three decimals, and the other cells do not say",
                grouped=grouped,
            )
        )
    if numeral.doubts and numeral.doubts != decimal:
        plain = plain.replace(".", "")
    value = float(Decimal(plain).scaleb(power) if power else plain)
    if not abs(value) < LARGEST:
        raise CellError(phrase("is too large to be a figure"))
    return value if abs(value) >= SMALLEST else 0.0


def parse_number(
    cell: Cell, decimal: Mark | None = None, units: Mapping[str, int] = _BARE_UNITS
) -> float | None:
    """None for nothing. `decimal` settles only 1,234 and 1.234; `units` are powers of ten."""
    numeral = read_numeral(cell)
    if numeral is None:
        return None
    if numeral.unit not in units:
        raise CellError(phrase("has a unit that does not fit here"))
    return numeral_value(numeral, decimal, units[numeral.unit])


def parse_share(cell: Cell, units: Mapping[str, int] = {"": 0, "%": -2}) -> float | None:
    """584/768, 0,5 or 50%, above nothing and at most the whole."""
    if isinstance(cell, date):
        raise CellError(phrase("is a date: the spreadsheet has turned a fraction into one"))
    text = unicodedata.normalize("NFKC", cell) if isinstance(cell, str) else ""
    if fraction := _FRACTION.fullmatch(cell_text(text)):
        share: float | None = int(fraction[1]) / (int(fraction[2]) or math.inf)
    elif fold(cell) in ("calosc", "whole"):
        share = 1.0
    else:
        try:
            # No share reaches a thousand, so 1,000 and 33.333% have decimals.
            share = parse_number(cell, "comma" if "," in text else "point", units)
        except CellError:
            raise unreadable(text, phrase("one share, such as 1/2, 0,5 or 50%")) from None
    if share is not None and not 0 < share <= 1:
        raise CellError(phrase("is not a share above 0 and at most 1/1"))
    return share


def unreadable(text: str, expected: str) -> CellError:
    if mark := _FOOTNOTE_MARK.search(text):
        return CellError(
            phrase(
                "has the footnote mark '{mark}': read the note, and remove it", mark=mark[1].strip()
            )
        )
    if text.startswith("##"):
        return CellError(phrase("was saved from a column too narrow to show its value"))
    if text.startswith("#"):
        return CellError(phrase("is a spreadsheet error"))
    if text.startswith("="):
        return CellError(
            phrase("is a formula with no saved result: open the file and save it again")
        )
    return CellError(_is_not(expected))


@cache
def _is_not(expected: str) -> Phrase:
    """Worded once: a column of words asks for it in every cell."""
    return phrase("is not {expected}", expected=expected)


_MONTH_NAMES = (
    "i sty styczen stycznia jan january",
    "ii lut luty lutego feb february",
    "iii mar marzec marca march",
    "iv kwi kwiecien kwietnia apr april",
    "v maj maja may",
    "vi cze czerwiec czerwca jun june",
    "vii lip lipiec lipca jul july",
    "viii sie sierpien sierpnia aug august",
    "ix wrz wrzesien wrzesnia sep sept september",
    "x paz pazdziernik pazdziernika oct october",
    "xi lis listopad listopada nov november",
    "xii gru grudzien grudnia dec december",
)
_MONTHS = {name: month for month, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_TIME = re.compile(r"(?:T|,? )\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[AP]M|Z|UTC|[-+][\d:]+)?$", re.I)
_DATE_FILLER = re.compile(r"(?<=\d) ?(?:r\.?|roku)$|(?<=\d)(?:st|nd|rd|th)\b", re.I)
_DATE_PART = re.compile(r"[0-9]+|[^-0-9./,\s‐‑–]+")
_SERIAL = re.compile(r"([0-9]{5})(?:[.,][0-9]+)?")
_SERIAL_DAY_0 = date(1899, 12, 30)
_YEARS = range(1950, 2101)
_FIRST_SHORT_YEAR = 1990
_A_DATE = phrase("a date such as 31.01.2019, 01.2019 or 2019-01-31")

DateOrder = Literal["day_first", "month_first", "year_first"]


def date_parts(cell: Cell) -> list[str]:
    """The numbers and words of a date, without its time: 31, 01, 2019."""
    return _DATE_PART.findall(_DATE_FILLER.sub("", _TIME.sub("", cell_text(cell))))


def parse_date(cell: Cell, order: DateOrder = "day_first") -> date | None:
    """None for nothing. A month is its first day. `order` concerns dates such as 03/04/19."""
    if is_nothing(cell):
        return None
    text = cell_text(cell)
    if isinstance(cell, float) and 1 < cell < 13:
        # A spreadsheet takes 10.2020 for a number, and drops its last zero.
        text = f"{cell:.4f}" if round(cell, 4) == cell else text
    try:
        if serial := _SERIAL.fullmatch(text):
            # The numbers of a workbook that counts from 1904 say so.
            day: date = getattr(cell, "day_0", _SERIAL_DAY_0) + timedelta(int(serial[1]))
        else:
            day = date(*_year_month_day(date_parts(text), order))
    except (ValueError, KeyError, OverflowError):
        raise unreadable(text, _A_DATE) from None
    if day.year not in _YEARS:
        raise CellError(phrase("has the year {year}, which must be mistyped", year=day.year))
    return day


def _year_month_day(parts: list[str], order: DateOrder) -> tuple[int, int, int]:
    # Y is four digits, n one or two, M a month's name.
    shape = "".join(
        {1: "n", 2: "n", 4: "Y", 8: "8"}[len(part)] if part[0] in "0123456789" else "M"
        for part in parts
    )
    if shape == "8":
        return int(parts[0][:4]), int(parts[0][4:6]), int(parts[0][6:])
    numbers = {"day_first": "dmy", "month_first": "mdy", "year_first": "ymd"}[order]
    roles = {
        "nnY": "mdy" if order == "month_first" else "dmy",
        "nnn": numbers,
        **dict.fromkeys(("Ynn", "YMn"), "ymd"),
        **dict.fromkeys(("nMY", "nMn"), "dmy"),
        **dict.fromkeys(("nY", "MY", "Mn"), "my"),
        **dict.fromkeys(("Yn", "YM"), "ym"),
        "MnY": "mdy",
    }[shape]
    found = dict(zip(roles, parts, strict=True))
    year = int(found["y"])
    if len(found["y"]) == 1:
        raise ValueError(year)
    if len(found["y"]) == 2:
        year = _FIRST_SHORT_YEAR + (year - _FIRST_SHORT_YEAR) % 100
    month = _MONTHS[fold(found["m"])] if "M" in shape else int(found["m"])
    return year, month, int(found.get("d", 1))
