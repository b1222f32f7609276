extends: udibonos
name: udibonos-zero
description: Real zero rates from the Udibonos, as Valmer builds them.
# In its last weeks a Udibono's yield follows the next inflation figure, not the curve.
select: {min_days: 45}
last_node: {rule: flat-forward}
bootstrap: {scheme: linear, variable: simple-zero}
