"""An appraisal report: the answer, its method's sections, the risk and the sources."""

from dataclasses import replace

from schemas.run import AppraisalRun
from schemas.uncertainty import UncertaintySpec
from wycena.language import Language, phrase
from wycena.reports.appraisal.cumulative import cumulative_costs
from wycena.reports.appraisal.financial import cash_flow_at_risk, financial_model
from wycena.reports.appraisal.target import target_costing
from wycena.reports.charts.kinds import Chart
from wycena.reports.document import Block, Document, Paragraph, Section
from wycena.reports.hour_sources import hours_used
from wycena.reports.notices import all_warnings, leading_warnings
from wycena.reports.sources import input_files, reference, series_used
from wycena.reports.what_if import WhatIf
from wycena.reports.wording import Labels, Wording

_METHODS: Labels = {
    "financial_model": phrase("Financial model, after tax"),
    "target_costing": phrase("Target costing"),
    "cumulative_costs": phrase("Method of cumulative costs"),
}


def appraisal_report(run: AppraisalRun, language: Language) -> Document:
    say, result = Wording(language), run.result
    if result.financial_model:
        answer, sections = financial_model(say, result.inputs, result.financial_model)
    elif result.target_costing:
        answer, sections = target_costing(say, result.inputs, result.target_costing)
    else:
        assert result.cumulative_costs
        answer, sections = cumulative_costs(say, result.inputs, result.cumulative_costs)
    sections += [*_risk(say, run), _sources(say, run)]
    if warnings := all_warnings(say, result.warnings):
        sections.append(Section(say("Warnings"), warnings))
    scope = say(
        "This appraisal rests on the assumptions stated in it. It is not a valuation of property."
    )
    return Document(
        language=language,
        kind=say("Investment appraisal"),
        title=result.title,
        subtitle=say.label(_METHODS, result.method),
        reference=reference(say, run),
        opening=[
            *(block for block in answer if not isinstance(block, Chart)),
            *leading_warnings(say, result.warnings),
            *(block for block in answer if isinstance(block, Chart)),
            Paragraph(scope, small=True),
        ],
        sections=[replace(each, number=str(number)) for number, each in enumerate(sections, 1)],
        workbook_note=say(
            "Totals, running totals, NPV and a single IRR are formulas, and follow the yearly "
            "amounts and the discount rate. All else, tax included, is a stored figure that does "
            "not change; to change an assumption, run the appraisal again."
        ),
    )


def _risk(say: Wording, run: AppraisalRun) -> list[Section]:
    result = run.result
    if result.uncertainty is None:
        return []
    spec = result.inputs.uncertainty or UncertaintySpec()
    blocks = WhatIf(say, spec, result.uncertainty, "NPV").blocks()
    if model := result.financial_model:
        blocks += cash_flow_at_risk(say, result.inputs, model)
        subject = say("The result studied is the NPV of the owner's equity.")
    else:
        subject = say("The result studied is the NPV of target costing's flows.")
    title = say("Risk and sensitivity")
    return [Section(title, [Paragraph(subject), *blocks], sheet=say("Risk"))]


def _sources(say: Wording, run: AppraisalRun) -> Section:
    blocks: list[Block] = [input_files(say, run), *series_used(say, run.result.series)]
    blocks += hours_used(say, run)
    if run.project:
        origin = say(
            "The outlays, revenue and costs come from the valuation “{title}”.",
            title=run.project.title,
        )
        blocks.insert(0, Paragraph(origin))
    return Section(say("Sources of data"), blocks, sheet=say("Sources", context="short"))
