"""Example inputs, engagements and cost catalogues."""

from pathlib import Path

EXAMPLES = Path(__file__).parent
PAPER_CASES = tuple(
    EXAMPLES / "engagements" / f"{name}.yaml"
    for name in (
        "cieszanow-pv",
        "borki-wyrki-pv-project",
        "przemysl-wind",
        "trzebiatow-wind-project",
    )
)
