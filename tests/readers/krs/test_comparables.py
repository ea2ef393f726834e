"""Filings reach a comparable through the store."""

from datetime import date

import pytest

from schemas.run import EvidenceQuery
from tests.readers.krs.filings import KRS, NIP, account, filing
from wycena.intake.ingestion import ingest_file
from wycena.store.evidence import load_evidence

MICRO = ("Mikro", None)


@pytest.mark.parametrize(("header", "number", "order"), [("KRS", KRS, 1), ("NIP", NIP, -1)])
def test_the_later_filing_holds_in_any_order(workspace, tmp_path, header, number, order):
    files = {
        "2020.xml": filing(account(MICRO), layout=MICRO, generation="1-0", name="Stara Sp. z o.o."),
        "2021.xml": filing(
            account(scale=3000),
            account(scale=2000),
            period=("2021-01-01", "2021-12-31"),
            prepared="2022-03-31",
        ),
        "a.csv": f"Obiekt;Technologia;Cena transakcyjna [zł];{header}\nA;pv;9000000;{number}\n",
    }
    for name, text in list(files.items())[::order]:
        (tmp_path / name).write_text(text, encoding="utf-8")
        ingest_file(workspace, tmp_path / name)
    query = EvidenceQuery(on=date(2022, 6, 30), plants=("A",))
    (comparable,) = load_evidence(workspace, query).comparables
    income_pln = {2020: 0, 2021: 0}
    for line in comparable.statement:
        income_pln[line.year] += line.amount_pln * (1 if line.side == "revenue" else -1)
    # Revenue of 1,000 less expenses of 300, at each year's scale.
    assert income_pln == {2020: 700 * 2000, 2021: 700 * 3000}
