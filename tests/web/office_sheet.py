"""A synthetic office sheet whose headers say nothing, and the clicks that map it."""

from datetime import date, timedelta
from random import Random

import openpyxl

HEADERS = ("K1", "K2", "K3", "K4", "K5")
MEANINGS = {
    "K1": "Data transakcji",
    "K2": "Obręb",
    "K3": "Powierzchnia działek",
    "K4": "Cena transakcyjna",
}


def sales(count=24, seed=1):
    """Date, precinct, hectares, thousands of złoty and a clerk's initials."""
    draw = Random(seed)
    for row in range(count):
        area_ha = draw.randint(20, 90) / 100
        price = round(area_ha * 10 * draw.uniform(70, 90))
        day = date.today() - timedelta(days=20 + 20 * row + seed)
        yield day, ("Dębina", "Zalesie")[row % 2], area_ha, price, "AB"


def write_sheet(path, rows):
    workbook = openpyxl.Workbook()
    for row in (("Zestawienie",), (), HEADERS, *rows):
        workbook.active.append(row)
    workbook.save(path)
    return path


def map_columns(tab):
    for header, meaning in MEANINGS.items():
        tab.pick(header, meaning)
    tab.pick("Jednostka: K3", "ha")
    tab.pick("Jednostka: K4", "tys. zł")
