"""Files in the publishers' layouts, with a few of their figures; conversions are worked out."""

import contextlib
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wycena.errors import InputError
from wycena.readers.series import is_series_json, parse_nbp_json

ARCHIVE = """data;1EUR;100HUF;1RUB;10000IDR;nr tabeli;pełny numer tabeli;
;euro;forint (Węgry);rubel rosyjski;rupia indonezyjska;
20220103;4,5889;1,2482;0,0544;2,8336;1;001/A/NBP/2022;
20221230;4,69;1,172;;2,8276;252;252/A/NBP/2022;

kod ISO;EUR;HUF;RUB;IDR;
nazwa waluty;euro;forint (Węgry);rubel rosyjski;rupia indonezyjska;
liczba jednostek;1;100;1;10000;
"""
GUS = "Nazwa zmiennej;Jednostka terytorialna;Sposób prezentacji;Rok;Miesiąc;Wartość;Flaga;;\r\n"
GUS += "".join(
    f"Wskaźnik cen towarów i usług konsumpcyjnych;Polska;{presentation} = 100;{figures};;;\r\n"
    for presentation, figures in [
        ("Grudzień poprzedniego roku", "2024;11;104,6"),
        ("Poprzedni miesiąc", "2024;12;100"),
        ("Analogiczny miesiąc poprzedniego roku", "2024;1;103,7"),
        ("Analogiczny miesiąc poprzedniego roku", "2024;12;104,7"),
        ("Analogiczny miesiąc poprzedniego roku", "2025;12;"),
        ("Analogiczny okres narastający poprzedniego roku", "2024;11;103,5"),
        ("Analogiczny okres narastający poprzedniego roku", "2024;12;103,6"),
        ("Rok poprzedni", "2024;12;105,6"),
    ]
)
OECD = """REF_AREA,FREQ,MEASURE,Measure,UNIT_MEASURE,TIME_PERIOD,Time period,OBS_VALUE
POL,M,IRLT,Long-term interest rates,PA,2024-02,,5.36
DEU,M,IRLT,Long-term interest rates,PA,2024-02,,2.33
POL,M,IR3TIB,Short-term interest rates,PA,2024-02,,5.86
POL,A,IRLT,Long-term interest rates,PA,2023,,5.80
POL,M,IRLT,Long-term interest rates,PA,2023-12,,5.21
"""
STOOQ = """Data,Otwarcie,Najwyzszy,Najnizszy,Zamkniecie
2024-01-31,5.191,5.479,4.948,5.226
2024-02-29,5.194,5.537,5.096,5.312
"""
RATES = {"table": "A", "code": "USD", "rates": [{"effectiveDate": "2022-01-03", "mid": 4.0424}]}
TABLES = [{"effectiveDate": "2022-01-03", "rates": [{"code": "HUF", "mid": 0.012482}]}]


def resaved(text):
    """As published, as UTF-8, and with the Polish letters lost."""
    return [text.encode("cp1250"), text, text.encode("cp1250").decode(errors="replace")]


@pytest.mark.parametrize("content", resaved(ARCHIVE), ids=range(3))
def test_archive_rates_are_per_one_unit(read, values, content):
    batch = read(content)
    assert values(batch) == {
        ("nbp:EUR", "2022-01-03"): 4.5889,
        ("nbp:EUR", "2022-12-30"): 4.69,
        ("nbp:HUF", "2022-01-03"): 0.012482,
        ("nbp:HUF", "2022-12-30"): 0.01172,
        ("nbp:IDR", "2022-01-03"): 0.00028336,
        ("nbp:IDR", "2022-12-30"): 0.00028276,
        ("nbp:RUB", "2022-01-03"): 0.0544,
    }
    assert not batch.rejections
    assert batch.rows.iloc[0][["line", "unit", "frequency"]].tolist() == [3, "PLN/EUR", "daily"]


def test_a_bad_archive_cell_is_rejected_alone(read):
    batch = read(ARCHIVE.replace("4,5889", "4,58x9").replace("1,172", "0"))
    assert [(r.line, r.column, r.subject) for r in batch.rejections] == [
        (3, "1EUR", "nbp:EUR"),
        (4, "100HUF", "nbp:HUF"),
    ]
    assert len(batch.rows) == 5


