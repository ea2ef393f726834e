"""Labels for the lines of a KRS filing, which are stored under their statutory names."""

from wycena.language import phrase

# A filing's lines are stored under their statutory Polish names.
FILING_LINES = {
    "Przychody netto ze sprzedaży": phrase("Net revenue from sales"),
    "Pozostałe koszty podstawowej działalności": phrase("Remaining operating costs"),
    "Korekta o amortyzację": phrase("Less depreciation"),
    "Zużycie materiałów i energii": phrase("Materials and energy"),
    "Usługi obce": phrase("External services"),
    "Podatki i opłaty": phrase("Taxes and fees"),
    "Wynagrodzenia": phrase("Wages"),
    "Ubezpieczenia społeczne i inne świadczenia": phrase("Social security and other benefits"),
    "Wynagrodzenia, ubezpieczenia społeczne i świadczenia": phrase("Wages and social security"),
    "Wartość sprzedanych towarów i materiałów": phrase("Goods and materials sold"),
    "Koszty sprzedanych produktów, towarów i materiałów": phrase("Cost of sales"),
    "Koszty sprzedaży": phrase("Selling costs"),
    "Koszty ogólnego zarządu": phrase("General administration"),
}
