"""What the store tells the user about the rows in force."""

from collections.abc import Sequence

from schemas.base import Notice
from schemas.ingestion import RejectedRow
from wycena.language import notice

_MOST_NAMED = 8
_LACKING = {
    "deeds": ("The market lacks these rows.", "Rynek nie obejmuje tych wierszy."),
    "features": ("The market's features lack them.", "Cechy rynku ich nie obejmują."),
    "statements": (
        "Earlier figures are used in their place, or none, so the income may be wrong.",
        "W ich miejsce przyjęto wcześniejsze dane albo je pominięto, więc dochód może być błędny.",
    ),
    "comparables": (
        "Earlier figures for the comparable are used.",
        "Przyjęto wcześniejsze dane obiektu porównawczego.",
    ),
    "catalogues": (
        "Earlier figures are used in their place, or none, so the total may be wrong.",
        "W ich miejsce przyjęto wcześniejsze dane albo je pominięto, więc suma może być błędna.",
    ),
    "series": ("The series lacks these values.", "Szereg nie obejmuje tych wartości."),
}


def _about(code: str, english: str, polish: str, file_name: str, names: Sequence[str]) -> Notice:
    listed = ", ".join(names[:_MOST_NAMED]) + (", …" if len(names) > _MOST_NAMED else "")
    return notice(code, english, polish, file=file_name, count=len(names), names=listed)


def corrected_sales(file_name: str, names: Sequence[str]) -> Notice:
    return _about(
        "rows_corrected",
        "{file} changes the date, parcels, area or price of stored sales ({count:num})."
        " Id and line: {names}.",
        "Plik {file} zmienia datę, działki, powierzchnię lub cenę zapisanych transakcji"
        " ({count:num}). Identyfikator i wiersz: {names}.",
        file_name,
        names,
    )


def corrected(file_name: str, names: Sequence[str]) -> Notice:
    return _about(
        "rows_corrected",
        "{file} changes stored rows ({count:num}): {names}.",
        "Plik {file} zmienia zapisane wiersze ({count:num}): {names}.",
        file_name,
        names,
    )


def withdrawn(file_name: str, names: Sequence[str]) -> Notice:
    return _about(
        "rows_withdrawn",
        "{file} replaces earlier data and lacks some of its rows ({count:num}),"
        " which are no longer used: {names}.",
        "Plik {file} zastępuje wcześniejsze dane i nie zawiera części ich wierszy ({count:num}),"
        " które nie są już uwzględniane: {names}.",
        file_name,
        names,
    )


def reread(file_name: str, names: Sequence[str]) -> Notice:
    return _about(
        "rows_corrected",
        "An earlier wycena misread the date, area or price of sales in {file} ({count:num})."
        " They are now corrected: {names}.",
        "Wcześniejsza wersja programu błędnie odczytała datę, powierzchnię lub cenę transakcji"
        " z pliku {file} ({count:num}). Zostały one poprawione: {names}.",
        file_name,
        names,
    )


def misread(file_name: str, names: Sequence[str]) -> Notice:
    return _about(
        "rows_withdrawn",
        "An earlier wycena took rows of {file} for sales of land ({count:num}), and they are no"
        " longer used: {names}.",
        "Wcześniejsza wersja programu błędnie uznała wiersze pliku {file} za transakcje gruntami"
        " ({count:num}); nie są one już uwzględniane: {names}.",
        file_name,
        names,
    )


def kept(file_name: str, names: Sequence[str]) -> Notice:
    return _about(
        "rows_kept",
        "{file} lacks rows of an earlier file ({count:num}), which stay in use: {names}."
        " To withdraw them, ingest it with --replace.",
        "Plik {file} nie zawiera wierszy wcześniejszego pliku ({count:num}), które nadal są"
        " uwzględniane: {names}. Aby je wycofać, należy wczytać go z opcją --replace.",
        file_name,
        names,
    )


def doubted_sales(file_name: str, names: Sequence[str]) -> Notice:
    return _about(
        "sales_in_doubt",
        "{file} may have been meant to correct or delete earlier sales ({count:num}), which stay"
        " in use: {names}. Exclude them, ingest the whole market with --replace, or confirm them"
        " by ingesting their file with --again.",
        "Plik {file} mógł korygować lub usuwać wcześniejsze transakcje ({count:num}), które nadal"
        " są uwzględniane: {names}. Należy je wyłączyć, wczytać cały rynek z opcją --replace albo"
        " potwierdzić je, wczytując ich plik z opcją --again.",
        file_name,
        names,
    )


