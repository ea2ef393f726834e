"""The table in which the parcels and the sales are graded. Grades go into the engagement."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from nicegui.events import GenericEventArguments

from schemas.evidence import Feature, Sale
from wycena.errors import InputError
from wycena.methods.land.features import follows_area, size_grade
from wycena.valuation.likeness import likeness
from wycena.valuation.own_grades import grades_of
from wycena.web import theme
from wycena.web.draft import Draft
from wycena.web.forms.typed import shown
from wycena.web.page import Page
from wycena.web.sale_rows import FedTable, column_words, place_name
from wycena.web.screens.features.pasting import Grades, pasted_grades, typed_grade
from wycena.web.sifting import Sifted, written_parcels
from wycena.web.yaml_edits import Change, Keys, value_at

# Begins the row id of a parcel.
_PARCEL = "#"


class _Grid(FedTable, component="grading_grid.js", dependencies=["../../grids.js"]):
    pass


def gradable(sifted: Sifted) -> list[Sale]:
    """A sale that its grades make an outlier stays, so that they can be mended."""
    found = []
    for sale in sifted.graded.sales:
        reason = sifted.reasons.get(sale.sale_id)
        is_own_outlier = reason and reason.code == "gross_outlier"
        is_own_outlier = is_own_outlier and sale.sale_id in sifted.choice.sale_grades
        if not reason or reason.code == "not_graded" or is_own_outlier:
            found.append(sale)
    return found


def _figure(written: Any) -> Any:
    """What is not a number is shown as it stands."""
    try:
        return float(written) if np.isfinite(float(written)) else str(written)
    except (TypeError, ValueError):
        return written and str(written)


class Grading:
    def __init__(self, page: Page) -> None:
        self._page, say = page, page.say
        self._features: Sequence[Feature] = ()
        self._row_ids: list[str] = []
        self._sent: Any = None
        self._edits = 0
        self._ranked_for: Any = None
        self._scores: dict[str, float] = {}
        with theme.row():
            theme.hint(
                say(
                    "Type a grade, and the cursor moves on. Delete takes your grade back. "
                    "Ctrl+V pastes from Excel: from the cursor on, or by id if the headers "
                    "are pasted too."
                )
            ).classes("w-grow")
            theme.button(
                say("Copy for Excel"), lambda: grid.run_method("copy"), icon="content_copy"
            )
        self._grid = grid = _Grid().on("typed", self._typed).on("pasted", self._pasted)
        grid.on("copied", lambda: theme.toast(say("The table is on the clipboard.")))
        grid.props["words"] = column_words(say) | {
            "table": say("Grades"),
            "scale": say("Scale"),
            "remark": say("Remarks"),
            "groupMark": shown(1000, "number", page.language)[1].replace(" ", "\u00a0"),
        }

    @property
    def edits(self) -> int:
        return self._edits

    def prepare(
        self, sifted: Sifted, draft: Draft, features: Sequence[Feature], edits: int
    ) -> Callable[[], None]:
        say, sales = self._page.say, self._most_alike_first(sifted)
        parcels = written_parcels(draft)
        own = draft.get("land.sale_grades")
        own = {str(key): each for key, each in own.items()} if isinstance(own, dict) else {}
        areas = [*(_figure(p.get("area_m2")) for p in parcels), *(s.area_m2 for s in sales)]
        columns = {
            "id": [f"{_PARCEL}{n + 1}" for n in range(len(parcels))] + [s.sale_id for s in sales],
            "isSubject": [True] * len(parcels) + [False] * len(sales),
            "place": [say("Subject: parcel {name}", name=each["name"]) for each in parcels]
            + [place_name(sale) or sale.sale_id for sale in sales],
            "date": [None] * len(parcels) + [sale.sale_date.isoformat() for sale in sales],
            "area": areas,
            "sizeGrade": [size_grade(each) if isinstance(each, float) else None for each in areas],
            "unitPrice": [None] * len(parcels) + [sale.unit_price_pln_m2 for sale in sales],
            "zoning": [each.get("zoning") for each in parcels] + [sale.zoning for sale in sales],
        }

        def grades(written: Any, stored: dict[str, float]) -> list[Any]:
            if not written:
                return [stored.get(feature.name) for feature in features]
            given = ((value_at(written, (each.name,)), each.name) for each in features)
            return [stored.get(name) if each is None else _figure(each) for each, name in given]

        reasons = (sifted.reasons.get(sale.sale_id) for sale in sales)
        message = {
            "columns": None if columns == self._sent else columns,
            "features": [self._described(feature) for feature in features],
            "grades": [grades(each.get("grades"), {}) for each in parcels]
            + [grades(own.get(sale.sale_id), sale.features) for sale in sales],
            "remarks": [""] * len(parcels)
            + [say.notice(each) if each and each.code != "not_graded" else "" for each in reasons],
            "edits": edits,
        }
        self._sent = columns

        def update() -> None:
            self._features, self._row_ids = features, columns["id"]  # type: ignore[assignment]
            self._grid.send(message)

        return update

    def _most_alike_first(self, sifted: Sifted) -> list[Sale]:
        """Grades play no part, so that no row moves while they are typed."""
        market = sifted.stored.sales
        parcel = sifted.parcel and sifted.parcel.model_copy(update={"grades": {}})
        if self._ranked_for != (market, parcel, sifted.on):
            self._ranked_for, self._scores = (market, parcel, sifted.on), {}
            with suppress(InputError):
                scores = likeness(parcel, market, (), sifted.on).tolist() if parcel else []
                self._scores = dict(zip((sale.sale_id for sale in market), scores, strict=False))
        newest_first = gradable(sifted)[::-1]
        return sorted(newest_first, key=lambda sale: -self._scores.get(sale.sale_id, 0))

    def _described(self, feature: Feature) -> dict[str, Any]:
        say = self._page.say
        texts = feature.descriptions_pl if say.language == "pl" else feature.descriptions_en
        remark = "" if grades_of(feature) else say("A measurement: any number.")
        return {
            "name": feature.name,
            "label": say.pick(feature.label_en, feature.label_pl),
            "scale": [(grade, texts.get(grade, "")) for grade in grades_of(feature)],
            "followsArea": follows_area(feature),
            "remark": say("Empty: from the area.") if follows_area(feature) else remark,
        }

    def _typed(self, event: GenericEventArguments) -> None:
        self._edits, row_id, name, text = event.args
        feature = next((each for each in self._features if each.name == name), None)
        with self._page.telling_errors():
            if feature and row_id in self._row_ids:
                grade = typed_grade(text, feature, self._page.language) if text else None
                if self._page.set((*self._keys_of(row_id), name), grade):
                    return
        # The table then shows the grades that stand.
        self._page.refresh()

    def _pasted(self, event: GenericEventArguments) -> None:
        page = self._page
        self._edits, row_id, column, text = event.args
        with page.telling_errors():
            cursor = (self._row_ids.index(row_id), column)
            found = pasted_grades(text, self._row_ids, self._features, cursor, page.language)
            if page.change(self._changes(found)):
                theme.toast(page.say("Grades pasted: {count:num}.", count=len(found)))
                return
        page.refresh()

    def _changes(self, grades: Grades) -> list[Change]:
        return [((*self._keys_of(row_id), name), grade) for (row_id, name), grade in grades.items()]

    def _keys_of(self, row_id: str) -> Keys:
        row = self._row_ids.index(row_id)
        if row < len(written_parcels(self._page.draft)):
            return ("land", "parcels", row, "grades")
        return ("land", "sale_grades", row_id)
