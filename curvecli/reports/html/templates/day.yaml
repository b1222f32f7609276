# Each phrase in English and in Spanish.
tenor: [Tenor, Plazo]
status: [Status, Estado]
details: [Details, Detalle]
code: [Code, Código]
content: [Content, Contenido]
file: [File, Archivo]
file.job: [Job file, Archivo de tarea]
status.published: [Published, Publicada]
status.corrected: [Corrected, Corregida]
status.unchanged: [Unchanged, Sin cambios]
status.kept: [Kept, Conservada]
status.failed: [Failed, Falló]
status.absent: [No quotes, Sin cotizaciones]
day.title: ["Curves of {date}", "Curvas del {date}"]
day.heading: [Curves, Curvas]
day.incomplete: [Incomplete, Incompleto]
day.version: ["Version {number} of this day", "Versión {number} de este día"]
day.earlier_versions: [What it replaced is kept in, Lo que sustituyó se conserva en]
day.not_built: ["Not built: {names}", "No se construyeron: {names}"]
day.unread: [A file could not be read, No se pudo leer un archivo]
day.first: [No earlier day is there to compare with., No hay un día anterior con el cual comparar.]
day.curves: [Curves, Curvas]
day.checks: [Checks, Controles]
day.checks_sheet: [Checks and inputs, Controles e insumos]
day.inputs: [Inputs, Insumos]
day.no_warnings: [No check warned., Ningún control dio advertencia.]
day.key_tenors: [Key tenors, Plazos clave]
day.key_tenors.how:
  - Rates are in percent, and compound as in the charts.
  - Las tasas están en por ciento y se capitalizan como en las gráficas.
day.key_tenors.moves:
  - "Under each is its move since {dates}, in basis points."
  - "Debajo de cada una está su cambio desde el {dates}, en puntos base."
day.comparable: ["Comparable rates, %", "Tasas comparables, %"]
day.comparable.how:
  - "Zero rates are compounded as their quotes are: every 182 days for bonds, and 28 for swaps. Breakeven inflation is annual."
  - "Las tasas cero se capitalizan como sus cotizaciones: cada 182 días en bonos y cada 28 en swaps. La inflación implícita es anual."
day.published: ["Published rates, %", "Tasas publicadas, %"]
day.published.how:
  - Each is the rate column of its curve's sheet. A simple zero rate grows with its term, and so do its moves.
  - Cada una es la columna rate de la hoja de su curva. Una tasa cero simple crece con el plazo, y también sus cambios.
day.moves: ["Their moves since {dates}, bp", "Sus cambios desde el {dates}, pb"]
day.breakeven.how:
  - "Annual inflation at which {nominal} and {real} earn the same"
  - "Inflación anual con la que {nominal} y {real} rinden lo mismo"
day.family.nominal: [Nominal rates, Tasas nominales]
day.family.real: [Real rates and breakeven inflation, Tasas reales e inflación implícita]
day.family.swaps: [Swap curves, Curvas de swaps]
day.axis.move: ["Move, bp", "Cambio, pb"]
day.axis.years: [Years to maturity, Años al vencimiento]
day.corrections: [What this version corrects, Lo que corrige esta versión]
day.largest_change: [Largest change in a node, Mayor cambio en un nodo]
day.change_at: ["{size} bp at day {days}", "{size} pb en el día {days}"]
day.item: [Quote or setting, Cotización o parámetro]
day.before: [Before, Antes]
day.after: [Now, Ahora]
day.no_quote_changed: [No rate or setting of its own changed., No cambió ninguna tasa ni parámetro propio.]
day.from: ["from {name}", "de {name}"]
day.given: [as given, según se indicó]
day.implied:
  - "implied by the Udibonos' prices and yields in {name}"
  - "implícita en los precios y rendimientos de los Udibonos de {name}"
