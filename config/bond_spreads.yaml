# yaml-language-server: $schema=../workflow/schemas/config.schema.json
# Corporate bond spreads in the euro area: section 5 of Lütkepohl, Staszewska-Bystrova and Winker
# (2016). Their data are proprietary, so this runs on a SIMULATED sample from a reconstruction of
# their model. If you hold the data, give your file (monthly, 1999-01 to 2015-06), a title and units.
#   snakemake --cores 4 --configfile config/bond_spreads.yaml
seed: 1

analyses:
  bond_spreads:
    title: Corporate bond spreads, on SIMULATED data
    data: {file: config/bond_spreads_simulated.csv}
    variables:
      r3m: {label: Euribor, unit: simulated}               # three months; Datastream EIBOR3M
      d_dj50: {label: Stock market, unit: simulated}       # growth of the Dow Jones Stoxx 50; DJSTO50
      lvola: {label: Log volatility, unit: simulated}      # its implied volatility; VSTOXXI
      slope: {label: Yield curve slope, unit: simulated}   # government bonds of 10 less 2 years
      aaa: {label: AAA spread, unit: simulated}            # option-adjusted, 5-7 years; BofA ER13
      bbb: {label: BBB spread, unit: simulated}            # the same; ER43
    model: {lags: 4}
    horizon: 24
    draws: {methods: [bias_corrected], n: 2000}
    bands: {methods: [hdr_w, hdr, hdr_s, wald, bonferroni, pointwise], levels: [0.9]}
    figures:
      shocks: [r3m]
      paths: [{response: aaa, shock: r3m}, {response: bbb, shock: r3m}]
