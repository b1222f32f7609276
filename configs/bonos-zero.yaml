name: bonos-zero
description: Nominal zero rates from the Cetes and the Bonos M beyond them, as Valmer builds them.
select: {types: [BI, M], short_end: [BI]}
conventions: {quote: yield, compounding_days: 182, day_count: act/360}
first_node: {rule: funding, required: false}
last_node: {rule: flat-forward, days: 10920}
bootstrap: {scheme: linear, variable: simple-zero}
grid: {first: 1, last: 10920, step: 1}
