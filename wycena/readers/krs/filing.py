"""Takes the company, the period and the profit and loss account out of a statement's XML."""

import re
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from schemas.cell_text import cell_text
from wycena.errors import InputError, at_line
from wycena.language import phrase
from wycena.readers.krs.layouts import LAYOUTS, MICRO, Layout
from wycena.readers.krs.wrappers import Document
from wycena.readers.xml import Element, local_name

CURRENT, PREVIOUS, RESTATED = "KwotaA", "KwotaB", "KwotaB1"

_FORM = re.compile(r"Jednostka(Inna|Mala|Mikro)(WTys\w*|WZlotych)?")
_AMOUNT = re.compile(r"[-+]?(\d{1,18}(\.\d*)?|\.\d+)", re.ASCII)
_LINE_NAME = re.compile(r"[A-O](_\w+)?")
_LEGAL_FORM = re.compile(r"spółk|spółdziel|\bsp\.|\bs\.a\b", re.IGNORECASE)
_AS_FILED = phrase("Download the statement again from the KRS repository, as it was filed.")


@dataclass(frozen=True)
class Line:
    """A line's amounts in złoty, by column."""

    amounts_pln: dict[str, Decimal]
    source_line: int


@dataclass(frozen=True)
class Filing:
    company: str
    krs: str | None
    nip: str | None
    starts_on: date
    ends_on: date
    prepared_on: date
    unit_pln: int
    layout: Layout
    lines: dict[str, Line]
    cash_flow_depreciation: Line | None
    source_line: int


def parse_filing(document: Document) -> Filing:
    """Nothing else is read: signatures, addresses, notes and free text may name people."""
    statement, _, where = document
    form = _FORM.fullmatch(local_name(statement))
    if not form:
        raise InputError(
            where,
            phrase(
                "this is a statement of the form {form}, and only a single company's "
                "JednostkaInna, JednostkaMala and JednostkaMikro are read",
                form=local_name(statement),
            ),
            phrase(
                "Give the plant company's own statement, or type its figures "
                "into a statement table."
            ),
        )
    unit_pln = _unit_pln(statement, where)
    layout, account = _account(statement, form[1], where)
    starts_on, ends_on, prepared_on = (
        _day(statement, name, where) for name in ("OkresOd", "OkresDo", "DataSporzadzenia")
    )
    if ends_on < starts_on:
        raise InputError(
            where, phrase("the period ends (OkresDo) before it starts (OkresOd)"), _AS_FILED
        )
    company, krs, nip = _company(statement, where)
    depreciation = statement.find("*/{*}PrzeplywyPosr//{*}A_II_1")
    return Filing(
        company=company,
        krs=krs,
        nip=nip,
        starts_on=starts_on,
        ends_on=ends_on,
        prepared_on=prepared_on,
        unit_pln=unit_pln,
        layout=layout,
        lines=_lines(account, unit_pln, where),
        cash_flow_depreciation=(
            None if depreciation is None else _line(depreciation, unit_pln, where)
        ),
        source_line=_source_line(account),
    )


def _text(parent: Element, path: str) -> str:
    return cell_text(parent.findtext(path) or "")


def _source_line(element: Element) -> int:
    return element.sourceline if isinstance(element.sourceline, int) else 0


def _unit_pln(statement: Element, where: str) -> int:
    code = next(statement.iter("{*}KodSprawozdania"))
    marks = f"{local_name(statement)} {code.text} {code.get('kodSystemowy')}"
    in_thousands = bool(re.search(r"WTys|SFJ\w\wT", marks))
    if in_thousands == bool(re.search(r"WZlotych|SFJ\w\wZ", marks)):
        raise InputError(
            at_line(where, _source_line(code)),
            phrase("the header does not say clearly whether amounts are in złoty or in thousands"),
            _AS_FILED,
        )
    return 1000 if in_thousands else 1


