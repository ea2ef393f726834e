"""What a file gives, in words and tables. The readers' messages name the screen's own fields."""

import re
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from typing import Any

from schemas.flags import FLAGS
from schemas.ingestion import SaleFigures, TableChange
from wycena.errors import InputError
from wycena.language import Phrase, composed, phrase
from wycena.readers.tables.outline import Outline
from wycena.reports.document import Block, Cell, Figure, Row, Table, as_given
from wycena.reports.labels import COST_ITEMS, INCOME_LINES
from wycena.reports.wording import Wording, capitalised
from wycena.web.screens.importing.labels import FIELDS, KINDS, OPTIONS
from wycena.web.screens.importing.trial import Trial

Record = Mapping[str, Any]

_MOST_NAMES = 5
_OPTION = re.compile(r"--(market|series|encoding|decimal|area-unit|replace|again)\b")
_IN_TABLE = re.compile("--mapping|--area-unit")
_VALUES = re.compile(r"(--[a-z-]+) (comma|m2) \w+ (--[a-z-]+ )?(point|ha)\b")
# Each column's key, its heading, and its decimals if it is a figure.
_COLUMNS: dict[str, list[tuple[str, Phrase, int | None]]] = {
    "deeds": [
        ("sale_date", phrase("Date"), None),
        ("place", phrase("Place", context="of a sale"), None),
        ("parcels", phrase("Parcels"), None),
        ("zoning", phrase("Use in the plan"), None),
        ("area_m2", phrase("Area [m²]"), 0),
        ("price_pln", phrase("Price [zł]"), 0),
        ("unit_price", phrase("Unit price [zł/m²]"), 2),
    ],
    "statements": [
        ("plant", phrase("Plant or building"), None),
        ("year", phrase("Year"), None),
        ("item", phrase("Item"), None),
        ("amount_pln", phrase("Amount [zł]"), 2),
    ],
    "comparables": [
        ("plant", phrase("Plant or building"), None),
        ("capacity_mw", phrase("Capacity [MW]"), 2),
        ("area_m2", phrase("Area [m²]"), 0),
        ("construction_pln", phrase("Cost of construction"), 0),
        ("transaction_price_pln", phrase("Price [zł]"), 0),
    ],
    "catalogues": [
        ("catalogue", phrase("Catalogue"), None),
        ("item", phrase("Item"), None),
        ("amount", phrase("Amount"), 2),
        ("currency", phrase("Currency"), None),
        ("unit", phrase("Unit"), None),
    ],
    "series": [
        ("series", phrase("Name of the series"), None),
        ("observed_on", phrase("Date"), None),
        ("value", phrase("Value"), None),
        ("unit", phrase("Unit"), None),
    ],
    "hours": [
        ("series", phrase("Name of the series"), None),
        ("starts_at", phrase("Starts, in UTC"), None),
        ("minutes", phrase("Minutes"), 0),
        ("value", phrase("Value"), None),
        ("unit", phrase("Unit"), None),
    ],
    "features": [
        ("label", phrase("Feature"), None),
        ("grade", phrase("Grade"), 0),
        ("description", phrase("Description"), None),
    ],
}


def on_screen(say: Wording, words: str) -> str:
    """With the screen's fields in place of the command's options."""

    def field(found: re.Match[str]) -> str:
        return say("“{label}”", label=OPTIONS[found[1].replace("-", "_")])

    return _OPTION.sub(field, _VALUES.sub(r"\1", words))


def refusal(say: Wording, error: InputError, outline: Outline | None) -> str:
    if not (outline and _IN_TABLE.search(error.remedy)):
        return on_screen(say, say(error.text))
    if "date_order" in error.remedy:
        remedy = phrase("Choose “{label}”.", label=OPTIONS["date_order"])
    elif "--area-unit" in error.remedy:
        remedy = phrase("Choose the unit beside its column.")
    elif outline.missing:
        names = (say(FIELDS[outline.kind][name]) for name in outline.missing)
        quoted = ", ".join(say("“{label}”", label=name) for name in names)
        return say("Not every column was recognised. Point out in the table: {x}.", x=quoted)
    else:
        remedy = phrase("Settle it in the table, with a meaning, a unit or “Do not read”.")
    told = InputError(error.where, error.cause, remedy)
    return on_screen(say, say(told.text))


def asks_for_an_option(error: InputError, outline: Outline | None) -> bool:
    if outline and _IN_TABLE.search(error.remedy):
        return "date_order" in error.remedy
    return bool(_OPTION.search(error.text))


