name: cetes
description: Cetes simple zero rates, linear between bills.
select: {types: [BI]}
conventions: {quote: simple-zero, day_count: act/360}
first_node: {rule: funding, required: false}
interpolate: {scheme: linear}
grid: {first: 1, last: last-quote, step: 1}
