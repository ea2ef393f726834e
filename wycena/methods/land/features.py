"""The default market features: the seven grades of Polny (2021), table 2."""

from bisect import bisect_left

from schemas.evidence import Feature
from wycena.language import Phrase, phrase, translated

SIZE_LIMITS_M2 = (2_500, 5_000, 10_000, 30_000)


def size_grade(area_m2: float) -> int:
    """5 up to 2,500 m², 4 to 5,000, 3 to 10,000, 2 to 30,000, else 1."""
    return 5 - bisect_left(SIZE_LIMITS_M2, area_m2)


def _graded(name: str, label: Phrase, *worst_to_best: Phrase) -> Feature:
    grades = dict(enumerate(worst_to_best, start=1))
    return Feature(
        name=name,
        label_en=str(label),
        label_pl=translated(label, "pl"),
        low=1,
        high=len(grades),
        descriptions_en={grade: str(text) for grade, text in grades.items()},
        descriptions_pl={grade: translated(text, "pl") for grade, text in grades.items()},
    )


SIZE = _graded(
    "size",
    phrase("Size"),
    phrase("over 30,000 m²"),
    phrase("over 10,000 and up to 30,000 m²"),
    phrase("over 5,000 and up to 10,000 m²"),
    phrase("over 2,500 and up to 5,000 m²"),
    phrase("up to 2,500 m²"),
)

DEFAULT_FEATURES = (
    _graded(
        "region",
        phrase("Regional location"),
        phrase("open country, or a place of under 5,000 people"),
        phrase("a place of 5,000 to 50,000 people, or the outskirts of a town of up to 100,000"),
        phrase("a town of 50,000 to 100,000 people, or the outskirts of a larger city"),
        phrase("a city of 100,000 to 500,000 people"),
        phrase("a city of over 500,000 people"),
    ),
    _graded(
        "locality",
        phrase("Local position"),
        phrase("no particular advantage of position"),
        phrase("a technology or business park, or beside a very busy road"),
        phrase("a town or business centre, or a prominent site beside a prestigious building"),
    ),
    _graded(
        "zoning",
        phrase("Zoning"),
        phrase("low-density retail, services or offices, or services mixed with housing"),
        phrase("medium-density retail, services or offices; industry or warehouses"),
        phrase("logistics centres, or large-scale retail, services or offices"),
    ),
    _graded(
        "infrastructure",
        phrase("Roads and utilities"),
        phrase("no made entrance and no utilities"),
        phrase("a gravel, slab or light-duty entrance; one or two utilities"),
        phrase("an asphalt or heavy-duty entrance; one or two utilities"),
        phrase("an asphalt or heavy-duty entrance; most utilities"),
        phrase("an asphalt or heavy-duty entrance; water, sewer, power, gas and telecoms"),
    ),
    _graded(
        "access",
        phrase("Transport access"),
        phrase("not on a public road, or no public transport"),
        phrase("on a county or municipal road, or good public transport"),
        phrase("on a national or provincial road, or very good public transport"),
    ),
    # The table prints grades 1 and 2 the other way round, which would rank the longest line
    # above a shorter one.
    _graded(
        "grid",
        phrase("Grid connection"),
        phrase("a private line of over 5 km (3 km through forest or building land)"),
        phrase("a private line of up to 5 km (3 km through forest or building land)"),
        phrase("a private line of up to 3 km (1.5 km through forest or building land)"),
    ),
    SIZE,
)

# The thesis's Polish for two of them. Files and stored runs still have these words.
THESIS_LABELS = {"grid": "Możliwości sprzedażowe", "size": "Wyskalowane pole powierzchni"}


def in_usual_words(english: str, polish: str) -> str:
    """A stored Polish text without the thesis's labels, where its English shows they are ours."""
    for feature in DEFAULT_FEATURES:
        if feature.name in THESIS_LABELS and (
            feature.label_en in english or feature.name in english
        ):
            polish = polish.replace(THESIS_LABELS[feature.name], feature.label_pl)
    return polish


def follows_area(feature: Feature) -> bool:
    """Whether this is the size grade above, and not a market's own scale of the same name."""
    return (feature.name, feature.low, feature.high) == (SIZE.name, SIZE.low, SIZE.high) and (
        feature.descriptions_pl in ({}, SIZE.descriptions_pl, SIZE.descriptions_en)
    )
