"""One sale on several rows. Expected areas and prices are sums of the typed cells."""

import random

import pytest
import xlsxwriter

from tests.readers.table_files import batches, codes, reasons, records

PLAIN = "Data;Nr działki;Pow. [m²];Cena [zł]"
NUMBERED = "Lp.;" + PLAIN
DEEDS = PLAIN + ";Nr aktu"
UNIT = PLAIN + ";Cena [zł/m²]"
UNCLEAR = "rows_may_be_one_sale"


def sales(batch):
    return [(row["area_m2"], row["price_pln"], row.get("flags")) for row in records(batch)]


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        (PLAIN, "6.05.2024;8/1;700;240000|;8/2;500;"),
        (PLAIN, "6.05.2024;8/1;700;240000|6.05.2024;8/2;500;"),
        (PLAIN, "6.05.2024;8/1;700;240000|6.05.2024;8/2;500;-"),
        (PLAIN, "6.05.2024;8/1;700;240000|6.05.2024;8/2;500;w cenie dz. 8/1"),
        (PLAIN, "6.05.2024;8/1;700;|6.05.2024;8/2;500;240000"),
        (PLAIN, "6.05.2024;8/1;700;|;8/2;500;240000"),
        (PLAIN, "6.05.2024;8/1;700;240000|jw.;8/2;500;jw."),
        (PLAIN, "6.05.2024;8/1;700;240000|-,,-;8/2;500;„"),
        (PLAIN, "6.05.2024;8/1;700;240000|6.05.2024;8/2;500;jak wyżej"),
        (PLAIN, "6.05.2024;8/1;700;240000|;8/2;500;240000"),
        (PLAIN, "6.05.2024;8/1;1200;240000|;8/2;;"),
        (PLAIN, "6.05.2024;8/1;700;|;8/2;500;|;Razem;1200;240000"),
        (PLAIN, "6.05.2024;8/1;700;|6.05.2024;8/2;500;|Łącznie:;;;240000"),
        (PLAIN, ";8/1;700;|;8/2;500;|6.05.2024;razem;1200;240000"),
        (PLAIN, "6.05.2024;8/1;700;|;8/2;500;|;;1200;240000"),
        (PLAIN, "6.05.2024;8/1;700;240000|;8/2;500;|;Razem;1200;240000"),
        (PLAIN, "6.05.2024;8/1;700;140000|;8/2;500;100000|;Razem;1200;240000"),
        (PLAIN, "6.05.2024;8/1, 8/2;1200;240000|;8/1;700;|;8/2;500;"),
        (PLAIN, "6.05.2024;8/1;700;|6.05.2024;8/2;500;|Cena łączna;;1200;240000"),
        (PLAIN, "6.05.2024;8/1;700;240000|;w tym las;300;|;8/2;500;0"),
        (PLAIN, "6.05.2024;8/1;700;240000|↑;8/2;500;↑"),
        (NUMBERED, "1;6.05.2024;8/1;700;240000|2;;8/2;500;"),
        (NUMBERED, "1;6.05.2024;8/1;700;240000|2;j.w.;8/2;500;j.w."),
        (NUMBERED, "1;6.05.2024;8/1;700;240000|1a;6.05.2024;8/2;500;"),
        (DEEDS, "6.05.2024;8/1;700;240000;Rep. A 31/24|6.05.2024;8/2;500;240000;rep A 31/24"),
        (NUMBERED, "1;6.05.2024;8/1;700;140000|;;8/2;500;100000"),
        (NUMBERED, "1;6.05.2024;8/1;700;240000|1;6.05.2024;8/2;500;240000"),
        (DEEDS, "6.05.2024;8/1;700;240000;31/2024|6.05.2024;8/2;500;240000;31/2024"),
        (DEEDS, "6.05.2024;8/1;700;;31/2024|6.05.2024;8/2;500;240000;31/2024"),
        ("sale_id;" + PLAIN, "a1;6.05.2024;8/1;700;240000|a1;6.05.2024;8/2;500;240000"),
        (UNIT, "6.05.2024;8/1;700;240000;200|6.05.2024;8/2;500;240000;200"),
    ],
)
def test_a_sales_rows_are_joined(read, header, rows):
    other = "2.04.2024;3;900;90000" + ";" * header.startswith(PLAIN + ";")
    before, after = ([other], [other.replace("2.04", "9.07")])
    if not header.startswith("Data"):
        before, after = ["7;" + before[0]], ["9;" + after[0]]
    batch = read(header, *before, *rows.split("|"), *after)
    assert sales(batch) == [(900, 90_000, None), (1200, 240_000, None), (900, 90_000, None)]
    joined = records(batch)[1]
    assert (joined["parcels"], joined["line"], joined["sale_date"].day) == ("8/1, 8/2", 3, 6)
    assert (batch.rejections, codes(batch)) == ((), ["rows_joined"])


