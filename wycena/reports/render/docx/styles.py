"""The styles that a report uses. A template's style of the same name takes the place of ours."""

from importlib.resources import files

from docx.document import Document as WordFile
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.oxml import parse_xml
from docx.oxml.ns import qn
from docx.parts.numbering import NumberingPart

from wycena.language import Language
from wycena.reports.render.docx.markup import Element, element

PROOFING = {"pl": "pl-PL", "en": "en-GB"}


def own_styles() -> Element:
    return parse_xml((files("wycena.reports.render") / "templates" / "styles.xml").read_bytes())


def add_missing_styles(word: WordFile) -> dict[str, str]:
    """Returns the file's id for each of ours: a Polish Word calls "heading 1" `Nagwek1`."""
    styles = word.styles.element
    theirs = {_name(style): style.styleId for style in styles.style_lst}
    taken = set(theirs.values())
    ids, missing = {}, []
    for style in own_styles().style_lst:
        own_id = style.styleId
        if _name(style) not in theirs:
            while style.styleId in taken:
                style.styleId += "1"
            missing.append(style)
        ids[own_id] = theirs.get(_name(style), style.styleId)
    for style in missing:
        for link in style.xpath("w:basedOn | w:next"):
            link.set(qn("w:val"), ids[link.get(qn("w:val"))])
        for bullet in style.xpath(".//w:numId"):
            bullet.set(qn("w:val"), str(_new_bullets(word)))
        styles.append(style)
    return ids


def _name(style: Element) -> tuple[str, str]:
    return style.get(qn("w:type"), "paragraph"), (style.name_val or "").lower()


def _new_bullets(word: WordFile) -> int:
    try:
        part = word.part.part_related_by(RELATIONSHIP_TYPE.NUMBERING)
    except KeyError:
        name = PackURI("/word/numbering.xml")
        empty = element("numbering")
        part = NumberingPart(name, CONTENT_TYPE.WML_NUMBERING, empty, word.part.package)
        word.part.relate_to(part, RELATIONSHIP_TYPE.NUMBERING)
    assert isinstance(part, NumberingPart)
    lists: Element = part.element
    kind = max(map(int, lists.xpath("w:abstractNum/@w:abstractNumId")), default=0) + 1
    level = element(
        "lvl",
        element("start", val=1),
        element("numFmt", val="bullet"),
        element("lvlText", val="–"),
        element("pPr", element("ind", left=284, hanging=284)),
        ilvl=0,
    )
    position = len(lists.xpath("w:numPicBullet | w:abstractNum"))
    lists.insert(position, element("abstractNum", level, abstractNumId=kind))
    return int(lists.add_num(kind).numId)


def set_language(word: WordFile, language: Language) -> None:
    """For the whole file, whatever language its template was made in."""
    styles = word.styles.element
    if not styles.xpath("w:docDefaults/w:rPrDefault/w:rPr"):
        for unset in styles.xpath("w:docDefaults/w:rPrDefault"):
            unset.getparent().remove(unset)
        if not styles.xpath("w:docDefaults"):
            styles.insert(0, element("docDefaults"))
        styles.xpath("w:docDefaults")[0].insert(0, element("rPrDefault", element("rPr")))
    defaults = styles.xpath("w:docDefaults/w:rPrDefault/w:rPr")[0]
    if not defaults.xpath("w:lang"):
        defaults.insert_element_before(element("lang"), "w:eastAsianLayout", "w:specVanish")
    for setting in styles.xpath(".//w:lang"):
        setting.set(qn("w:val"), PROOFING[language])


def inherited(word: WordFile, style_id: str, path: str) -> str | None:
    """An attribute of a style, such as `w:rPr/w:sz/@w:val`, or of those that it is based on."""
    styles, seen = word.styles.element, set()
    while style_id and style_id not in seen and (style := styles.get_by_id(style_id)) is not None:
        if found := style.xpath(path):
            return str(found[0])
        seen.add(style_id)
        style_id = style.basedOn_val
    return next(map(str, styles.xpath(f"w:docDefaults/*/{path}")), None)
