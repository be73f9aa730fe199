# yaml-language-server: $schema=../workflow/schemas/config.schema.json
# Känzig (2021): an oil supply news shock, identified with surprises around OPEC's announcements.
# Both files are in the author's repository, dkaenzig/replicationOilSupplyNews on GitHub.
analyses:
  oil_news:
    title: Oil supply news, after Känzig (2021)
    data:
      files:
        - data/raw/OilDataM.mat
        - {file: data/raw/OilSurprisesMLog.mat, sheet: oilProxiesWTIM}
      start: 1974-01
    variables:
      price: {column: POIL, divide_by: CPI, transform: log, scale: 100, label: Real oil price, unit: "%"}
      production: {column: OILPROD, transform: log, scale: 100, label: World oil production, unit: "%"}
      stocks: {column: OILSTOCKS, transform: log, scale: 100, label: World oil stocks, unit: "%"}
      world: {column: WORLDIP, transform: log, scale: 100, label: World industrial production, unit: "%"}
      us: {column: IP, transform: log, scale: 100, label: US industrial production, unit: "%"}
      prices: {column: CPI, transform: log, scale: 100, label: US consumer prices, unit: "%"}
    external:
      surprise: {column: oilProxiesWTIM15, label: Oil supply surprise, unit: "%"}
    model: {lags: 12}
    identification: {scheme: instrument, policy: price, shock_size: 10, shocks: [oil supply news]}
    horizon: 50
