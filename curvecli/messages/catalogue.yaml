# Each message in English and in Spanish. A key's part before the dot is its code.
# Histories store keys and values, so a released key keeps the names of its values.
warnings:
  blank-quote:
    - "{name} (row {row}) has no quote and is passed over"
    - "{name} (fila {row}) no tiene cotización y se omite"
  matured:
    - "{name} (row {row}) has matured and is passed over"
    - "{name} (fila {row}) ya venció y se omite"
  short-row:
    - "row {row} has {has} of {should} fields; the missing ones are taken to be the last"
    - "la fila {row} tiene {has} de {should} campos; se supone que faltan los últimos"
  no-type.taken:
    - "{name} (row {row}) shows no type; it is taken to be like the other rows"
    - "{name} (fila {row}) no indica su tipo; se toma como las demás filas"
  no-type.left:
    - "rows that show no type are passed over: {rows}"
    - "se omiten las filas que no indican su tipo: {rows}"
  no-type.title:
    - "the title speaks of type {titled}, and the methodology wants {types}"
    - "el título habla del tipo {titled} y la metodología pide {types}"
  text-row:
    - "row {row}, among the quotes, has words where numbers belong and is passed over: {text}"
    - "la fila {row}, entre las cotizaciones, tiene palabras y no cifras y se omite: {text}"
  text-row.table:
    - "a block whose header is not one of quotes is passed over, in rows {rows}"
    - "se omite un bloque cuyo encabezado no es de cotizaciones, en las filas {rows}"
  unreadable-cell:
    - 'row {row}, column "{heading}": cannot read {cell}, which is taken as blank'
    - 'fila {row}, columna "{heading}": no se puede leer {cell}, y se toma como vacía'
  cut-off:
    - "{name} ends in {cell}, with fewer decimals than the rows above; it may be cut off"
    - "{name} termina en {cell}, con menos decimales que las filas previas; puede estar truncado"
  short-of-quotes:
    - "the longest quote is at day {longest:,.0f}, and the curve runs to day {end:,.0f}"
    - "la cotización más larga es del día {longest:,.0f} y la curva llega al día {end:,.0f}"
  poor-fit:
    - "{name} lies {error:+.2f} points from the model"
    - "{name} queda a {error:+.2f} puntos del modelo"
  few-in-common:
    - "{count:,} terms are in only one of the two, and are not compared"
    - "{count:,} plazos están en solo una de las dos y no se comparan"
  accrued-mismatch:
    - "the file's accrued interest does not fit the terms of {names}"
    - "los intereses devengados del archivo no concuerdan con los términos de {names}"
  odd-yield:
    - "the price of {names} gives a yield beyond ±100%; is it quoted on another face?"
    - "el precio de {names} da un rendimiento fuera de ±100%; ¿se cotiza sobre otro nominal?"
  skipped-dates:
    - "dates on which one of these bonds has no quote are skipped: {dates}"
    - "se omiten las fechas en que alguno de estos bonos no cotiza: {dates}"
  collinear:
    - "on {count:,} dates the hedge bonds are nearly collinear; leverage reaches {leverage:,.0f}"
    - "en {count:,} fechas los bonos de cobertura son casi colineales; el apalancamiento llega a {leverage:,.0f}"
  stale-series:
    - "{name} has no value after {last}, and that one is carried as far as {until}"
    - "{name} no tiene valor después del {last}, y ese se repite hasta el {until}"
  unstable-origins:
    - "the VAR was unstable at up to {count:,} origins, which are left out for both models"
    - "el VAR fue inestable en hasta {count:,} orígenes, que se omiten en ambos modelos"
  failed-dates:
    - "{name} lacks dates that failed, and the rows around them count as neighbours: {dates}"
    - "a {name} le faltan fechas fallidas, y las filas vecinas cuentan como contiguas: {dates}"
  few-horizons:
    - "{rows:,} rows are too few to estimate a horizon of {horizon:,}; do not trust its figures"
    - "{rows:,} filas son pocas para estimar un horizonte de {horizon:,}; desconfíe de sus cifras"
  date-mismatch:
    - "{name} holds quotes of {date}, though its name says {named}"
    - "{name} tiene cotizaciones del {date}, aunque su nombre dice {named}"
  dropped-dates:
    - "dates that these files lack cannot follow the new settings, and are dropped: {dates}. Their files are now in {folder}; run batch on their quotes to build them again"
    - "las fechas ausentes de estos archivos no pueden seguir la nueva configuración y se retiran: {dates}. Sus archivos están en {folder}; ejecute batch con sus cotizaciones"
  low-rates:
    - "every rate is under {small:g}, as is the funding rate, and all are read as percent; --set input.units=percent confirms that"
    - "todas las tasas, y la de fondeo, son menores que {small:g} y se leen como porcentaje; --set input.units=percent lo confirma"
  low-rates.most:
    - "every rate is under 1 and most are under 0.25, but they are read as percent; if 0.07 is 7%, add --set input.units=decimal"
    - "todas las tasas son menores que 1 y la mayoría que 0.25, pero se leen como porcentaje; si 0.07 es 7%, agregue --set input.units=decimal"
  low-rates.option:
    - "{option} is {rate:g}, and is read as {rate:g}%; if it is a decimal, write {percent:g}"
    - "{option} es {rate:g} y se lee como {rate:g}%; si es un decimal, escriba {percent:g}"
  high-rates:
    - "most rates are near {rate:,.0f}%; they may be in basis points, or have been scaled twice"
    - "la mayoría de las tasas ronda {rate:,.0f}%; pueden estar en puntos base o mal escaladas"
  high-rates.option:
    - "{option} is {rate:g}, and is read as {rate:g}%, not as basis points"
    - "{option} es {rate:g} y se lee como {rate:g}%, no como puntos base"
  odd-price:
    - "the price of {names} is read per {face:,g} of face, and may be per {likely:,g}"
    - "el precio de {names} se lee por cada {face:,g} de nominal, y puede ser por {likely:,g}"
  stale-funding:
    - "the funding rate, {rate:g}% from {name}, is of {dated}: more than a business day before {date}"
    - "la tasa de fondeo, {rate:g}% de {name}, es del {dated}: más de un día hábil antes del {date}"
  stale-curve:
    - "the curve {name} is of {date}, and the bonds settle on {settle}, more than {days} business days later"
    - "la curva {name} es del {date} y los bonos liquidan el {settle}, más de {days} días hábiles después"
  unpriced-type:
    - "select.types asks for type {types}, which cannot be priced and is skipped"
    - "select.types pide el tipo {types}, que no se puede valuar y se omite"
  unknown-exclusion.near:
    - "select.exclude names {name}, which no row has; {meant} is not left out"
    - "select.exclude nombra {name}, que no está en ninguna fila; {meant} no se excluye"
  ignored-option.repeated:
    - "{option} is given more than once, and only the last is used: {value}"
    - "{option} se indica más de una vez y solo se usa el último: {value}"
  ignored-option.instruments:
    - "--instruments is not used: {name} lists none of these instruments"
    - "--instruments no se usa: {name} no incluye ninguno de estos instrumentos"
  corrected.funding-term:
    - "{name} has the numbers of an earlier release, which did not apply first_node.term_days; this release corrects day 1, so build it again"
    - "{name} tiene las cifras de una versión anterior, que no aplicaba first_node.term_days; esta versión corrige el día 1, así que constrúyala de nuevo"
  corrected.flat-end:
    - "{name} has the numbers of an earlier release, which did not hold the printed rate past the last quote; this release corrects that, so build it again"
    - "{name} tiene las cifras de una versión anterior, que no mantenía la tasa impresa tras la última cotización; esta versión lo corrige, así que constrúyala de nuevo"
  corrected.zero-coupon:
    - "{name} has the numbers of an earlier release, which took a coupon of 0 for a missing one; this release corrects that, so build it again"
    - "{name} tiene las cifras de una versión anterior, que tomaba un cupón de 0 como faltante; esta versión lo corrige, así que constrúyala de nuevo"
  corrected.decimals:
    - "{name} has the numbers of an earlier release, which read peso rates that are all under 1 as percent; this release corrects that, so build it again from its file"
    - "{name} tiene las cifras de una versión anterior, que leía como porcentaje tasas en pesos menores que 1; esta versión lo corrige, así que constrúyala de nuevo desde su archivo"
  corrected.rebuilt:
    - "this release corrects the numbers that an earlier one stored for {dates}, and has replaced them"
    - "esta versión corrige las cifras que una anterior guardó para {dates} y las reemplazó"
  other-reading:
    - "dates that these files lack were read with another {keys}, and stay as they were read: {dates}"
    - "las fechas ausentes de estos archivos se leyeron con otro {keys} y quedan así: {dates}"
  failed-dates.kept:
    - "{name} has dates that failed, for which the curves published earlier are used: {dates}"
    - "{name} tiene fechas fallidas, para las que se usan las curvas ya publicadas: {dates}"
  funding-series:
    - 'the funding rate is read from "{heading}", which is not known to be one; input.columns.funding confirms it'
    - 'el fondeo se lee de "{heading}", que no se reconoce como tal; input.columns.funding lo confirma'
  days-mismatch:
    - "{name} matures on {maturity}, {implied:,.0f} days after {date}, but its term is {days:,.0f} days"
    - "{name} vence el {maturity}, {implied:,.0f} días después del {date}, pero su plazo es de {days:,.0f} días"
  days-mismatch.key:
    - "{name} has the maturity {maturity}, which is not the one in its key"
    - "{name} tiene vencimiento {maturity}, que no es el de su clave"
  days-mismatch.all:
    - "every maturity less its term gives {implied}, not the curve's date, {date}"
    - "cada vencimiento menos su plazo da {implied}, no la fecha de la curva, {date}"
  far-from-neighbours:
    - "{name} lies {gap:+.0f} bp from where its neighbours put it"
    - "{name} queda a {gap:+.0f} pb de lo que indican sus vecinos"
  last-node-cliff:
    - "the last-node rule moves the curve {step:+.1f} bp in the {days:,.0f} days after {name}"
    - "la regla del último nodo mueve la curva {step:+.1f} pb en los {days:,.0f} días posteriores a {name}"
  maturity-cliff:
    - "{name} is {days:.0f} days from maturity and lies {gap:+.0f} bp from {other}. It is in the curve; to leave it out, add --set select.min_days={least:.0f}"
    - "{name} vence en {days:.0f} días y queda a {gap:+.0f} pb de {other}. Está en la curva; para excluirlo, agregue --set select.min_days={least:.0f}"
  lone-move:
    - "{name} moved {move:+.0f} bp, which is {excess:.0f} bp from what its neighbours moved; the limit is {limit:g} bp"
    - "{name} se movió {move:+.0f} pb, a {excess:.0f} pb de lo que se movieron sus vecinos; el límite es {limit:g} pb"
  forward-spike:
    - "the forward rate between {first} and {second} is {rate:.2f}%, against {beside:.2f}% beside it"
    - "la tasa forward entre {first} y {second} es {rate:.2f}%, frente a {beside:.2f}% a su lado"
  funding-far:
    - "the funding rate, {funding:g}%, lies {gap:+.0f} bp from the shortest quote, {name}"
    - "la tasa de fondeo, {funding:g}%, queda a {gap:+.0f} pb de la cotización más corta, {name}"
  large-move:
    - "{name} moved {move:+.0f} bp from the previous quote"
    - "{name} se movió {move:+.0f} pb desde la cotización anterior"
  large-move.many:
    - "{count} quotes moved over {limit:g} bp from the previous ones; most of all {name}, by {move:+.0f} bp"
    - "{count} cotizaciones se movieron más de {limit:g} pb; la que más, {name}, {move:+.0f} pb"
  large-move.funding:
    - "the funding rate moved {move:+.0f} bp from the previous run's"
    - "la tasa de fondeo se movió {move:+.0f} pb desde la corrida anterior"
  missing-bond:
    - "quoted before, not matured, and now missing: {names}"
    - "cotizaban antes, no han vencido y ahora faltan: {names}"
  unchanged:
    - "{changed} of {count} quotes differ from the previous ones; the file may be stale"
    - "{changed} de {count} cotizaciones difieren de las anteriores; el archivo puede ser viejo"
  date-not-advanced:
    - "the date, {date}, has not advanced from the previous run's, {before}"
    - "la fecha, {date}, no avanzó respecto de la corrida anterior, {before}"
  date-not-advanced.corrected:
    - "the date, {date}, has not advanced from the previous run's, and these quotes differ from that run's: {changes}"
    - "la fecha, {date}, no avanzó respecto de la corrida anterior, y estas cotizaciones difieren de las de esa corrida: {changes}"
  other-methodology:
    - 'the previous run used the methodology "{before}", not "{name}"'
    - 'la corrida anterior usó la metodología "{before}", no "{name}"'
  negative-forward:
    - "the forward rate is below {floor:g}% on {count:,} days from day {first:,.0f}, and falls to {lowest:.2f}% at day {at:,.0f}, near {names}"
    - "la tasa forward es menor que {floor:g}% en {count:,} días desde el día {first:,.0f}, y baja a {lowest:.2f}% en el día {at:,.0f}, cerca de {names}"
  negative-forward.none:
    - "no positive discount factors agree with these rates"
    - "no hay factores de descuento positivos acordes con estas tasas"
  extrapolated:
    - "the curve is read at day {last:,.0f}, far past its last node at day {end:,.0f}"
    - "la curva se lee en el día {last:,.0f}, muy después de su último nodo, el día {end:,.0f}"
  extrapolated.quotes:
    - "the curve is read at day {last:,.0f}, far past its last quote at day {end:,.0f}"
    - "la curva se lee en el día {last:,.0f}, muy después de su última cotización, el día {end:,.0f}"
  bound-binds:
    - "{name} is on a bound that the methodology sets, which holds the fit back"
    - "{name} está en una cota que fija la metodología, lo que limita el ajuste"
  stale-file:
    - "{name} is from an earlier run but has been edited since, so it is left in place"
    - "{name} es de una corrida anterior pero fue editado, así que se conserva"
  price-mismatch:
    - "the file's price and yield disagree for {names}; the largest gap is {gap:.6f}"
    - "el precio y el rendimiento del archivo no concuerdan en {names}; la mayor diferencia es {gap:.6f}"
  other-convention:
    - "A holds {a} rates and B {b} rates; --as continuous compares like with like"
    - "A tiene tasas {a} y B tasas {b}; --as continuous las hace comparables"
  not-real:
    - "the methodology of {name} does not call it a real curve (conventions.real)"
    - "la metodología de {name} no la declara curva real (conventions.real)"
  edited-nodes:
    - "{name} is not the file that its run wrote; it is compared as it stands"
    - "{name} no es el archivo que escribió su corrida; se compara tal como está"
  taken-as-zeros:
    - "conventions.quote is not set, so forwards take the quotes as continuous zero rates"
    - "sin conventions.quote, las tasas forward toman las cotizaciones como tasas cero continuas"
  assumed-start:
    - "no --start is given, so the current period is taken to have begun {days:.0f} days ago"
    - "sin --start, se supone que el periodo actual empezó hace {days:.0f} días"
  odd-period:
    - "the swap is no whole number of periods long, so its first is short"
    - "el swap no abarca periodos enteros, así que el primero es corto"
  no-quotes:
    - "{name} has no quotes to move, so dv01 is left blank"
    - "{name} no tiene cotizaciones que mover, así que dv01 queda en blanco"
  table-rates:
    - "{name} is taken to hold {kind} rates"
    - "se supone que {name} tiene tasas {kind}"
  ignored-option.no-grid:
    - "{option} is not used: --grid none lists no terms"
    - "{option} no se usa: --grid none no lista plazos"
  ignored-option.fit:
    - "{option} is not used: a fit has no end rules"
    - "{option} no se usa: un ajuste no tiene reglas para sus extremos"
  ignored-option.bootstrap:
    - "{option} is not used: a bootstrap is itself a zero curve"
    - "{option} no se usa: un bootstrap ya es una curva cero"
  ignored-option.one-date:
    - "{option} is not used: it concerns a history of dates"
    - "{option} no se usa: corresponde a una historia de fechas"
  ignored-option.other-model:
    - "{option} is not used: this model has no such setting"
    - "{option} no se usa: este modelo no tiene ese parámetro"
  ignored-option.no-funding-rule:
    - "{option} is not used: first_node.rule is not funding"
    - "{option} no se usa: first_node.rule no es funding"
  ignored-option.no-last-rule:
    - "{option} is not used: last_node.rule makes no use of it"
    - "{option} no se usa: last_node.rule no lo utiliza"
  ignored-option.squared-loss:
    - "{option} is not used: fit.loss is not robust"
    - "{option} no se usa: fit.loss no es robust"
  ignored-option.no-curve:
    - "{option} is not used: this command builds no curve"
    - "{option} no se usa: este comando no construye una curva"
  ignored-option.no-name:
    - "{option} is not used: no methodology is named"
    - "{option} no se usa: no se nombra una metodología"
  ignored-option.projected:
    - "{option} is not used: off a curve, floaters pay its forward rates"
    - "{option} no se usa: con una curva, los flotantes pagan sus tasas forward"
  ignored-option.no-floater:
    - "{option} is not used: none of these bonds is a floater"
    - "{option} no se usa: ninguno de estos bonos es flotante"
  ignored-option.no-fixed:
    - "{option} is not used: no bond of type fixed lacks one of its own"
    - "{option} no se usa: a ningún bono de tipo fixed le falta el suyo"
  ignored-option.typed:
    - "{option} is not used: every row has a type of its own"
    - "{option} no se usa: cada fila tiene su propio tipo"
  ignored-option.listed-terms:
    - "{option} is not used: --instruments gives the terms"
    - "{option} no se usa: --instruments da los términos"
  ignored-option.no-accrual:
    - "{option} is not used: discount paper accrues no interest"
    - "{option} no se usa: el papel a descuento no devenga intereses"
  ignored-option.fra:
    - "{option} is not used: an FRA has one period"
    - "{option} no se usa: un FRA tiene un solo periodo"
  ignored-option.not-running:
    - "{option} is not used: no day of the period has gone by"
    - "{option} no se usa: no ha transcurrido ningún día del periodo"
  ignored-option.no-basis:
    - "{option} is not used: it goes with --as continuous"
    - "{option} no se usa: va con --as continuous"
  ignored-option.no-bare-table:
    - "{option} is not used: both curves are runs"
    - "{option} no se usa: ambas curvas son corridas"
  ignored-option.no-macro:
    - "{option} is not used: it goes with --macro"
    - "{option} no se usa: va con --macro"
  ignored-option.backtest:
    - "{option} is not used: a backtest gives no intervals"
    - "{option} no se usa: un backtest no da intervalos"
  ignored-option.max-return:
    - "{option} is not used: it goes with --objective min-variance"
    - "{option} no se usa: va con --objective min-variance"
  months-or-periods:
    - "{tenor} is read as {months} months, which is {periods:.0f} periods; the market often means {months}x1 by it"
    - "{tenor} se lee como {months} meses, es decir {periods:.0f} periodos; el mercado suele usarlo para {months}x1"
  missing-basis:
    - "no basis is quoted at the tenor of {names}, so it comes from the nearest ones"
    - "no hay basis cotizado al plazo de {names}, así que se toma de los más cercanos"
  not-a-swap-curve:
    - "{name} is a {methodology} curve, which is not built from swaps, so this is no market value"
    - "{name} es una curva {methodology}, que no se construye con swaps, así que este no es un valor de mercado"
  fixing-far:
    - "the fixing of {dates} lies more than {limit:g} bp from the curve's 28-day rate, {level:.2f}%"
    - "la tasa fijada el {dates} queda a más de {limit:g} pb de la tasa a 28 días de la curva, {level:.2f}%"
  low-rates.margin:
    - "--margin is {margin:g}, and is read as basis points; if it is in percent, write {bp:g}"
    - "--margin es {margin:g} y se lee en puntos base; si es un porcentaje, escriba {bp:g}"
  corrected.swap-dates:
    - "{name} has the numbers of an earlier release, which misplaced the periods of a swap that starts or ends by a holiday; this release corrects that, so build it again"
    - "{name} tiene las cifras de una versión anterior, que ubicaba mal los periodos de un swap que empieza o vence junto a un día inhábil; esta versión lo corrige, así que constrúyala de nuevo"
  ignored-option.overnight:
    - "{option} is not used: an overnight index is fixed on each day of its period"
    - "{option} no se usa: un índice a un día se fija en cada día de su periodo"
  ignored-option.shared:
    - "{option} is not used: a discount curve takes this setting from its own curve"
    - "{option} no se usa: una curva de descuento toma este parámetro de su curva"
  corrected.coupon-dates:
    - "{name} has the numbers of an earlier release, which counted coupons back from a maturity that a holiday had moved; this release corrects that, so build it again"
    - "{name} tiene las cifras de una versión anterior, que contaba los cupones desde un vencimiento movido por un día inhábil; esta versión lo corrige, así que constrúyala de nuevo"
  ignored-option.no-margin:
    - "{option} is not used: no floater lacks a margin of its own"
    - "{option} no se usa: a ningún flotante le falta su margen"
  ignored-option.no-schedule:
    - "{option} is not used: no bond that takes it lacks one of its own"
    - "{option} no se usa: a ningún bono que lo admite le falta el suyo"
  low-rates.margins:
    - 'every margin in column "{heading}" is under 5, and is read as basis points; if they are in percent, multiply them by 100'
    - 'todos los márgenes de la columna "{heading}" son menores que 5 y se leen en puntos base; si son porcentajes, multiplíquelos por 100'
  unchecked-floater:
    - "the margin of {names} is implied from the price, and no vendor's duration confirms the terms"
    - "el margen de {names} se deduce del precio, y ninguna duración del proveedor confirma los términos"
  no-udi:
    - "without the day's UDI, {names} cannot be checked and keep the vendor's figures; give it with --udi"
    - "sin la UDI del día no se pueden comprobar {names}, que conservan las cifras del proveedor; indíquela con --udi"
  not-as-vendor:
    - "the terms of {names} do not give the vendor's price or duration, so the vendor's figures are used"
    - "los términos de {names} no dan el precio o la duración del proveedor, así que se usan las cifras del proveedor"
  other-currency:
    - "{count:,} rows are skipped: a real curve prices paper in UDIs, and a nominal curve paper in pesos"
    - "se omiten {count:,} filas: una curva real valúa papel en UDIs, y una nominal papel en pesos"
  vendor-figures:
    - "{option} does not apply to the {count:,} rows whose method is not cash-flows, which keep the vendor's figures"
    - "{option} no aplica a las {count:,} filas cuyo método no es cash-flows, que conservan las cifras del proveedor"
  unchecked:
    - "it is not checked against the previous day, which cannot be opened: {cause}"
    - "no se compara con el día anterior, que no se puede abrir: {cause}"
  unused-file:
    - "{name} is not used, because its rows have no type; name its curve in a job file"
    - "{name} no se usa, porque sus filas no tienen tipo; nombre su curva en un archivo de tarea"
  split-quotes:
    - "it is built from {name} alone, without the quotes of type {types} in {other}; put them in one file"
    - "se construye solo con {name}, sin las cotizaciones de tipo {types} de {other}; júntelas en un archivo"
  kept-curve:
    - "{name} still comes from the earlier {file}, which was corrected by a file without its quotes"
    - "{name} aún proviene del {file} anterior, corregido por un archivo que no trae sus cotizaciones"
  other-discount:
    - "{name} is discounted on a curve that differs from the day's {other}; give both the same quotes and settings"
    - "{name} se descuenta con una curva distinta de la {other} del día; use en ambas las mismas cotizaciones y parámetros"
  other-udi:
    - "the UDI is given as {given:.6f}, and the Udibonos' prices and yields imply {implied:.6f}"
    - "la UDI indicada es {given:.6f}, y los precios y rendimientos de los Udibonos implican {implied:.6f}"
  missing-day:
    - "{name} was checked against {date}, which is not in the archive as it was then"
    - "{name} se comparó con el {date}, que no está en el archivo histórico como estaba entonces"
  damaged-version:
    - "{name} had been altered before it was replaced, so it cannot be verified"
    - "{name} fue alterada antes de sustituirse, así que no se puede verificar"
  unknown-holding:
    - "no file of --prices has a price for {names}"
    - "ningún archivo de --prices tiene precio para {names}"
  repaired-series:
    - "Excel seems to have changed these series, and only one security fits each: {names}"
    - "Excel parece haber cambiado estas series, y solo un valor corresponde a cada una: {names}"
  unclear-series:
    - "Excel seems to have changed the series of {name}, which could be {options}; write it as text"
    - "Excel parece haber cambiado la serie de {name}, que podría ser {options}; escríbala como texto"
  not-a-holding.repo:
    - "repos are listed apart, and are in no figure: {count:,} rows"
    - "los reportos se listan aparte y no entran en ninguna cifra: {count:,} filas"
  not-a-holding.derivative:
    - "derivatives without a swap's terms are listed apart, and are in no figure: {count:,} rows"
    - "los derivados sin los términos de un swap se listan aparte y no entran en ninguna cifra: {count:,} filas"
  not-a-holding.loan:
    - "securities on loan are listed apart, and are in no figure: {count:,} rows"
    - "los valores en préstamo se listan aparte y no entran en ninguna cifra: {count:,} filas"
  not-a-holding.collateral:
    - "collateral is listed apart, and is in no figure: {count:,} rows"
    - "las garantías se listan aparte y no entran en ninguna cifra: {count:,} filas"
  not-a-holding.other:
    - "investments of an unknown kind are listed apart, and are in no figure: {count:,} rows"
    - "las inversiones de tipo desconocido se listan aparte y no entran en ninguna cifra: {count:,} filas"
  many-sheets:
    - "{name} has positions on several sheets, which are all added up: {sheets}"
    - "{name} tiene posiciones en varias hojas, y todas se suman: {sheets}"
  repeated-position:
    - "more than one swap is named {names}, and each is counted"
    - "más de un swap se llama {names}, y cada uno se cuenta"
  no-curve.nominal:
    - "--curves has no nominal curve, so the risk of {names} is not known"
    - "--curves no tiene curva nominal, así que no se conoce el riesgo de {names}"
  no-curve.real:
    - "--curves has no real curve, such as udibonos-zero, so the risk of {names} is not known"
    - "--curves no tiene curva real, como udibonos-zero, así que no se conoce el riesgo de {names}"
  no-curve.FTIIE:
    - "--curves has no FTIIE curve, such as ftiie, so there is no value for {names}"
    - "--curves no tiene curva de FTIIE, como ftiie, así que no hay valor para {names}"
  no-curve.TIIE28:
    - "--curves has no TIIE28 curve, such as tiie-28-ois, so there is no value for {names}"
    - "--curves no tiene curva de TIIE28, como tiie-28-ois, así que no hay valor para {names}"
  no-zero-curve:
    - "the day has no zero curve for these bonds, so {name} is used instead"
    - "el día no tiene curva cero para estos bonos, así que se usa {name}"
  no-fixing:
    - "there is no value for {names}, which need a past rate; {cause}"
    - "no hay valor para {names}, que necesitan una tasa pasada; {cause}"
  no-spread:
    - "no spread over the curve gives the price of {names}, so the risk is not known"
    - "ninguna sobretasa sobre la curva da el precio de {names}, así que no se conoce su riesgo"
  no-udi.unvalued:
    - "without the day's UDI, there is no value in pesos for {names}; give it with --udi"
    - "sin la UDI del día no hay valor en pesos para {names}; indíquela con --udi"
  foreign-paper:
    - "there is no curve for the currency of {names}, so their rate risk is left out"
    - "no hay curva para la moneda de {names}, así que se omite su riesgo de tasa"
  assumed-floater:
    - "{names} pay every month on no known index, and are taken to float"
    - "{names} pagan cada mes sin un índice conocido, y se toman como flotantes"
  odd-period.many:
    - "these swaps are no whole number of periods long, so their first is short: {names}"
    - "estos swaps no duran un número entero de periodos, así que el primero es corto: {names}"
  matured.swaps:
    - "these swaps have made their last payment, and are worth nothing: {names}"
    - "estos swaps ya hicieron su último pago y no valen nada: {names}"
  months-or-periods.many:
    - "the tenors {tenors} are read as months; the market often means periods of 28 days by them"
    - "los plazos {tenors} se leen como meses; el mercado suele referirse con ellos a periodos de 28 días"
  idle-curve:
    - "the scenario {scenario} moves {names}, on which no position is valued"
    - "el escenario {scenario} mueve {names}, con la que no se valúa ninguna posición"
  other-history:
    - "the history has no {name}, so the moves of {other} stand for it"
    - "la historia no tiene {name}, así que se usan los cambios de {other}"
  history-gaps:
    - "the history lacks business days, so the moves up to {dates} are of more than one day"
    - "a la historia le faltan días hábiles, así que los cambios al {dates} son de más de un día"
  short-history:
    - "{days:,} days are too few for a level of {level:g}%, so VaR is only the worst of them"
    - "{days:,} días son muy pocos para un nivel de {level:g}%, así que el VaR es solo el peor de ellos"
  short-history.window:
    - "--window asks for {window:,} days, and the history has only {days:,}"
    - "--window pide {window:,} días, y la historia solo tiene {days:,}"
  unknown-payments:
    - "the P&L has no coupon or dividend of {names}, because their payments are not known"
    - "el resultado no incluye cupones ni dividendos de {names}, porque no se conocen sus pagos"
  no-pnl:
    - "the P&L of {names} is not known, because a value or the last payment is missing"
    - "no se conoce el resultado de {names}, porque falta un valor o el último pago"
  unexplained-pnl:
    - "the P&L of {names} cannot be split, because one of the two days lacks their curve"
    - "el resultado de {names} no se puede desglosar, porque a uno de los dos días le falta su curva"
  date-not-advanced.pnl:
    - "{name} is a valuation of this same date, so the P&L covers no day"
    - "{name} es una valuación de esta misma fecha, así que el resultado no abarca ningún día"
