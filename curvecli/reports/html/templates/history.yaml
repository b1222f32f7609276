# Each phrase in English and in Spanish.
history: [history, historia]
term: ["{days} days", "{days} días"]
history.built: [Dates built, Fechas construidas]
history.failed: [Dates that failed, Fechas que fallaron]
history.rmse: [Mean daily RMSE, RMSE diario medio]
history.stable: [Cost of stable parameters, Costo de la estabilidad]
history.stable.how: ["of RMSE; {most}% at most", "de RMSE; {most}% como máximo"]
history.more: ["The rest are in {file}.", "Las demás están en {file}."]
history.files: ["The last of {count} files. report.json lists them all.", "Los últimos de {count} archivos. report.json los lista todos."]
history.messages: [Warnings and notes, Advertencias y notas]
history.exact: ["These curves pass through their quotes, so every error is zero.", "Estas curvas pasan por sus cotizaciones, así que todo error es cero."]
history.chart.heat: [Rate by date and term, Tasa por fecha y plazo]
history.chart.key_terms: [Key terms, Plazos clave]
history.chart.parameters: [Parameters, Parámetros]
history.chart.rmse: [Daily RMSE, RMSE diario]
history.chart.boxes: [Each instrument's error, Error de cada instrumento]
history.boxes.how:
  - Quote less model. A box holds the middle half of the dates, and its whiskers 98% of them.
  - Cotización menos modelo. Cada caja abarca la mitad central de las fechas, y sus bigotes el 98%.
history.kept: [The curve published earlier is kept., Se conserva la curva publicada antes.]
history.missing: ["This date was expected, and the files do not have it.", "Se esperaba esta fecha y los archivos no la tienen."]
history.accepted: [Accepted warnings, Advertencias aceptadas]
