"""What it costs to build."""

from schemas.costs import Construction, Cost
from schemas.engagement import Engagement
from schemas.evidence import Evidence
from wycena.errors import InputError
from wycena.language import notice, phrase
from wycena.methods.arrays import single
from wycena.methods.costs import exchange_rate
from wycena.valuation.model import Property


def cost_construction(engagement: Engagement, evidence: Evidence) -> Construction | None:
    """None for bare land."""
    spec = engagement.construction
    if spec is None:
        return None
    override_pln = engagement.overrides.values().get("construction_pln")
    asset = Property(engagement, evidence.catalogue_items, 0.0, override_pln)
    if single(asset.itemised_pln) <= 0:
        raise InputError(
            "construction", phrase("the items cost nothing"), phrase("Give at least one a cost.")
        )

    listed = {
        item.item: item
        for item in evidence.catalogue_items
        if item.catalogue == spec.catalogue and item.item not in spec.without
    }
    items = []
    for name, cost in asset.costs.items():
        item = listed.get(name)
        items.append(
            Cost(
                item=name,
                phase=cost.phase,
                cost_pln=single(cost.cost_pln),
                amount=item.amount if item else None,
                currency=item.currency if item else None,
                exchange_rate=item and exchange_rate(item.currency, engagement.exchange_rates),
                scaling=item.scaling if item else None,
            )
        )

    warnings = []
    if override_pln and engagement.income and engagement.income.structure_tax:
        warnings.append(
            notice(
                "tax_on_itemised_cost",
                "The construction cost is overridden, but the tax on structures is still worked "
                "from the itemised costs.",
            )
        )
    return Construction(
        items=tuple(items),
        unit=next((item.unit for item in listed.values()), None),
        preparation_pln=single(asset.budget.design_pln + asset.budget.permits_pln),
        works_pln=single(asset.budget.works_pln),
        total_pln=override_pln or single(asset.itemised_pln),
        computed_total_pln=single(asset.itemised_pln),
        warnings=tuple(warnings),
    )
