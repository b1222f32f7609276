# Each phrase in English and in Spanish.
curve: [Curve, Curva]
previous: [Previous, Anterior]
base_nodes: [Quotes, Cotizaciones]
rule_nodes: [Nodes set by a rule, Nodos por regla]
key_terms: [Key terms, Plazos clave]
change_bp: ["Change, bp", "Cambio, pb"]
error_bp: ["Error, bp", "Error, pb"]
left_out_bp: ["Leave-one-out error, bp", "Error al omitirla, pb"]
left_out.how:
  - The error is the quote less the curve. The leave-one-out error is the quote less the curve built without it, which shows how far the curve can be off between quotes.
  - El error es la cotización menos la curva. El error al omitirla es la cotización menos la curva construida sin ella, y muestra cuánto puede desviarse la curva entre cotizaciones.
zero_forward: [Zero and forward rates, Tasas cero y forward]
zero_forward.how: [The forward rate runs from each term to the next day., La tasa forward va de cada plazo al día siguiente.]
zero.simple: [Simple zero, Cero simple]
zero.continuous: [Continuous zero, Cero continua]
zero.annual: [Annual zero, Cero anual]
zero.semiannual: [Semiannual zero, Cero semestral]
reviewed_by: [Reviewed by, Revisó]

shape.is: [The curve is, La curva es]
shape.rising: [rising, creciente]
shape.falling: [falling, decreciente]
shape.flat: [flat, plana]
shape.humped: [humped, jorobada]
shape.dipped: [dipped in the middle, hundida al centro]
shape.from:
  - "its {count} quotes run from {first}% at day {first_days} to {last}% at day {last_days}."
  - "sus {count} cotizaciones van de {first}% en el día {first_days} a {last}% en el día {last_days}."

standouts: [Quotes that stand out, Cotizaciones que destacan]
standouts.how:
  - Each is measured from the line between its two neighbours. A bond above it yields more, and so looks cheap.
  - Cada una se mide desde la recta entre sus dos vecinas. Un bono por encima rinde más y parece barato.
standouts.none: [No quote stands out from its neighbours., Ninguna cotización destaca entre sus vecinas.]
standing.peak: ["({days} days) is a peak, {gap} bp above: cheap.", "({days} días) es un pico, {gap} pb arriba: barato."]
standing.trough: ["({days} days) is a trough, {gap} bp below: rich.", "({days} días) es un valle, {gap} pb abajo: caro."]
standing.above: ["({days} days) lies {gap} bp above: cheap.", "({days} días) queda {gap} pb arriba: barato."]
standing.below: ["({days} days) lies {gap} bp below: rich.", "({days} días) queda {gap} pb abajo: caro."]

ends: [The end nodes, Los nodos extremos]
day: ["Day {days}", "Día {days}"]
truncated: ["truncated to {decimals} decimals", "truncada a {decimals} decimales"]
rounded: ["rounded to {decimals} decimals", "redondeada a {decimals} decimales"]
first.bond: ["{name} matures in one day, so its rate stands: {rate}%.", "{name} vence en un día, así que se toma su tasa: {rate}%."]
first.none: ["The shortest quote, {name}, is the first node: {rate}%.", "La cotización más corta, {name}, es el primer nodo: {rate}%."]
first.flat: ["The rate of the shortest quote, {name}, is held: {rate}%.", "Se mantiene la tasa de la cotización más corta, {name}: {rate}%."]
first.as_is: ["The funding rate as it is: {funding}%.", "La tasa de fondeo tal cual: {funding}%."]
first.funding:
  - "No bond matures in one day, so the {n}-day funding rate is made equivalent to {period} days."
  - "Ningún bono vence en un día, así que la tasa de fondeo a {n} día(s) se hace equivalente a {period} días."
first.continuous:
  - "The {n}-day funding rate, as a continuous rate."
  - "La tasa de fondeo a {n} día(s), como tasa continua."
last.difference:
  - "The yield of the longest bond, {longest}, plus its difference from the second longest, {second}."
  - "El rendimiento del bono más largo, {longest}, más su diferencia con el segundo, {second}."
last.flat: ["The rate of the longest quote, {name}, is held: {rate}%.", "Se mantiene la tasa de la cotización más larga, {name}: {rate}%."]
last.flat-forward:
  - "The last forward rate of the longest quote, {name}, is held, which gives {rate}%."
  - "Se mantiene la última tasa forward de la cotización más larga, {name}, lo que da {rate}%."
last.bond: ["{name} has this term, so its rate stands: {rate}%.", "{name} tiene este plazo, así que se toma su tasa: {rate}%."]
last.towards:
  - "{name} is longer, at {days} days, so the curve runs towards it."
  - "{name} es más largo, con {days} días, así que la curva se interpola hacia él."

rule.funding: [the funding rate, la tasa de fondeo]
rule.last-difference: [the last-node rule, la regla del último nodo]
rule.flat: [the rate held flat, la tasa constante]
rule.flat-forward: [the last forward held, la última forward constante]
lookup.term: [Term in days, Plazo en días]
lookup.range: ["Type a whole number of days from 1 to {last}.", "Escriba un número entero de días entre 1 y {last}."]
lookup.day: [day, día]
lookup.on: ["A base node:", "Un nodo base:"]
lookup.between: ["Between", "Entre"]
lookup.and: [and, "y"]
lookup.nearest: ["The nearest node:", "El nodo más cercano:"]
discounting: [The discount curve, La curva de descuento]
discounting.how:
  - "The swaps above are projected on this report's curve, and discounted on {name}, which these quotes of the same file give."
  - "Los swaps de arriba se proyectan con la curva de este reporte y se descuentan con {name}, que resulta de estas cotizaciones del mismo archivo."
discounting.basis: [The basis is added to each quote first., Antes se suma el basis a cada cotización.]
basis_bp: ["Basis, bp", "Basis, pb"]
