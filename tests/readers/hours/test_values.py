import pytest

from tests.hour_files import instants
from wycena.errors import InputError

PVGIS = """Latitude (decimal degrees):\t52.000
Longitude (decimal degrees):\t19.000

Nominal power of the PV system (c-Si) (kWp):\t1.0
time,{power},G(i),T2m
20190601:0910,500.0,640.1,18.2
20190601:1010,750.5,900.0,19.0
20190601:1110,0.0,0.0,19.5

P: PV system power (W)
T2m: 2-m air temperature (degree Celsius)

PVGIS (c) European Union, 2001-2023"""


def quarters(header, *cells):
    starts = instants("2024-06-01", 30, 15)
    return [f"time;{header}", *(f"{at:%FT%RZ};{c}" for at, c in zip(starts, cells, strict=False))]


def figures(batch):
    return {
        name: (rows["unit"].iloc[0], *rows["value"]) for name, rows in batch.rows.groupby("series")
    }


@pytest.mark.parametrize(
    ("header", "name", "unit", "value"),
    [
        # 250 kWh in a quarter of an hour is a mean power of 1 MW.
        ("Energia oddana [kWh]", "Energia oddana", "MW", 1),
        ("Oddana [k Wh]", "Oddana", "MW", 1),
        ("output_mwh", "output", "MW", 1000),
        ("Produkcja w Wh", "Produkcja", "MW", 0.001),
        ("Moc (kW)", "Moc", "MW", 0.25),
        ("Moc [W]", "Moc", "MW", 0.00025),
        ("Farma 6 MW [kW]", "Farma 6 MW", "MW", 0.25),
        ("Fixing I [zł/MWh]", "Fixing I", "PLN/MWh", 250),
        ("Taryfa [gr/kWh]", "Taryfa", "PLN/MWh", 2500),
        ("price_eur_per_mwh", "farm", "EUR/MWh", 250),
        ("[kW]", "farm", "MW", 0.25),
    ],
)
def test_units(read, header, name, unit, value):
    assert figures(read(quarters(header, 250, 250))) == {name: (unit, value, value)}


@pytest.mark.parametrize(
    "header",
    ["Moc", "Farma 6 MW", "Moc [kWp]", "G [W/m2]", "Uzysk [kWh/kWp]", "Cena 1 MWh", "E [tys. kWh]"],
)
def test_a_unit_is_never_guessed(read, header):
    with pytest.raises(InputError, match="no column has values under a known unit"):
        read(quarters(header, 250, 250))


def test_units_in_a_row_of_their_own_and_a_total(read):
    header, *rows = quarters("Sun;Wind", "1;2", "3;4")
    batch = read([header, ";MW;kW", *rows, header, "Razem;4;6"])
    assert figures(batch) == {"Sun": ("MW", 1, 3), "Wind": ("MW", 0.002, 0.004)}
    assert not batch.rejections


def test_the_series_option_picks_renames_or_prefixes(read):
    lines = quarters("Sun [MW];Wind [MW]", "1;2", "3;4")
    assert figures(read(lines, series="wind")) == {"wind": ("MW", 2, 4)}
    assert list(figures(read(lines, series="north"))) == ["north:Sun", "north:Wind"]
    assert list(figures(read(quarters("Sun [MW]", 1, 3), series="north"))) == ["north"]


def test_entsoe_names_its_zone_and_holds_to_its_currency(read):
    lines = [
        '"MTU (CET/CEST)","Day-ahead Price [EUR/MWh]","Currency","BZN|PL"',
        '"01.06.2024 00:00 - 01.06.2024 01:00","-1.50","EUR"',
        '"01.06.2024 01:00 - 01.06.2024 02:00","-",""',
    ]
    batch = read(lines)
    assert figures(batch) == {"entsoe:PL": ("EUR/MWh", -1.5)}
    assert [each.code for each in batch.warnings] == ["empty_hours"]
    with pytest.raises(InputError, match="currency of some rows is 'PLN'"):
        read([line.replace('"EUR"', '"PLN"') for line in lines])


def test_entsoe_output_by_source(read):
    batch = read(
        [
            '"Area","MTU","Marine  - Actual Aggregated [MW]","Solar  - Actual Aggregated [MW]"',
            '"BZN|PL","01.06.2024 12:00 - 01.06.2024 13:00 (CET/CEST)","n/e","9000"',
        ]
    )
    assert figures(batch) == {"entsoe:PL:Solar": ("MW", 9000)}
    assert str(batch.rows["starts_at"].iloc[0]) == "2024-06-01 10:00:00"


def test_pvgis_is_typical_output_in_utc(read):
    batch = read(PVGIS.format(power="P"))
    assert figures(batch) == {"farm": ("MW", 0.0005, 0.0007505, 0)}
    assert str(batch.rows["starts_at"].iloc[0]) == "2019-06-01 09:00:00"
    assert batch.rows["typical"].all()
    assert not batch.rejections + batch.warnings
    with pytest.raises(InputError, match="'PV power' ticked"):
        read(PVGIS.format(power="H_sun"))


def test_bad_cells_are_rejected_and_never_zero(read):
    cells = [1, "#N/A", "", "2 kW", 99999, *[1, 2] * 40]
    batch = read(quarters("Moc [MW]", *cells))
    assert [each.line for each in batch.rejections] == [3, 5, 6]
    assert len(batch.rows) == len(cells) - 4


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        (quarters("Stan [kWh]", *range(5000, 5100)), "running total"),
        (quarters("Dzisiaj [kWh]", *list(range(96)) * 3), "running total"),
        (quarters("Cena [zł/MWh]", *["0,45"] * 96), "per kWh or per MWh"),
        (quarters("Cena [zł/kWh]", *[450] * 96), "per kWh or per MWh"),
        (quarters("Moc [kW]", "1,250", "2,500"), "--decimal"),
        (quarters("Moc [kW]", 1, 2) + quarters("", 3, 4)[1:], "line 4.*same time on line 2"),
        ([row.replace(";", ",") for row in quarters("Moc [kW]", 1, "2,5", 3)], "separator"),
    ],
)
def test_doubtful_values_are_refused(read, lines, cause):
    with pytest.raises(InputError, match=cause):
        read(lines)


def test_a_price_a_day_is_still_a_dated_series(read):
    lines = ["Data;Cena [zł/MWh]", *(f"2024-06-0{day} 00:00;400" for day in range(1, 9))]
    assert read(lines).kind == "series"
