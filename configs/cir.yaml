extends: nelson-siegel
name: cir
description: Cox-Ingersoll-Ross fitted to the quoted rates of any market.
fit: {model: cir}
