"""The slips of a clumsy user and the damage of a broken export, for scripts/fuzz.py."""
# ruff: noqa: SIM905

import copy
import csv
import io
import re
import zipfile
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from random import Random
from typing import Any

import openpyxl
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

Rows = list[list[Any]]

_NUMBERS = [
    *"0 -0 0.0 -1 1 2 0.5 0.999999 -0.5 -0.99 1.5 8.5 12 13 99 100 366 2026 45000 1000000".split(),
    *"1e-9 1e-320 1e9 1e15 1e30 1e308 1e999 -1e308 2147483648 nan inf -inf".split(),
    *("9" * 19, "9" * 400, "1" * 5000, "0." + "0" * 330 + "1"),
]
_DAYS = [
    *"0000-00-00 0001-01-01 1899-12-30 1970-01-01 2024-02-29 2026-12-31 2027-01-01".split(),
    *"2100-01-01 2262-12-31 9999-12-31 31.02.2024 31.12.9999 01.01.0202 13/13/2020".split(),
    *"2024-13 2024-Q5 2024M00 0000 9999 2024-W54 20241301 24:00 25:61 02a:00 2A".split(),
    *("2024-03-31 02:30", "2024-10-27T02:00+25:00", "9999-12-31 24:00", "IV kw. 0000", "maj 24"),
]
_TEXTS = [
    *"- – ? b.d. brak x tak Razem #N/A #DZIEL/0! =A1+1 1/0 0/0 1/3 ½ ² ① ١٢ 1,2,3 1.234,5".split(),
    *"(5) 5- 5% 1,5E+11 1_000 , . ; \" ' \\ { } {x} %s [ ] [/b] * < & null true ß İ".split(),
    *("", " ", "\xa0", "\n", "\t", "\0", "\ufeff", "😀", "1 ha 25 a", "10-20", "ok. 5", "x" * 3000),
    *("1 " * 300, "zł", "EUR", "tys. zł", "m2", "ha", "netto", "inflation", "na czas nieokreślony"),
]
_TYPED = [True, 0, -1, 1e308, 1e-300, 2958466, date(1900, 1, 1), datetime(9999, 12, 31, 23, 59)]
_FORMATS = ["0%", "yyyy-mm-dd", "mmm-yy", "[h]:mm", '#,##0 "zł"', "0 [$€-1]", "#,##0,", "@", ";;;"]
_ENCODINGS = ["utf-8"] * 12 + ["utf-8-sig", "cp1250", "iso-8859-2", "utf-16", "utf-16-le", "cp852"]
_TOKEN = re.compile(r"\d[\d.,:T+-]*|\w+|\S")
_MARKED_UP = re.compile(r'(?<=>)[^<>]*[^<>\s][^<>]*(?=<)|(?<==")[^"]*(?=")')
_ELEMENT = re.compile(r"(?=(<([\w:.]+)\b[^<>]*(?:/>|>.{0,3000}?</\2>)))", re.S)


def few(random: Random) -> range:
    return range(random.choice([1, 1, 1, 2, 2, 3, 6]))


def _edge(random: Random, figure: str) -> str:
    if re.match(r"\d+[-./]\d+[-./]\d", figure):
        return random.choice(random.choice([_DAYS, _DAYS[1:10]]))
    return random.choice(random.choice([_NUMBERS, ["0", "0", "1", "1e-320", "1e308", "0.99"]]))


def slip(random: Random, text: str) -> str:
    """Most often a value of the same kind, which gets further than nonsense does."""
    at = random.randint(0, len(text))
    if random.random() < 0.5 and re.match(r"-?\d", text):
        return _edge(random, text)
    other = random.choice(random.choice([_NUMBERS, _DAYS, _TEXTS, _TEXTS]))
    return random.choice(
        [
            *(other, other, "", f"{text} {other}", f"{other} {text}", f"-{text}", f"{text}000"),
            *(text[:at], text[at:], text[:at] + text[at + 1 :], text[:at] + other + text[at:]),
            *(text * 2, text.upper(), text.translate(str.maketrans(".,", ",."))),
            re.sub(r"\d", lambda _: random.choice("0123456789"), text, count=2),
        ]
    )


def _reorder(random: Random, items: list[Any]) -> None:
    """Drop, repeat, swap or cut off."""
    at, other = random.randrange(len(items)), random.randrange(len(items))
    match random.randrange(4):
        case 0:
            del items[at]
        case 1:
            items.insert(other, copy.deepcopy(items[at]))
        case 2:
            items[at], items[other] = items[other], items[at]
        case _:
            del items[at + 1 :]


def in_rows(random: Random, given: Rows) -> Rows:
    rows = [list(row) for row in given]
    for _ in few(random):
        if not (width := max(map(len, rows), default=0)):
            break
        rows = [row + [""] * (width - len(row)) for row in rows]
        row, at = random.choice(random.choice([rows, rows, rows[:2]])), random.randrange(width)
        match random.randrange(12):
            case 0:
                _reorder(random, rows)
            case 1:
                _reorder(random, columns := list(range(width)))
                rows = [[each[column] for column in columns] for each in rows]
            case 2:
                _reorder(random, row)
            case 3:
                rows.insert(random.randint(0, len(rows)), [slip(random, "")] * random.randrange(3))
            case 4 | 5:
                state = random.getstate()
                for each in rows[1:]:
                    random.setstate(state)
                    each[at] = slip(random, str(each[at]))
            case 6:
                row[at] = random.choice(random.choice(rows))
            case 7 if random.random() < 0.3:
                rows = [list(column) for column in zip(*rows, strict=True)]
            case _:
                row[at] = slip(random, str(row[at]))
    return rows


