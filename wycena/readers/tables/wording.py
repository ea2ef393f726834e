"""What an office's own words say of a sale: the right, the kind of sale, and what stood there."""

import re
import unicodedata
from typing import Literal

from schemas import register_codes as codes
from schemas.cell_text import Cell, cell_text, fold
from wycena.language import phrase
from wycena.readers.cells import CellError, is_nothing

# `land` names land, and is silent on buildings. `mixed` names both.
Cover = Literal["bare", "built", "land", "mixed"]

# The first that fits is taken. Scanning turns the l of `wl` into I or 1.
_RIGHTS = {
    "perpetual_usufruct": r"wiecz|usufruct|\b(p?uw|pwu|wu|ww|wuw|u ?w)\b|\buz\w*\W+w\b",
    "freehold": r"wlas|wspolwl|freehold|ownership|\b(w[li1]|ws|wsp|w|pw)\b",
}
_KIN = (
    r"(syn(a|em|ow|owej)?|cor(k[ai]|ek)|brat(a|em|ank\w+)?|bracmi|siostr\w+|wnu[kc]\w*|ojc(a|em)"
    r"|ojciec|matk[ai]|rodzic\w+|rodzenstw\w+|dziec(i|mi)|malzonk(a|i|ami)|zon[ay]|meza|ziec\w*"
    r"|tesc\w+|dziadk\w+|babci\w*|kuzyn\w*|szwag\w+)\b"
)
_SALE_KINDS = {
    "gift": r"darow|nieodplat|\bgift|donation",
    "exchange": r"\bzamian|exchange|\bswap",
    "related_parties": r"\brodzin(a|ie|y|n\w+)\b|krewn|powiazan|related|family"
    rf"|(\b(na rzecz|dla|od|(po)?miedzy|kupil\w*|kupuj\w+|nabywca|sprzeda\w+):? )(\w+ )?{_KIN}"
    r"|\b(synowi|corce|bratu|siostrze|wnukowi|wnuczce|rodzicom|dzieciom|zieciowi)\b",
    "enforcement": r"komorni|egzek|syndyk|upadlos|licytac|foreclos|forced",
    "discounted": r"(?<!bez )bonifikat|discount",
    "public_purpose": r"cel\w* publ|wywlaszcz|odszkodow|\bzrid\b",
    "without_tender": r"\b(bez|poza|nie)\W*przet|rokowa|without tender",
    "other": r"aport|dozywoci|\bspad(ek|ku)|zniesieni|\bofert(a|owa)\b|przedwst|dzierzaw"
    r"|\bnaj(em|mu)|\bwycena|\bnie ?(wolno)?rynkow|przewlaszcz|przeksztalc",
    "tender": r"przet|aukcj|tender|auction",
    "open_market": r"woln\w*\W*ryn|rynek wolny|rynkow|\bwr\b|(open|free) market|arm.?s length",
}
# Remarks mention leases, offers and auctions for many reasons, so only these count there.
_REMARKED_KINDS = ("gift", "related_parties", "enforcement", "discounted", "without_tender")
# Not `w wykonaniu umowy przedwstępnej`, which is the sale itself.
_NO_SALE_YET = re.compile(
    r"(^|[,;(] ?)((tylko|to|jest|umowa|um\.?|akt|warunkowa) ?)*(przedwst(epna)?|rezerwacyjna)\b"
    r"|^(umowa )?(o )?dozywoci|^aport|^zniesienie wspolwl|^preliminary"
)
_OFFERS = re.compile(
    r"\bofer(t|owan)|\bogloszen(ia)?\b|\bna sprzedaz\b|otodom|\bolx\b|\boffers?\b|asking|listings"
)
_NO_OFFERS = re.compile(r"\b(nie|bez|wylacz\w+|pomini\w+) [^,;]*|przetarg\w* (\w+ )?ofert\w*")
_OFFER_CELL = re.compile(r"((cena|ceny|z) )?(ofert(a|y|ow[ae])|ogloszeni[ea]|offer|asking)\b")
_LEASES = re.compile(
    r"^(dzierzaw[ay]|najem|najmy|czynsze)\b|\bczynsz\w* (roczn|miesiecz)|\b(leases|rents)\b"
    r"|\b(umow[ay]?|stawk\w+|czynsz\w*|transakcj\w+|wykaz|rejestr) (dzierzaw|najmu)"
)
_SALES = re.compile(
    r"transak|\bakt(y|ow|u)\b|sprzedan|\brci?w?n\b|\bsales\b|\bsold\b|wynik\w* przet"
)
_ANY_SALE = re.compile(
    r"sprzed|kupn|zakup|nabyci|umowa|\bakt\b|transakc|wtorn|pierwotn|\bsale|purch"
)

