# yaml-language-server: $schema=../workflow/schemas/config.schema.json
# The design of King, Plosser, Stock and Watson (1991), on euro-area data: one permanent shock drives
# consumption, investment and output. They impose that the ratios of consumption and investment to
# output are stationary. This model estimates its two relations instead, so its numbers differ from
# those in the manual of gretl's SVAR package, which imposes them on the same data.
# The series are PCR, ITR and YER of the Area-Wide Model (Fagan, Henry and Mestre 2001), for 1970Q1 to
# 1998Q4. They come with gretl, as AWM.gdt. Export them as awm.csv, with their dates.
analyses:
  balanced_growth:
    title: A common trend in the euro area, after King, Plosser, Stock and Watson (1991)
    data: {file: data/raw/awm.csv}
    variables:
      consumption: {column: PCR, transform: log, scale: 100, label: Consumption, unit: "%"}
      investment: {column: ITR, transform: log, scale: 100, label: Investment, unit: "%"}
      output: {column: YER, transform: log, scale: 100, label: Output, unit: "%"}
    model: {estimator: vecm, lags: 3, rank: 2}
    identification:
      scheme: zeros
      shocks: [permanent, first transitory, second transitory]
      restrictions:
        # With one common trend, a shock that leaves output unchanged leaves all three so.
        first transitory:
          - {response: output, sign: zero, horizons: long_run}
        # The zero on impact only tells the transitory shocks apart.
        second transitory:
          - {response: output, sign: zero, horizons: long_run}
          - {response: consumption, sign: zero, horizons: 0}
    horizon: 24
    figures: {shocks: [permanent]}
