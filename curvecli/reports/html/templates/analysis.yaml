analysis.hedge: Hedge of level, slope and curvature
analysis.signals: Rich and cheap bonds
analysis.forecast: Forecast of the curve
analysis.shocks: The curve's response to shocks
analysis.portfolio: Portfolio
analysis.rows: The table's {count} rows are in {name}.csv.
axis.steps: Dates of the history after the shock
axis.times: Times the value held
axis.units: Units
axis.weight: Weight

about.hedge: "{held}, hedged at no cost with {hedges} and rebalanced on each date from {first} to {last}. Results are in percent of the first day's value, before trading costs."
about.signals: Each bond's gap to the model on {date}, and the change expected of it over a horizon of {horizon}, in dates of the history.
about.forecast: The {model} model, from {date}, with {level:g}% intervals. A horizon counts dates of the history.
about.backtest: The {model} model beside the random walk, on targets from {first} to {last}. It has the lower RMSE in {wins} of {cases} pairs of horizon and term.
about.shocks: Generalised responses to one standard deviation in each series, in a VAR(1) with the curve's factors.
about.max-return: The immunised portfolio that gains most as gaps to the model revert, from {date} over {horizon} dates ({years:.2f} years).
about.min-variance: The portfolio of least variance, from {date} over {horizon} dates ({years:.2f} years).

figure.unhedged: Unhedged on the curve, %
figure.hedged: Hedged on the curve, %
figure.hedged_market: Hedged at market prices, %
figure.leverage: Highest leverage, times
figure.turnover: Mean daily turnover, times
figure.reverting: Gaps that revert
figure.bonds: Bonds
figure.largest_root: The VAR's largest root
figure.expected_return: Expected return, %
figure.volatility: Standard deviation, %
figure.duration: Duration, years
figure.m2: M², years²

plot.on_curve: Result on the fitted curve
plot.at_market: Result at market prices
plot.leverage: Leverage and turnover
plot.units: The hedge
plot.expected_change: Expected change in each gap
plot.gaps: The gaps expected to move most
plot.forecast: At horizon {subject}
plot.rmse: RMSE at horizon {subject}
plot.response: Response to {subject}
plot.weights: Weights
plot.returns: Each bond's expected return

series.unhedged: Unhedged
series.hedged: Hedged
series.leverage: Leverage
series.turnover: Turnover
series.forecast: Forecast
series.latest: Latest curve
series.interval: Interval
series.random-walk: Random walk

column.instrument: Instrument
column.residual: Gap, points
column.speed: Speed, per date
column.mean: Mean, points
column.half_life: Half-life, dates
column.adf_pvalue: ADF p-value
column.expected_change: Expected change, points
column.signal: Signal
column.history: History
column.weight: Weight
column.expected_return: Expected return, %
column.duration: Duration, years
column.m2: M², years²
column.model: Model
column.horizon: Horizon, dates
column.days: Days
column.rate: Rate, %
column.lower: Lower, %
column.upper: Upper, %
column.bias: Bias, points
column.rmse: RMSE, points
cell.cheap: cheap
cell.rich: rich
cell.no signal: no signal
finding.signals.cheap-rich: "On {date}, these bonds look cheap against the curve: {cheap}. These look rich: {rich}."
finding.signals.cheap: "On {date}, these bonds look cheap against the curve: {cheap}. None looks rich."
finding.signals.rich: "On {date}, these bonds look rich against the curve: {rich}. None looks cheap."
finding.signals.none: On {date}, no bond looks reliably cheap or rich against the curve.
finding.forecast: Over a horizon of {horizon} dates, the rate at {days:,.0f} days is expected to go from {now:.2f}% to {rate:.2f}%. With {level:g}% confidence, it will lie between {low:.2f}% and {high:.2f}%.
finding.backtest.better: "The {model} model forecast better than assuming no change in most cases: {wins} of {cases}. Its typical error was {error:.0f} bp, against {baseline:.0f} bp."
finding.backtest.worse: The {model} model forecast better than assuming no change in only {wins} of {cases} cases. Its typical error was {error:.0f} bp, against {baseline:.0f} bp.
finding.backtest.alone: Assuming no change gave a typical error of {error:.0f} bp.
finding.shocks: "The curve responds most to {name}: a typical rise in it moves the rate at {days:,.0f} days by {move:+.1f} bp, after {step} dates."
column.shock: Shock
column.step: Dates after
column.response: Response, bp
column.date: Date
column.leverage: Leverage
column.turnover: Turnover
column.unhedged: Unhedged, %
column.hedged: Hedged, %
column.unhedged_market: Unhedged at market, %
column.hedged_market: Hedged at market, %
finding.min-variance: The portfolio is expected to return {gain:.2f}% over {years:.2f} years. It holds {count} bonds, of which the largest is {name}, at {weight:.0f}%.
finding.max-return: The portfolio is expected to earn {gain:.2f}% more than the curve over {years:.2f} years, as its bonds return to their usual prices. It holds {count} bonds, of which the largest is {name}, at {weight:.0f}%.
finding.hedge.helps: The hedge reduced risk. At market prices, a typical day's gain or loss was {hedged_swing:.2f}% with it, and {unhedged_swing:.2f}% without it. The whole period's result was {hedged:+.2f}% with it, and {unhedged:+.2f}% without it.
finding.hedge.fails: The hedge did not reduce risk. At market prices, a typical day's gain or loss was {hedged_swing:.2f}% with it, and {unhedged_swing:.2f}% without it. The whole period's result was {hedged:+.2f}% with it, and {unhedged:+.2f}% without it.
