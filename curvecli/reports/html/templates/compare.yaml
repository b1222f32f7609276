# Each phrase in English and in Spanish.
compare: [Methods compared, Comparación de métodos]
compare.how:
  - Each method is run on the same quotes, and measured between the first and the last. Untick one to hide its lines.
  - Cada método se aplica a las mismas cotizaciones y se mide entre la primera y la última. Desmarque uno para ocultar sus líneas.
compare.rates: [Curves and quotes, Curvas y cotizaciones]
compare.forwards: [One-day forward rates, Tasas forward a un día]
compare.measures: [What is measured, Qué se mide]
method: [Method, Método]
measure.rmse_bp: ["RMSE, bp", "RMSE, pb"]
measure.leave_one_out_bp: ["Leave-one-out, bp", "Al omitir una, pb"]
measure.exact_max_error_bp: ["Exact, bp", "Exacta, pb"]
measure.positive_min_forward: ["Positive, %", "Positiva, %"]
measure.continuous_max_jump_bp: ["Continuous, bp", "Continua, pb"]
measure.local_intervals: ["Local, intervals", "Local, intervalos"]
measure.stable_max_move_bp: ["Stable, bp", "Estable, pb"]
about.rmse_bp: [The root mean square of quote less curve., La raíz del error cuadrático medio entre cotización y curva.]
about.leave_one_out_bp:
  - The same for each inner quote, against the curve built without it.
  - Lo mismo para cada cotización interior, frente a la curva construida sin ella.
about.exact_max_error_bp: [The largest error. Zero means that it passes through every quote., El mayor error. Cero significa que pasa por todas las cotizaciones.]
about.positive_min_forward: [The lowest forward rate., La menor tasa forward.]
about.continuous_max_jump_bp: [The largest move of the forward rate from one day to the next., El mayor salto de la tasa forward de un día al siguiente.]
about.local_intervals:
  - The most intervals between quotes in which the curve moves when one quote rises 1 bp.
  - El mayor número de intervalos entre cotizaciones en que la curva se mueve si una cotización sube 1 pb.
about.stable_max_move_bp: [The largest move of any forward rate when one quote rises 1 bp., El mayor cambio de una tasa forward si una cotización sube 1 pb.]
