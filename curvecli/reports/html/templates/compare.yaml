compare: Methods compared
compare.how: Each method is run on the same quotes, and measured between the first and the last. The best figure in each column is marked. Untick a method to hide its lines.
compare.rates: Curves and quotes
compare.forwards: One-day forward rates
compare.measures: What is measured
method: Method
measure.rmse_bp: Typical error, bp
measure.leave_one_out_bp: Error on a quote left out, bp
measure.exact_max_error_bp: Largest error, bp
measure.positive_min_forward: Lowest forward, %
measure.continuous_max_jump_bp: Largest forward jump, bp
measure.local_intervals: Intervals that one quote moves
measure.stable_max_move_bp: Forward move for 1 bp, bp
about.rmse_bp: The root mean square of quote minus curve.
about.leave_one_out_bp: The same for each inner quote, against the curve built without it.
about.exact_max_error_bp: The largest error. Zero means that it passes through every quote.
about.positive_min_forward: The lowest forward rate.
about.continuous_max_jump_bp: The largest move of the forward rate from one day to the next.
about.local_intervals: The most intervals between quotes in which the curve moves when one quote rises 1 bp.
about.stable_max_move_bp: The largest move of any forward rate when one quote rises 1 bp.
compare.table: Every method, measured
compare.negative: "These give negative forward rates:"
compare.off_chart: "These lines leave the chart, whose scale follows the others: {names}."
best.leave_one_out_bp: "Best at estimating a rate between quotes, with a typical error of {figure} bp:"
best.rmse_bp: "Closest to the quotes themselves, with a typical error of {figure} bp:"
best.continuous_max_jump_bp: "Smoothest forward rates, which jump at most {figure} bp in a day:"
best.local_intervals: "Most local, with one quote's move felt in at most {figure} intervals:"
best.stable_max_move_bp: "Least sensitive, with forwards that move at most {figure} bp when a quote moves 1 bp:"
