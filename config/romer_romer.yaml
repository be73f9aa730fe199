# yaml-language-server: $schema=../workflow/schemas/config.schema.json
# Romer and Romer's monetary shocks, as in Figure 2B of Ramey (2016).
# Monetarydat.xlsx is in that chapter's replication files, on Valerie Ramey's web page.
analyses:
  romer_romer:
    title: Projections on Romer and Romer's shocks, after Ramey (2016)
    data: {file: data/raw/Monetarydat.xlsx, sheet: Monthly, start: 1969-03}
    variables:
      rate: {column: FFR, label: Federal funds rate, unit: "% points"}
      production: {column: LIP, scale: 100, label: Industrial production, unit: "%"}
      unemployment: {column: UNEMP, label: Unemployment, unit: "% points"}
      prices: {column: LCPI, scale: 100, label: Consumer prices, unit: "%"}
    controls:
      commodities: {column: LPCOM, scale: 100, label: Commodity prices}
    external:
      monetary: {column: CUMRRSHOCKORIG, transform: diff, label: Romer-Romer, unit: "% points"}
    model:
      estimator: lp
      lags: 2
      lag_augmented: false
      current: [production, unemployment, prices, commodities]
    identification: {scheme: observed}
    horizon: 48
    bands: {methods: [sup_t, pointwise, significance]}
