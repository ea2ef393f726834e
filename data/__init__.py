"""Example inputs, engagements and cost catalogues."""

from pathlib import Path

EXAMPLES = Path(__file__).parent


def _engagements(*names: str) -> tuple[Path, ...]:
    return tuple(EXAMPLES / "engagements" / f"{name}.yaml" for name in names)


# In the order in which a new user is offered them.
PRACTICE_CASES = _engagements(
    "solar-on-leased-land",
    "landlords-plot",
    "let-warehouse",
    "permitted-wind-project",
    "bare-plot",
    "wind-by-the-hour",
)
PAPER_CASES = _engagements(
    "cieszanow-pv", "borki-wyrki-pv-project", "przemysl-wind", "trzebiatow-wind-project"
)
