"""A snapshot of each market whose sales have changed, and whether its trend has turned."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime

from schemas.base import Notice
from schemas.market import MarketSummary
from schemas.monitoring import Finding, MarketSnapshot, Thresholds
from wycena.errors import cause_of
from wycena.language import notice, phrase
from wycena.monitoring.findings import failure, finding
from wycena.store.database import reading, sql, transaction
from wycena.store.evidence import load_market
from wycena.store.monitoring import insert_alerts, insert_rows, market_baselines
from wycena.valuation.market import summarise_market
from wycena.workspace import Workspace

_RISING = notice("rising", "rising")
_FALLING = notice("falling", "falling")
_FLAT = notice("flat", "not significant")


@dataclass(frozen=True)
class ChangedMarket:
    name: str
    fingerprint: str
    baseline: MarketSnapshot | None


def market_fingerprints(workspace: Workspace, on: date) -> dict[str, str]:
    """Of each market that had a sale by the date."""
    with reading(workspace) as connection:
        return dict(connection.execute(sql("market_fingerprints"), [on]).fetchall())


def changed_markets(workspace: Workspace, on: date) -> list[ChangedMarket]:
    """Those whose sales differ from their last snapshot's. An emptied one has no fingerprint."""
    now = market_fingerprints(workspace, on)
    with reading(workspace) as connection:
        last = connection.execute(
            "SELECT market, arg_max(fingerprint, (taken_on, created_at)) FROM market_snapshots"
            " WHERE taken_on <= ? GROUP BY market",
            [on],
        ).fetchall()
        now = {market: "" for market, _ in last} | now
        changed = sorted(now.items() - set(last))
        baselines = market_baselines(connection, on) if changed else {}
    return [ChangedMarket(name, fingerprint, baselines.get(name)) for name, fingerprint in changed]


def summarise(workspace: Workspace, market: ChangedMarket, on: date) -> MarketSummary:
    if not market.fingerprint:
        return MarketSummary(sales=0)
    return summarise_market(load_market(workspace, market.name), on)


def snapshot_markets(
    workspace: Workspace, markets: Sequence[ChangedMarket], on: date, thresholds: Thresholds
) -> list[MarketSnapshot]:
    snapshots, findings = [], []
    for market in markets:
        try:
            summary = summarise(workspace, market, on)
        except Exception as error:
            cause = cause_of(error)
            findings.append(failure("market_failed", market.name, market.fingerprint, cause))
            continue
        before, after = market.baseline and direction(market.baseline), direction(summary)
        turn = _turn(market, summary, thresholds)
        findings += [turn] if turn else []
        snapshots.append(
            MarketSnapshot(
                **dict(summary),
                market=market.name,
                taken_on=on,
                created_at=datetime.now(UTC),
                fingerprint=market.fingerprint,
                # A turn too slight for an alert leaves the baseline, so that slight steps add up.
                baseline=bool(after and (turn or before in (None, after))),
            )
        )
    if markets:
        with transaction(workspace) as connection:
            insert_rows(connection, "market_snapshots", snapshots)
            insert_alerts(connection, findings, on)
    return snapshots


def direction(summary: MarketSummary) -> Notice | None:
    if summary.monthly_trend is None:
        return None
    if not summary.trend_significant:
        return _FLAT
    return _RISING if summary.monthly_trend > 1 else _FALLING


def _turn(market: ChangedMarket, now: MarketSummary, thresholds: Thresholds) -> Finding | None:
    then = market.baseline
    if then is None or then.monthly_trend is None or now.monthly_trend is None:
        return None
    is_slight = abs(now.monthly_trend - then.monthly_trend) < thresholds.trend_change
    if is_slight or direction(then) == direction(now):
        return None
    return finding(
        "trend_turned",
        ("market", market.name),
        f"{then.created_at} {market.fingerprint}",
        phrase(
            "The trend in {name} is now {after} ({now:pct} a month). On {day} it was {before} "
            "({then:pct})."
        ),
        after=direction(now),
        now=now.monthly_trend - 1,
        day=then.taken_on,
        before=direction(then),
        then=then.monthly_trend - 1,
    )
