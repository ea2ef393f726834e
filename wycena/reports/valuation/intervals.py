"""How sure the value is: a sentence for the client, and the workings for the technical annex."""

from schemas.uncertainty import UncertaintySpec
from schemas.valuation import ScenarioValue
from wycena.language import phrase
from wycena.methods.value import normal_quantile
from wycena.reports.document import Block, Bullets, Formula, Paragraph, Technical, pln
from wycena.reports.input_names import input_label
from wycena.reports.valuation.case import Case
from wycena.reports.what_if import WhatIf


def intervals(case: Case) -> list[Block]:
    say = case.say
    if case.result.discount_rate is None:
        return []
    blocks: list[Block] = []
    if case.spec.interval == "method":
        blocks.append(Technical(say("The method's interval"), _methods_interval(case)))
    for scenario in case.result.scenarios:
        why = [Paragraph(say.notice(scenario.why_no_interval))] if scenario.why_no_interval else []
        title = say("Simulation and sensitivity") + case.suffix(scenario)
        blocks.append(Technical(title, [*why, *_what_if(case, scenario)]))
    return blocks


def interval_in_words(case: Case) -> str:
    say, first = case.say, case.result.scenarios[0]
    if first.low_pln is None:
        return say("No interval is given, as the uncertainty of the assumptions was not estimated.")
    if case.spec.stage == "land":
        return say(
            "The price of such land should fall within the interval with a probability of "
            "{level}, judging by the scatter of the sales.",
            level=case.level,
        )
    simulation = first.uncertainty.simulation if first.uncertainty else None
    if not (first.interval_is_simulated and simulation):
        return say(
            "The interval follows from the scatter of the yearly incomes and the rate's risk."
        )
    return say(
        "The interval holds {level} of the results when these assumptions vary within their "
        "estimated uncertainty: {inputs}. It covers no other risk.",
        level=case.level,
        inputs="; ".join(input_label(say, each.input) for each in simulation.drivers),
    )


def _methods_interval(case: Case) -> list[Block]:
    say = case.say
    rule = say(
        "The method's interval is the value ± {z:num.3} σ, for a confidence of {level}. Its σ "
        "combines λ, the standard deviation of the yearly incomes less any instalments over their "
        "mean, with the rate's risk s. It has two known weaknesses:",
        z=normal_quantile(case.result.confidence),
        level=case.level,
    )
    weaknesses = say.headers(
        phrase("λ measures the slope of the forecast, not its risk;"),
        phrase("σ shrinks to nothing as a project's value nears zero, however uncertain it is."),
    )
    advice = say(
        "A simulated interval is the better guide, once prices, output and costs have been given "
        "their own spreads."
    )
    return [
        Paragraph(rule),
        Bullets(weaknesses),
        Paragraph(advice),
        *(_std_dev(case, scenario) for scenario in case.result.scenarios),
    ]


def _what_if(case: Case, scenario: ScenarioValue) -> list[Block]:
    if scenario.uncertainty is None:
        return []
    spec, measure = case.spec.uncertainty or UncertaintySpec(), case.say("Value")
    return WhatIf(case.say, spec, scenario.uncertainty, measure, case.suffix(scenario)).blocks()


def _std_dev(case: Case, scenario: ScenarioValue) -> Formula:
    say, rate = case.say, case.result.discount_rate
    assert rate and scenario.std_dev_pln is not None
    return Formula(
        say("Standard deviation of the value") + case.suffix(scenario),
        say("σ = |V| × √(λ² + (s / (1 + r))²)"),
        say.fill(
            "{value:pln} × √({spread:num.4}² + ({risk:num.4} / {growth:num.4})²)",
            value=abs(scenario.market_value_pln),
            spread=scenario.income_dispersion or 0,
            risk=rate.risk,
            growth=1 + rate.rate,
        ),
        pln(scenario.std_dev_pln),
    )
