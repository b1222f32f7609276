"""One fitter for every model and for stacks of dates: global, deterministic and bounded.

A model is linear in its coefficients once its shapes (τ, say) are fixed. So `scan` scores a grid
of shapes for all dates at once, and `descent` refines each dip in that grid, with the best bounded
coefficients solved exactly at every step (`projection`). Arrays have a column for each date, or
for each start of each date, so that every operation runs over a long contiguous row.
"""
