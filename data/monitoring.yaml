# Settings of `wycena monitor`. All are optional: remove the # before those that you want.
# Rates and shares are fractions: 0.005 is 0.5%.

# The thresholds, with their defaults.
# alerts:
#   trend_change: 0.001          # a trend that turns must also move by this much a month
#   rate_change: 0.005           # a move in the comparables' discount rate
#   capture_change: 0.02         # a move in a capture rate, over twelve months
#   rejected_share: 0.05         # of a file's rows
#   stale_market_days: 180       # since a market's last sale
#   value_change: 0.05           # a move in a watched value that has no interval
#   overridden_change: 0.1       # a move in the computed figure behind an override
#   ageing_notice_days: 30       # before a watched valuation is 12 months old

# A file is read once it has not changed for this long. Raise it for a slow network.
# settle_seconds: 3

# Options for files of the inbox, as in an engagement's `files`. The first pattern that fits counts.
# files:
#   - {path: "gdansk-*.csv", market: gdansk}
#   - {path: "bank/*", market: bank, mapping: bank-columns.yaml}

# For comparables that are costed from a catalogue. Default: the stored series nbp:EUR and so on.
# exchange_rates: {EUR: 4.27}

# Follow the capture rate of stored series of hours. Default: none.
# captures:
#   solar: {prices: "pse:rce", output: farm, negative_prices: every_hour}

# Fetch these currencies' average rates from the National Bank of Poland. Default: none.
# nbp:
#   currencies: [EUR]
#   timeout_seconds: 10
