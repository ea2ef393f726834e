"""The annexes that a signed report carries: risks, photographs and documents."""

from pathlib import PurePath

from schemas.enclosures import Enclosure, EnclosureKind, Photograph
from wycena.reports.document import Block, Bullets, PageBreak, Picture
from wycena.reports.valuation.case import Case
from wycena.reports.valuation.risks import risks


def formal_annexes(case: Case) -> dict[str, list[Block]]:
    """By title. One with no blocks is to be left out."""
    photographs: list[Block] = [
        Picture(picture, _caption(each))
        for each in _enclosed(case, "photograph")
        for picture in _pictures(case, each)
    ]
    return {
        case.say("Areas of risk"): risks(case),
        case.say("Photographs"): photographs,
        case.say("Documents"): _documents(case),
    }


def _caption(enclosure: Enclosure) -> str:
    return enclosure.caption or PurePath(enclosure.file_name).stem


def _enclosed(case: Case, kind: EnclosureKind) -> list[Enclosure]:
    return [each for each in case.run.enclosures if each.kind == kind]


def _pictures(case: Case, enclosure: Enclosure) -> list[Photograph]:
    return [
        Photograph(case.run.pieces[piece.sha256], piece.width_px, piece.height_px)
        for piece in enclosure.pieces
    ]


def _documents(case: Case) -> list[Block]:
    attached = _enclosed(case, "attachment")
    names = [_caption(each) for each in attached]
    blocks: list[Block] = [Bullets(names), PageBreak()] if attached[1:] else []
    for name, each in zip(names, attached, strict=True):
        for page, picture in enumerate(_pictures(case, each), 1):
            caption = case.say(
                "{name}, page {page} of {pages}", name=name, page=page, pages=len(each.pieces)
            )
            blocks.append(Picture(picture, caption if each.pieces[1:] else name, is_page=True))
    return blocks
