"""The program's own warnings. None leaves the report unless the appraiser has said it was read."""

from wycena.reports.document import Block, Heading, Paragraph, Technical
from wycena.reports.notices import all_warnings
from wycena.reports.valuation.case import Case


def warnings(case: Case) -> list[Block]:
    say, report, title = case.say, case.spec.report, case.say("Warnings")
    unread = [each for each in case.warnings if each.code not in report.warnings_read]
    if report.technical_annex:
        pointer = say(
            "The technical annex lists the warnings on the calculation ({count}).",
            count=len(say.notices(case.warnings)),
        )
        listed = Technical(title, all_warnings(say, case.warnings))
        return [Paragraph(pointer), listed] if unread else [listed]
    shown = unread if case.is_final else case.warnings
    blocks: list[Block] = [Heading(title), *all_warnings(say, shown)] if shown else []
    if unread and not case.is_final:
        hint = say(
            "A final report with no technical annex keeps each warning until you mark it as read: "
            "report.warnings_read: [{codes}]",
            codes=", ".join(dict.fromkeys(each.code for each in unread)),
        )
        blocks.append(Paragraph(hint, small=True))
    return blocks
