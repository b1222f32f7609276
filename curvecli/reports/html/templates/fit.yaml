title.nelson-siegel: Nelson-Siegel curve
title.nelson-siegel-prices: Zero curve fitted to prices
title.svensson: Svensson curve
title.vasicek: Vasicek curve
title.cir: CIR curve
title.mcculloch: McCulloch zero curve
title.diebold-li: Diebold-Li curve
title.tiie-par: TIIE swap curve
model.nelson-siegel: The Nelson-Siegel model
model.svensson: The Svensson model
model.vasicek: The Vasicek model
model.cir: The Cox-Ingersoll-Ross model
model.mcculloch: McCulloch's spline
fit.to.yields: Fitted to the quoted rates.
fit.to.prices: Fitted to the bonds' prices.
fit.weights.none: All count alike.
fit.weights.inverse-duration: Each is weighted by the inverse of its duration.
fit.weights.duration-share: Each is weighted by its share of duration.
fit.robust: A quote far from the curve counts for little.
fit.errors: "Errors: quote minus model"
metric.mae: MAE
metric.rmse: RMSE
metric.max: Largest
unit.bp: basis points
unit.price: price points
unit.of_quote: percent of the quote
axis.price: Price points
model: Model
error: Error
error_in_yield: Error in yield, bp
bond_yields: Bonds' continuous yields
bond_yields.how: A coupon bond's yield averages the zero rates up to its term, so the points need not lie on the curve.
parameter.beta0: Level, β₀
parameter.beta1: Slope, β₁
parameter.beta2: Curvature, β₂
parameter.beta3: Second curvature, β₃
parameter.tau1: Decay, τ₁
parameter.tau2: Second decay, τ₂
parameter.short_rate: Short rate, r
parameter.mean: Mean, θ
parameter.speed: Speed, κ
parameter.sigma: Volatility, σ
meaning.beta0: "% at the far end"
meaning.beta1: points, short end minus far end
meaning.beta2: points; a hump if positive, else a dip
meaning.beta3: points; a hump if positive, else a dip
meaning.tau1: years; the bend is widest at 1.8 τ
meaning.tau2: years; the bend is widest at 1.8 τ
meaning.short_rate: "% today"
meaning.mean: "% that the short rate tends to"
meaning.speed: of that pull a year
meaning.sigma: "% a year"
