"""The technical annex: what a reviewer of the model needs, and the client does not."""

from collections.abc import Sequence
from dataclasses import replace

from wycena.reports.document import Block, Document, Heading, Paragraph, Section, Technical
from wycena.reports.wording import Wording


def with_technical_annex(document: Document, wanted: bool) -> Document:
    """Takes every `Technical` out of the text. Those of one title share a heading in the annex."""
    parts: dict[str, list[Block]] = {}

    def without(blocks: Sequence[Block]) -> list[Block]:
        for block in blocks:
            if isinstance(block, Technical) and block.blocks:
                parts.setdefault(block.title, []).extend(without(block.blocks))
        return [block for block in blocks if not isinstance(block, Technical)]

    opening = without(document.opening)
    sections = [replace(each, blocks=without(each.blocks)) for each in document.sections]
    if wanted and parts:
        sections.append(_annex(Wording(document.language), parts))
    return replace(document, opening=opening, sections=sections)


def _annex(say: Wording, parts: dict[str, list[Block]]) -> Section:
    purpose = say(
        "This annex serves to check the calculation. No figure in it replaces the value stated "
        "in the report."
    )
    blocks: list[Block] = [Paragraph(purpose)]
    for title, part in parts.items():
        blocks += [Heading(title), *part]
    title = say("Technical annex")
    return Section(title, blocks, sheet=title, new_page=True)
