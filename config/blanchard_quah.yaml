# yaml-language-server: $schema=../workflow/schemas/config.schema.json
# Blanchard and Quah (1989) on their own series, as in the RATS replication (RePEc rtz00017):
# nominal GNP, its deflator GD87, and LHMUR, the unemployment rate of men aged 20 and over.
analyses:
  blanchard_quah_1989:
    title: Blanchard and Quah (1989)
    data: {file: data/raw/bqdata.csv, start: 1948Q2, end: 1987Q4}
    variables:
      output:
        {column: GNP, divide_by: GD87, transform: dlog, scale: 100, demean: [1974Q1], label: Output, unit: "%"}
      unemployment: {column: LHMUR, detrend: true, label: Unemployment, unit: "% points"}
    model: {lags: 8, trend: n}
    identification: {scheme: long_run, shocks: [supply, demand], flip: [demand]}
    cumulate: [output]
    horizon: 40
    draws: {methods: [mirror_studentized, residual, posterior]}
    bands: {methods: [sup_t, pointwise, one_sided_sd], levels: [0.683, 0.9]}
