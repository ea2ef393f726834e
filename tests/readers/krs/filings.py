"""Builds synthetic e-statements of the official shape.

Every account describes one invented solar farm: revenue 1,000, operating costs 700 of which
depreciation is 400, other income 30, other costs 10, interest 120 and income tax 38.
"""

# ruff: noqa: C408
from decimal import Decimal

KRS, NIP = "0000654321", "5250001009"

ACCOUNTS = {
    ("Inna", "RZiSPor"): dict(
        A=1000, A_I=1000, B=700, B_I=400, B_II=20, B_III=150, B_IV=80, B_IV_1=5, B_V=30, B_VI=6,
        B_VII=14, C=300, D=30, D_II=30, E=10, E_III=10, F=320, H=120, H_I=120, I=200, J=38, L=162,
    ),
    ("Inna", "RZiSKalk"): dict(
        A=1000, A_I=1000, B=600, B_I=600, C=400, D=25, E=75, F=300, G=30, H=10, I=320, K=120,
        L=200, M=38, O=162,
    ),
    ("Mala", "RZiSPor"): dict(
        A=1000, A_I=1000, B=700, B_I=400, B_II=20, B_III=150, B_IV=30, B_V=6, B_VI=94, C=300, D=30,
        E=10, G=120, H=200, I=38, J=162,
    ),
    ("Mala", "RZiSKalk"): dict(
        A=1000, B=600, C=25, D=75, E=300, F=30, G=10, I=120, J=200, K=38, L=162
    ),
    ("Mikro", None): dict(
        A=1000, B=700, B_I=400, B_II=20, B_III=36, B_IV=244, C=30, D=130, E=38, F=162
    ),
}  # fmt: skip
COST_LETTERS = dict(zip(ACCOUNTS, ("BEHJ", "BDEHKM", "BEGI", "BCDGIK", "BDE"), strict=True))
INNA = ("Inna", "RZiSPor")
INTRODUCTIONS = {
    "Inna": "WprowadzenieDoSprawozdaniaFinansowego",
    "Mala": "WprowadzenieDoSprawozdaniaFinansowegoJednostkaMala",
    "Mikro": "InformacjeOgolneJednostkaMikro",
}


def account(layout=INNA, scale=1000, negative_costs=False):
    costs = COST_LETTERS[layout] if negative_costs else ""
    return {
        name: Decimal(amount) * scale * (-1 if name[0] in costs else 1)
        for name, amount in ACCOUNTS[layout].items()
    }


def _lines(columns, parent=""):
    names = dict.fromkeys(name for lines in columns.values() for name in lines)
    text = ""
    for name in (name for name in names if name.rpartition("_")[0] == parent):
        cells = "".join(
            f"<d:{column}>{lines[name]}</d:{column}>"
            for column, lines in columns.items()
            if name in lines
        )
        text += f"\n<j:{name}>{cells}{_lines(columns, name)}</j:{name}>"
    return text


def filing(
    current=None,
    previous=None,
    restated=None,
    *,
    layout=INNA,
    form=None,
    generation="1-2",
    thousands=False,
    period=("2020-01-01", "2020-12-31"),
    prepared="2021-03-31",
    depreciation=None,
    name="Słoneczna Farma Sp. z o.o.",
    krs=KRS,
    nip=NIP,
    extra="",
):
    size, variant = layout
    form = form or size
    columns = {
        "KwotaA": account(layout) if current is None else current,
        "KwotaB": previous or {},
        "KwotaB1": restated or {},
    }
    body = _lines(columns)
    body = f"<j:{variant}>{body}</j:{variant}>" if variant else body
    container = "RZiS" if form == "Inna" else f"RZiSJednostka{size}"
    first, second = ("P_1D", "P_1E") if form == "Inna" else ("P_1C", "P_1D")
    numbers = f"<{first}>{nip}</{first}>" + (f"<{second}>{krs}</{second}>" if krs else "")
    if generation == "1-0":
        number = f"<d:KRS>{krs}</d:KRS>" if krs else f"<d:NIP>{nip}</d:NIP>"
        numbers = f"<{first}>{number}</{first}>"
    cash_flow = ""
    if depreciation:
        tag = "RachPrzeplywow" + ("" if form == "Inna" else "JednostkaInna")
        amounts = zip(columns, depreciation, strict=False)
        lines = _lines({column: {"A": 0, "A_II": 0, "A_II_1": value} for column, value in amounts})
        cash_flow = f"<{tag}><j:PrzeplywyPosr>{lines}</j:PrzeplywyPosr></{tag}>"
    root = f"Jednostka{form}{'WTys' if thousands else ''}"
    system = f"SFJ{form[:2].upper()}{'T' if thousands else 'Z'} ({2 if generation == '2' else 1})"
    version = "1-0E" if generation in ("1-0", "2") else generation
    statement = f"""<{root} xmlns="urn:form:{generation}" xmlns:d="urn:types" xmlns:j="urn:lines">
<Naglowek><d:OkresOd>{period[0]}</d:OkresOd><d:OkresDo>{period[1]}</d:OkresDo>
<d:DataSporzadzenia>{prepared}</d:DataSporzadzenia>
<j:KodSprawozdania kodSystemowy="{system}" wersjaSchemy="{version}"
>SprFinJednostka{form}{"WTysiacach" if thousands else "WZlotych"}</j:KodSprawozdania></Naglowek>
<{INTRODUCTIONS[form]}><P_1><P_1A><d:NazwaFirmy>{name}</d:NazwaFirmy></P_1A>{numbers}</P_1>
</{INTRODUCTIONS[form]}>
<{container}>{body}</{container}>{cash_flow}{extra}</{root}>"""
    if generation == "2":
        return f"<Dokument><TrescDokumentu>{statement}</TrescDokumentu></Dokument>"
    return statement


def totals(batch):
    """Revenue and expenses by year."""
    sums = batch.rows.groupby(["year", "side"]).amount_pln.sum()
    return {
        year: (round(sums[year, "revenue"], 2), round(sums.get((year, "expense"), 0), 2))
        for year in batch.rows.year
    }


def codes(batch):
    return {warning.code for warning in batch.warnings}
