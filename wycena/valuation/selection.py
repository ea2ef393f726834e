"""Choose the sales to compare with, and say why each of the others is left out."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date

from schemas.base import Notice
from schemas.evidence import Evidence, Feature, Sale
from schemas.flags import FLAGS, FLAT_M2
from schemas.land import LandSpec, SaleChoice, SaleDecision, SaleGroup, SaleSelection, Shortlist
from wycena.errors import InputError, suggest
from wycena.language import composed, joined, notice, phrase
from wycena.methods.land.side_by_side import FEWEST_SALES
from wycena.methods.revisions import CURRENT, Rules
from wycena.valuation.own_grades import with_own_grades
from wycena.valuation.sale_features import (
    graded_sales,
    market_features,
    named_features,
    parcel_features,
    stated_features,
    usable_features,
)
from wycena.valuation.sale_filter import Rule, filter_rules
from wycena.valuation.sale_rights import in_right_valued, right_warnings
from wycena.valuation.sale_screening import outlying_sales, some_ids, ungraded_shares

_MOST_OUTLYING_SHARE = 0.15


def select_sales(
    spec: SaleChoice, evidence: Evidence, valuation_date: date, rules: Rules = CURRENT
) -> SaleSelection:
    """The market's sales that pass the filter, the flags and the screen, up to the date."""
    selection = sift_sales(spec, evidence, valuation_date, rules)
    if len(selection.sales) < FEWEST_SALES:
        raise _too_few(spec.market, len(selection.sales), selection.left_out)
    return selection


def sift_sales(
    spec: SaleChoice, evidence: Evidence, valuation_date: date, rules: Rules = CURRENT
) -> SaleSelection:
    """The same, however few remain."""
    if not evidence.sales:
        raise InputError(
            "land.market",
            phrase("no sales are stored for the market '{market}'", market=spec.market),
            phrase("Check its name with `wycena show deeds`, or add its deeds to `files`."),
        )
    evidence, own_warnings = with_own_grades(spec, evidence)
    later = Rule(
        notice("after_valuation_date", "sold after the valuation date"),
        lambda sale: sale.sale_date > valuation_date,
    )
    excluded, restored = _decisions(spec, evidence, later)
    limits = [later, *filter_rules(spec, evidence.sales, "land.")]
    is_flat = isinstance(spec, LandSpec) and all(each.area_m2 < FLAT_M2 for each in spec.parcels)
    spared = "like_a_flat" if is_flat else None
    limits += _shortlisted(spec.shortlist)
    left_out: defaultdict[Notice, list[str]] = defaultdict(list)
    taken_back: dict[str, Notice] = {}

    def stays(sale_id: str, reason: Notice | None) -> bool:
        if reason and sale_id not in restored:
            left_out[reason].append(sale_id)
            return False
        if reason:
            taken_back.setdefault(sale_id, _restored(reason, restored[sale_id]))
        return True

    passed = [
        sale
        for sale in evidence.sales
        if stays(sale.sale_id, excluded.get(sale.sale_id) or _first_failed(limits, sale, spared))
    ]
    scheme = market_features(evidence)
    if rules.leaves_out_shares and (shares := ungraded_shares(passed, scheme)):
        passed = [sale for sale in passed if stays(sale.sale_id, shares.get(sale.sale_id))]
    on_parcels, warnings = parcel_features(spec, scheme, passed)
    if on_parcels:
        features: tuple[Feature, ...] = ()
    elif spec.features is None:
        features, warnings = usable_features(scheme, passed, spec.method or "mean_price")
        if spec.method == "kriging" and isinstance(spec, LandSpec):
            features, unknown = stated_features(features, spec.parcels)
            warnings += unknown
    else:
        features = named_features(spec.features, scheme)
    sales, ungraded = graded_sales(features, passed)
    sales = in_right_valued(spec, sales)
    if ungraded:
        _refuse_restoring(spec, ungraded, phrase("it lacks a grade that the other sales have"))
        reason = notice("not_graded", "not graded on every feature")
        left_out[reason] = [sale.sale_id for sale in ungraded]
        warnings.append(_ungraded(len(ungraded), len(sales)))
    if rules.leaves_out_outliers and (judged := len(sales)) > FEWEST_SALES:
        stored = {sale.sale_id: sale for sale in passed}
        outliers = outlying_sales(sales, features, stored, valuation_date)
        sales = [sale for sale in sales if stays(sale.sale_id, outliers.get(sale.sale_id))]
        warnings += _outliers_left_out(outliers.keys() - restored.keys(), judged)
    warnings += [*own_warnings, *_unknown_ids(spec, evidence)]
    names, ids = {each.name for each in features or on_parcels}, {sale.sale_id for sale in sales}
    used = [sale for sale in passed if sale.sale_id in ids]
    restored_for: defaultdict[Notice, list[str]] = defaultdict(list)
    for sale_id, reason in taken_back.items():
        restored_for[reason].append(sale_id)
    return SaleSelection(
        market=spec.market,
        features=features,
        parcel_features=on_parcels,
        unused_features=tuple(each for each in scheme if each.name not in names),
        sales=tuple(sales),
        left_out=_groups(left_out),
        restored=_groups(restored_for),
        warnings=(*warnings, *right_warnings(spec, sales), *_doubts(used, valuation_date)),
    )