def test_both_api_shapes_agree_with_the_archive(read, values):
    rates, tables = (json.dumps(answer).encode("utf-16") for answer in (RATES, TABLES))
    assert is_series_json(rates) and is_series_json(tables)
    assert values(parse_nbp_json(rates, "a")) == {("nbp:USD", "2022-01-03"): 4.0424}
    assert values(parse_nbp_json(tables, "a")).items() < values(read(ARCHIVE)).items()


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"mid"', '"bid"', "table C"),
        ("4.0424", "NaN", "'mid'"),
        ("4.0424", "true", "'mid'"),
        ("4.0424", "9" * 400, "'mid'"),
        ("2022-01-03", "2022-02-30", "'effectiveDate'"),
        ('"USD"', "null", "'code'"),
        ('"table"', '"code"', "twice"),
        ("}]}", "", "cut short"),
        ('"A"', "[" * 100_000, "too deeply"),
    ],
    ids=range(9),
)
def test_a_faulty_answer_is_refused(old, new, cause):
    with pytest.raises(InputError, match=cause):
        parse_nbp_json(json.dumps(RATES).replace(old, new).encode(), "answer")


@pytest.mark.parametrize("content", resaved(GUS), ids=range(3))
def test_inflation_holds_only_once_its_period_has_ended(read, values, content):
    batch = read(content)
    assert values(batch) == {
        ("gus:cpi", "2024-02-01"): 0.037,
        ("gus:cpi", "2025-01-01"): 0.047,
        ("gus:cpi-annual-average", "2025-01-01"): 0.036,
    }
    assert list(batch.rows.frequency) == ["monthly", "monthly", "yearly"]


def test_a_yearly_gus_table_gives_the_annual_average(read, values):
    text = (
        "Nazwa zmiennej;Jednostka terytorialna;Sposób prezentacji;Rok;Wartość\n"
        "Wskaźnik cen towarów i usług konsumpcyjnych;Polska;Rok poprzedni = 100;2015;99,1\n"
    )
    assert values(read(text)) == {("gus:cpi-annual-average", "2016-01-01"): -0.009}


def test_oecd_gives_polands_monthly_long_term_yield(read, values):
    expected = {("bond:10y", "2024-01-01"): 0.0521, ("bond:10y", "2024-03-01"): 0.0536}
    mirrored = "\n".join(",".join(line.split(",")[::-1]) for line in OECD.splitlines())
    assert values(read(OECD)) == values(read(mirrored)) == expected


@pytest.mark.parametrize(
    ("name", "option", "series", "close"),
    [
        ("10yply_b_m.csv", None, "bond:10y", 0.05312),
        ("5ply.b.csv", None, "bond:5y", 0.05312),
        ("10yply_b_m.csv", "stooq", "stooq", 0.05312),
        ("quotes.csv", "bond:2y", "bond:2y", 0.05312),
        ("quotes.csv", "pound", "pound", 5.312),
    ],
)
def test_stooq_is_per_cent_only_if_a_name_says_so(read, values, name, option, series, close):
    batch = read(STOOQ, name, series=option)
    assert values(batch)[series, "2024-02-29"] == close
    assert set(batch.rows.frequency) == {"monthly"}


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (STOOQ, {}, "--series"),
        (ARCHIVE, {"series": "euro"}, "holds 4"),
        (ARCHIVE.replace("100HUF", "1EUR"), {}, "table C"),
        (GUS.replace("konsumpcyjnych", "budowlanych"), {}, "no monthly or yearly consumer"),
        (OECD.replace("POL", "CZE"), {}, "REF_AREA=POL"),
        (ARCHIVE.partition("8276")[0], {}, "line 4: the row has 5 cells"),
        (GUS.rpartition(",6")[0], {}, "line 9: the row has 6 cells"),
    ],
    ids=range(7),
)
def test_refusals_name_the_cause(read, content, options, cause):
    with pytest.raises(InputError, match=cause):
        read(content, **options)


@given(st.sampled_from([ARCHIVE, GUS, OECD, STOOQ]), st.data())
def test_damaged_tables_give_values_or_a_named_refusal(read, text, data):
    start = data.draw(st.integers(0, len(text)))
    text = text[:start] + data.draw(st.text("09.,;-e%\n ", max_size=4)) + text[start + 2 :]
    with contextlib.suppress(InputError):
        batch = read(text, "10yply_b.csv")
        assert batch is None or len(batch.rows)


keys = st.sampled_from(["rates", "code", "mid", "effectiveDate"])
answers = st.recursive(
    st.sampled_from(["EUR", "2024-01-02", "9999-99-99", 4.3, -1, None]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(keys, inner),
)


@given(answers)
def test_any_json_gives_rates_or_a_named_refusal(answer):
    with contextlib.suppress(InputError):
        assert (parse_nbp_json(json.dumps(answer).encode(), "answer").rows.value > 0).all()
