# Run with: irfbands run config.yaml
# Only `data` is required. docs/config.md in the irfbands repository lists every key.
seed: 1

analyses:
  monetary:  # names the folder in results/
    data:
      builtin: us_macro  # replace by `file: my_data.xlsx`; see it read with `irfbands inspect`
      start: 1960Q1
      end: 2007Q1
      # exclude: [[1980Q1, 1980Q4]]  # periods that no regression may use

    variables:  # their order is the Cholesky order; omitted: every series
      inflation:
        column: cpi
        transform: dlog  # none | log | diff | dlog
        scale: 400
        unit: "% a year"
      unemployment: {column: unemp, unit: "% points"}
      rate: {column: tbilrate, label: interest rate, unit: "% points"}

    model:
      estimator: var  # var | lp (local projections)
      lags: 4  # a number | aic | aicc | bic | hq
      trend: c  # n | c | ct

    identification:
      scheme: cholesky  # none | cholesky | generalized | long_run | a0 | observed | instrument
      shock_size: sd  # sd | unit | a number, such as 0.25

    horizon: 24
    # cumulate: [inflation]  # sum a growth rate's responses to get the level's

    draws:
      n: 2000
      # methods: [bias_corrected, posterior]  # omitted: the recommended one

    bands:
      methods: [sup_t, pointwise]
      levels: [0.68, 0.9]

    # figures: {shocks: [rate], width: 6.5, greyscale: true}

    # audit: {replications: 500}  # how often do these bands hold the truth in a model like yours?

    # anchors:  # what do the other responses look like, if this holds?
    #   no_price_puzzle:
    #     - {response: inflation, shock: rate, shift: -0.25}

  # eight_lags: {extends: monetary, model: {lags: 8}}  # a variation

# comparisons:  # analyses to draw over one another
#   robustness: [monetary, eight_lags]
