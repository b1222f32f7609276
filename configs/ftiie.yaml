extends: tiie-28
name: ftiie
description: Zero rates from swaps on the compounded overnight TIIE de fondeo.
# The index gives the periods and the lags, from curvecli/conventions/indexes.py.
index: FTIIE
select: {types: [FTIIE]}
