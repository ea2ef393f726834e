"""What a row is. Expected values are the plain meaning of the Polish words, model-labelled."""

from datetime import datetime

import pytest

from tests.readers.table_files import batches, reasons, records, write_workbook

HEADER = "Data;Pow. [m²];Cena [zł]"
ROW = "6.05.2024;800;160000"
BUILT = "not_bare_land"


def flags(batch):
    return [row.get("flags") for row in records(batch)]


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        (
            "Rodzaj nieruchomości",
            "zabudowana|grunt zabud.|lokal mieszkalny|budynkowa|działka z domem|hala|siedlisko"
            "|NGZ|2|miejsce postojowe|garaż|kamienica|gospodarstwo rolne|obiekt handlowy|house"
            "|działka zabudowana i niezabudowana|nieruchomoscLokalowa|grunt z rozpoczętą budową",
            BUILT,
        ),
        (
            "Rodzaj nieruchomości",
            "niezabudowana|nie zabudowana|niezab.|grunt pod zabudowę mieszkaniową|działka pod dom|1"
            "|rolna|działka siedliskowa|budowlana|GN|teren pod hale i magazyny|bez zabudowy|las|"
            "|teren zabudowy mieszkaniowej|usługowa|vacant land|dz. bud.|grunt z WZ na dom",
            None,
        ),
        ("Rodzaj nieruchomości", "qwe", "cell_not_understood"),
        ("Rodzaj nieruchomości", "droga wewnętrzna|działka drogowa", "road_land"),
        ("Zabudowa", "tak|T|x|1|dom 120 m2|gospodarcza|zabudowana|wiata", BUILT),
        ("Zabudowa", "nie|N|0|brak|-||niezabudowana|pod zabudowę|brak zabudowy", None),
        ("Pow. użytkowa [m²]", "120|85,5 m2|ok. 90", BUILT),
        ("Pow. użytkowa [m²]", "0||-", None),
        ("Kategoria", "dom|lokal", BUILT),
        ("Informacje dodatkowe", "stoi budynek gospodarczy", BUILT),
        ("Sprzedający", "Ładny Dom sp. z o.o.", None),
        ("Otoczenie", "domy jednorodzinne", None),
        ("Rok budowy", "1987", BUILT),
        (
            "Uwagi",
            "zabudowana domem w sąsiedztwie lasu|budynek do rozbiórki|z miejscem postojowym"
            "|na działce fundamenty|dom w stanie surowym|płaska, stara stodoła"
            "|2 miejsca parkingowe|do rozbiórki szopa|pod zabudowę, z garażem",
            BUILT,
        ),
        (
            "Uwagi",
            "w sąsiedztwie domy jednorodzinne|domy w okolicy|pozwolenie na budowę domu|ul. Domowa"
            "|pod budynek usługowy|rynek lokalny|przy drodze|dojazd drogą gruntową|brak budynków"
            "|w terenie zabudowanym|sąsiednie działki zabudowane|100 m od hali|udział 1/1"
            "|plus udział 1/8 w drodze|WZ na budynek mieszkalny|dostęp do drogi publicznej"
            "|MPZP: produkcja, magazyny|pod zabudowę, domy wolnostojące"
            "|wg ewidencji gruntów i budynków",
            None,
        ),
        ("Uwagi", "pod poszerzenie drogi|udział w drodze|wykup pod drogę", "road_land"),
        ("Uwagi", "na poprawę warunków zagospodarowania", "for_adjoining_plot"),
        ("Uwagi", "sprzedano udział 1/2|udział 50%", "unknown_share"),
        ("Nr działki", "12/3 (udział 1/2)", "unknown_share"),
        ("Nr działki", "12 (zabudowana)|12 lok. 5", BUILT),
        ("Prawo", "współwłasność 1/4", "unknown_share"),
        ("Udział", "10/|pół", "unknown_share,cell_not_understood"),
        ("Prawo", "służebność", "cell_not_understood"),
        ("Rodzaj transakcji", "typ 7", "cell_not_understood"),
        ("TERYT", "Siedlce", "cell_not_understood"),
        ("Cena [zł/m²]", "#DIV/0!", "cell_not_understood"),
        ("Nr działki", "12.kwi|lut.74|4-Dec|2024-04-12|12.04.2024", "cell_not_understood"),
        ("Nr działki", "12/4|12-14|146501_1.0001.12/4", None),
    ],
)
def test_what_a_cell_says(read, header, cells, expected):
    cells = cells.split("|")
    rows = (f"{day}.05.2024;800;160000;{cell}" for day, cell in enumerate(cells, 1))
    found = flags(read(f"{HEADER};{header}", *rows))
    assert dict(zip(cells, found, strict=True)) == dict.fromkeys(cells, expected)


