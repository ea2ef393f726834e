# yaml-language-server: $schema=../engagement.schema.json
# A bare plot, by comparison with sales. SYNTHETIC: the plot and the sales are invented.
id: bare-plot
title: Niezabudowana działka przemysłowa 1,8 ha (dane syntetyczne)
conventions: practice
stage: land
valuation_date: 2026-11-30
files: [../synthetic/synthetic-industrial.csv]   # a table of sales, or the price register's export

land:
  market: synthetic-industrial   # named after the file
  # With no method named, the one that errs least on these sales is taken.
  parcels:
    - name: 305/8
      area_m2: 18000
      # On the same scales as the sales.
      grades: {region: 3, locality: 2, zoning: 3, infrastructure: 4, access: 2, grid: 2}

report: {right: freehold}
