# A 40 kW roof system of a small firm. All figures are synthetic; the method is that of
# L. Pstraś, "Metodyka analizy rentowności inwestycji fotowoltaicznych", Rynek Energii (2014).
id: rooftop-pv
title: Instalacja fotowoltaiczna 40 kW na dachu (dane syntetyczne)
method: financial_model

first_year: 2026            # year 0; operation begins in the year after the last outlay
operating_years: 25
indexation_rate: 0.025      # amounts are net of VAT, in the first operating year's prices

outlays:
  - {name: modules, amount_pln: 96000}
  - {name: mounting, amount_pln: 28000}

production:
  capacity_mw: 0.04
  full_load_hours: 1000     # the same number as kWh per kWp
  availability: 0.99
  degradation_rate: 0.005

self_consumption: {share: 0.45, price_pln_per_mwh: 820, indexation_rate: 0.03}

streams:                    # what is not used on site is sold
  - {name: taryfa, kind: fixed_price, price_pln_per_mwh: 320, indexation_rate: 0, ends: 2036-12-31}
  - {name: energy, kind: market, price_pln_per_mwh: 420, capture_rate: 0.6}

costs:
  - {name: maintenance, amount_pln: 1400}
  - {name: insurance, amount_pln: 600, vat_rate: 0}
replacements:
  - {name: falownik, year: 13, cost_pln: 14000}     # in that operating year
decommissioning: {cost_pln: 6000, salvage_pln: 1000}

owner: business             # private: VAT is a cost, and savings are not taxed
vat: {rate: 0.23, excess: refunded}                 # or carried_forward; a business only
income_tax: {kind: corporate, rate: 0.19}           # or personal, lump_sum, none
depreciation: {rate: 0.10, rates: {mounting: 0.045}}

grant: {share: 0.15}
loan: {share: 0.5, rate: 0.075, years: 8, repayment: annuity, fee_share: 0.01}
capital: {safe_rate: 0.055, risk_premium: 0.05}     # the safe rate is also earned on savings

uncertainty:
  inputs:
    production.full_load_hours: {distribution: normal, spread: 0.05}
    self_consumption.share: {distribution: triangular, low: 0.3, high: 0.55}
    self_consumption.price_pln_per_mwh: {distribution: lognormal, spread: 0.15}
    streams.energy.price_pln_per_mwh: {distribution: lognormal, spread: 0.25}
  correlations:
    - {between: [self_consumption.price_pln_per_mwh, streams.energy.price_pln_per_mwh], value: 0.7}
  break_even:
    - input: self_consumption.share