_NO_BUILDING = re.compile(
    r"\bnie\W*(jest )?zab\w*|\b(bez|brak|woln\w+ od) (\w+ )?(zabud|budyn|naniesie)\w*"
    r"|undeveloped|unimproved|vacant|\bbare\b|\bno build\w+"
)
# From these words to the end of the clause, the text is about plans or other land.
_ELSEWHERE = re.compile(
    r"\b(pod|do|dla|na (cele|budowe|potrzeby)|przezn\w*|planow\w*|projekt\w*|pozwoleni\w*|warunk\w*"
    r"|wz|mpzp|studium|mozliw\w*|dopuszcz\w*|zakaz\w*|decyzj\w*|obok|przy|od|za|bez|naprzeciw\w*"
    r"|w (terenie|obszarze|poblizu|sasiedztwie|otoczeniu|okolicy)|granicz\w*|wsrod|blisko"
    r"|ul|al|os|gm|obreb|for|near|next)\b[^,;]*"
)
_NEIGHBOURS = re.compile(
    r"sasi[ae]d|otocz|okolic|poblizu|wokol|obok|planowan|dopuszcz|mozliw"
    r"|\bmpzp|\bwz\b|zakaz|neighbo"
)
_PLAN = re.compile(r"pod zabud|przezn|mpzp|studium|\bplan(ie|u)?\b|\btereny\b")
_NO_MATTER = re.compile(r"gruntow i budynkow")
_BUILT_ON = re.compile(r"\bzabudowan(?!i)|\bzab(ud)?\b|\bdeveloped|\bbuilt\b|\bimproved")
_BUILDING = re.compile(
    r"\b(dom(y|u|em|ami|ow|ek|ki|kiem)?|budyn\w+|bud\. ?(mieszk|gosp)\w*"
    r"|lokal(e|u|i|em|ow\w+)?|mieszkan(ie|ia)?"
    r"|hal[aei]|garaz\w*|chat[aey]"
    r"|kamienic\w*|blizniak\w*|szeregow(iec|ka|ce)|segment|will[ae]|apartament\w*"
    r"|lok\. ?(nr )?\d+|kawalerk\w+|pawilon\w*|biurow(iec"
    r"|cem)|magazyn(em|y)?|stodol\w+|obor[ay]|warsztat\w*"
    r"|zabudowani(a|ami)|miejsc\w* (postoj|parking|garaz)\w*|m\.? ?postoj\w*|fundament\w*"
    r"|stan\w* surow\w+|rozpoczet\w+ budow\w*|houses?|buildings?|flats|apartments?|premises"
    r"|warehouse|garage|parking space)(?!\w)"
)
# These say so only where they name the kind of property.
_BUILT_KIND = re.compile(
    r"^(n?gz|nz|z|lm|lu|l|nl|nb)$|siedlisko\b|gospodarstwo|zagroda|obiekt|sklep|biuro\b|hotel|zaklad"
    r"|stacja paliw|\bflat\b|parking\b"
)
_LAND = re.compile(
    r"grunt|dzial[ke]|\bdz\b|teren|\brol|\bles|\blas|\blak[ai]|pastw|\bsad|uzytk?i|budowlan|\bplac"
    r"|ugor|nieuzyt|\bpust[ay]|\bwoln[ay]$"
    r"|\bn?gn\b|\bland|\bplots?\b|ziemi"
)
_PURPOSE = re.compile(
    r"inwest|mieszkaniow|uslug|przemysl|komerc|rekreac|letnisk|siedliskow|produkc|drog|ziel|zabudow"
    r"|\bg$|\bn$|agric|farm|forest|resid|commerc|industr"
)
_ROAD = re.compile(
    r"\b(pod|na) (poszerzenie |budowe )?(drog[aei]|ulic[ey])\b|poszerzeni\w+ (drogi|ulicy)"
    r"|^(dzialk\w+|grunt\w*|teren\w*|pas\w*) drogow|(stanowi\w*|zajet\w+ przez) droge"
    r"|^udzial\w* (\S+ )?w (drodze|dzialce drogowej)|^droga( wewnetrzna)?$"
)
_ADJOINING = re.compile(
    r"popraw\w* (warunkow )?zagosp|popraw\w* warunkow"
    r"|(powiekszeni|uzupelnieni)\w+ (dzialki|nieruch)|regulacj\w+ granic"
)
_SHARE = re.compile(
    r"\budz\w*\W+(\w+ ){0,3}?(?!1/1\b)(\d+/\d+|[1-9]?\d ?%)(?! (cz\S* )?w d(rodze|z\S* drog))"
)
_LETTERHEAD = re.compile(r"\blok(al)?\W+(nr )?\d{1,3}\b|\b(wydzial|referat|biuro|zarzad)\b[^,:-]*")
_YES = {"tak", "t", "x", "1", "yes", "y", "true", "prawda", "jest", "v"}
_NO = {"nie", "n", "0", "no", "false", "falsz", "niema", "niedotyczy", "bez"}


def plain(cell: Cell) -> str:
    """Small letters without diacritics, with the spaces and signs kept."""
    text = cell_text(cell).lower().replace("ł", "l").replace("_", " ")
    return unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()


def land_right(cell: Cell) -> str | None:
    if _says_nothing(cell):
        return None
    right = codes.land_right(cell_text(cell)) or _first_fitting(_RIGHTS, plain(cell))
    if right is None or "spoldziel" in plain(cell):
        raise CellError(phrase("names neither ownership nor perpetual usufruct"))
    return right


