extends: tiie-28
name: ftiie
description: Zero rates from swaps on the compounded overnight TIIE de fondeo.
index: FTIIE
select: {types: [FTIIE]}
