"""Which line of each profit and loss layout means what (Accounting Act, annexes 1, 4 and 5)."""

from typing import NamedTuple


class Layout(NamedTuple):
    """Element names. The same letter means something else in each layout."""

    # Each total that makes up operating costs, with the name that it is stored under.
    costs: dict[str, str]
    # None where the layout goes straight on to the net result.
    result_on_sales: str | None
    other_income: str
    other_costs: str
    # The lines that each total is the sum of. "Of which" lines are not among them.
    parts: dict[str, tuple[str, ...]]
    # Costs by kind that are stored as lines of their own. Empty where costs go by function.
    kinds: dict[str, str]


REVENUE = "A"
DEPRECIATION = "B_I"
MICRO_INCOME_TAX = "E"
MICRO_NET_RESULTS = ("F", "G")

REVENUE_ITEM = "Przychody netto ze sprzedaży"
REMAINING_COSTS_ITEM = "Pozostałe koszty podstawowej działalności"
DEPRECIATION_ITEM = "Korekta o amortyzację"

_MATERIALS = "Zużycie materiałów i energii"
_SERVICES = "Usługi obce"
_WAGES = "Wynagrodzenia"
_SOCIAL_SECURITY = "Ubezpieczenia społeczne i inne świadczenia"
_COST_OF_SALES = "Koszty sprzedanych produktów, towarów i materiałów"
_SELLING = "Koszty sprzedaży"
_ADMINISTRATION = "Koszty ogólnego zarządu"
_NUMERALS = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII")


def _numbered(**counts: int) -> dict[str, tuple[str, ...]]:
    return {
        total: tuple(f"{total}_{numeral}" for numeral in _NUMERALS[:count])
        for total, count in counts.items()
    }


MICRO = Layout(
    costs={"B": REMAINING_COSTS_ITEM},
    result_on_sales=None,
    other_income="C",
    other_costs="D",
    parts=_numbered(B=4),
    kinds={"B_II": _MATERIALS, "B_III": "Wynagrodzenia, ubezpieczenia społeczne i świadczenia"},
)

# By the account's size and its variant: comparative (Por) or by function (Kalk).
LAYOUTS = {
    ("Inna", "RZiSPor"): Layout(
        costs={"B": REMAINING_COSTS_ITEM},
        result_on_sales="C",
        other_income="D",
        other_costs="E",
        parts=_numbered(A=4, B=8, D=4, E=3),
        kinds={
            "B_II": _MATERIALS,
            "B_III": _SERVICES,
            "B_IV": "Podatki i opłaty",
            "B_V": _WAGES,
            "B_VI": _SOCIAL_SECURITY,
            "B_VIII": "Wartość sprzedanych towarów i materiałów",
        },
    ),
    ("Inna", "RZiSKalk"): Layout(
        costs={"B": _COST_OF_SALES, "D": _SELLING, "E": _ADMINISTRATION},
        result_on_sales="F",
        other_income="G",
        other_costs="H",
        parts=_numbered(A=2, B=2, G=4, H=3),
        kinds={},
    ),
    ("Mala", "RZiSPor"): Layout(
        costs={"B": REMAINING_COSTS_ITEM},
        result_on_sales="C",
        other_income="D",
        other_costs="E",
        parts=_numbered(A=3, B=6),
        kinds={"B_II": _MATERIALS, "B_III": _SERVICES, "B_IV": _WAGES, "B_V": _SOCIAL_SECURITY},
    ),
    ("Mala", "RZiSKalk"): Layout(
        costs={"B": _COST_OF_SALES, "C": _SELLING, "D": _ADMINISTRATION},
        result_on_sales="E",
        other_income="F",
        other_costs="G",
        parts={},
        kinds={},
    ),
}
