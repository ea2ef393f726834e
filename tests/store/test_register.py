"""A register file through the command and the store. Expected values are the written ones."""

from benchmarks.register_files import Deal, Lot, write_gml
from cli.main import main
from wycena.intake.ingestion import ingest_file
from wycena.readers.options import ReadOptions
from wycena.store.evidence import load_market

LOCAL_ID = "0b6f2c1e-7a55-4f0e-9d7c-000000000001"


def test_a_newer_version_that_cannot_be_used_puts_the_sale_in_doubt(workspace, tmp_path):
    def deliver(year, **fields):
        deal = Deal(id=LOCAL_ID, version=f"{year}-01-01T00:00:00", **fields)
        ingest_file(workspace, write_gml(tmp_path / f"{year}.gml", [deal]), ReadOptions(market="m"))
        market = load_market(workspace, "m")
        return [sale.price_pln for sale in market.sales], [each.code for each in market.warnings]

    deliver(2022)
    assert deliver(2021, lots=[Lot(kind=2)]) == ([100_000], [])
    assert deliver(2023, lots=[Lot(kind=2)]) == ([100_000], ["sales_in_doubt"])
    assert deliver(2024, price=120_000) == ([120_000], [])


def test_flats_are_counted_and_faulty_land_is_listed(workspace, tmp_path, capsys):
    flats = [Deal([Lot(kind=4)], id=f"F{number}") for number in range(120)]
    path = write_gml(tmp_path / "city.gml", [*flats, Deal(date="1024-09-09")])
    assert main(["ingest", str(path), "--direct", "--home", str(workspace.home)]) == 0
    printed = " ".join(capsys.readouterr().out.split())
    assert "120 rejected as not a sale of undeveloped land: a flat" in printed
    assert (printed.count("a flat"), printed.count("1024-09-09")) == (1, 1)
