extends: tiie-28
name: tiie-28-ois
description: TIIE 28 forwards from swaps discounted on F-TIIE, as cleared ones are.
discount: ftiie