def leaving_flag(sale: Sale, spared: str | None = None) -> str | None:
    """The first of the sale's flags that keeps it out of a valuation."""
    known = (code for code in sale.flags if code in FLAGS and code != spared)
    return next((code for code in known if FLAGS[code].leaves_out), None)


def _flag_notice(code: str) -> Notice:
    return notice(code, FLAGS[code].text)


def _first_failed(rules: Sequence[Rule], sale: Sale, spared: str | None) -> Notice | None:
    for rule in rules:
        if rule.fails(sale):
            return rule.reason
    code = leaving_flag(sale, spared) if sale.flags else None
    return _flag_notice(code) if code else None


def _shortlisted(shortlist: Shortlist | None) -> Iterator[Rule]:
    if shortlist:
        ids = set(shortlist.sale_ids)
        reason = notice(
            "not_shortlisted",
            "not among the sales that the appraiser picked: {reason}",
            reason=shortlist.reason,
        )
        yield Rule(reason, lambda sale: sale.sale_id not in ids)


def _unknown_ids(spec: SaleChoice, evidence: Evidence) -> Iterator[Notice]:
    named = {*spec.sale_grades, *(spec.shortlist.sale_ids if spec.shortlist else ())}
    if named and (unknown := named.difference(sale.sale_id for sale in evidence.sales)):
        yield notice(
            "unknown_sales",
            "Sales that are picked or graded, and that the market does not have: {count} ({ids}).",
            count=len(unknown),
            ids=some_ids(unknown),
        )


def _decisions(
    spec: SaleChoice, evidence: Evidence, later: Rule
) -> tuple[dict[str, Notice], dict[str, SaleDecision]]:
    if not (spec.exclude or spec.restore):
        return {}, {}
    # A file may name a sale that a better reading of its source has since ended.
    known = {*(sale.sale_id for sale in evidence.sales), *evidence.former_sale_ids}
    seen: dict[str, str] = {}
    for key, decisions in (("exclude", spec.exclude), ("restore", spec.restore)):
        for index, decision in enumerate(decisions):
            where, sale_id = f"land.{key}[{index}].sale_id", decision.sale_id
            if sale_id not in known:
                raise InputError(
                    where,
                    phrase(
                        "the market '{market}' has no sale '{sale_id}'",
                        market=spec.market,
                        sale_id=sale_id,
                    ),
                    phrase(
                        "{suggest} `wycena show deeds` lists the ids.",
                        suggest=suggest(sale_id, known),
                    ),
                )
            if seen.setdefault(sale_id, where) != where:
                raise InputError(
                    where,
                    phrase(
                        "the sale '{sale_id}' is also at {seen}",
                        sale_id=sale_id,
                        seen=seen[sale_id],
                    ),
                    phrase("Keep one of them."),
                )
    _refuse_restoring(
        spec, filter(later.fails, evidence.sales), phrase("it is later than the valuation date")
    )
    excluded = {
        decision.sale_id: notice(
            "excluded", "excluded by the appraiser: {reason}", reason=decision.reason
        )
        for decision in spec.exclude
    }
    return excluded, {decision.sale_id: decision for decision in spec.restore}