def test_a_grade_off_its_scale_is_passed_over(read):
    batch = read(HEADER + ";Położenie lokalne", *(f"{ROW};{grade}" for grade in ("3", "4", "2,5")))
    assert [row.get("feature:locality") for row in records(batch)] == [3, None, None]
    assert flags(batch) == [None, "cell_not_understood", "cell_not_understood"]
    assert "line 3: '4' in the column 'Położenie lokalne'" in batch.warnings[0].message


@pytest.mark.parametrize(
    ("field", "cells", "expected"),
    [
        ("land_right", "(wI - własność) -|(ws - współwłasność)|wł|Własność gminy", "freehold"),
        (
            "land_right",
            "PUW|(ww - współużytkowanie wieczyste)|u.w.|własność SP w użytkowaniu wieczystym",
            "perpetual_usufruct",
        ),
        ("sale_kind", "w drodze przetargu|przetarg ustny nieograniczony", "tender"),
        ("sale_kind", "tryb bezprzetargowy|bez przetargu|rokowania", "without_tender"),
        ("sale_kind", "licytacja komornicza|od syndyka", "enforcement"),
        ("sale_kind", "umowa darowizny", "gift"),
        ("sale_kind", "aport|nierynkowa|other", "other"),
        ("sale_kind", "na wolnym rynku|obrót wolnorynkowy", "open_market"),
        ("sale_kind", "Umowa ostateczna sprzedaży rynek wtórny|akt notarialny", None),
    ],
)
def test_ordinary_wordings(read, field, cells, expected):
    rows = records(read(f"{HEADER};{field}", *(f"{ROW};{cell}" for cell in cells.split("|"))))
    assert {(row.get(field), row.get("flags")) for row in rows} == {(expected, None)}


def test_remarks_can_name_a_sale_off_the_market(read):
    remarks = ["sprzedaż w rodzinie", "zabudowa jednorodzinna w okolicy", "bez bonifikaty"]
    rows = records(read(HEADER + ";Uwagi", *(f"{ROW};{remark}" for remark in remarks)))
    assert [row.get("sale_kind") for row in rows] == ["related_parties", None, None]


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["Ceny lokali mieszkalnych", HEADER, ROW], [BUILT]),
        (["Nieruchomości zabudowane", HEADER, "Grunty rolne", ROW], [BUILT]),
        (["Grunty do wyceny nieruchomości zabudowanej", HEADER, ROW], [None]),
        (["Działki pod domy jednorodzinne", HEADER, ROW], [None]),
        (["Nieruchomości zabudowane i niezabudowane", HEADER, ROW], [None]),
        (
            [HEADER, "I. Domy", ROW, "Obręb Lipa", ROW, "II. Działki budowlane", ROW],
            [BUILT, BUILT, None],
        ),
        (["Starostwo, ul. Długa 5, lokal 3", HEADER, ROW], [None]),
        ([HEADER, ROW, "II. Zabudowane;;2 transakcje", ROW], [None, BUILT]),
        ([HEADER, "A. Zabudowane", ROW, "B. Niezabudowane", ROW], [BUILT, None]),
        ([HEADER, ROW, "* w ewidencji jako zabudowana", ROW], [None, None]),
    ],
)
def test_titles_and_headings(read, lines, expected):
    assert flags(read(*lines)) == expected


def test_a_sheets_name(tmp_path):
    rows = [HEADER.split(";"), [datetime(2024, 5, 6), 800, 160_000]]
    names = ["działki", "Mieszkania 2024", "grunty_zabudowane", "niezabudowane", "Arkusz1"]
    found = batches(write_workbook(tmp_path / "a.xlsx", dict.fromkeys(names, rows)))
    assert [flags(batch)[0] for batch in found] == [None, BUILT, BUILT, None, None]


def test_places_are_kept_and_names_are_not(read):
    name = "Jan Przykładowy"
    batch = read(
        HEADER + ";Obręb;Miejscowość;Prawo;Uwagi;Nr aktu",
        f"{ROW};Lipa (12);Lipowo;zarząd: {name};kupił {name};77/2024 {name}",
        f"7.05.2024;800;-5;j.w.;j.w.;własność {name};kupił {name};78/2024 {name}",
        f"8.05.2024;900;9000;j.w.;j.w.;własność {name};dom, {name};",
    )
    places = {(row["precinct"], row["locality_name"]) for row in records(batch)}
    assert (places, list(reasons(batch))) == ({("Lipa (12)", "Lipowo")}, [3])
    assert "Przykładowy" not in repr((records(batch), batch.rejections, batch.warnings))
