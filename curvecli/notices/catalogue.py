"""The text of each notice, in English and Spanish. A key's part before the dot is its code."""

WARNINGS = {
    "blank-quote": (
        "{name} (row {row}) has no quote and is passed over",
        "{name} (fila {row}) no tiene cotización y se omite",
    ),
    "matured": (
        "{name} (row {row}) has matured and is passed over",
        "{name} (fila {row}) ya venció y se omite",
    ),
    "short-row": (
        "row {row} has {has} of {should} fields; the missing ones are taken to be the last",
        "la fila {row} tiene {has} de {should} campos; se supone que faltan los últimos",
    ),
    "no-type.taken": (
        "{name} (row {row}) shows no type; it is taken to be like the other rows",
        "{name} (fila {row}) no indica su tipo; se toma como las demás filas",
    ),
    "no-type.left": (
        "rows that show no type are passed over: {rows}",
        "se omiten las filas que no indican su tipo: {rows}",
    ),
    "no-type.title": (
        "the title speaks of type {titled}, and the methodology wants {types}",
        "el título habla del tipo {titled} y la metodología pide {types}",
    ),
    "text-row": (
        "row {row}, among the quotes, has words where numbers belong and is passed over: {text}",
        "la fila {row}, entre las cotizaciones, tiene palabras y no cifras y se omite: {text}",
    ),
    "text-row.table": (
        "a block whose header is not one of quotes is passed over, in rows {rows}",
        "se omite un bloque cuyo encabezado no es de cotizaciones, en las filas {rows}",
    ),
    "unreadable-cell": (
        'row {row}, column "{heading}": cannot read {cell}, which is taken as blank',
        'fila {row}, columna "{heading}": no se puede leer {cell}, y se toma como vacía',
    ),
    "cut-off": (
        "{name} ends in {cell}, with fewer decimals than the rows above; it may be cut off",
        "{name} termina en {cell}, con menos decimales que las filas previas; puede estar truncado",
    ),
    "short-of-quotes": (
        "the longest quote is at day {longest:,.0f}, and the curve runs to day {end:,.0f}",
        "la cotización más larga es del día {longest:,.0f} y la curva llega al día {end:,.0f}",
    ),
    "poor-fit": (
        "{name} lies {error:+.2f} points from the model",
        "{name} queda a {error:+.2f} puntos del modelo",
    ),
    "few-in-common": (
        "{count:,} terms are in only one of the two, and are not compared",
        "{count:,} plazos están en solo una de las dos y no se comparan",
    ),
    "accrued-mismatch": (
        "the file's accrued interest does not fit the terms of {names}",
        "los intereses devengados del archivo no concuerdan con los términos de {names}",
    ),
    "odd-yield": (
        "the price of {names} gives a yield beyond ±100%; is it quoted on another face?",
        "el precio de {names} da un rendimiento fuera de ±100%; ¿se cotiza sobre otro nominal?",
    ),
    "skipped-dates": (
        "dates on which one of these bonds has no quote are skipped: {dates}",
        "se omiten las fechas en que alguno de estos bonos no cotiza: {dates}",
    ),
    "collinear": (
        "on {count:,} dates the hedge bonds are nearly collinear; leverage reaches {leverage:,.0f}",
        "en {count:,} fechas los bonos de cobertura son casi colineales;"
        " el apalancamiento llega a {leverage:,.0f}",
    ),
    "stale-series": (
        "{name} has no value after {last}, and that one is carried as far as {until}",
        "{name} no tiene valor después del {last}, y ese se repite hasta el {until}",
    ),
    "unstable-origins": (
        "the VAR was unstable at up to {count:,} origins, which are left out for both models",
        "el VAR fue inestable en hasta {count:,} orígenes, que se omiten en ambos modelos",
    ),
    "failed-dates": (
        "{name} lacks dates that failed, and the rows around them count as neighbours: {dates}",
        "a {name} le faltan fechas fallidas, y las filas vecinas cuentan como contiguas: {dates}",
    ),
    "few-horizons": (
        "{rows:,} rows are too few to estimate a horizon of {horizon:,}; do not trust its figures",
        "{rows:,} filas son pocas para estimar un horizonte de {horizon:,};"
        " desconfíe de sus cifras",
    ),
    "date-mismatch": (
        "{name} holds quotes of {date}, though its name says {named}",
        "{name} tiene cotizaciones del {date}, aunque su nombre dice {named}",
    ),
    "dropped-dates": (
        "dates that these files lack were selected by another methodology, and are dropped:"
        " {dates}",
        "se eliminan las fechas ausentes de estos archivos, elegidas con otra metodología: {dates}",
    ),
    "low-rates": (
        "every rate is under 0.25, as is the funding rate, and all are read as percent;"
        " input.units settles it",
        "todas las tasas, y la de fondeo, son menores que 0.25 y se leen como porcentaje;"
        " input.units lo define",
    ),
    "funding-series": (
        'the funding rate is read from "{heading}", which is not known to be one;'
        " input.columns.funding confirms it",
        'el fondeo se lee de "{heading}", que no se reconoce como tal;'
        " input.columns.funding lo confirma",
    ),
    "days-mismatch": (
        "{name} matures on {maturity}, {implied:,.0f} days after {date},"
        " but its term is {days:,.0f} days",
        "{name} vence el {maturity}, {implied:,.0f} días después del {date},"
        " pero su plazo es de {days:,.0f} días",
    ),
    "days-mismatch.key": (
        "{name} has the maturity {maturity}, which is not the one in its key",
        "{name} tiene vencimiento {maturity}, que no es el de su clave",
    ),
    "days-mismatch.all": (
        "every maturity less its term gives {implied}, not the curve's date, {date}",
        "cada vencimiento menos su plazo da {implied}, no la fecha de la curva, {date}",
    ),
    "far-from-neighbours": (
        "{name} lies {gap:+.0f} bp from where its neighbours put it",
        "{name} queda a {gap:+.0f} pb de lo que indican sus vecinos",
    ),
    "last-node-cliff": (
        "the last-node rule moves the curve {step:+.1f} bp in the {days:,.0f} days after {name}",
        "la regla del último nodo mueve la curva {step:+.1f} pb en los {days:,.0f} días"
        " posteriores a {name}",
    ),
    "maturity-cliff": (
        "{name}, {days:.0f} days from maturity, lies {gap:+.0f} bp from {other};"
        " select.min_days leaves it out",
        "{name}, a {days:.0f} días de vencer, queda a {gap:+.0f} pb de {other};"
        " select.min_days lo excluye",
    ),
    "funding-far": (
        "the funding rate, {funding:g}%, lies {gap:+.0f} bp from the shortest quote, {name}",
        "la tasa de fondeo, {funding:g}%, queda a {gap:+.0f} pb de la cotización más corta, {name}",
    ),
    "large-move": (
        "{name} moved {move:+.0f} bp from the previous quote",
        "{name} se movió {move:+.0f} pb desde la cotización anterior",
    ),
    "large-move.many": (
        "{count} quotes moved over {limit:g} bp from the previous ones; most of all {name},"
        " by {move:+.0f} bp",
        "{count} cotizaciones se movieron más de {limit:g} pb; la que más, {name}, {move:+.0f} pb",
    ),
    "large-move.funding": (
        "the funding rate moved {move:+.0f} bp from the previous run's",
        "la tasa de fondeo se movió {move:+.0f} pb desde la corrida anterior",
    ),
    "missing-bond": (
        "quoted before, not matured, and now missing: {names}",
        "cotizaban antes, no han vencido y ahora faltan: {names}",
    ),
    "unchanged": (
        "{changed} of {count} quotes differ from the previous ones; the file may be stale",
        "{changed} de {count} cotizaciones difieren de las anteriores; el archivo puede ser viejo",
    ),
    "date-not-advanced": (
        "the date, {date}, has not advanced from the previous run's, {before}",
        "la fecha, {date}, no avanzó respecto de la corrida anterior, {before}",
    ),
    "other-methodology": (
        'the previous run used the methodology "{before}", not "{name}"',
        'la corrida anterior usó la metodología "{before}", no "{name}"',
    ),
    "negative-forward": (
        "the forward rate is below {floor:g}% on {count:,} days from day {first:,.0f},"
        " and falls to {lowest:.2f}% at day {at:,.0f}",
        "la tasa forward es menor que {floor:g}% en {count:,} días desde el día {first:,.0f},"
        " y baja a {lowest:.2f}% en el día {at:,.0f}",
    ),
    "negative-forward.none": (
        "no positive discount factors agree with these rates",
        "no hay factores de descuento positivos acordes con estas tasas",
    ),
    "extrapolated": (
        "the curve is read at day {last:,.0f}, far past its last node at day {end:,.0f}",
        "la curva se lee en el día {last:,.0f}, muy después de su último nodo, el día {end:,.0f}",
    ),
    "bound-binds": (
        "{name} is on a bound that the methodology sets, which holds the fit back",
        "{name} está en una cota que fija la metodología, lo que limita el ajuste",
    ),
    "stale-file": (
        "{name} is from an earlier run but has been edited since, so it is left in place",
        "{name} es de una corrida anterior pero fue editado, así que se conserva",
    ),
    "price-mismatch": (
        "the file's price and yield disagree for {names}; the largest gap is {gap:.6f}",
        "el precio y el rendimiento del archivo no concuerdan en {names};"
        " la mayor diferencia es {gap:.6f}",
    ),
    "other-convention": (
        "A holds {a} rates and B {b} rates; --as continuous compares like with like",
        "A tiene tasas {a} y B tasas {b}; --as continuous las hace comparables",
    ),
    "not-real": (
        "the methodology of {name} does not call it a real curve (conventions.real)",
        "la metodología de {name} no la declara curva real (conventions.real)",
    ),
    "edited-nodes": (
        "{name} is not the file that its run wrote; it is compared as it stands",
        "{name} no es el archivo que escribió su corrida; se compara tal como está",
    ),
}

