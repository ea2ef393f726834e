"""The default market features: the seven grades of Polny (2021), table 2."""

from bisect import bisect_left

from schemas.evidence import Feature

SIZE_LIMITS_M2 = (2_500, 5_000, 10_000, 30_000)


def size_grade(area_m2: float) -> int:
    """5 up to 2,500 m², 4 to 5,000, 3 to 10,000, 2 to 30,000, else 1."""
    return 5 - bisect_left(SIZE_LIMITS_M2, area_m2)


def _graded(name: str, label_en: str, label_pl: str, *worst_to_best: tuple[str, str]) -> Feature:
    grades = dict(enumerate(worst_to_best, start=1))
    return Feature(
        name=name,
        label_en=label_en,
        label_pl=label_pl,
        low=1,
        high=len(grades),
        descriptions_en={grade: english for grade, (english, _) in grades.items()},
        descriptions_pl={grade: polish for grade, (_, polish) in grades.items()},
    )


SIZE = _graded(
    "size",
    "Size",
    "Wyskalowane pole powierzchni",
    ("over 30,000 m²", "ponad 30 000 m²"),
    ("over 10,000 and up to 30,000 m²", "ponad 10 000 do 30 000 m²"),
    ("over 5,000 and up to 10,000 m²", "ponad 5 000 do 10 000 m²"),
    ("over 2,500 and up to 5,000 m²", "ponad 2 500 do 5 000 m²"),
    ("up to 2,500 m²", "do 2 500 m²"),
)

DEFAULT_FEATURES = (
    _graded(
        "region",
        "Regional location",
        "Położenie globalne",
        (
            "open country, or a place of under 5,000 people",
            "teren otwarty albo miejscowość do 5 tys. mieszkańców",
        ),
        (
            "a place of 5,000 to 50,000 people, or the outskirts of a town of up to 100,000",
            "miejscowość od 5 do 50 tys. mieszkańców albo obrzeża miasta do 100 tys.",
        ),
        (
            "a town of 50,000 to 100,000 people, or the outskirts of a larger city",
            "miasto od 50 do 100 tys. mieszkańców albo obrzeża większego miasta",
        ),
        ("a city of 100,000 to 500,000 people", "miasto od 100 do 500 tys. mieszkańców"),
        ("a city of over 500,000 people", "miasto ponad 500 tys. mieszkańców"),
    ),
    _graded(
        "locality",
        "Local position",
        "Położenie lokalne",
        ("no particular advantage of position", "bez szczególnych walorów lokalizacji"),
        (
            "a technology or business park, or beside a very busy road",
            "park technologiczny, inkubator albo sąsiedztwo bardzo ruchliwej drogi",
        ),
        (
            "a town or business centre, or a prominent site beside a prestigious building",
            "centrum miejscowości lub biznesu albo eksponowane, prestiżowe sąsiedztwo",
        ),
    ),
    _graded(
        "zoning",
        "Zoning",
        "Przeznaczenie w MPZP lub WZ",
        (
            "low-density retail, services or offices, or services mixed with housing",
            "handel, usługi lub biura o małej intensywności albo usługi z mieszkaniami",
        ),
        (
            "medium-density retail, services or offices; industry or warehouses",
            "handel, usługi lub biura o średniej intensywności; przemysł lub magazyny",
        ),
        (
            "logistics centres, or large-scale retail, services or offices",
            "logistyka albo handel, usługi lub biura wielkopowierzchniowe",
        ),
    ),
    _graded(
        "infrastructure",
        "Roads and utilities",
        "Infrastruktura drogowa i uzbrojenie terenu",
        ("no made entrance and no utilities", "bez urządzonego wjazdu i bez mediów"),
        (
            "a gravel, slab or light-duty entrance; one or two utilities",
            "wjazd z tłucznia, z płyt lub dla lekkich pojazdów; jedno lub dwa media",
        ),
        (
            "an asphalt or heavy-duty entrance; one or two utilities",
            "wjazd asfaltowy lub dla ciężkich pojazdów; jedno lub dwa media",
        ),
        (
            "an asphalt or heavy-duty entrance; most utilities",
            "wjazd asfaltowy lub dla ciężkich pojazdów; większość mediów",
        ),
        (
            "an asphalt or heavy-duty entrance; water, sewer, power, gas and telecoms",
            "wjazd asfaltowy lub dla ciężkich pojazdów; woda, kanalizacja, prąd, gaz i łączność",
        ),
    ),
    _graded(
        "access",
        "Transport access",
        "Dostępność komunikacyjna",
        (
            "not on a public road, or no public transport",
            "poza drogą publiczną lub bez komunikacji zbiorowej",
        ),
        (
            "on a county or municipal road, or good public transport",
            "przy drodze powiatowej lub gminnej albo dobra komunikacja zbiorowa",
        ),
        (
            "on a national or provincial road, or very good public transport",
            "przy drodze krajowej lub wojewódzkiej albo bardzo dobra komunikacja zbiorowa",
        ),
    ),
    # The table prints grades 1 and 2 the other way round, which would rank the longest line
    # above a shorter one.
    _graded(
        "grid",
        "Grid connection",
        "Możliwości sprzedażowe",
        (
            "a private line of over 5 km (3 km through forest or building land)",
            "własna linia ponad 5 km (3 km przez las lub tereny budowlane)",
        ),
        (
            "a private line of up to 5 km (3 km through forest or building land)",
            "własna linia do 5 km (3 km przez las lub tereny budowlane)",
        ),
        (
            "a private line of up to 3 km (1.5 km through forest or building land)",
            "własna linia do 3 km (1,5 km przez las lub tereny budowlane)",
        ),
    ),
    SIZE,
)


def follows_area(feature: Feature) -> bool:
    """Whether this is the size grade above, and not a market's own scale of the same name."""
    return (feature.name, feature.low, feature.high) == (SIZE.name, SIZE.low, SIZE.high) and (
        feature.descriptions_pl in ({}, SIZE.descriptions_pl, SIZE.descriptions_en)
    )
