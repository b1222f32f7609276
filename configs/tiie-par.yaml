name: tiie-par
description: TIIE 28 swap par rates, linear between swaps (Escamilla, 2012).
select: {types: [TIIE28]}
conventions: {quote: par, compounding_days: 28, day_count: act/360}
interpolate: {scheme: linear}
grid: {first: 28, last: last-quote, step: 28}
# 3M is 3x1 and 1Y is 13x1.
input: {year_days: 364}
