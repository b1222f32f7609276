# Each phrase in English and in Spanish.
analysis.hedge: ["Hedge of level, slope and curvature", "Cobertura de nivel, pendiente y curvatura"]
analysis.signals: [Rich and cheap bonds, Bonos caros y baratos]
analysis.forecast: [Forecast of the curve, Pronóstico de la curva]
analysis.shocks: [The curve's response to shocks, Respuesta de la curva a choques]
analysis.portfolio: [Portfolio, Portafolio]
analysis.rows: ["The table's {count} rows are in {name}.csv.", "Las {count} filas de la tabla están en {name}.csv."]
axis.steps: [Rows of the history after the shock, Filas de la historia después del choque]
axis.times: [Times the value held, Veces el valor de la cartera]
axis.units: [Units, Títulos]
axis.weight: [Weight, Peso]

about.hedge:
  - "{held}, hedged at no cost with {hedges} and rebalanced on each date from {first} to {last}. Results are in percent of the first day's value, before trading costs."
  - "{held}, cubiertos sin costo con {hedges} y rebalanceados cada fecha del {first} al {last}. Los resultados van en por ciento del valor inicial, sin costos de operación."
about.signals:
  - "Each bond's gap to the model on {date}, and the change expected of it over a horizon of {horizon}, in rows of the history."
  - "La brecha de cada bono con el modelo el {date}, y su cambio esperado a un horizonte de {horizon}, en filas de la historia."
about.forecast:
  - "The {model} model, from {date}, with {level:g}% intervals. A horizon counts rows of the history."
  - "El modelo {model}, desde el {date}, con intervalos al {level:g}%. El horizonte cuenta filas de la historia."
about.backtest:
  - "The {model} model beside the random walk, on targets from {first} to {last}. It has the lower RMSE in {wins} of {cases} pairs of horizon and term."
  - "El modelo {model} frente a la caminata aleatoria, con objetivos del {first} al {last}. Tiene menor RMSE en {wins} de {cases} pares de horizonte y plazo."
about.shocks:
  - "Generalised responses to one standard deviation in each series, in a VAR(1) with the curve's factors."
  - "Respuestas generalizadas a una desviación estándar de cada serie, en un VAR(1) con los factores de la curva."
about.max-return:
  - "The immunised portfolio that gains most as gaps to the model revert, from {date} over {horizon} rows ({years:.2f} years)."
  - "El portafolio inmunizado que más gana al revertirse las brechas con el modelo, desde el {date} a {horizon} filas ({years:.2f} años)."
about.min-variance:
  - "The portfolio of least variance, from {date} over {horizon} rows ({years:.2f} years)."
  - "El portafolio de mínima varianza, desde el {date} a {horizon} filas ({years:.2f} años)."

figure.unhedged: ["Unhedged result, %", "Sin cobertura, %"]
figure.hedged: ["Hedged on the curve, %", "Cubierto, en la curva, %"]
figure.hedged_market: ["Hedged at market prices, %", "Cubierto, a precios de mercado, %"]
figure.leverage: [Highest leverage, Apalancamiento máximo]
figure.turnover: [Mean daily turnover, Rotación diaria media]
figure.reverting: [Gaps that revert, Brechas que se revierten]
figure.bonds: [Bonds, Bonos]
figure.largest_root: [The VAR's largest root, Mayor raíz del VAR]
figure.expected_return: ["Expected return, %", "Rendimiento esperado, %"]
figure.volatility: ["Standard deviation, %", "Desviación estándar, %"]
figure.duration: ["Duration, years", "Duración, años"]
figure.m2: ["M², years²", "M², años²"]

plot.on_curve: [Result on the fitted curve, Resultado sobre la curva ajustada]
plot.at_market: [Result at market prices, Resultado a precios de mercado]
plot.leverage: [Leverage and turnover, Apalancamiento y rotación]
plot.units: [The hedge, La cobertura]
plot.expected_change: [Expected change in each gap, Cambio esperado de cada brecha]
plot.gaps: [The gaps expected to move most, Las brechas con mayor cambio esperado]
plot.forecast: ["At horizon {subject}", "A horizonte {subject}"]
plot.rmse: ["RMSE at horizon {subject}", "RMSE a horizonte {subject}"]
plot.response: ["Response to {subject}", "Respuesta a {subject}"]
plot.weights: [Weights, Pesos]
plot.returns: [Each bond's expected return, Rendimiento esperado de cada bono]

series.unhedged: [Unhedged, Sin cobertura]
series.hedged: [Hedged, Con cobertura]
series.leverage: [Leverage, Apalancamiento]
series.turnover: [Turnover, Rotación]
series.forecast: [Forecast, Pronóstico]
series.latest: [Latest curve, Última curva]
series.interval: [Interval, Intervalo]
series.random-walk: [Random walk, Caminata aleatoria]

column.instrument: [Instrument, Instrumento]
column.residual: [Gap, Brecha]
column.speed: [Speed, Velocidad]
column.mean: [Mean, Media]
column.half_life: [Half-life, Vida media]
column.adf_pvalue: [ADF p-value, Valor p de ADF]
column.expected_change: [Expected change, Cambio esperado]
column.signal: [Signal, Señal]
column.history: [History, Historia]
column.weight: [Weight, Peso]
column.expected_return: ["Expected return, %", "Rendimiento esperado, %"]
column.duration: [Duration, Duración]
column.m2: [M², M²]
column.model: [Model, Modelo]
column.horizon: [Horizon, Horizonte]
column.days: [Days, Días]
column.rate: [Rate, Tasa]
column.lower: [Lower, Inferior]
column.upper: [Upper, Superior]
column.bias: [Bias, Sesgo]
column.rmse: [RMSE, RMSE]
cell.cheap: [cheap, barato]
cell.rich: [rich, caro]
cell.no signal: [no signal, sin señal]
