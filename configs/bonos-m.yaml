name: bonos-m
description: Bonos M yields to maturity, linear between bonds (Herrera, 2009).
select: {types: [M]}
conventions: {quote: yield, compounding_days: 182, day_count: act/360}
# The paper truncates day 1 before it interpolates; 310 of its nodes depend on that.
first_node: {rule: funding, term_days: 1, decimals: 5, rounding: down}
last_node: {rule: last-difference, days: 10920}
interpolate: {scheme: linear}
grid: {first: 1, last: 10920, step: 1}
output: {decimals: 6}
checks: {max_move_bp: 50}
