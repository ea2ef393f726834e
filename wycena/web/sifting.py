"""The draft's sales, taken or left out. Unlike a preview, it needs no more than a market."""

import asyncio
import logging
from collections.abc import Callable
from contextlib import suppress
from copy import copy
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

from nicegui import background_tasks, ui
from pydantic import TypeAdapter, ValidationError

from schemas.base import Day, Notice
from schemas.engagement import Engagement
from schemas.evidence import Evidence, Feature
from schemas.land import Parcel, SaleChoice, SaleSelection
from schemas.run import EvidenceQuery
from wycena.errors import InputError
from wycena.language import phrase
from wycena.methods.revisions import CURRENT
from wycena.valuation.evidence import evidence_query
from wycena.valuation.own_grades import with_own_grades
from wycena.valuation.sale_features import market_features
from wycena.valuation.selection import select_sales, sift_sales
from wycena.web import problems
from wycena.web.draft import Draft
from wycena.web.page import Page
from wycena.web.preview import Previewer
from wycena.web.problems import Problem

_LOG = logging.getLogger(__name__)


@dataclass(frozen=True)
class Sifted:
    choice: SaleChoice
    stored: Evidence
    selection: SaleSelection
    on: date
    # The largest of those that are filled in.
    parcel: Parcel | None
    # What is wrong with the first key that had to be passed over.
    problem: Problem | None = None

    @cached_property
    def graded(self) -> Evidence:
        return with_own_grades(self.choice, self.stored).evidence

    @cached_property
    def scheme(self) -> tuple[Feature, ...]:
        return market_features(self.graded)

    @cached_property
    def reasons(self) -> dict[str, Notice]:
        """Why each sale that is left out is so."""
        groups = self.selection.left_out
        return {sale_id: group.reason for group in groups for sale_id in group.sale_ids}


# None while the draft names no market.
Outcome = Sifted | Problem | None


def sift(previewer: Previewer, draft: Draft) -> Outcome:
    if not draft.get("land.market"):
        return None
    on, parcel = _valuation_date(draft), _largest_parcel(draft)
    with suppress(ValidationError, InputError):
        spec = Engagement.model_validate(draft.data)
        if land := spec.compared_land:
            stored = previewer.evidence(evidence_query(spec))
            # The preview then finds this stage done.
            found = previewer.stage_result("select sales", select_sales, land, stored, on, CURRENT)
            return Sifted(land, stored, found, on, parcel)
    given = {key: each for key, each in draft.get("land").items() if key in SaleChoice.model_fields}
    first = None
    while True:
        try:
            choice = SaleChoice.model_validate(given)
            stored = previewer.evidence(EvidenceQuery(on=on, market=choice.market))
            return Sifted(choice, stored, sift_sales(choice, stored, on), on, parcel, first)
        except ValidationError as error:
            found = problems.of_validation(error, SaleChoice, given)[0]
            problem = Problem(("land", *found.keys), found.text)
        except InputError as error:
            problem = problems.of_error(error)
        if len(given) == 1:
            return problem
        first = first or problem
        given = _without(given, problem)


def _without(given: dict[str, Any], problem: Problem) -> dict[str, Any]:
    key = problem.keys[1] if len(problem.keys) > 1 else None
    if key in given.keys() - {"market"}:
        return {name: each for name, each in given.items() if name != key}
    return {"market": given["market"]}


def _valuation_date(draft: Draft) -> date:
    try:
        return TypeAdapter(Day).validate_python(draft.get("valuation_date"))
    except ValueError:
        return date.today()


def written_parcels(draft: Draft) -> list[dict[str, Any]]:
    """As the file has them, each with a name."""
    parcels = draft.get("land.parcels")
    return [
        {"name": str(number)} | (parcel if isinstance(parcel, dict) else {})
        for number, parcel in enumerate(parcels if isinstance(parcels, list) else (), 1)
    ]


def _largest_parcel(draft: Draft) -> Parcel | None:
    parcels = []
    for written in written_parcels(draft):
        with suppress(ValidationError):
            parcels.append(Parcel.model_validate(written))
    return max(parcels, key=lambda parcel: parcel.area_m2, default=None)


def follow(page: Page, prepare: Callable[[Outcome], Callable[[], None]]) -> None:
    """After each edit `prepare` runs in a thread, and what it gives then updates the page."""
    client, turn, edits = ui.context.client, asyncio.Lock(), 0

    def worked_out(draft: Draft) -> Callable[[], None]:
        try:
            return prepare(sift(page.bench.previewer, draft))
        except Exception as error:
            _LOG.exception("The sales could not be listed")
            text = phrase("wycena itself failed here ({cause}).", cause=repr(error))
            return prepare(Problem((), text))

    async def show(edit: int) -> None:
        async with turn:
            if edit == edits:
                update = await asyncio.to_thread(worked_out, copy(page.draft))
                if not client.is_deleted:
                    with client:
                        update()

    def start() -> asyncio.Task[None]:
        nonlocal edits
        edits += 1
        return background_tasks.create(show(edits), name="sifting")

    page.before_preview(start)