def _refuse_restoring(spec: SaleChoice, sales: Iterable[Sale], cause: str) -> None:
    ids = {sale.sale_id for sale in sales}
    for index, decision in enumerate(spec.restore):
        if decision.sale_id in ids:
            raise InputError(
                f"land.restore[{index}].sale_id",
                phrase(
                    "the sale '{sale_id}' cannot be restored: {cause}",
                    sale_id=decision.sale_id,
                    cause=cause,
                ),
                phrase("Remove it from `restore`."),
            )


def _restored(despite: Notice, decision: SaleDecision) -> Notice:
    return notice(
        "restored",
        "restored by the appraiser ({despite}): {reason}",
        despite=despite,
        reason=decision.reason,
    )


def _groups(ids_by_reason: dict[Notice, list[str]]) -> tuple[SaleGroup, ...]:
    ordered = sorted(ids_by_reason.items(), key=lambda item: (item[0].code, item[0].message))
    return tuple(SaleGroup(reason=reason, sale_ids=tuple(sorted(ids))) for reason, ids in ordered)


def _too_few(market: str, count: int, left_out: Sequence[SaleGroup]) -> InputError:
    reasons = joined(
        "; ",
        (
            composed("{count} ({why})", count=len(group.sale_ids), why=group.reason)
            for group in left_out
        ),
    )
    return InputError(
        "land",
        phrase(
            "too few sales: {count} of the market '{market}' can be used, and at least "
            "{fewest_sales} are needed",
            count=count,
            market=market,
            fewest_sales=FEWEST_SALES,
        )
        + (phrase(". Left out: {reasons}", reasons=reasons) if reasons else ""),
        phrase("Widen the filter, restore sales or ingest more deeds."),
    )


def _ungraded(count: int, used: int) -> Notice:
    return notice(
        "ungraded_sales",
        "Sales left out for lack of grades: {count}; used: {used}. Grade them, or list in "
        "land.features only the features that they have.",
        count=count,
        used=used,
    )


def _outliers_left_out(sale_ids: set[str], judged: int) -> Iterator[Notice]:
    if sale_ids:
        yield notice(
            "outliers_left_out",
            "Sales left out as gross outliers among like land: {count} of {judged} ({ids}). "
            "land.restore takes one back.",
            count=len(sale_ids),
            judged=judged,
            ids=some_ids(sale_ids),
        )
    if len(sale_ids) > max(_MOST_OUTLYING_SHARE * judged, 2):
        yield notice(
            "mixed_markets",
            "So many outliers may be another kind of land. Check that the parcel is of the kind "
            "that remains, or narrow the filter, as by zoning.",
        )


def _doubts(sales: Sequence[Sale], valuation_date: date) -> Iterator[Notice]:
    two_years_before = (valuation_date.year - 2, valuation_date.month, valuation_date.day)
    dates = Counter(sale.sale_date for sale in sales)
    if old := sum(n for d, n in dates.items() if (d.year, d.month, d.day) < two_years_before):
        yield notice(
            "old_sales",
            "Sales over two years old: {old} of {count}. A valuation report must say why they are "
            "used (Dz.U. 2023 poz. 1832, §5(1)).",
            old=old,
            count=len(sales),
        )
    flagged = defaultdict(list)
    for sale in sales:
        for code in sale.flags:
            flagged[code].append(sale.sale_id)
    for code in sorted(flagged.keys() & FLAGS.keys()):
        yield notice(
            code,
            "Sales used despite a flag ({doubt}): {count} ({ids}).",
            doubt=_flag_notice(code),
            count=len(flagged[code]),
            ids=some_ids(flagged[code]),
        )
