extends: tiie-28
name: ftiie
description: Zero rates from swaps on the compounded overnight TIIE de fondeo.
select: {types: [FTIIE]}
conventions: {floating: overnight, settlement_days: 2, payment_lag_days: 2}
