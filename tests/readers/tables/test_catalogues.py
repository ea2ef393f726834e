import pytest

from tests.readers.table_files import DATA, batches, reasons, records


def test_the_example_adds_up_to_the_papers_totals():
    # Polny (2021), appendix 3: 139,000 zł and 1,265,000 euros for 1 MW.
    [batch] = batches(DATA / "catalogues.csv")
    totals = batch.rows.groupby(["catalogue", "currency"])["amount"].sum()
    assert totals["pv-2021"].to_dict() == {"PLN": 139_000, "EUR": 1_265_000}


def test_a_polish_catalogue_with_currencies_in_the_header_and_the_cells(read):
    batch = read(
        "Jednostka;Pozycja;Etap;Kwota [tys. zł]",
        "MW;Projekt;przygotowanie;1,5",
        ";Średnie napięcie;budowa;20 000 €",
        ";Inne;budowa;-",
        ";Razem budowa;budowa;20 000 €",
    )
    assert [list(row.values()) for row in records(batch, "line")] == [
        ["table", "MW", "Projekt", "preparation", 1500, "PLN", 1],
        ["table", "MW", "Średnie napięcie", "construction", 20_000, "EUR", 1],
        ["table", "MW", "Inne", "construction", 0, "PLN", 1],
    ]


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("a,MW,y,construction,,EUR,1", "'amount' is empty"),
        ("a,MW,y,later,5,EUR,1", "neither preparation"),
        ("a,MW,y,construction,5 zł,EUR,1", "not the currency"),
        ("a,MW,y,construction,5,EUR,50", "from 0 to 1"),
        ("a,MW,x,construction,5,EUR,1", "more than one row"),
    ],
)
def test_a_bad_row_rejects_its_whole_catalogue(read, row, reason):
    header = "catalogue,unit,item,phase,amount,currency,scaling"
    batch = read(header, "a,MW,x,construction,5,EUR,1", row, "b,MW,x,construction,5,EUR,1")
    assert (list(batch.rows["catalogue"]), list(reasons(batch))) == (["b"], [2, 3])
    assert reason in reasons(batch)[3]


def test_a_total_under_any_name_is_not_an_item(read):
    amounts = {"Projekt": 100, "Moduły": 200, "Kable łącznie": 50, "Koszty ogółem": 350}
    rows = (f"MW;{item};budowa;{amount}" for item, amount in amounts.items())
    batch = read("Jednostka;Pozycja;Etap;Kwota [zł]", *rows)
    assert list(batch.rows["amount"]) == [100, 200, 50]
