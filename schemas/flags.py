"""Why a stored row is doubtful. The codes are stored, so none is ever renamed."""

from typing import NamedTuple

from schemas.phrases import Phrase, phrase

# Under this area, a sale at a high unit price is taken for a flat.
FLAT_M2 = 120


class Flag(NamedTuple):
    text: Phrase
    # A valuation leaves such a sale out unless the appraiser restores it.
    leaves_out: bool = False


FLAGS = {
    "unit_price_disagrees": Flag(phrase("the stated unit price is not the price over the area")),
    "size_grade_disagrees": Flag(phrase("the size grade does not match the area")),
    "duplicate": Flag(phrase("repeats another sale"), leaves_out=True),
    "not_open_market": Flag(phrase("not an open-market sale"), leaves_out=True),
    "not_a_sale": Flag(phrase("an offer or a lease, not a sale"), leaves_out=True),
    "token_price": Flag(phrase("a token price"), leaves_out=True),
    "outlying_price": Flag(phrase("the unit price is far from the market's others")),
    "fractional_share": Flag(phrase("only a share was sold")),
    "unknown_share": Flag(phrase("the share sold is not stated"), leaves_out=True),
    "unknown_sale_kind": Flag(phrase("the kind of sale is not stated")),
    "vat_unknown": Flag(phrase("the price may include VAT, and none is stated")),
    "vat_from_rate": Flag(phrase("the VAT field was read as a rate")),
    "area_disagrees": Flag(phrase("the stated areas, or the area and the outline, disagree")),
    "shared_deed_price": Flag(
        phrase("another transaction has the same deed and price, which may be the deed's total"),
        leaves_out=True,
    ),
    "deed_covers_more": Flag(
        phrase("the same deed and price also stand on other property, so this may be their total"),
        leaves_out=True,
    ),
    "price_may_cover_more": Flag(
        phrase(
            "a neighbouring row has the same date, and the same price or none, so one price may "
            "cover both"
        ),
    ),
    "prices_disagree": Flag(
        phrase("the prices of the transaction and of its parts disagree"),
        leaves_out=True,
    ),
    "part_of_larger_sale": Flag(phrase("sold together with other property, at a price of its own")),
    "not_bare_land": Flag(
        phrase("a building or premises, not bare land"),
        leaves_out=True,
    ),
    "rows_may_be_one_sale": Flag(
        phrase("the price may also cover the land of a neighbouring row"),
        leaves_out=True,
    ),
    "small_share": Flag(
        phrase("a share of under a tenth, as in a common road or yard"),
        leaves_out=True,
    ),
    "sliver": Flag(
        phrase("too little land to be a plot by itself"),
        leaves_out=True,
    ),
    "road_land": Flag(phrase("land under or for a road"), leaves_out=True),
    "for_adjoining_plot": Flag(
        phrase("sold to improve an adjoining plot"),
        leaves_out=True,
    ),
    "implausible_figures": Flag(
        phrase("the area or the unit price is outside the range of Polish land"),
        leaves_out=True,
    ),
    "like_a_flat": Flag(
        phrase("the area and the price are those of a flat, not of land"), leaves_out=True
    ),
    "cell_not_understood": Flag(phrase("an optional cell was not understood")),
    "likely_duplicate": Flag(
        phrase("probably another source's record of a stored sale"),
        leaves_out=True,
    ),
    "reading_refused": Flag(
        phrase("an earlier wycena read it from a file that is now refused"),
        leaves_out=True,
    ),
    "far_from_other_years": Flag(phrase("far from the same line in other years")),
    "depreciation_unknown": Flag(
        phrase("depreciation could not be found, so it is still in the expenses")
    ),
    "totals_disagree": Flag(phrase("the statement's lines do not add up to its totals")),
    "not_twelve_months": Flag(phrase("the period is not twelve months long")),
    "includes_financial_items": Flag(
        phrase("the statement does not separate financial items from other operating ones")
    ),
    "other_items_left_out": Flag(
        phrase("large other operating income or costs are left out of the income")
    ),
}
