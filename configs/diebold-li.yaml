extends: nelson-siegel
name: diebold-li
description: Nelson-Siegel on continuous zero rates with a fixed τ (Diebold and Li, 2006).
select: {min_days: 89}
conventions: {quote: continuous-zero}
fit:
  # 1/0.0609 months. The paper's regressions are unbounded.
  tau: 1.3683634373289546
  bounds: {beta0: [null, null], beta0+beta1: [null, null], beta2: [null, null]}
# The paper's own data fall 478 bp in April 1980.
checks: {max_move_bp: 250}
