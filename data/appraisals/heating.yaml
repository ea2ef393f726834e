# Three ways to supply 24,000 kWh of heat a year to a house. All figures are synthetic and include
# VAT; the method is Z. Kusto's method of cumulative costs (metoda kosztów narastających).
id: heating
title: Ogrzewanie domu, trzy warianty (dane syntetyczne)
method: cumulative_costs

operating_years: 20
indexation_rate: 0.025                    # amounts are in year 1's prices
discount_rates: [0.06, 0.055, 0.05]       # the last holds from then on; or one discount_rate

fuels:
  - {name: electricity, price_pln: 1.05}  # by the kWh
  - name: gaz                             # by the m³, dearer as emissions are priced
    heating_value_kj: 35000
    price_path: {1: 3.60, 5: 4.70, 10: 6.20}

variants:                                 # each must deliver the same energy
  - name: kocioł gazowy                   # a gas boiler
    sources:
      - &boiler
        name: kocioł
        kind: boiler
        fuel: gaz
        efficiency: 0.96
        capacity_kw: 12
        energy_kwh: 24000
        auxiliary_kwh: 200
        outlay_pln: 18000
        upkeep_share: 0.025               # of the outlay, each year

  - name: kolektory i kocioł              # solar collectors with that boiler
    sources:
      - {name: kolektory, kind: solar, energy_kwh: 4500, auxiliary_kwh: 80, outlay_pln: 13000,
         upkeep_share: 0.01}
      - {<<: *boiler, energy_kwh: 19500}

  - name: pompa ciepła i kocioł           # a heat pump with a smaller boiler
    sources:
      - name: pompa ciepła
        kind: heat_pump
        cop: 3.9
        efficiency: 0.95                  # of its motor
        capacity_kw: 7
        full_load_hours: 3000
        outlay_pln: 42000
        upkeep_share: 0.012
        replacements: [{name: sprężarka, year: 14, cost_pln: 7000}]
      - {<<: *boiler, capacity_kw: 5, energy_kwh: 3000, outlay_pln: 12000}
    grant: {amount_pln: 12000}
    loan: {amount_pln: 15000, rate: 0.07, years: 5, repayment: equal_principal,
           payments_per_year: 1, payment_fee_share: 0.005}
    capital_return_years: 1               # the owner's own money counts in full in year 1