def in_values(random: Random, given: Any, others: list[Any]) -> Any:
    """A YAML or JSON document, with a key perhaps taken from another one."""
    values = copy.deepcopy(given)
    for _ in few(random):
        if not (places := _places(values)):
            break
        figures = [(node, at) for _, node, at in places if re.match(r"-?\d", str(node[at]))]
        if figures and random.random() < 0.5:
            parent, key = random.choice(figures)
            parent[key] = _edge(random, str(parent[key]))
            continue
        path, parent, key = random.choice(places)
        old, chance = parent[key], random.random()
        if chance < 0.25:
            theirs = _places(random.choice(others))
            if near := [(node, name) for at, node, name in theirs if at == path]:
                node, name = random.choice(near)
                parent[name if isinstance(parent, dict) else key] = copy.deepcopy(node[name])
        elif chance < 0.4:
            del parent[key]
        elif chance < 0.45:
            parent[key] = random.choice([None, [], {}, [old], {"value": old}, True, 5])
        elif isinstance(old, list) and old:
            _reorder(random, old)
        elif isinstance(old, dict) and old:
            name = random.choice(list(old))
            old[slip(random, str(name))] = old.pop(name)
        else:
            parent[key] = slip(random, str(old))
    return values


def _places(node: Any, path: str = "") -> list[tuple[str, Any, Any]]:
    if isinstance(node, dict):
        below = [place for key in node for place in _places(node[key], f"{path}.{key}")]
        return [(path, node, key) for key in node] + below
    if isinstance(node, list):
        below = [place for each in node for place in _places(each, f"{path}[]")]
        return [(path, node, at) for at in range(len(node))] + below
    return []


def in_text(random: Random, text: str) -> str:
    for _ in few(random):
        is_xml = text.lstrip("\ufeff").startswith("<")
        chance = random.random()
        if is_xml and chance < 0.3 and (elements := list(_ELEMENT.finditer(text))):
            start, end = random.choice(elements).span(1)
            text = text[:start] + text[start:end] * random.choice([0, 0, 2]) + text[end:]
        elif chance > 0.9 and (lines := text.splitlines(keepends=True)):
            _reorder(random, lines)
            text = "".join(lines)
        elif tokens := list((_MARKED_UP if is_xml else _TOKEN).finditer(text)):
            token = random.choice(tokens)
            new = random.choice(tokens)[0] if chance > 0.8 else slip(random, token[0])
            text = text[: token.start()] + new + text[token.end() :]
    return text


def in_bytes(random: Random, content: bytes) -> bytes:
    at = random.randint(0, len(content))
    head, tail = content[:at], content[at:]
    junk = random.choice([random.randbytes(1), random.randbytes(8), bytes(512)])
    return random.choice(
        [head, tail, content * 2, head + tail[9:], head + junk + tail[len(junk) :]]
    )


def in_archive(random: Random, content: bytes) -> bytes:
    """One part of a workbook is damaged, or lost."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    read = [name for name in parts if re.search("sheet|content|styles|workbook|Strings", name)]
    name = random.choice(read + [name for name in read if re.search(r"sheet\d|content", name)] * 4)
    part = parts.pop(name)
    if random.random() < 0.95:
        parts[name] = in_text(random, part.decode(errors="replace")).encode()
    return zipped(parts)


def zipped(parts: dict[str, bytes]) -> bytes:
    with zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return out.getvalue()


def encoded(random: Random, text: str) -> bytes:
    return text.encode(random.choice(_ENCODINGS), errors="replace")


def as_csv(random: Random, rows: Rows) -> str:
    ending = random.choice(["\n", "\r\n", "\r\n", "\r"])
    out = io.StringIO()
    csv.writer(out, delimiter=random.choice(";;;,\t|"), lineterminator=ending).writerows(rows)
    return out.getvalue()


def as_xlsx(random: Random, rows: Rows) -> bytes:
    """Numbers and days become cells of their own types, as when a CSV is opened in Excel."""
    book = openpyxl.Workbook()
    sheet = book.worksheets[0]
    for row in rows:
        sheet.append([_typed(ILLEGAL_CHARACTERS_RE.sub("", str(cell))) for cell in row])
    for _ in few(random):
        line, at = random.randint(1, sheet.max_row), random.randint(1, sheet.max_column)
        match random.randrange(8):
            case 0:
                sheet.cell(line, at).number_format = random.choice(_FORMATS)
            case 1:
                odd: list[Any] = [*_TYPED, time(12), timedelta(hours=30)]
                sheet.cell(line, at, random.choice(odd))
            case 2:
                sheet.row_dimensions[line].hidden = True
            case 3:
                bottom, right = line + random.randrange(3), at + random.randrange(3)
                sheet.merge_cells(None, line, at, bottom, right)
                break
            case 4:
                book.copy_worksheet(sheet)
    book.save(out := io.BytesIO())
    return out.getvalue()


def _typed(text: str) -> Any:
    if re.fullmatch(r"-?\d{1,300}([.,]\d+)?(e-?\d\d?)?", text):
        return float(text.replace(",", "."))
    with suppress(ValueError):
        return datetime.fromisoformat(text).replace(tzinfo=None)
    return text or None
