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
    # Net and gross, by over 0.5% and by more than its rounding. Price over area is what is used.
    "unit_price_disagrees": Flag(phrase("the stated unit price is not the price over the area")),
    # The given grade is used. A market's own size scale is not checked.
    "size_grade_disagrees": Flag(phrase("the size grade does not match the area")),
    # One is kept, a graded one first.
    "duplicate": Flag(phrase("repeats another sale"), leaves_out=True),
    # The kind of sale is stated, and is neither open market nor tender.
    "not_open_market": Flag(phrase("not an open-market sale"), leaves_out=True),
    # By a cell, heading, title or sheet name.
    "not_a_sale": Flag(phrase("an offer or a lease, not a sale"), leaves_out=True),
    # At most 100 zł; or at most 10,000 zł, with a unit price under 5% of the market's median.
    "token_price": Flag(phrase("a token price"), leaves_out=True),
    # Among five or more sales: over twice or under half the median, and over 3.5 robust standard
    # deviations (1.4826 × the median absolute deviation of its logarithm) from it.
    "outlying_price": Flag(phrase("the unit price is far from the market's others")),
    # The area is the area acquired.
    "fractional_share": Flag(phrase("only a share was sold")),
    # Missing, unreadable or only mentioned in words.
    "unknown_share": Flag(phrase("the share sold is not stated"), leaves_out=True),
    "unknown_sale_kind": Flag(phrase("the kind of sale is not stated")),
    "vat_unknown": Flag(phrase("the price may include VAT, and none is stated")),
    # It held a figure such as 23.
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
    # By a column (kind, buildings, floor area, rooms, remarks), a heading, a title or the sheet's
    # name.
    "not_bare_land": Flag(
        phrase("a building or premises, not bare land"),
        leaves_out=True,
    ),
    # A neighbouring parcel has the same date, and the same price or none, and the table does not
    # settle whether they are one sale.
    "rows_may_be_one_sale": Flag(
        phrase("the price may also cover the land of a neighbouring row"),
        leaves_out=True,
    ),
    "small_share": Flag(
        phrase("a share of under a tenth, as in a common road or yard"),
        leaves_out=True,
    ),
    # Under 80 m² was acquired.
    "sliver": Flag(
        phrase("too little land to be a plot by itself"),
        leaves_out=True,
    ),
    # By the kind, the class `dr` or the remarks.
    "road_land": Flag(phrase("land under or for a road"), leaves_out=True),
    "for_adjoining_plot": Flag(
        phrase("sold to improve an adjoining plot"),
        leaves_out=True,
    ),
    "implausible_figures": Flag(
        phrase("the area or the unit price is outside the range of Polish land"),
        leaves_out=True,
    ),
    # A table with sale ids holds only flats of 20 m² or more. They count for a subject under 120
    # m².
    "like_a_flat": Flag(
        phrase("the area and the price are those of a flat, not of land"), leaves_out=True
    ),
    # Such as a grade, or a parcel number turned into a date. It is passed over.
    "cell_not_understood": Flag(phrase("an optional cell was not understood")),
    "likely_duplicate": Flag(
        phrase("probably another source's record of a stored sale"),
        leaves_out=True,
    ),
    "reading_refused": Flag(
        phrase("an earlier wycena read it from a file that is now refused"),
        leaves_out=True,
    ),
    # At least twice or at most half the line's median, or of the other sign. Differences under 0.2%
    # of the plant's largest amount are ignored.
    "far_from_other_years": Flag(phrase("far from the same line in other years")),
    # The income is then too low.
    "depreciation_unknown": Flag(
        phrase("depreciation could not be found, so it is still in the expenses")
    ),
    # In a filing, by over 5 units.
    "totals_disagree": Flag(phrase("the statement's lines do not add up to its totals")),
    # Amounts are not scaled to a year.
    "not_twelve_months": Flag(phrase("the period is not twelve months long")),
    # In a Mikro account, where those exceed 5% of revenue.
    "includes_financial_items": Flag(
        phrase("the statement does not separate financial items from other operating ones")
    ),
    # They exceed 5% of revenue.
    "other_items_left_out": Flag(
        phrase("large other operating income or costs are left out of the income")
    ),
}
