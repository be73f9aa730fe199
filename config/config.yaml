# yaml-language-server: $schema=../workflow/schemas/config.schema.json
# The bundled analyses, on the US macro data that ship with statsmodels. Keys: docs/config.md.
seed: 1

analyses:
  monetary:
    title: A monetary VAR in the style of Stock and Watson (2001)
    data: {builtin: us_macro, start: 1960Q1, end: 2007Q1}
    variables:
      inflation: {column: cpi, transform: dlog, scale: 400, label: Inflation, unit: "% a year"}
      unemployment: {column: unemp, label: Unemployment, unit: "% points"}
      rate: {column: tbilrate, label: Interest rate, unit: "% points"}
    model: {lags: 4}
    horizon: 24
    draws: {methods: [mirror_studentized, bias_corrected]}
    bands:
      methods: [sup_t, pointwise, hdr_w, scheffe, conditional]
    anchors:
      no_price_puzzle:
        - {response: inflation, shock: rate, shift: -0.25}
    figures:
      paths: [{response: inflation, shock: rate}]

  blanchard_quah:
    title: Supply and demand shocks in the style of Blanchard and Quah (1989)
    data: {builtin: us_macro, end: 2007Q4}
    variables:
      output: {column: realgdp, transform: dlog, scale: 100, demean: [1974Q1], label: Output, unit: "%"}
      unemployment: {column: unemp, detrend: true, label: Unemployment, unit: "% points"}
    model: {lags: 8, trend: n}
    identification: {scheme: long_run, shocks: [supply, demand], flip: [demand]}
    cumulate: [output]
    horizon: 40
    draws: {methods: [mirror_studentized, posterior]}
    audit: {replications: 50}

  output_money:
    title: Output and money, after Sims and Zha (1994)
    data: {builtin: us_macro, end: 1989Q3}
    variables:
      output: {column: realgdp, transform: log, scale: 100, label: Output, unit: "%"}
      money: {column: m1, transform: log, scale: 100, label: M1, unit: "%"}
    model: {lags: 4}
    horizon: 32
    draws: {methods: [posterior, residual]}
    bands: {methods: [mean_sd], levels: [0.683]}

  # These data hardly tell money supply from money demand. The exact posterior is then much wider
  # than its Gaussian approximation, and the paper's importance sampler degenerates.
  six_variables:
    title: An over-identified model in the style of Sims (1986)
    data: {builtin: us_macro, end: 1989Q3}
    variables:
      rate: {column: tbilrate, label: Interest rate, unit: "% points"}
      money: {column: m1, transform: log, scale: 100, label: M1, unit: "%"}
      output: {column: realgdp, transform: log, scale: 100, label: Output, unit: "%"}
      prices: {column: cpi, transform: log, scale: 100, label: Prices, unit: "%"}
      unemployment: {column: unemp, label: Unemployment, unit: "% points"}
      investment: {column: realinv, transform: log, scale: 100, label: Investment, unit: "%"}
    model: {lags: 4}
    identification:
      scheme: a0
      equations:
        money supply: [rate, money]
        money demand: [money, rate, output, prices]
        output: [output, rate, investment]
        prices: [prices, rate, output, investment]
        unemployment: [unemployment, rate, output, prices, investment]
        investment: [investment]
    horizon: 32
    draws: {methods: [posterior, posterior_gaussian, residual], n: 3000}
    bands: {methods: [sup_t, mean_sd], levels: [0.683]}
    figures:
      shocks: [money supply, money demand]
      paths: [{response: prices, shock: money demand}]
