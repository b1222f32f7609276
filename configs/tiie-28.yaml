name: tiie-28
description: Zero rates from TIIE 28 swaps, projected and discounted on one curve.
index: TIIE28
select: {types: [TIIE28]}
conventions: {quote: par}
last_node: {rule: flat-forward, days: 10920}
bootstrap: {scheme: natural-cubic, variable: log-discount}
grid: {first: 1, last: 10920, step: 1}
# 3M is 3x1 and 1Y is 13x1.
input: {year_days: 364}
