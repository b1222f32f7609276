extends: udibonos
name: udibonos-zero
description: Real zero rates from the Udibonos, as Valmer builds them.
last_node: {rule: flat-forward}
bootstrap: {scheme: linear, variable: simple-zero}
