"""The usual legal basis and clauses. They hold no fact about the property, and are only offered."""

from schemas.engagement import Engagement
from wycena.language import Phrase, phrase
from wycena.reports.wording import Labels
from wycena.valuation.completeness import right_valued

RIGHTS: Labels = {
    "freehold": phrase("the right of ownership"),
    "perpetual_usufruct": phrase("the right of perpetual usufruct"),
    "lease": phrase("the rights under a lease of the land"),
}
PURPOSES: Labels = {
    "lending": phrase("To find the value of the property as security for a lender's claim."),
    "sale": phrase("To find the value of the property for its sale or purchase."),
    "accounting": phrase("To find the value of the property for financial statements."),
    "contribution": phrase(
        "To find the value of the property as a contribution in kind to a company."
    ),
}
_LAW_OF_RIGHT: Labels = {
    "freehold": phrase("The Civil Code of 23 April 1964, articles 46–48 and 140."),
    "perpetual_usufruct": phrase("The Civil Code of 23 April 1964, articles 46–48 and 232–243."),
    "lease": phrase("The Civil Code of 23 April 1964, articles 46–48 and 693–709."),
}
_LAW_OF_PURPOSE: Labels = {
    "lending": phrase(
        "The Banking Law of 29 August 1997, article 70, with §54 of the valuation regulation."
    ),
    "accounting": phrase("The Accounting Act of 29 September 1994, article 28."),
    "contribution": phrase("The Commercial Companies Code of 15 September 2000."),
}
_CLAUSE_OF_PURPOSE: Labels = {
    "lending": phrase(
        "The value is neither a mortgage lending value nor a forced-sale value. The risks that "
        "bear on the property as security are set out in an annex."
    ),
    "sale": phrase("The price agreed may differ from the value, since it depends on the parties."),
    "accounting": phrase(
        "How the property is classified and shown in the accounts is for the entity to decide."
    ),
    "contribution": phrase(
        "This report does not replace an auditor's examination of the contribution, where the law "
        "requires one."
    ),
}


def legal_basis(engagement: Engagement) -> list[Phrase]:
    """Acts are named without a consolidated text's number, which changes every year or so."""
    acts = [
        phrase(
            "The Real Estate Management Act of 21 August 1997, in particular articles 149–159, "
            "174 and 175."
        ),
        phrase(
            "The regulation of the Minister of Development and Technology of 5 September 2023 on "
            "the valuation of property (Dz.U. 2023 poz. 1832)."
        ),
        _LAW_OF_RIGHT.get(right_valued(engagement) or "")
        or phrase("The Civil Code of 23 April 1964."),
        phrase("The Land Registers and Mortgages Act of 6 July 1982."),
        phrase("The Spatial Planning and Development Act of 27 March 2003."),
        _LAW_OF_PURPOSE.get(engagement.report.purpose_kind or ""),
    ]
    return [act for act in acts if act]


def clauses(engagement: Engagement) -> list[Phrase]:
    is_business = engagement.income is not None and engagement.income.method == "profits"
    texts = [
        phrase("The report serves only the purpose that it names."),
        phrase(
            "It may be used for 12 months from its date, unless the law or the factors that bear "
            "on the value change sooner. Later use needs its author's confirmation that it still "
            "holds (article 156 of the Real Estate Management Act)."
        ),
        phrase(
            "The valuation relies on the documents and information listed among its sources. It "
            "allows for no legal or physical defect that these do not show."
        ),
        phrase("The description of the property is no technical, soil or environmental survey."),
        engagement.income
        and phrase(
            "Future income is an assumption made on the valuation date, and no assurance that it "
            "will be earned."
        ),
        is_business
        and phrase(
            "The value follows from the income of the whole undertaking, so it includes the "
            "equipment that earns that income."
        ),
        engagement.investor_rate
        and phrase(
            "The investment value holds for one investor's assumptions alone, and must not be "
            "used as a market value."
        ),
        _CLAUSE_OF_PURPOSE.get(engagement.report.purpose_kind or ""),
        phrase("The report may not be published, whole or in part, without its author's consent."),
    ]
    return [text for text in texts if isinstance(text, Phrase)]