notes:
  prices-in-udis:
    - "the prices of {names} are in UDIs, and are turned into pesos"
    - "los precios de {names} están en UDIs y se convierten a pesos"
  prices-from-yields:
    - "the file has no price for {names}, so it comes from the yield"
    - "el archivo no tiene precio para {names}, así que se obtiene del rendimiento"
  no-index-curve:
    - "--curves has no {index} curve, so {names} are projected on the curve that discounts them"
    - "--curves no tiene curva de {index}, así que {names} se proyectan con la curva que los descuenta"
  chosen-curve:
    - "{name} is used, and not {others}; a column named curve chooses another"
    - "se usa {name} y no {others}; una columna llamada curva elige otra"
  repaid:
    - "these holdings have matured since the earlier valuation, so their value is 0 and what they paid is in the P&L: {names}"
    - "estas posiciones vencieron desde la valuación anterior, así que valen 0 y lo que pagaron está en el resultado: {names}"
  estimated-payments:
    - "the payments of {names} are estimated, at the earlier day's index or at today's UDI"
    - "los pagos de {names} son estimados, con el índice del día anterior o con la UDI de hoy"
  spreads-held:
    - "in VaR only the curves move; spreads, the UDI and share prices do not"
    - "en el VaR solo cambian las curvas; las sobretasas, la UDI y los precios de acciones no"
  hashes-only:
    - "a valuation is not computed again; only its files' hashes are checked"
    - "una valuación no se recalcula; solo se comprueban los hashes de sus archivos"
  other-paper:
    - "{name} gives no curve its quotes"
    - "{name} no aporta cotizaciones a ninguna curva"
  two-files:
    - "the quotes of type {types} are those of {name}, and not those of {other}"
    - "las cotizaciones de tipo {types} son las de {name}, y no las de {other}"
  unconfirmed-date.day:
    - "{name} gives no date of its own, so --expect-date cannot confirm it"
    - "{name} no indica su fecha, así que --expect-date no puede confirmarla"
  implied-udi:
    - "the UDI is taken to be {udi:.6f}, as the prices and yields of paper in UDIs imply; --udi gives another"
    - "se toma la UDI en {udi:.6f}, como implican los precios y rendimientos del papel en UDIs; --udi indica otra"
  implied-margin:
    - "the file gives no margin for {names}, so it is implied from the price, and only the duration checks the model"
    - "el archivo no da el margen de {names}, así que se deduce del precio y solo la duración comprueba el modelo"
  decimals:
    - "the rates are read as decimals (0.07 is 7%), as the {evidence} show"
    - "las tasas se leen como decimales (0.07 es 7%), según los demás datos"
  decimals.not:
    - "the rates are under {small:g} but are read as percent, as the {evidence} show"
    - "las tasas son menores que {small:g} pero se leen como porcentaje, según los demás datos"
  decimals.coupons:
    - "the coupons are read as decimals (0.07 is 7%)"
    - "los cupones se leen como decimales (0.07 es 7%)"
  decimals.funding:
    - "the funding table is read as decimals (0.07 is 7%)"
    - "la tabla de fondeo se lee como decimales (0.07 es 7%)"
  funding-unused:
    - "the funding rate is not used: this curve's day 1 does not come from it"
    - "no se usa la tasa de fondeo: el día 1 de esta curva no proviene de ella"
  unknown-exclusion:
    - "select.exclude names no row of this file: {names}"
    - "select.exclude no corresponde a ninguna fila del archivo: {names}"
  par-yields:
    - "no coupons are given, so zero rates take the yields as par yields"
    - "no hay cupones, así que las tasas cero toman los rendimientos como tasas par"
  par-yields.some:
    - "no coupon is given for {names}, so zero rates take the yield as a par yield"
    - "no hay cupón para {names}, así que las tasas cero toman el rendimiento como tasa par"
  yields-from-prices:
    - "quotes that are prices are shown as the yields that they imply"
    - "las cotizaciones que son precios se muestran como su rendimiento implícito"
  bound-binds.usual:
    - "{name} is on its bound: the quotes do not pin it down; fit.bounds moves the bound"
    - "{name} está en su cota: las cotizaciones no lo determinan; fit.bounds la cambia"
  frequency:
    - "coupons a year are taken to be {frequency}, as the accrued interest shows"
    - "se toman {frequency} cupones al año, según los intereses devengados"
  uncompared:
    - "{count:,} terms are in only one of the two, and are not compared"
    - "{count:,} plazos están en solo una de las dos y no se comparan"
  other-settlement:
    - "the file is of {date}, and its bonds are priced for settlement on {settle}"
    - "el archivo es del {date} y sus bonos se valúan con liquidación el {settle}"
  unsure-gaps:
    - "the ADF test does not show that the gap reverts for {names}"
    - "la prueba ADF no muestra que la brecha se revierta en {names}"
  matures-early:
    - "a bond that matures within the horizon is expected to close its gap to zero: {names}"
    - "se espera que un bono que vence dentro del horizonte cierre su brecha en cero: {names}"
  funding-date:
    - "the funding rate, {rate:g}% from {name}, is of {dated}"
    - "la tasa de fondeo, {rate:g}% de {name}, es del {dated}"
  first-run:
    - "{name} holds no earlier run yet, so this one is checked against none"
    - "{name} aún no tiene una corrida anterior, así que esta no se compara con ninguna"
  already-published:
    - "{name} already holds this curve of {date}, from the same quotes, and is left as it is"
    - "{name} ya tiene esta curva del {date}, de las mismas cotizaciones, y queda igual"
  unconfirmed-date:
    - "the file gives no date of its own, so --expect-date only confirms --date"
    - "el archivo no indica su fecha, así que --expect-date solo confirma --date"
  undated-curve:
    - "the curve {name} has no date, and is taken to be of the bonds' settlement"
    - "la curva {name} no tiene fecha y se toma como de la liquidación de los bonos"
  unneeded-accept:
    - "--accept {code} was not needed: no warning has that code"
    - "--accept {code} no hizo falta: ninguna advertencia tiene ese código"
  former-methodology:
    - "the shipped methodology {name} has changed ({keys}), and this history goes on with its stored settings; to move to the new ones, run batch on all its files with --force"
    - "la metodología {name} cambió ({keys}) y esta historia sigue con su configuración guardada; para adoptar la nueva, ejecute batch con todos sus archivos y --force"
  former-methodology.run:
    - "this release corrects the shipped methodology {name} ({keys}), and the run keeps the settings that it was built with"
    - "esta versión corrige la metodología {name} ({keys}), y la corrida conserva la configuración con que se construyó"
  period-ends:
    - "each macro figure of a month or longer counts from the end of its period"
    - "cada cifra macro mensual o de mayor periodo cuenta desde el fin de su periodo"
  pruned:
    - "dates that these files lack are dropped: {dates}"
    - "se eliminan las fechas que faltan en estos archivos: {dates}"
  taken-as-par:
    - "forwards take the yields as par yields, so that they are each method's own"
    - "las tasas forward toman los rendimientos como tasas par, para que sean las de cada método"
  other-columns:
    - "columns that are not headed by a tenor are passed over: {names}"
    - "se omiten las columnas cuyo encabezado no es un plazo: {names}"
  in-udis:
    - "prices of paper in UDIs are given in UDIs; --udi turns them into pesos"
    - "los precios del papel en UDIs se dan en UDIs; --udi los convierte a pesos"
  assumed-type.fixed:
    - "no type, frequency or day count is given, so this is a semiannual Act/Act bond; --type says otherwise"
    - "sin tipo, frecuencia ni base, se toma como bono semestral Act/Act; --type lo cambia"
  assumed-type.bono:
    - "no type is given, so this is priced as a Bono M; --type says otherwise"
    - "sin tipo, se valúa como Bono M; --type lo cambia"
  decimals.fixings:
    - "the fixings are read as decimals (0.07 is 7%)"
    - "las tasas fijadas se leen como decimales (0.07 es 7%)"
  fixings-dated.start:
    - "Banxico dates {name} by the business day after its fixing, so each date is moved back one; --fixings-dated says otherwise"
    - "Banxico fecha {name} con el día hábil siguiente a su determinación, así que cada fecha se retrocede uno; --fixings-dated lo cambia"
  fixings-dated.fixing:
    - "{name} is taken to be dated by the day of its fixing; --fixings-dated says otherwise"
    - "se toma {name} como fechada con el día de su determinación; --fixings-dated lo cambia"
