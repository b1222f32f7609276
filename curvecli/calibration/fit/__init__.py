"""One fitter for every model and for stacks of dates: global, deterministic and bounded.

A model is linear in its coefficients once its shapes (τ, say) are fixed. So `grid_scan` scores a
grid of shapes for all dates at once, and `trust_region` refines each dip in that grid, with the
best bounded coefficients solved exactly at every step (`variable_projection`). Arrays have a column
for each date, or each start of each date, so that every operation runs over a long contiguous row.
"""
