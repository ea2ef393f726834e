"""A county's GML (RCN 1.4 and 1.5): objects in any order, joined by links."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

from schemas.register_codes import property_kind
from wycena.language import phrase
from wycena.readers.rcn.outlines import gml_shape
from wycena.readers.rcn.records import Parcel, Property, Transaction, Unusable
from wycena.readers.rcn.spill import Spill
from wycena.readers.xml import LOCAL_NAMES, Element

_HREF = "{http://www.w3.org/1999/xlink}href"
_IDS = ("{http://www.opengis.net/gml/3.2}id", "{http://www.opengis.net/gml}id")
_TIME_STAMP_LENGTH = len("_2026-09-08T09-17-14")

_PROPERTY, _PARCEL, _DEED, _ADDRESS = "property", "parcel", "deed", "address"
_NAMES = {
    _PROPERTY: phrase("property", context="a link to a"),
    _PARCEL: phrase("parcel", context="a link to a"),
    _DEED: phrase("deed", context="a link to a"),
    _ADDRESS: phrase("address", context="a link to a"),
}


class LinkedObjects:
    """Takes the objects of one or more GML files, then gives their transactions."""

    def __init__(self, transactions: Spill, objects: Spill) -> None:
        self._transactions = transactions
        self._objects = objects

    def add(self, features: Iterable[Element], member: str | None) -> None:
        transactions, objects = [], []
        for feature in features:
            name = LOCAL_NAMES[feature.tag]
            if name == "RCN_Transakcja":
                transactions.append(_transaction(feature, member))
            elif name in _READERS:
                kind, read = _READERS[name]
                gml_id = _gml_id(feature)
                objects.append((_key(gml_id, member), (kind, gml_id, member, read(feature))))
        self._transactions.add(transactions)
        self._objects.add(objects)

    def versions(self) -> Iterator[tuple[int, list[Transaction]]]:
        """The transactions of each register id, with the number of records that they took."""
        for records in self._transactions.groups():
            yield len(records), [self._join(record, len(records) > 1) for record in records]

    def _join(self, record: Any, needs_county: bool) -> Transaction:
        head, deed_link, property_links = record
        transaction = Transaction(*head)
        properties = transaction.properties = []
        try:
            found = [self._follow(link, _PROPERTY, transaction.member) for link in property_links]
            properties += [Property(*fields[:-1]) for _, fields in found]
            for item, (member, fields) in zip(properties, found, strict=True):
                if needs_county or property_kind(item.kind) == "undeveloped_land":
                    item.parcels = [self._parcel(link, member) for link in fields[-1]]
            counties = (parcel.county for item in properties for parcel in item.parcels)
            transaction.county = min(filter(None, counties), default="")
            _, deed = self._follow(deed_link, _DEED, transaction.member)
            transaction.deed_date, transaction.deed_number = deed
        except Unusable as broken:
            transaction.defect = broken.reason
        return transaction

    def _parcel(self, link: str, member: str | None) -> Parcel:
        member, (*fields, address_link) = self._follow(link, _PARCEL, member)
        parcel = Parcel(*fields)
        if address_link and not parcel.locality:
            with suppress(Unusable):
                parcel.locality = self._follow(address_link, _ADDRESS, member)[1]
        return parcel

    def _follow(self, link: str, kind: str, member: str | None) -> tuple[str | None, Any]:
        """The linked object's member and fields. The exact id and the same file come first."""
        if not link:
            raise Unusable(phrase("it has no link to its {kind}", kind=_NAMES[kind]))
        found = [record for record in self._objects.get(_key(link, member)) if record[0] == kind]
        if not found:
            raise Unusable(
                phrase("its link to a {kind} leads to nothing in the file", kind=_NAMES[kind])
            )
        if len(found) > 1:
            found = [record for record in found if record[1] == link] or found
            found = [record for record in found if record[2] == member] or found
            if any(record[3] != found[0][3] for record in found):
                raise Unusable(
                    phrase("its link to a {kind} fits several different objects", kind=_NAMES[kind])
                )
        return found[0][2], found[0][3]


