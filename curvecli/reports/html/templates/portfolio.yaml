more_rows: The files have {count:,} more rows.
file.positions: Positions
file.bonds: Prices
file.fixings: Fixings
file.scenarios: Scenarios
file.previous: Earlier valuation
heading.position: Position
heading.positions: Positions
heading.quantity: Quantity
heading.method: Method
heading.value: Value, MXN
heading.share: Share, %
heading.dv01: DV01, MXN
heading.spread_dv01: Spread DV01, MXN
heading.lacking: Positions left out
heading.quote: Quote
heading.days: Days
heading.change: Change in value, MXN
heading.scenario: Scenario
heading.part: Part
value.title: Portfolio on {date}
value.heading: Portfolio
value.summary: Summary
value.total: Total
value.counts: "Positions: {count:,}. Amounts are in pesos."
value.apart: "Rows that are not holdings, and are in no figure: {count:,}."
value.complete: Every position is in the totals.
value.incomplete: The totals are incomplete. The warnings name the positions that they leave out.
value.lacks: "incomplete: leaves out {count:,}"
value.too_long: "These are too long for a sheet: {names}."
value.value: Value
value.value.how: Bonds at the vendor's prices, and swaps on the curves
value.dv01: DV01
value.dv01.how: Lost if every rate rises 1 bp
value.spread_dv01: Spread DV01
value.spread_dv01.how: Lost if every bond's spread rises 1 bp
value.var: VaR, {level:g}%
value.var.how: A day's loss, from {days:,} past days; spreads do not move
value.shortfall: Expected shortfall, {level:g}%
value.shortfall.how: The mean loss on days as bad as VaR or worse
value.pnl: P&L since {date}
value.pnl.how: On that day's positions, with payments
value.methods: How far the risk can be trusted
value.methods.how: "cash-flows: our model gives the vendor's figures. duration: risk rests on the vendor's duration. price-only: no rate risk. missing: no value."
value.by: Subtotals by {column}
value.ladder: DV01 by quote
value.ladder.how: Each bar is the value lost if that one quote rises a basis point and its curves are built again.
value.scenarios: Scenarios
value.scenarios.how: The quotes move, the curves are built again, and each position is revalued at its own spread.
value.past_days: Past days
value.distribution: The days behind VaR
value.distribution.how: Each past day's change in zero rates is applied to today's curves. Spreads do not move.
value.distribution.dates: The days run from {first} to {last}.
value.largest: The positions with most rate risk
value.axis.dv01: Pesos for 1 bp
value.axis.change: Change in value, pesos
pnl.carry: Carry
pnl.carry.how: The passing of time, with payments and the change in the UDI
pnl.curves: Curves
pnl.curves.how: The move in zero rates
pnl.spread: Spread
pnl.spread.how: The rest, and all of the paper whose cash flows are not known
pnl.total: Total
pnl.total.how: The change in value, plus payments
method.cash-flows: cash-flows
method.duration: duration
method.price-only: price-only
method.missing: missing
