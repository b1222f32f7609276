# Each phrase in English and in Spanish.
more_rows: ["The files have {count:,} more rows.", "Los archivos tienen {count:,} filas más."]
file.positions: [Positions, Posiciones]
file.bonds: [Prices, Precios]
file.fixings: [Fixings, Tasas observadas]
file.scenarios: [Scenarios, Escenarios]
file.previous: [Earlier valuation, Valuación anterior]
heading.position: [Position, Posición]
heading.positions: [Positions, Posiciones]
heading.quantity: [Quantity, Cantidad]
heading.method: [Method, Método]
heading.value: ["Value, MXN", "Valor, MXN"]
heading.share: ["Share, %", "Parte, %"]
heading.dv01: ["DV01, MXN", "DV01, MXN"]
heading.spread_dv01: ["Spread DV01, MXN", "DV01 de sobretasa, MXN"]
heading.lacking: [Positions left out, Posiciones omitidas]
heading.quote: [Quote, Cotización]
heading.days: [Days, Días]
heading.change: ["Change in value, MXN", "Cambio de valor, MXN"]
heading.scenario: [Scenario, Escenario]
heading.part: [Part, Componente]
value.title: ["Portfolio on {date}", "Cartera al {date}"]
value.heading: [Portfolio, Cartera]
value.summary: [Summary, Resumen]
value.total: [Total, Total]
value.counts: ["Positions: {count:,}. Amounts are in pesos.", "Posiciones: {count:,}. Los importes están en pesos."]
value.apart:
  - "Rows that are not holdings, and are in no figure: {count:,}."
  - "Filas que no son tenencias y no entran en ninguna cifra: {count:,}."
value.complete: [Every position is in the totals., Todas las posiciones están en los totales.]
value.incomplete:
  - The totals are incomplete. The warnings name the positions that they leave out.
  - Los totales están incompletos. Las advertencias nombran las posiciones que omiten.
value.lacks: ["incomplete: leaves out {count:,}", "incompleto: omite {count:,}"]
value.too_long: ["These are too long for a sheet: {names}.", "Estos no caben en una hoja: {names}."]
value.value: [Value, Valor]
value.value.how: ["Bonds at the vendor's prices, and swaps on the curves", "Bonos a precios del proveedor y swaps con las curvas"]
value.dv01: [DV01, DV01]
value.dv01.how: [Lost if every rate rises 1 bp, Se pierde si todas las tasas suben 1 pb]
value.spread_dv01: [Spread DV01, DV01 de sobretasa]
value.spread_dv01.how: [Lost if every bond's spread rises 1 bp, Se pierde si todas las sobretasas suben 1 pb]
value.var: ["VaR, {level:g}%", "VaR, {level:g}%"]
value.var.how: ["A day's loss, from {days:,} past days; spreads do not move", "Pérdida de un día, con {days:,} días pasados; las sobretasas no cambian"]
value.shortfall: ["Expected shortfall, {level:g}%", "Pérdida esperada en la cola, {level:g}%"]
value.shortfall.how: [The mean loss on days as bad as VaR or worse, La pérdida media en días tan malos como el VaR o peores]
value.pnl: ["P&L since {date}", "Resultado desde el {date}"]
value.pnl.how: ["On that day's positions, with payments", "De las posiciones de ese día, con sus pagos"]
value.methods: [How far the risk can be trusted, Qué tan confiable es el riesgo]
value.methods.how:
  - "cash-flows: our model gives the vendor's figures. duration: risk rests on the vendor's duration. price-only: no rate risk. missing: no value."
  - "cash-flows: el modelo da las cifras del proveedor. duration: el riesgo sale de la duración del proveedor. price-only: sin riesgo de tasa. missing: sin valor."
value.by: ["Subtotals by {column}", "Subtotales por {column}"]
value.ladder: [DV01 by quote, DV01 por cotización]
value.ladder.how:
  - Each bar is the value lost if that one quote rises a basis point and its curves are built again.
  - Cada barra es el valor que se pierde si esa cotización sube un punto base y se reconstruyen sus curvas.
value.scenarios: [Scenarios, Escenarios]
value.scenarios.how:
  - The quotes move, the curves are built again, and each position is revalued at its own spread.
  - Las cotizaciones cambian, las curvas se reconstruyen y cada posición se revalúa con su misma sobretasa.
value.past_days: [Past days, Días pasados]
value.distribution: [The days behind VaR, Los días detrás del VaR]
value.distribution.how:
  - Each past day's change in zero rates is applied to today's curves. Spreads do not move.
  - El cambio de las tasas cero de cada día pasado se aplica a las curvas de hoy. Las sobretasas no cambian.
value.distribution.dates: ["The days run from {first} to {last}.", "Los días van del {first} al {last}."]
value.largest: [The positions with most rate risk, Las posiciones con más riesgo de tasa]
value.axis.dv01: [Pesos for 1 bp, Pesos por 1 pb]
value.axis.change: ["Change in value, pesos", "Cambio de valor, pesos"]
pnl.carry: [Carry, Devengo]
pnl.carry.how: ["The passing of time, with payments and the change in the UDI", "El paso del tiempo, con los pagos y el cambio de la UDI"]
pnl.curves: [Curves, Curvas]
pnl.curves.how: [The move in zero rates, El cambio de las tasas cero]
pnl.spread: [Spread, Sobretasa]
pnl.spread.how: ["The rest, and all of the paper whose cash flows are not known", "El resto, y todo el papel cuyos flujos no se conocen"]
pnl.total: [Total, Total]
pnl.total.how: ["The change in value, plus payments", "El cambio de valor más los pagos"]