def _key(gml_id: str, member: str | None) -> str:
    if gml_id[-9:-8] == "T" and gml_id[-_TIME_STAMP_LENGTH:].startswith("_"):
        gml_id = gml_id[:-_TIME_STAMP_LENGTH]
    # Only a national identifier means the same object in another file of an archive.
    return gml_id if member is None or gml_id.startswith("PL.") else f"{member}|{gml_id}"


def _gml_id(feature: Element) -> str:
    return feature.get(_IDS[0]) or feature.get(_IDS[1]) or ""


def _link(element: Element) -> str:
    return element.get(_HREF, "").strip().removeprefix("#")


def _transaction(feature: Element, member: str | None) -> tuple[str, Any]:
    texts: dict[str, str] = {}
    deed_link = ""
    property_links: dict[str, None] = {}
    for child in feature.iter():
        name = LOCAL_NAMES[child.tag]
        if name == "nieruchomosc":
            property_links[_link(child)] = None
        elif name == "podstawaPrawna":
            deed_link = _link(child)
        elif text := child.text:
            texts[name] = text.strip()
    get = texts.get
    namespace, local_id = get("przestrzenNazw", ""), get("lokalnyId", "")
    head = (
        feature.sourceline,
        member,
        namespace,
        local_id,
        get("wersjaId", ""),
        get("rodzajTransakcji", ""),
        get("stronaSprzedajaca", ""),
        get("cenaTransakcjiBrutto", ""),
        get("kwotaPodatkuVAT", ""),
    )
    key = f"{namespace}/{local_id}" if local_id else f"{member} {_gml_id(feature)}"
    return key, (head, deed_link, list(property_links))


def _property(feature: Element) -> tuple[Any, ...]:
    texts: dict[str, str] = {}
    area_unit = ""
    has_buildings = False
    parcel_links: dict[str, None] = {}
    for child in feature:
        name = LOCAL_NAMES[child.tag]
        if name == "dzialka":
            parcel_links[_link(child)] = None
        elif name in ("budynek", "lokal"):
            has_buildings = has_buildings or bool(_link(child))
        elif text := child.text:
            texts[name] = text.strip()
            if name == "polePowierzchniNieruchomosciGruntowej":
                area_unit = child.get("uom", "")
    get = texts.get
    return (
        get("rodzajNieruchomosci", ""),
        get("rodzajPrawaDoNieruchomosci", ""),
        get("udzialWPrawieDoNieruchomosci", ""),
        get("polePowierzchniNieruchomosciGruntowej", ""),
        area_unit,
        get("cenaNieruchomosciBrutto", ""),
        get("kwotaPodatkuVAT", ""),
        has_buildings,
        [link for link in parcel_links if link],
    )


def _parcel(feature: Element) -> tuple[Any, ...]:
    texts: dict[str, str] = {}
    area_unit = ""
    zoning = []
    shape = None
    town = address_link = ""
    for child in feature:
        name = LOCAL_NAMES[child.tag]
        if name == "geometria":
            shape = gml_shape(child)
        elif name == "adresDzialki":
            # RCN 1.4 links to an address, and 1.5 holds it.
            town, address_link = town or _town(child), address_link or _link(child)
        elif text := child.text:
            texts[name] = text.strip()
            if name == "przeznaczenieWMPZP":
                zoning.append(text)
            elif name == "polePowierzchniEwidencyjnej":
                area_unit = child.get("uom", "")
    get = texts.get
    return (
        get("idDzialki", ""),
        ";".join(zoning),
        get("polePowierzchniEwidencyjnej", ""),
        area_unit,
        get("cenaDzialkiEwidencyjnejBrutto", ""),
        get("kwotaPodatkuVAT", ""),
        shape,
        town,
        address_link,
    )


def _town(address: Element) -> str:
    return (address.findtext(".//{*}miejscowosc") or "").strip()


def _deed(feature: Element) -> tuple[str, str]:
    texts = {LOCAL_NAMES[child.tag]: child.text or "" for child in feature}
    return texts.get("dataSporzadzeniaDokumentu", "").strip(), texts.get("oznaczenieDokumentu", "")


_READERS = {
    "RCN_Nieruchomosc": (_PROPERTY, _property),
    "RCN_Dzialka": (_PARCEL, _parcel),
    "RCN_Dokument": (_DEED, _deed),
    "RCN_Adres": (_ADDRESS, _town),
}
