"""The fields of a deed extract, with their usual headers. Others are read by their words."""

from collections.abc import Iterable

from wycena.language import phrase
from wycena.readers.tables import units
from wycena.readers.tables.features import MARKET, Scheme, feature_fields
from wycena.readers.tables.header_words import guess_heading
from wycena.readers.tables.headers import Field, Layout

_FIELDS = {
    "market": MARKET,
    "sale_id": Field("id transakcji|identyfikator transakcji|transaction id"),
    "sale_date": Field(
        "data transakcji|data sprzedaży|data zawarcia transakcji|data zawarcia umowy|data umowy"
        "|data zawarcia aktu|data zawarcia aktu notarialnego|data sporządzenia aktu"
        "|data aktu|data aktu notarialnego|data transakcji / wyceny|sale date|date of sale"
        "|transaction date|sold on|data|date"
    ),
    "parcels": Field(
        "nr działki/ek|nr działki|numer działki|nr działek|numery działek|nr dz.|działka|działki"
        "|identyfikator działki|id działki|parcel|parcel number|parcel no|parcel id|plot|plots"
        "|plot number|nr ewid. działki|nr ewidencyjny działki|numer ewidencyjny działki"
    ),
    "acquired_area": Field(
        "powierzchnia nabyta|pow. nabyta|powierzchnia w udziale|pow. w udziale|powierzchnia udziału"
        "|area acquired",
        units.AREA,
    ),
    "area": Field(
        "pole powierzchni gruntu|powierzchnia gruntu|pow. gruntu|land area|powierzchnia"
        "|pow.|pole powierzchni|powierzchnia nieruchomości|pow. nieruchomości|area"
        "|powierzchnia działki|pow. działki|powierzchnia działek|powierzchnia ewidencyjna"
        "|plot area|parcel area",
        units.AREA,
    ),
    "area_unit": Field("jednostka powierzchni|jednostka miary|j.m."),
    "net_price": Field(
        "cena netto|cena transakcyjna netto|cena transakcji netto|price net", units.MONEY
    ),
    "gross_price": Field(
        "cena brutto|cena transakcyjna brutto|cena transakcji brutto|cena nieruchomości brutto"
        "|price gross",
        units.MONEY,
    ),
    "price": Field(
        "cena transakcyjna|cena transakcji|cena sprzedaży|cena łączna nieruchomości"
        "|cena nieruchomości|cena łączna|cena całkowita|transaction price|sale price|total price"
        "|cena|wartość transakcji",
        units.MONEY,
    ),
    "unit_price": Field(
        "stated unit price|cena jednostkowa|cena jedn.|unit price|cena m2 gruntu|cena 1 m2|cena"
        "|cena transakcyjna|cena netto|cena brutto|price",
        units.PRICE_PER_AREA,
    ),
    "vat": Field("kwota VAT|kwota podatku VAT|VAT amount|podatek VAT|VAT", units.MONEY),
    "vat_rate": Field("stawka VAT|stawka podatku VAT|VAT", units.FRACTION),
    "price_basis": Field("netto/brutto|brutto/netto|cena netto/brutto|cena brutto/netto"),
    "currency": Field("waluta"),
    "share": Field(
        "udział|udział w prawie|udziały|share sold|udział w nieruchomości|udział w gruncie"
        "|udział w działce|wielkość udziału|udział w prawie własności|sprzedany udział",
        units.FRACTION,
    ),
    "zoning_code": Field(
        "funkcja|przeznaczenie terenu|symbol MPZP|funkcja w MPZP|przeznaczenie|land use|function"
    ),
    "land_use_class": Field("użytek|użytki|rodzaj użytku|klasoużytek|użytek gruntowy"),
    "land_right": Field(
        "prawo|rodzaj prawa|prawo do nieruchomości|stan prawny grunt|stan prawny gruntu"
        "|stan prawny|right|tenure"
    ),
    "sale_kind": Field("rodzaj transakcji|typ transakcji|forma obrotu|kind of sale|sale type"),
    "property_kind": Field("rodzaj nieruchomości|kind of property|property type"),
    "teryt": Field("kod TERYT|TERYT code|TERYT gminy"),
    "easting": Field("współrzędna wschodnia", units.LENGTH),
    "northing": Field("współrzędna północna", units.LENGTH),
    "longitude": Field("długość geograficzna|lon|lng", units.NO_UNIT),
    "latitude": Field("szerokość geograficzna|lat", units.NO_UNIT),
    "deed": Field(
        "nr aktu notarialnego|numer aktu notarialnego|nr aktu|nr dok.|repertorium|rep. A"
        "|nr repertorium|deed number"
    ),
    "precinct": Field("obręb|nazwa obrębu|obręb ewidencyjny|obręb geodezyjny|nr obrębu"),
    "locality_name": Field("miejscowość|nazwa miejscowości|wieś|miasto|town|village"),
    "built": Field("zabudowa|zabudowana|czy zabudowana|rodzaj zabudowy|opis zabudowy|budynki"),
    "building_area": Field(
        "powierzchnia użytkowa|pow. użytkowa|powierzchnia budynku|pow. budynku"
        "|powierzchnia zabudowy|pow. zabudowy|powierzchnia lokalu|pow. lokalu|floor area",
        units.AREA,
    ),
    "building_detail": Field("liczba izb|liczba pokoi|kondygnacja|piętro|rok budowy|rooms"),
    "remarks": Field("uwagi|opis|komentarz|notes|comments"),
    "ordinal": Field("lp|l.p."),
    "deed_hash": Field("skrót aktu"),
    "version": Field("wersja"),
    "flags": Field("flagi"),
}


def deed_layout(schemes: Iterable[Scheme]) -> Layout:
    return Layout(
        phrase("a deed extract"),
        _FIELDS | feature_fields(schemes),
        required=(("sale_date",), ("acquired_area", "area"), ("net_price", "gross_price", "price")),
        guess=guess_heading,
    )
