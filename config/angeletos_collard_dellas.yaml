# yaml-language-server: $schema=../workflow/schemas/config.schema.json
# Angeletos, Collard and Dellas (2020): the shock that explains most of unemployment over cycles of 6
# to 32 quarters. They estimate a Bayesian VAR, and this is the least-squares version of it.
# Their series are in VFCI/bcadata on GitHub. Save data-raw/original_bcadata.csv as acd_data.csv.
analyses:
  business_cycle:
    title: The main business-cycle shock of Angeletos, Collard and Dellas (2020)
    data: {file: data/raw/acd_data.csv, end: 2017Q1}
    variables:
      unemployment: {label: Unemployment, unit: "% points"}
      output: {label: Output, unit: "%"}
      hours_worked: {label: Hours worked, unit: "%"}
      investment: {label: Investment, unit: "%"}
      consumption: {label: Consumption, unit: "%"}
      TFP: {label: Total factor productivity, unit: "%"}
      productivity: {label: Labour productivity, unit: "%"}
      labor_share: {label: Labour share, unit: "%"}
      inflation: {label: Inflation, unit: "% a quarter"}
      interest: {label: Federal funds rate, unit: "% a quarter"}
    model: {lags: 2}
    identification: {scheme: max_share, target: unemployment, cycles: [6, 32], shocks: [business cycle]}
    horizon: 39