def _account(statement: Element, form: str, where: str) -> tuple[Layout, Element]:
    """A small or micro company may use a larger one's layout, so the container decides."""
    containers = {"RZiS": form} | {f"RZiSJednostka{s}": s for s in ("Inna", "Mala", "Mikro")}
    accounts = []
    for container in statement:
        size = containers.get(local_name(container))
        if size == "Mikro":
            accounts.append((MICRO, container))
        elif size:
            accounts += [
                (LAYOUTS[size, local_name(variant)], variant)
                for variant in container.iterchildren("{*}RZiSPor", "{*}RZiSKalk")
            ]
    if len(accounts) != 1 or not len(accounts[0][1]):
        cause = (
            phrase("the statement has more than one profit and loss account (RZiS)")
            if len(accounts) > 1
            else phrase("the statement has no profit and loss account (RZiS)")
        )
        raise InputError(where, cause, _AS_FILED)
    return accounts[0]


def _day(statement: Element, name: str, where: str) -> date:
    try:
        day = date.fromisoformat(_text(statement, f"{{*}}Naglowek/{{*}}{name}")[:10])
    except ValueError:
        day = date.min
    if not 2000 <= day.year <= 2100:
        raise InputError(
            where,
            phrase("the header's {name} is missing or is no likely date", name=name),
            _AS_FILED,
        )
    return day


def _company(statement: Element, where: str) -> tuple[str, str | None, str | None]:
    """The name, KRS and NIP. Both numbers have ten digits, so only their places tell them apart."""
    name = _text(statement, "*/{*}P_1/{*}P_1A/{*}NazwaFirmy")
    details = statement.find("*/{*}P_1")
    if details is None or not name:
        raise InputError(where, phrase("the statement does not name its company (P_1A)"), _AS_FILED)
    is_short = local_name(next(details.iterancestors())).endswith(("Mala", "Mikro"))
    nip_place, krs_place = ("{*}P_1C", "{*}P_1D") if is_short else ("{*}P_1D", "{*}P_1E")
    nip = _number(_text(details, nip_place + "/{*}NIP") or _text(details, nip_place))
    krs = _number(_text(details, nip_place + "/{*}KRS") or _text(details, krs_place))
    if not krs and not nip:
        raise InputError(
            where, phrase("the statement gives no ten-digit KRS or NIP number"), _AS_FILED
        )
    # A trader outside the court register trades under their own name.
    return (name if krs or _LEGAL_FORM.search(name) else f"NIP {nip}"), krs, nip


def _number(text: str) -> str | None:
    digits = re.sub(r"^PL|[ -]", "", text)
    # Some programs fill a required field with zeros.
    return digits if re.fullmatch(r"[0-9]{10}", digits) and int(digits) else None


def _lines(account: Element, unit_pln: int, where: str) -> dict[str, Line]:
    lines = {}
    for element in account.iterdescendants():
        name = local_name(element)
        if name in lines:
            raise InputError(
                at_line(where, _source_line(element)),
                phrase("line {name} is given twice", name=name),
                _AS_FILED,
            )
        if _LINE_NAME.fullmatch(name):
            lines[name] = _line(element, unit_pln, where)
    return lines


def _line(element: Element, unit_pln: int, where: str) -> Line:
    amounts_pln = {}
    for cell in element.iterchildren(*(f"{{*}}{name}" for name in (CURRENT, PREVIOUS, RESTATED))):
        text = (cell.text or "").strip()
        if not text:
            continue
        if not _AMOUNT.fullmatch(text) or local_name(cell) in amounts_pln:
            raise InputError(
                at_line(where, _source_line(cell)),
                phrase(
                    "{column} of line {name} is not one amount written like 1234.56",
                    column=local_name(cell),
                    name=local_name(element),
                ),
                _AS_FILED,
            )
        amounts_pln[local_name(cell)] = Decimal(text) * unit_pln
    return Line(amounts_pln, _source_line(element))