def unknown_ids(file_name: str, names: Sequence[str]) -> Notice:
    return _about(
        "sale_ids_unknown",
        "{file} names sales that their market does not hold ({count:num}), so they were added"
        " as new: {names}.",
        "Plik {file} wskazuje transakcje, których nie ma na ich rynku ({count:num}), więc dodano"
        " je jako nowe: {names}.",
        file_name,
        names,
    )


def not_in_force(file_name: str, later_files: Sequence[str]) -> Notice:
    return _about(
        "file_superseded",
        "{file} was ingested before, and some of its rows have since been changed or withdrawn"
        " by {names}, whose rows are the ones in force. To go back, ingest {file} with --again.",
        "Plik {file} wczytano wcześniej, a część jego wierszy została od tego czasu zmieniona lub"
        " wycofana; obowiązują dane z: {names}. Aby je przywrócić, należy wczytać {file}"
        " z opcją --again.",
        file_name,
        later_files,
    )


def far_from_other_years(file_name: str, names: Sequence[str]) -> Notice:
    return _about(
        "far_from_other_years",
        "{file}: some amounts are far from the same line in other years ({count:num}): {names}.",
        "{file}: niektóre kwoty odbiegają od tej samej pozycji w innych latach ({count:num}):"
        " {names}.",
        file_name,
        names,
    )


def rejected_rows(subject: str, first: RejectedRow, count: int) -> Notice:
    english, polish = _LACKING[first.kind]
    return notice(
        "rejected_rows",
        "{subject}: rows of {file} were rejected ({count:num}), such as line {line}"
        f" ({{reason}}). {english} See `wycena show rejected`, mend the file and ingest it again.",
        "{subject}: odrzucono wiersze pliku {file} ({count:num}), w tym wiersz {line}."
        f" {polish} Przyczyny podaje polecenie `wycena show rejected`.",
        subject=subject,
        file=first.file_name,
        count=count,
        line=first.line,
        reason=first.reason.rstrip("."),
    )


def no_usable_rows(file_name: str) -> Notice:
    return notice(
        "no_usable_rows",
        "{file} has no row that can be used, so what was in force stays in force.",
        "Plik {file} nie zawiera żadnego wiersza, który można wykorzystać; obowiązują"
        " dotychczasowe dane.",
        file=file_name,
    )


def two_statements(plant: str, year: int, file_name: str) -> Notice:
    return notice(
        "two_statements",
        "{plant} has more than one statement for {year}; the one in {file} is used.",
        "Obiekt {plant} ma więcej niż jedno sprawozdanie za rok {year}; przyjęto dane z pliku"
        " {file}.",
        plant=plant,
        year=year,
        file=file_name,
    )


def shared_filing(company: str, plants: Sequence[str]) -> Notice:
    return notice(
        "shared_filing",
        "{plants} are linked to one company ({company}), and each is given its whole income.",
        "Obiekty {plants} powiązano z jedną spółką ({company}) i każdemu przypisano cały jej"
        " dochód.",
        plants=", ".join(plants),
        company=company,
    )


def missing_lines(plant: str, year: int, items: Sequence[str]) -> Notice:
    return notice(
        "statement_line_missing",
        "{plant}'s statement for {year} lacks lines that its other years have: {items}."
        " If there was no such amount, write 0.",
        "Sprawozdanie obiektu {plant} za rok {year} nie zawiera pozycji obecnych w pozostałych"
        " latach: {items}. Jeżeli kwota nie wystąpiła, należy wpisać 0.",
        plant=plant,
        year=year,
        items=", ".join(items),
    )


def no_expenses(plant: str, year: int) -> Notice:
    return notice(
        "statement_line_missing",
        "{plant}'s statement for {year} has no expenses, so all its revenue counts as income."
        " Give both in one file; if there were none, write 0.",
        "Sprawozdanie obiektu {plant} za rok {year} nie zawiera kosztów, więc cały przychód"
        " przyjęto jako dochód. Przychody i koszty należy podać w jednym pliku.",
        plant=plant,
        year=year,
    )


def similar_name(name: str, other: str) -> Notice:
    return notice(
        "similar_name",
        "Rows stored under '{other}' are not used for '{name}'. If the two are one, spell them"
        " alike and ingest the file again.",
        "Wierszy zapisanych pod nazwą „{other}” nie uwzględniono dla „{name}”. Jeżeli obie nazwy"
        " oznaczają to samo, należy ujednolicić pisownię i ponownie wczytać plik.",
        name=name,
        other=other,
    )
