extends: nelson-siegel
name: vasicek
description: Vasicek fitted to the quoted rates of any market.
fit: {model: vasicek}
