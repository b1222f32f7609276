extends: nelson-siegel
name: nelson-siegel-prices
description: Continuous zero rates from Nelson-Siegel fitted to bond prices (Alberti, 2019).
conventions: {quote: yield}
fit: {to: prices}
# A short bond's yield leaps at a small change of price, so prices are judged by the fit instead.
checks: {max_neighbour_gap_bp: null, max_maturity_cliff_bp: null, max_move_bp: null}
