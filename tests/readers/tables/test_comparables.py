import pytest

from tests.readers.table_files import DATA, batches, reasons, records
from wycena.errors import InputError


def test_an_example_row():
    [batch] = batches(DATA / "comparables.csv")
    assert records(batch)[1] == {
        "line": 3,
        "plant": "PV-2",
        "technology": "pv",
        "region": "dolnośląskie",
        "capacity_mw": 2,
        "area_m2": 40_005,
        "land_pln_per_m2": 60,
        "construction_pln": 11_802_048,
    }


def test_each_way_to_state_a_worth(read):
    batch = read(
        "plant,technology,capacity_kw,area_m2,land_pln_per_m2,catalogue,units,"
        "transaction_price_pln,krs,nip",
        "A,Farma wiatrowa,2050,,,,,9000000,41651,PL 123-456-32-18",
        "B,Fotowoltaika,,100,5,pv-2021,2,,,",
        "C,pv,,100,5,,,,,",
        "D,pv,,,,,,5,,123",
        "E,pv,,,,,,5,,",
        "E,pv,,,,,,6,,",
    )
    first, second = records(batch)
    assert (first["technology"], first["capacity_mw"]) == ("wind", 2.05)
    assert (first["krs"], first["nip"]) == ("0000041651", "1234563218")
    assert (second["technology"], second["catalogue"], second["units"]) == ("pv", "pv-2021", 2)
    for line, words in {4: "no worth", 5: "NIP", 6: "more than one", 7: "more than one"}.items():
        assert words in reasons(batch)[line]


def test_a_capacity_with_no_unit_stops_the_file(read):
    with pytest.raises(InputError, match=r"line 2: '999'.*MW or kW"):
        read("Obiekt;Technologia;Moc;Cena transakcyjna", "A;pv;999;5")


def test_a_dated_comparable_and_a_named_sale_are_told_apart(read):
    rest = "Data;Pow. [m²];Cena transakcyjna"
    assert read(f"Obiekt;Technologia;{rest}", "A;pv;01.2019;5;9").kind == "comparables"
    assert read(f"Nieruchomość;Rodzaj;{rest}", "A;działka;01.2019;5;9").kind == "deeds"