def listed(names: Sequence[str]) -> str:
    return ", ".join(names[:_MOST_NAMES]) + ", …" * (len(names) > _MOST_NAMES)


def counted(say: Wording, kind: str, names: Sequence[str], counts: Mapping[Phrase, int]) -> str:
    """Such as "Sales (wola): added 66, rejected 1"."""
    told = (composed("{label} {n:num}", label=label, n=n) for label, n in counts.items() if n)
    subject = say(KINDS[kind]) + (f" ({listed(names)})" if names else "")
    return f"{subject}: {', '.join(map(say, told)) or say('no change')}"


def change_line(say: Wording, change: TableChange) -> str:
    counts = {
        phrase("new", context="rows"): change.added,
        phrase("corrected", context="rows"): change.corrected,
        phrase("already stored", context="rows"): change.unchanged,
        phrase("older than those stored", context="rows"): change.outdated,
        phrase("withdrawn", context="rows"): change.withdrawn,
        phrase("rejected", context="rows"): change.rejected,
    }
    return counted(say, change.kind, change.subjects, counts)


def trial_blocks(say: Wording, trial: Trial) -> Iterator[Block]:
    for kind in (kind for kind in KINDS if kind in trial.first_rows):
        if rows := trial.first_rows[kind]:
            yield _first_rows(say, kind, rows, is_alone=len(trial.kinds) == 1)
    if trial.result and trial.result.figures:
        yield _figures(say, trial.result.figures)
    changes = trial.result.tables if trial.result else ()
    flags: list[Row] = [
        (capitalised(say(FLAGS[code].text)), Figure(n), say.yes_or_no(FLAGS[code].leaves_out))
        for change in changes
        for code, n in sorted(change.flags.items(), key=lambda item: -item[1])
    ]
    if flags:
        headers = say.headers(phrase("Flag"), phrase("Rows"), phrase("Leaves them out"))
        yield Table(say("Flagged rows"), headers, flags)


def rejections(say: Wording, rows: Sequence[Record], total: int, title: str = "") -> Table:
    sheets = len({row["sheet"] for row in rows}) > 1
    cells: list[Row] = [
        (
            f"{row['sheet']}, {row['line']}" if sheets else row["line"],
            on_screen(say, say.pick(row["reason"], row["reason_pl"] or row["reason"])),
        )
        for row in rows
    ]
    note = say("The first {count:num} of {total:num}.", count=len(rows), total=total)
    headers = say.headers(phrase("Line", context="of a file"), phrase("Why it was rejected"))
    return Table(title, headers, cells, note=note if total > len(rows) else "")


def _first_rows(say: Wording, kind: str, rows: Sequence[Record], is_alone: bool) -> Table:
    def cell(row: Record, key: str, decimals: int | None) -> Cell:
        value = row.get(key)
        if key == "unit_price":
            value = row["price_pln"] / row["area_m2"]
        elif key == "place":
            value = row.get("precinct") or row.get("locality_name") or row.get("teryt")
        elif key == "item":
            value = say.label(COST_ITEMS if kind == "catalogues" else INCOME_LINES, row[key])
        if isinstance(value, datetime):
            return say.fill("{day} {time:%H:%M}", day=value.date(), time=value)
        if value is None or decimals is None:
            return as_given(value) if isinstance(value, float) else value
        return Figure(value, 2 if key == "area_m2" and value < 10 else decimals)

    columns = _COLUMNS[kind]
    title = say("First rows") + ("" if is_alone else f": {say(KINDS[kind])}")
    return Table(
        title,
        [say(heading) for _, heading, _ in columns],
        [[cell(row, key, decimals) for key, _, decimals in columns] for row in rows],
    ).without_empty_columns()


def _figures(say: Wording, figures: SaleFigures) -> Table:
    """A slip of units shows here at once."""
    labels = say.headers(phrase("Lowest"), phrase("Median"), phrase("Highest"))
    rows: list[Row] = [
        (label, on, Figure(area, 2 if area < 10 else 0), Figure(price, 2))
        for label, (_, on), (_, area), (_, price) in zip(
            labels, figures.sale_date, figures.area_m2, figures.unit_price_pln_m2, strict=True
        )
    ]
    headers = say.headers(phrase("Date"), phrase("Area [m²]"), phrase("Unit price [zł/m²]"))
    return Table(say("All the sales read"), [say("Figure", context="of a range"), *headers], rows)
