# yaml-language-server: $schema=../workflow/schemas/config.schema.json
# The application of Jordà (2009), with his Figures 1, 2 and 4. The series are downloaded once.
# With a FRED-QD file instead: data: {file: data/raw/fred_qd.csv, start: 1960Q1, end: 2007Q1}
analyses:
  jorda:
    title: The application of Jordà (2009)
    data: {fred: true, frequency: quarterly, aggregate: mean, start: 1960Q1, end: 2007Q1}
    variables:
      inflation: {column: GDPCTPI, transform: dlog, scale: 400, label: Inflation, unit: "% a year"}
      unemployment: {column: UNRATE, label: Unemployment, unit: "% points"}
      rate: {column: FEDFUNDS, label: Federal funds rate, unit: "% points"}
    model: {estimator: lp, lags: 6}
    horizon: 24
    bands:
      methods: [conditional, pointwise, scheffe, sup_t, wald_paths]
      levels: [0.5, 0.68, 0.95]
    anchors:
      no_price_puzzle:  # Figure 4
        - {response: inflation, shock: rate, shift: -0.25}
    figures:
      paths:
        - {response: inflation, shock: rate}  # Figure 1
        - {response: unemployment, shock: inflation}  # Figure 2
