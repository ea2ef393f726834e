"""Example inputs, engagements and cost catalogues."""

from pathlib import Path

EXAMPLES = Path(__file__).parent
