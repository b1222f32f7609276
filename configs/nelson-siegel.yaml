name: nelson-siegel
description: Nelson-Siegel fitted to the quoted rates of any market.
conventions: {day_count: act/365, calendar: weekends, bonds: fixed}
first_node: {rule: none}
fit: {model: nelson-siegel, to: yields, weights: none}
grid: {first: 1, last: last-quote, step: 1}
output:
  compounding: continuous
  key_days: [30, 91, 182, 365, 730, 1095, 1825, 2555, 3650, 5475, 7300, 10950]
# Any market means any volatility, and a fit does not pass through a stray quote.
checks:
  max_neighbour_gap_bp: 150
  max_end_gap_bp: 300
  max_maturity_cliff_bp: 300
  max_move_bp: 150
  # The one-month Treasury bill rose 106 bp alone on 2023-05-04.
  max_lone_move_share: 0.8
