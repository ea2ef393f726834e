"""The screens, in the order of the work. Each is a module with `async def build(page)`."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass

from wycena.language import Phrase, phrase
from wycena.web.draft import Draft, Kind
from wycena.web.page import Page
from wycena.web.screens import calculation, features, home, importing, report, sales, subject


@dataclass(frozen=True)
class Screen:
    name: str
    label: Phrase
    icon: str
    build: Callable[[Page], Awaitable[None]]
    # The drafts that it shows. With none, it needs no draft.
    kinds: tuple[Kind, ...] = ()
    is_narrow: bool = False

    def title(self, draft: Draft | None) -> Phrase:
        """In Polish, only a valuation's report is an operat."""
        is_other = self.name == "report" and draft and draft.kind == "appraisal"
        return phrase("Report", context="of an appraisal") if is_other else self.label

    def suits(self, draft: Draft | None) -> bool:
        return not self.kinds or (draft is not None and draft.kind in self.kinds)


_VALUATION: tuple[Kind, ...] = ("valuation",)
_BOTH: tuple[Kind, ...] = ("valuation", "appraisal")
SCREENS = (
    Screen("", phrase("Home", context="screen"), "home", home.build),
    Screen("import", phrase("Import", context="screen"), "upload_file", importing.build),
    Screen(
        "subject", phrase("Subject", context="screen"), "place", subject.build, _VALUATION, True
    ),
    Screen("sales", phrase("Sales", context="screen"), "map", sales.build, _VALUATION),
    Screen("features", phrase("Features", context="screen"), "tune", features.build, _VALUATION),
    Screen(
        "calculation",
        phrase("Calculation", context="screen"),
        "calculate",
        calculation.build,
        _BOTH,
    ),
    Screen("report", phrase("Report", context="screen"), "description", report.build, _BOTH),
)