@pytest.mark.parametrize(
    ("header", "rows", "expected"),
    [
        # A ditto date alone, a ditto price on another day, and a price that is unknown.
        (PLAIN, "6.05.2024;1;700;70000|j.w.;2;500;60000", [(700, None), (500, None)]),
        (PLAIN, "6.05.2024;1;700;70000|7.05.2024;2;500;j.w.", [(700, None), (500, None)]),
        (PLAIN, "6.05.2024;1;700;70000|6.05.2024;2;500;b.d.", [(700, None)]),
        (PLAIN, "6.05.2024;1;700;70000|7.05.2024;2;500;|;Razem;1200;70000", [(700, None)]),
        (PLAIN, "6.05.2024;1;700;70000|7.05.2024;2;500;60000|;;1200;", [(700, None), (500, None)]),
        (PLAIN, "6.05.2024;1;700;70000|Sporządziła;A. Przykładowa;;", [(700, None)]),
        (DEEDS, "6.05.2024;1;700;70000;1/24|6.05.2024;2;500;;2/24", [(700, None)]),
        (
            DEEDS,
            "6.05.2024;1;700;70000;1/24|6.05.2024;2;500;70000;2/24",
            [(700, None), (500, None)],
        ),
        (
            DEEDS,
            "6.05.2024;1;700;70000;1/24|6.05.2024;2;500;60000;1/24",
            [(700, "part_of_larger_sale"), (500, "part_of_larger_sale")],
        ),
        (
            UNIT,
            "6.05.2024;1;700;70000;100|6.05.2024;2;500;70000;140",
            [(700, None), (500, None)],
        ),
        # The table does not say whose the unpriced parcel is, or whether the price is flat.
        (
            PLAIN,
            "6.05.2024;1;700;70000|6.05.2024;2;300;|6.05.2024;3;500;60000",
            [(700, UNCLEAR), (500, UNCLEAR)],
        ),
        (PLAIN, "6.05.2024;1;700;70000|6.05.2024;2;300;0", [(700, UNCLEAR)]),
        (PLAIN, '6.05.2024;1;700;70000|";2;300;"', [(700, UNCLEAR)]),
        (PLAIN, "05.2024;1;700;70000|05.2024;2;300;", [(700, UNCLEAR)]),
        (NUMBERED, "1;6.05.2024;1;700;70000|2;6.05.2024;2;300;", [(700, UNCLEAR)]),
        (PLAIN, "6.05.2024;1;700;70000|6.05.2024;2;500;70000", [(700, UNCLEAR), (500, UNCLEAR)]),
        (PLAIN, "6.05.2024;1;700;70000|j.w.;2;j.w.;j.w.", [(1400, UNCLEAR)]),
        (PLAIN, ";1;300;|6.05.2024;2;700;70000|;3;200;|7.05.2024;4;500;60000", None),
    ],
)
def test_rows_are_not_joined_on_a_guess(read, header, rows, expected):
    found = [(area, flags) for area, _, flags in sales(read(header, *rows.split("|")))]
    assert found == (expected or [(900, UNCLEAR), (500, UNCLEAR)])


def test_a_deeds_rows_need_not_be_neighbours(read):
    rows = [
        "6.05.2024;1;700;240000;5/24",
        "7.05.2024;2;900;9000;6/24",
        "6.05.2024;3;500;240000;5/24",
    ]
    assert sales(read(DEEDS, *rows)) == [(1200, 240_000, None), (900, 9000, None)]


def test_shares_zoning_and_buildings_of_all_the_rows_count(read):
    batch = read(
        PLAIN + ";Udział;Symbol MPZP;Uwagi",
        "6.05.2024;1;900;200000;1/1;MN;",
        ";2;600;;1/6;KDW;zabudowana garażem",
    )
    [row] = records(batch)
    assert (row["area_m2"], row["zoning"], row["flags"]) == (1000, "MN;KDW", "not_bare_land")
    assert row["share"] == pytest.approx(1000 / 1500)


def test_one_unreadable_parcel_rejects_its_whole_sale(read):
    batch = read(PLAIN, "6.05.2024;1;700;70000", ";2;5OO;", "7.05.2024;3;900;90000")
    assert sales(batch) == [(900, 90_000, None)]
    assert "one sale with line 3" in reasons(batch)[2]
    assert "'5OO'" in reasons(batch)[3]


def test_merged_cells(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, PLAIN.split(";"))
        sheet.merge_range("A2:A6", "6.05.2024")
        sheet.write_column("B2", ["1", "2", "3", "4", "5"])
        sheet.write_column("C2", [600, 600])
        sheet.merge_range("D2:D3", 240_000)
        sheet.merge_range("C4:C5", 800)
        sheet.merge_range("D4:D5", 80_000)
        sheet.write_row("C6", [900, 90_000])
    [batch] = batches(tmp_path / "a.xlsx")
    assert sales(batch) == [(1200, 240_000, None), (800, 80_000, None), (900, 90_000, None)]


@pytest.mark.parametrize("style", ["first", "last", "ditto", "total", "deed"])
def test_no_land_or_money_is_lost_or_counted_twice(read, style):
    draw = random.Random(style)
    lines, expected = [], []
    for sale in range(25):
        day, price = f"{sale + 1}.05.2024", draw.randrange(50_000, 900_000)
        areas = draw.sample(range(300, 5000), draw.randint(1, 4))
        expected.append((sum(areas), price, None))
        for at, area in enumerate(areas):
            day_cell, price_cell = {
                "first": ("", "") if at else (day, price),
                "last": (day, price if at == len(areas) - 1 else ""),
                "ditto": ("j.w.", "j.w.") if at else (day, price),
                "total": ("" if at else day, ""),
                "deed": (day, price),
            }[style]
            deed = f"{sale}/2024" if style == "deed" else ""
            lines.append(f"{day_cell};{sale}/{at};{area};{price_cell};{deed}")
        lines += [f";Razem;{sum(areas)};{price};"] * (style == "total")
    assert sales(read(DEEDS, *lines)) == expected
