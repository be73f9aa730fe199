# yaml-language-server: $schema=../workflow/schemas/config.schema.json
# Ramey and Zubairy (2018): government spending multipliers, in good times and in bad.
# RZDAT.xlsx is in the paper's replication files, on Valerie Ramey's web page.
analyses:
  news: &news
    title: Multipliers of military spending news, after Ramey and Zubairy (2018)
    data: {file: data/raw/RZDAT.xlsx, sheet: rzdat}
    variables:
      spending: &spending {column: ngov, divide_by: [pgdp, rgdp_pott6], label: Government spending}
      output: {column: rgdp, divide_by: rgdp_pott6, label: GDP}
    external:
      news: &shock {divide_by: [pgdp, rgdp_pott6], divisor_lag: 1, label: Military news}
    model: {estimator: lp, lags: 4, lag_augmented: false, multiplier: true}
    identification: {scheme: instrument, policy: spending}
    horizon: 20

  slack:
    <<: *news
    title: The same with unemployment above and below 6.5%
    state: &slack {column: unemp, above: 6.5, labels: [High unemployment, Low unemployment]}

  two_instruments:
    <<: *news
    title: The same with current spending as a second instrument
    external: {news: *shock, current_spending: *spending}
    state: *slack
