import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from wycena.errors import InputError
from wycena.readers.cash_flows import read_cash_flows
from wycena.readers.options import ReadOptions

FLOWS = (-1000.5, 600, 700.25)


def read(folder, text, **options):
    (path := folder / "flows.csv").write_text(text, encoding="utf-8")
    return read_cash_flows(path, ReadOptions(**options))


@pytest.mark.parametrize(
    "text",
    [
        "-1000.5\n600\n700.25\n",
        "-1000,5\n600\n700,25",
        "Przepływ\n-1 000,50 zł\n600,00 zł\n700,25 zł\n",
        '"(1,000.50)"\n600\n700.25\n',
        "-1,000.50\n600\n700.25\n",
        "flow\n-1000.5\n\n600\n\n700.25\n",
        "0,-1000.5\n1,600\n2,700.25\n",
        "year,flow\n0,-1000.5\n1,600\n2,700.25\nTotal,299.75\n",
        "Projekt A\n\nRok;Przepływ\n2026;-1000,5\n2027;600\n\n2028;700,25\nNPV;123\n",
        "Lp.;Rok;Opis;CF\n1;2026 r.;budowa;-1000,5\n2;2027 r.;praca;600\n3;2028 r.;praca;700,25\n",
        "data;CF\n31.12.2026;-1000,5\n31.12.2027;600\n31.12.2028;700,25\n",
        "Przepływ (tys. zł)\n-1,0005\n0,6\n0,70025\n",
        "-1000.5,600,700.25\n",
        "Rok;0;1;2;Razem\nCF;-1000,5;600;700,25;299,75\n",
        "2026\t2027\t2028\n-1000,5\t600\t700,25\n",
        ";2026;2027;2028\nCF;-1000,5;600;700,25\n",
    ],
)
def test_layouts(tmp_path, text):
    (found,) = read(tmp_path, text)
    assert (found.flows, found.warnings) == (pytest.approx(FLOWS), ())


def test_columns_of_different_lives_and_a_dash(tmp_path):
    first, second = read(tmp_path, "Rok;1;2\n0;-10;-20\n1;12;-\n2;;30\n")
    assert (first.name, first.flows, second.flows) == ("1", (-10, 12), (-20, 0, 30))


def test_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [("Farma",), (), (None, "Rok", "CF"), *((None, *pair) for pair in enumerate(FLOWS))]:
        book.active.append(row)
    book.save(tmp_path / "flows.xlsx")
    (found,) = read_cash_flows(tmp_path / "flows.xlsx", ReadOptions())
    assert (found.name, found.flows) == ("CF", FLOWS)


def test_years_from_1_are_pointed_out(tmp_path):
    (found,) = read(tmp_path, "year,flow\n1,-10\n2,12\n")
    assert [warning.code for warning in found.warnings] == ["first_year_is_1"]


def test_dates_that_are_not_a_year_apart_are_pointed_out(tmp_path):
    (found,) = read(tmp_path, "data;CF\n15.03.2026;-10\n31.12.2027;12\n")
    assert [warning.code for warning in found.warnings] == ["uneven_dates"]


def test_the_decimal_option_settles_a_doubt(tmp_path):
    assert read(tmp_path, "-1,000\n600\n", decimal="point")[0].flows == (-1000, 600)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("-1,000\n600\n700\n", "line 1.*--decimal"),
        ("-1OO\n60\n70\n", "line 1"),
        ("#REF!\n60\n70\n", "spreadsheet error"),
        ("-100\n60\nabc\n70\n", "line 3"),
        ("-100\n60\n\n70\n", "line 3: a row among the flows"),
        ("year;flow\n0;-100\n1;\n2;70\n", "line 3.*no amount"),
        ("year;flow\n0;-100\n1;60\n3;70\n", "line 4: '3' is not the year after '1'"),
        ("data;CF\n31.01.2026;-100\n28.02.2026;60\n", "not the year after"),
        ("Miesiąc;CF\n0;-100\n1;60\n2;60\n", "go by 'Miesiąc'"),
        ("quarter;1;2;3\nCF;-100;60;60\n", "go by 'quarter'"),
        ("a,b\n-100,5\n60,7\n", "one amount or two"),
        ("1;2\n-10;-20\n12;30\n", "may count years"),
        ("flow\n\n60\n70\n", "line 3: it is unclear whether this row is year 0"),
        ("flow\nto come\n60\n70\n", "line 3: it is unclear"),
        ("flow\n-\n-100\n170\n", "line 2: it is unclear"),
        ("~-100\n60\n70\n", "line 1"),
        ("-100\n", "2 to 201"),
        ("0\n0\n", "all zeros"),
        ("only words\n", "no amounts"),
        ("Razem\n", "no amounts"),
    ],
)
def test_refuses(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, text)


@given(st.lists(st.integers(-(10**9), 10**9), min_size=1, max_size=30), st.sampled_from(",."))
def test_a_column_of_amounts_reads_back(tmp_path_factory, grosze, mark):
    flows = [-12.34, *(amount / 100 for amount in grosze)]
    text = "\n".join(f"{flow:,.2f}".replace(",", " ").replace(".", mark) for flow in flows)
    assert read(tmp_path_factory.getbasetemp(), text)[0].flows == pytest.approx(flows)