def sale_kind(cell: Cell) -> str | None:
    """None also for words that say it was a sale, and not of which kind."""
    if _says_nothing(cell):
        return None
    kind = codes.sale_kind(cell_text(cell)) or _first_fitting(_SALE_KINDS, plain(cell))
    if kind is None and fold(cell) != "other" and not _ANY_SALE.search(plain(cell)):
        raise CellError(phrase("is not a known kind of sale"))
    return "other" if fold(cell) == "other" else kind


def remarked_sale_kind(cell: Cell) -> str | None:
    text = re.sub(r"\b(nie|bez|wylacz\w+|pomini\w+) (?!przet)[^,;]*", "", plain(cell))
    kind = _first_fitting({kind: _SALE_KINDS[kind] for kind in _REMARKED_KINDS}, text)
    is_final = re.search("przyrzecz|ostateczn|wykonani", text)
    return kind or ("other" if _NO_SALE_YET.search(text) and not is_final else None)


def heading_prices(cell: Cell) -> Literal["asked", "paid", "both"] | None:
    """Which prices a title or a sheet's name announces. A rent is no price paid for land."""
    text = _NO_OFFERS.sub("", plain(cell))
    if _LEASES.search(text):
        return "both" if re.search("sprzeda|kupn|sales", text) else "asked"
    if _SALES.search(text):
        return "both" if _OFFERS.search(text) else "paid"
    return "asked" if _OFFERS.search(text) else None


def is_offer(cell: Cell) -> bool:
    """`Oferta z portalu`, but not `cena ofertowa 250 000`, which is noted beside a price paid."""
    text = plain(cell)
    return _OFFER_CELL.match(text) is not None and not re.search(r"\d{3}|\d ?%|tys|byla", text)


def cover(cell: Cell) -> Cover | None:
    """Of free text, such as a remark or a title."""
    text, denials = _NO_BUILDING.subn("", _NO_MATTER.sub("", plain(cell)))
    is_built_on = "rozbiork" in text or "wyburzeni" in text
    has_building = False
    for sentence in re.split(r";|(?<=\w{6})\. ", text):
        is_planned = False
        for clause in sentence.split(","):
            own = _ELSEWHERE.sub("", clause)
            is_built_on |= not _NEIGHBOURS.search(own) and _BUILT_ON.search(own) is not None
            is_beside = is_planned or _NEIGHBOURS.search(clause)
            if _BUILDING.search(own):
                has_building |= (
                    not is_beside or re.search(r"\b(z|ze|na dzialce|istn\w+) ", own) is not None
                )
            # What follows may go on with the plan's list of uses.
            is_planned |= _PLAN.search(clause) is not None
    if is_built_on or has_building:
        return "mixed" if denials else "built"
    return "bare" if denials else "land" if _LAND.search(text) else None


def heading_cover(cell: Cell) -> Cover | None:
    """`Grunty i lokale` heads both kinds, and `Działki z domami` one."""
    text = _LETTERHEAD.sub("", plain(cell))
    said = cover(text)
    if said == "built" and _LAND.search(text) and not _BUILT_ON.search(text):
        return "mixed" if re.search(r"\b(i|oraz|and)\b|,", text) else said
    return said


def kind_cover(cell: Cell) -> Cover | None:
    """Of a cell that names the kind of property."""
    if _says_nothing(cell):
        return None
    if code := codes.property_kind(cell_text(cell)):
        return "bare" if code == "undeveloped_land" else "built"
    said, text = cover(cell), plain(cell)
    if said in ("built", "mixed"):
        return "built"
    if said != "bare" and _BUILT_KIND.search(_ELSEWHERE.sub("", text).strip()):
        return "built"
    if said is None and not _PURPOSE.search(text):
        raise CellError(phrase("does not say whether the land is bare"))
    return said or "land"


def answer(cell: Cell) -> bool | None:
    """Of a cell that says yes or no."""
    if fold(cell) in _YES or cell_text(cell) in ("+", "✓", "✔"):
        return True
    return False if fold(cell) in _NO else None


def is_road(cell: Cell) -> bool:
    return _ROAD.search(plain(cell)) is not None


def is_for_adjoining_plot(cell: Cell) -> bool:
    return _ADJOINING.search(plain(cell)) is not None


def names_share(cell: Cell) -> bool:
    return _SHARE.search(plain(cell)) is not None


def names_fraction(cell: Cell) -> bool:
    """As in `współwłasność 1/2`."""
    return re.search(r"(?<![\d/])(?!1/1\b)\d{1,3}/\d{1,3}(?![\d/])", cell_text(cell)) is not None


def _says_nothing(cell: Cell) -> bool:
    return is_nothing(cell) or fold(cell) in ("", "brakdanych", "nieznany", "nieokreslony")


def _first_fitting(patterns: dict[str, str], text: str) -> str | None:
    return next((code for code, pattern in patterns.items() if re.search(pattern, text)), None)