NOTES = {
    "decimals": (
        "the rates are read as decimals (0.07 is 7%), as the {evidence} show",
        "las tasas se leen como decimales (0.07 es 7%), según los demás datos",
    ),
    "decimals.not": (
        "the rates are under 0.25 but are read as percent, as the {evidence} show",
        "las tasas son menores que 0.25 pero se leen como porcentaje, según los demás datos",
    ),
    "decimals.coupons": (
        "the coupons are read as decimals (0.07 is 7%)",
        "los cupones se leen como decimales (0.07 es 7%)",
    ),
    "decimals.funding": (
        "the funding table is read as decimals (0.07 is 7%)",
        "la tabla de fondeo se lee como decimales (0.07 es 7%)",
    ),
    "funding-unused": (
        "the funding rate is not used: this curve's day 1 does not come from it",
        "no se usa la tasa de fondeo: el día 1 de esta curva no proviene de ella",
    ),
    "unknown-exclusion": (
        "select.exclude names no row of this file: {names}",
        "select.exclude no corresponde a ninguna fila del archivo: {names}",
    ),
    "par-yields": (
        "no coupons are given, so zero rates take the yields as par yields",
        "no hay cupones, así que las tasas cero toman los rendimientos como tasas par",
    ),
    "par-yields.some": (
        "no coupon is given for {names}, so zero rates take the yield as a par yield",
        "no hay cupón para {names}, así que las tasas cero toman el rendimiento como tasa par",
    ),
    "yields-from-prices": (
        "quotes that are prices are shown as the yields that they imply",
        "las cotizaciones que son precios se muestran como su rendimiento implícito",
    ),
    "bound-binds.usual": (
        "{name} is on its bound: the quotes do not pin it down; fit.bounds moves the bound",
        "{name} está en su cota: las cotizaciones no lo determinan; fit.bounds la cambia",
    ),
    "frequency": (
        "coupons a year are taken to be {frequency}, as the accrued interest shows",
        "se toman {frequency} cupones al año, según los intereses devengados",
    ),
    "taken-as-zeros": (
        "conventions.quote is not set, so forwards take the quotes as continuous zero rates",
        "sin conventions.quote, las tasas forward toman las cotizaciones como tasas cero continuas",
    ),
    "uncompared": (
        "{count:,} terms are in only one of the two, and are not compared",
        "{count:,} plazos están en solo una de las dos y no se comparan",
    ),
    "other-settlement": (
        "the file is of {date}, and its bonds are priced for settlement on {settle}",
        "el archivo es del {date} y sus bonos se valúan con liquidación el {settle}",
    ),
    "odd-period": (
        "the swap is no whole number of periods long, so its first is short",
        "el swap no abarca periodos enteros, así que el primero es corto",
    ),
    "assumed-start": (
        "no --start is given, so the current period is taken to have begun {days:.0f} days ago",
        "sin --start, se supone que el periodo actual empezó hace {days:.0f} días",
    ),
    "unsure-gaps": (
        "the ADF test does not show that the gap reverts for {names}",
        "la prueba ADF no muestra que la brecha se revierta en {names}",
    ),
    "matures-early": (
        "a bond that matures before the horizon closes its gap to zero, not to the mean that"
        " its expected return assumes: {names}",
        "un bono que vence antes del horizonte cierra su brecha en cero, no en la media que"
        " supone su rendimiento esperado: {names}",
    ),
    "period-ends": (
        "each macro figure of a month or longer counts from the end of its period",
        "cada cifra macro mensual o de mayor periodo cuenta desde el fin de su periodo",
    ),
    "pruned": (
        "dates that these files lack are dropped: {dates}",
        "se eliminan las fechas que faltan en estos archivos: {dates}",
    ),
    "taken-as-par": (
        "forwards take the yields as par yields, so that they are each method's own",
        "las tasas forward toman los rendimientos como tasas par, para que sean las de cada método",
    ),
    "other-columns": (
        "columns that are not headed by a tenor are passed over: {names}",
        "se omiten las columnas cuyo encabezado no es un plazo: {names}",
    ),
    "in-udis": (
        "prices of paper in UDIs are given in UDIs; --udi turns them into pesos",
        "los precios del papel en UDIs se dan en UDIs; --udi los convierte a pesos",
    ),
    "assumed-type.fixed": (
        "no type, frequency or day count is given, so this is a semiannual Act/Act bond;"
        " --type says otherwise",
        "sin tipo, frecuencia ni base, se toma como bono semestral Act/Act; --type lo cambia",
    ),
    "assumed-type.bono": (
        "no type is given, so this is priced as a Bono M; --type says otherwise",
        "sin tipo, se valúa como Bono M; --type lo cambia",
    ),
    "table-rates": (
        "{name} is taken to hold {kind} rates",
        "se supone que {name} tiene tasas {kind}",
    ),
}
