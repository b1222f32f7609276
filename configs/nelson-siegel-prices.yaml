extends: nelson-siegel
name: nelson-siegel-prices
description: Continuous zero rates from Nelson-Siegel fitted to bond prices (Alberti, 2019).
conventions: {quote: yield}
fit: {to: prices}
