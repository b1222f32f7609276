name: udibonos
description: Udibono real yields, linear between bonds and flat at both ends.
# In its last weeks a Udibono's yield follows the next inflation figure, not the curve.
select: {types: [S], min_days: 45}
conventions: {quote: yield, compounding_days: 182, day_count: act/360, real: true}
# Funding is a nominal rate, so it cannot anchor a real curve.
first_node: {rule: flat}
last_node: {rule: flat, days: 10920}
interpolate: {scheme: linear}
grid: {first: 1, last: 10920, step: 1}
# A real forward rate can be negative with nothing wrong.
checks: {min_forward_bp: -300}
