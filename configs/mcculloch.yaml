extends: nelson-siegel-prices
name: mcculloch
description: Continuous zero rates from McCulloch's spline fitted to bond prices.
fit: {model: mcculloch}
