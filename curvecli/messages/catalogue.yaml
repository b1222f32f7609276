# Each warning and note in English; locale/es.po has the Spanish. A key's part before the dot is
# its code. Histories store keys and values, so a released key keeps the names of its values.
warnings:
  accrued-mismatch: the file's accrued interest does not fit the terms of {names}
  ambiguous-curve: "{name} is used, but {others} could be meant as well; leave the others out, or name each position's curve in a column headed curve"
  ambiguous-curve.periods: "{name} is taken for the {index} curve, but its swaps pay every {days} days and not every 28; if it is meant, name it in a column headed curve"
  assumed-fixed: "{names} pay every month and are taken to pay a fixed rate, because the prices show no index to compare them with; add the vector's rows of type TR"
  assumed-floater: "{names} pay every month on no known index, and are taken to float"
  assumed-start: no --start is given, so the current period is taken to have begun {days:.0f} days ago
  assumed-unit: nothing shows whether the price of {names} is in pesos or in UDIs, and it is taken to be in pesos; a yield beside it would tell
  blank-quote: "{name} (row {row}) has no quote and is skipped"
  bound-binds: "{name} is on a bound that the methodology sets, which holds the fit back"
  collinear: on {count:,} dates the hedge bonds are nearly collinear; leverage reaches {leverage:,.0f}
  corrected.coupon-dates: "{name} has the numbers of an earlier release, which counted coupons back from a maturity that a holiday had moved; this release corrects that, so build it again"
  corrected.decimals: "{name} has the numbers of an earlier release, which read peso rates that are all under 1 as percent; this release corrects that, so build it again from its file"
  corrected.flat-end: "{name} has the numbers of an earlier release, which did not hold the printed rate past the last quote; this release corrects that, so build it again"
  corrected.funding-term: "{name} has the numbers of an earlier release, which did not apply first_node.term_days; this release corrects day 1, so build it again"
  corrected.rebuilt: this release corrects the numbers that an earlier one stored for {dates}, and has replaced them
  corrected.swap-dates: "{name} has the numbers of an earlier release, which misplaced the periods of a swap that starts or ends by a holiday; this release corrects that, so build it again"
  corrected.zero-coupon: "{name} has the numbers of an earlier release, which took a coupon of 0 for a missing one; this release corrects that, so build it again"
  cut-off: "{name} ends in {cell}, with fewer decimals than the rows above; it may be cut off"
  damaged-version: "{name} had been altered before it was replaced, so it cannot be verified"
  date-mismatch: "{name} holds quotes of {date}, though its name says {named}"
  date-not-advanced: the date, {date}, has not advanced from the previous run's, {before}
  date-not-advanced.corrected: "the date, {date}, has not advanced from the previous run's, and these quotes differ from that run's: {changes}"
  date-not-advanced.pnl: "{name} is a valuation of this same date, so the P&L covers no day"
  days-mismatch: "{name} matures on {maturity}, {implied:,.0f} days after {date}, but its term is {days:,.0f} days"
  days-mismatch.all: every maturity minus its term gives {implied}, not the curve's date, {date}
  days-mismatch.key: "{name} has the maturity {maturity}, which is not the one in its ticker"
  dirty-mismatch: the dirty price of {names} is not the clean price plus the accrued interest; one of the three may be mistyped
  ditto-mark: "{name}: rows {rows} have only a quotation mark in column \"{heading}\"; it is kept as text, and does not repeat the cell above"
  doubtful-move: the move of {name} to {dates} is past checks.max_move_bp, and one of its two days was published with warnings that nobody accepted; it counts in VaR until that day is corrected
  dropped-dates: "dates that these files lack cannot follow the new settings, and are dropped: {dates}. Their files are now in {folder}; run batch on their quotes to build them again"
  edited-nodes: "{name} is not the file that its run wrote; it is compared as it stands"
  extrapolated: the curve is read at day {last:,.0f}, far past its last node at day {end:,.0f}
  extrapolated.history: the quotes of {name} on {dates} end far short of the portfolio's payments, so VaR extrapolates their moves
  extrapolated.quotes: the curve is read at day {last:,.0f}, far past its last quote at day {end:,.0f}
  failed-dates: "{name} lacks dates that failed, and the dates around them count as neighbours: {dates}"
  failed-dates.kept: "{name} has dates that failed, for which the curves published earlier are used: {dates}"
  far-from-neighbours: "{name} lies {gap:+.0f} bp from where its neighbours put it"
  far-from-par: the fixed rate of {names} lies more than {limit:g} points from the par rate; it or the margin may be mistyped
  few-horizons: "{rows:,} dates are too few to estimate a horizon of {horizon:,}; do not trust its figures"
  few-in-common: "{count:,} terms are in only one of the two, and are not compared"
  fixing-far: the fixing of {dates} lies more than {limit:g} bp from the curve's 28-day rate, {level:.2f}%
  fixings-misdated: "{name} gives {rate:g}% as the fixing of {date}, and that day's own quote is {quote:g}%; if its dates are a day off, add --fixings-dated {dating}"
  foreign-paper: there is no curve for the currency of {names}, so their rate risk is left out
  foreign-paper.assumed: the file does not give the currency of {names}, and nothing shows that it is the peso, so their rate risk is left out; add the vector's column Moneda
  forward-spike: the forward rate between {first} and {second} is {rate:.2f}%, against {beside:.2f}% beside it
  funding-far: the funding rate, {funding:g}%, lies {gap:+.0f} bp from the shortest quote, {name}
  funding-series: the funding rate is read from "{heading}", which is not known to be one; input.columns.funding confirms it
  high-rates: most rates are near {rate:,.0f}%; they may be in basis points, or have been scaled twice
  high-rates.option: "{option} is {rate:g}, and is read as {rate:g}%, not as basis points"
  history-gaps: the history lacks business days, so the moves up to {dates} are of more than one day
  history-overlap: two folders of --history hold different curves {name} on {dates}; an archive's is used, or else the first folder's
  history-settings: the settings of {name} change on {date} ({keys}), and VaR takes that change for a move of the market
  idle-curve: the scenario {scenario} moves {names}, on which no position is valued
  ignored-option.backtest: "{option} is not used: a backtest gives no intervals"
  ignored-option.bootstrap: "{option} is not used: a bootstrap is itself a zero curve"
  ignored-option.fit: "{option} is not used: a fit has no end rules"
  ignored-option.fra: "{option} is not used: an FRA has one period"
  ignored-option.history: "--history {folder} is not used: its curve is named {name}, and only curves of one name are joined"
  ignored-option.instruments: "--instruments is not used: {name} lists none of these instruments"
  ignored-option.listed-terms: "{option} is not used: --instruments gives the terms"
  ignored-option.max-return: "{option} is not used: it goes with --objective min-variance"
  ignored-option.no-accrual: "{option} is not used: discount paper accrues no interest"
  ignored-option.no-bare-table: "{option} is not used: both curves are runs"
  ignored-option.no-basis: "{option} is not used: it goes with --as continuous"
  ignored-option.no-curve: "{option} is not used: this command builds no curve"
  ignored-option.no-fixed: "{option} is not used: no bond of type fixed lacks one of its own"
  ignored-option.no-floater: "{option} is not used: none of these bonds is a floater"
  ignored-option.no-funding-rule: "{option} is not used: first_node.rule is not funding"
  ignored-option.no-grid: "{option} is not used: --grid none lists no terms"
  ignored-option.no-last-rule: "{option} is not used: last_node.rule makes no use of it"
  ignored-option.no-macro: "{option} is not used: it goes with --macro"
  ignored-option.no-margin: "{option} is not used: no floater lacks a margin of its own"
  ignored-option.no-name: "{option} is not used: no methodology is named"
  ignored-option.no-schedule: "{option} is not used: no bond that takes it lacks one of its own"
  ignored-option.not-running: "{option} is not used: no day of the period has gone by"
  ignored-option.one-date: "{option} is not used: it concerns a history of dates"
  ignored-option.other-model: "{option} is not used: this model has no such setting"
  ignored-option.overnight: "{option} is not used: an overnight index is fixed on each day of its period"
  ignored-option.projected: "{option} is not used: off a curve, floaters pay its forward rates"
  ignored-option.repeated: "{option} is given more than once, and only the last is used: {value}"
  ignored-option.shared: "{option} is not used: a discount curve takes this setting from its own curve"
  ignored-option.squared-loss: "{option} is not used: fit.loss is not robust"
  ignored-option.typed: "{option} is not used: every row has a type of its own"
  kept-curve: "{name} still comes from the earlier {file}, which was corrected by a file without its quotes"
  large-move: "{name} moved {move:+.0f} bp from the previous quote"
  large-move.funding: the funding rate moved {move:+.0f} bp from the previous run's
  large-move.many: "{count} quotes moved over {limit:g} bp from the previous ones; most of all {name}, by {move:+.0f} bp"
  last-node-cliff: the last-node rule moves the curve {step:+.1f} bp in the {days:,.0f} days after {name}
  little-moves: only {share:.0f}% of the value has anything that moves in VaR; shares and other rows with no cash flows or duration stay still
  lone-move: "{name} moved {move:+.0f} bp, which is {excess:.0f} bp from what its neighbours moved; the limit is {limit:g} bp"
  low-rates: every rate is under {small:g}, as is the funding rate, and all are read as percent; --set input.units=percent confirms that
  low-rates.margin: --margin is {margin:g}, and is read as basis points; if it is in percent, write {bp:g}
  low-rates.margins: every margin in column "{heading}" is under 5, and is read as basis points; if they are in percent, multiply them by 100
  low-rates.most: every rate is under 1 and most are under 0.25, but they are read as percent; if 0.07 is 7%, add --set input.units=decimal
  low-rates.option: "{option} is {rate:g}, and is read as {rate:g}%; if it is a decimal, write {percent:g}"
  many-sheets: "{name} has positions on several sheets, which are all added up: {sheets}"
  matured: "{name} (row {row}) has matured and is skipped"
  matured.holdings: "these holdings have just matured, so their value is 0, and what they paid is in no figure: {names}"
  matured.swaps: "these swaps have made their last payment, and are worth nothing: {names}"
  maturity-cliff: "{name} is {days:.0f} days from maturity and lies {gap:+.0f} bp from {other}. It is in the curve; to leave it out, add --set select.min_days={least:.0f}"
  missing-basis: no basis is quoted at the tenor of {names}, so it comes from the nearest ones
  missing-bond: "quoted before, not matured, and now missing: {names}"
  missing-column: "{name} has no column for {fields}, so the rate risk of {names} is left out or guessed; give the vendor's whole file"
  missing-day: "{name} was checked against {date}, which is not in the archive as it was then"
  months-or-periods: "{tenor} is read as {months} months, which is {periods:.0f} periods; the market often means {months}x1 by it"
  months-or-periods.many: the tenors {tenors} are read as months; the market often means periods of 28 days by them
  negative-forward: the forward rate is below {floor:g}% on {count:,} days from day {first:,.0f}, and falls to {lowest:.2f}% at day {at:,.0f}, near {names}
  negative-forward.none: no positive discount factors agree with these rates
  no-curve.FTIIE: --curves has no FTIIE curve, such as ftiie, so there is no value for {names}
  no-curve.TIIE28: --curves has no TIIE28 curve, such as tiie-28-ois, so there is no value for {names}
  no-curve.nominal: there is no nominal curve, so the risk of {names} is not known; give one with --curves
  no-curve.real: --curves has no real curve, such as udibonos-zero, so the risk of {names} is not known
  no-fixing: there is no value for {names}, which need a past rate; {cause}
  no-pnl: the P&L of {names} is not known, because a value or the last payment is missing
  no-quotes: "{name} has no quotes to move, so dv01 is left blank"
  no-spread: no spread over the curve gives the price of {names}, so the risk is not known
  no-type.left: "rows that show no type are skipped: {rows}"
  no-type.taken: "{name} (row {row}) shows no type; it is taken to be like the other rows"
  no-type.title: the title speaks of type {titled}, and the methodology wants {types}
  no-udi: without the day's UDI, {names} cannot be checked and keep the vendor's figures; give it with --udi
  no-udi.unvalued: without the day's UDI, there is no value in pesos for {names}; give it with --udi
  no-zero-curve: the day has no zero curve for these bonds, so {name} is used instead
  not-a-business-day: "{date} is a weekend day or a holiday, on which the market is closed"
  not-a-holding.collateral: "collateral is listed apart, and is in no figure: {count:,} rows"
  not-a-holding.derivative: "derivatives without a swap's terms are listed apart, and are in no figure: {count:,} rows"
  not-a-holding.loan: "securities on loan are listed apart, and are in no figure: {count:,} rows"
  not-a-holding.other: "investments of an unknown kind are listed apart, and are in no figure: {count:,} rows"
  not-a-holding.repo: "repos are listed apart, and are in no figure: {count:,} rows"
  not-a-swap-curve: "{name} is a {methodology} curve, which is not built from swaps, so this is no market value"
  not-as-vendor: the terms of {names} do not give the vendor's price or duration, so the vendor's figures are used
  not-real: the methodology of {name} does not call it a real curve (conventions.real)
  odd-period: the swap is no whole number of periods long, so its first is short
  odd-period.many: "these swaps are no whole number of periods long, so their first is short: {names}"
  odd-price: the price of {names} is read per {face:,g} of face, and may be per {likely:,g}
  odd-yield: the price of {names} gives a yield beyond ±100%; is it quoted on another face?
  one-sided: "{names} have no {side} quote, so their other side is used"
  other-convention: A holds {a} rates and B {b} rates; --as continuous compares like with like
  other-currency: "{count:,} rows are skipped: a real curve prices paper in UDIs, and a nominal curve paper in pesos"
  other-discount: "{name} is discounted on a curve that differs from the day's {other}; give both the same quotes and settings"
  other-history: the history has no {name}, so the moves of {other} stand for it
  other-maturity: the maturity given for {names} is not the vendor's; the row may be a repo, or name another security
  other-methodology: the previous run used the methodology "{before}", not "{name}"
  other-reading: "dates that these files lack were read with another {keys}, and stay as they were read: {dates}"
  other-udi: the UDI is given as {given:.6f}, and the Udibonos' prices and yields imply {implied:.6f}
  poor-fit: "{name} lies {error:+.2f} points from the model"
  positions-date: "{name} holds the positions of {held}, and the valuation is of {date}; if that is when they were bought, head the column trade date"
  positions-date.several: "{name} has positions of several dates in column \"{heading}\"; those of {date} are valued, and {count:,} rows are left out. If they are lots, head the column trade date"
  positions-date.unheld: by column "{heading}" of {name}, rows {rows} were not held on {date}; they are valued all the same
  price-mismatch: the file's price and yield disagree for {names}; the largest gap is {gap:.6f}
  repaired-series: "Excel seems to have changed these series, and only one security fits each: {names}"
  repeated-position: more than one swap is named {names}, and each is counted
  repeated-positions: all or most positions of {name} from row {row:.0f} are also in {other} from row {other_row:.0f}, and both are counted
  repeated-positions.all: every position of {name} from row {row:.0f} is listed more than once, and each is counted; the file may be joined to itself
  scenario-terms: the terms {terms} of the scenario {scenario} are read as days; write years as in 10Y, days as in 10D, and thousands with no separator
  short-history: "{days:,} days are too few for a level of {level:g}%, so VaR is only the worst of them"
  short-history.window: --window asks for {window:,} days, and the history has only {days:,}
  short-of-quotes: the longest quote is at day {longest:,.0f}, and the curve runs to day {end:,.0f}
  short-row: row {row} has {has} of {should} fields; the missing ones are taken to be the last
  skipped-dates: "dates on which one of these bonds has no quote are skipped: {dates}"
  split-amount: "{name}, row {row}: {written} may be one number that its comma split, with its end under \"{heading}\"; if it is, write it with no separator"
  split-quotes: it is built from {name} alone, without the quotes of type {types} in {other}; put them in one file
  stale-curve: the curve {name} is of {date}, and the bonds settle on {settle}, more than {days} business days later
  stale-file: "{name} is from an earlier run but has been edited since, so it is left in place"
  stale-funding: "the funding rate, {rate:g}% from {name}, is of {dated}: more than a business day before {date}"
  stale-history: the history ends on {last}, and the valuation is of {date}, so VaR lacks the moves since then
  stale-series: "{name} has no value after {last}, and that one is carried as far as {until}"
  superseded-curves: the earlier valuation used {names} of {date}, which have been corrected since; value that day again, or the correction counts in this P&L
  table-rates: "{name} is taken to hold {kind} rates"
  taken-as-zeros: conventions.quote is not set, so forwards take the quotes as continuous zero rates
  text-row: "row {row}, among the quotes, has text where numbers belong and is skipped: {text}"
  text-row.table: a block whose header is not one of quotes is skipped, in rows {rows}
  unchanged: "{changed} of {count} quotes differ from the previous ones; the file may be stale"
  unchanged.other-day: all {count} quotes are the same as those of {date}; the file may be a copy of that day's
  unchecked: "it is not checked against the previous day, which cannot be opened: {cause}"
  unchecked-floater: the margin of {names} is implied from the price, and no vendor's duration confirms the terms
  unclear-series: Excel seems to have changed the series of {name}, which could be {options}; write it as text
  unexplained-pnl: the P&L of {names} cannot be split, because one of the two days lacks their curve
  unknown-exclusion.near: select.exclude names {name}, which no row has; {meant} is not left out
  unknown-holding: no file of --prices has a price for {names}; check the type, the issuer and the series
  unknown-holding.no-prices: there is no value for {names}; give the vendor's vector with --prices
  unknown-payments: the P&L has no coupon or dividend of {names}, because their payments are not known
  unknown-payments.principal: "{names} may have repaid principal with their coupon, since their terms no longer give the vendor's figures; the P&L has the coupon alone"
  unpriced-type: select.types asks for type {types}, which cannot be priced and is skipped
  unreadable-cell: "row {row}, column \"{heading}\": cannot read {cell}, which is taken as blank"
  unstable-origins: the VAR was unstable at up to {count:,} origins, which are left out for both models
  unused-file: "{name} is not used, because its rows have no type; name its curve in a job file"
  vendor-figures: "{option} does not apply to the {count:,} rows whose method is not cash-flows, which keep the vendor's figures"
  wide-bid-offer: the bid and the offer of {names} are crossed, or more than {limit:g} bp apart; one of them may be mistyped
  wrong-total: "{name}, row {row}: the total of \"{heading}\" is {total}, and the rows add up to {sum:,.0f}; a row may be missing or mistyped"
  zero-price: the vendor prices {names} at 0, as it does paper in default, so their value is 0

notes:
  already-published: "{name} already holds this curve of {date}, from the same quotes, and is left as it is"
  assumed-pesos: the file does not give the currency of {names}, and their face does not show it; they are taken to be in pesos
  assumed-type.bono: no type is given, so this is priced as a Bono M; --type says otherwise
  assumed-type.fixed: no type, frequency or day count is given, so this is a semiannual Act/Act bond; --type says otherwise
  bonde-yields: the file compounds the yields of {names} over 28 days, and not daily; they are priced and shown in that way
  bound-binds.usual: "{name} is on its bound: the quotes do not pin it down; fit.bounds moves the bound"
  chosen-curve: "{name} is used, and not {others}; a column named curve chooses another"
  corrected-value: the earlier valuation took the peso price of {names} for one in UDIs; the P&L starts from the right value
  decimals: the rates are read as decimals (0.07 is 7%), as the {evidence} show
  decimals.coupons: the coupons are read as decimals (0.07 is 7%)
  decimals.fixings: the fixings are read as decimals (0.07 is 7%)
  decimals.funding: the funding table is read as decimals (0.07 is 7%)
  decimals.not: the rates are under {small:g} but are read as percent, as the {evidence} show
  estimated-payments: the payments of {names} are estimated, at the earlier day's index or at today's UDI
  first-run: "{name} holds no earlier run yet, so this one is checked against none"
  first-run.pnl: "{name} holds no valuation of an earlier date yet, so there is no P&L"
  fixings-dated.fixing: "{name} is taken to be dated by the day of its fixing; --fixings-dated says otherwise"
  fixings-dated.start: Banxico dates {name} by the business day after its fixing, so each date is moved back one; --fixings-dated says otherwise
  fixings-index: "{name} does not say whose rates it holds, and they are taken to be those of {index}"
  former-methodology: the shipped methodology {name} has changed ({keys}), and this history goes on with its stored settings; to move to the new ones, run batch on all its files with --force
  former-methodology.run: this release corrects the shipped methodology {name} ({keys}), and the run keeps the settings that it was built with
  frequency: coupons a year are taken to be {frequency}, as the accrued interest shows
  funding-date: the funding rate, {rate:g}% from {name}, is of {dated}
  funding-unused: "the funding rate is not used: this curve's day 1 does not come from it"
  hashes-only: a valuation is not computed again; only its files' hashes are checked
  hashes-only.result: a result of `{kind}` is not computed again; only its files' hashes are checked
  implied-margin: the file gives no margin for {names}, so it is implied from the price, and only the duration checks the model
  implied-udi: the UDI is taken to be {udi:.6f}, as the prices and yields of paper in UDIs imply; --udi gives another
  in-udis: prices of paper in UDIs are given in UDIs; --udi turns them into pesos
  kept-valuation: this valuation is incomplete, so the complete one that it replaces is kept in {folder}
  lot-dates: column "{heading}" of {name} is taken to hold the date of each lot, so every row is valued
  matures-early: "a bond that matures within the horizon is expected to close its gap to zero: {names}"
  mid-quotes: each swap is quoted at the mid of its rows MCC and MCV, which are taken to be its bid and its offer; input.swap_quotes chooses one side
  no-duration: the vendor gives no duration for {names}, and our terms do not give its price, so their rate risk is left out
  no-index-curve: --curves has no {index} curve, so {names} are projected and discounted on the nominal curve
  other-columns: "columns that are not headed by a tenor are skipped: {names}"
  other-paper: "{name} gives no curve its quotes"
  other-settlement: the file is of {date}, and its bonds are priced for settlement on {settle}
  par-yields: no coupons are given, so zero rates take the yields as par yields
  par-yields.some: no coupon is given for {names}, so zero rates take the yield as a par yield
  partly-repaid: the vendor's figures show that {names} have repaid part of their face, which counts among their payments
  period-ends: each macro figure of a month or longer counts from the end of its period
  positions-of-the-eve: "{name} holds the positions of {held}, the business day before the valuation"
  prices-alone: "{name} has no column for {fields}, so the rate risk of {names} is left out"
  prices-from-yields: the file has no price for {names}, so it comes from the yield
  prices-in-udis: the prices of {names} are in UDIs, and are turned into pesos
  pruned: "dates that these files lack are dropped: {dates}"
  repaid: "these holdings have matured since the earlier valuation, so their value is 0 and what they paid is in the P&L: {names}"
  rows-of-the-date: "{name} has positions of several dates in column \"{heading}\"; those of {date} are valued, and {count:,} rows are left out"
  side-column: column "{heading}" marks {count:,} positions as short, so their quantities are negative
  side-column.not: "\"{word}\" in column \"{heading}\" is taken to be no side; if it means a short position, head the column side"
  spreads-held: in VaR only the curves move; spreads, the UDI and share prices do not
  taken-as-par: forwards take the yields as par yields, so that they are each method's own
  two-files: the quotes of type {types} are those of {name}, and not those of {other}
  uncompared: "{count:,} terms are in only one of the two, and are not compared"
  unconfirmed-date: the file gives no date of its own, so --expect-date only confirms --date
  unconfirmed-date.day: "{name} gives no date of its own, so --expect-date cannot confirm it"
  undated-curve: the curve {name} has no date, and is taken to be of the bonds' settlement
  unknown-exclusion: "select.exclude names no row of this file: {names}"
  unneeded-accept: "--accept {code} was not needed: no warning has that code"
  unsure-gaps: the ADF test does not show that the gap reverts for {names}
  warned-history: "{name} was published on {dates} with warnings that nobody accepted, and those days' moves count in VaR"
  yields-from-prices: quotes that are prices are shown as the yields that they imply

# Values of settings and names of fields, which stand in messages as `Text(word)`.
terms: [
  rising, falling, flat, humped, dipped, fixed, floating, nominal, real, day, month,
  yield, par, quoted, simple, continuous, simple-zero, continuous-zero, annual-zero, semiannual-zero,
  blank, matured, repeated, excluded, unpriced, text,
  date, instrument, type, issuer, series, days, tenor, maturity, rate, previous, coupon, clean, dirty,
  price, accrued, face, spread, issue, frequency, duration, convexity, currency, margin, quantity,
  notional, start, index, pay, position, funding, amount, interest, principal,
  zero, discount, value, spread_dv01, par_rate, curve, method, quote, scenario, change, level,
  expected_shortfall, carry, curves, payments, by, group, lacking, reason, ladder, scenarios, pnl,
  positions, subtotals, apart, bid, offer,
]

# What Typer, pydantic, PyYAML and the system say, for `recognised`. The first that fits is used.
foreign:
  - "No such option: {option} (Possible options: {options})"
  - "No such option: {option}"
  - No such command {name}. Did you mean {names}?
  - No such command {name}.
  - Missing command.
  - Missing argument {name}.
  - Missing option {name}.
  - Option {name} requires an argument.
  - Option {name} does not take a value.
  - Got unexpected extra argument(s) ({arguments})
  - "Invalid value for {option}: {cause}"
  - "{value} is not in the range {range}."
  - "{value} is not a valid int."
  - "{value} is not a valid int range."
  - "{value} is not a valid float."
  - "{value} is not a valid float range."
  - Path {path} is not readable.
  - Input {cause}
  - should be greater than or equal to {limit}
  - should be greater than {limit}
  - should be less than or equal to {limit}
  - should be less than {limit}
  - should be a valid integer, unable to parse string as an integer
  - should be a valid integer, got a number with a fractional part
  - should be a valid integer
  - should be a valid number, unable to parse string as a number
  - should be a valid number
  - should be a finite number
  - should be a valid boolean, unable to interpret input
  - should be a valid boolean
  - should be a valid string
  - should be a valid tuple
  - should be a valid list
  - should be a valid date or datetime, {cause}
  - should be a valid date
  - should be {value}
  - "{choices}' or '{last}"
  - Field required
  - Tuple should have at least {limit} item after validation, not {count}
  - Tuple should have at most {limit} items after validation, not {count}
  - String should have at least {limit} character
  - mapping values are not allowed in this context
  - could not find expected {mark}
  - did not find expected node content
  - did not find expected key
  - did not find expected {mark}
  - found character that cannot start any token
  - found unexpected end of stream
  - could not determine a constructor for the tag {tag}
  - No such file or directory
  - Permission denied
  - Operation not permitted
  - Is a directory
  - Not a directory
  - File exists
  - File name too long
  - File too large
  - No space left on device
  - Disk quota exceeded
  - Read-only file system
  - Input/output error
  - No locks available
  - Function not implemented
  - Operation not supported
  - File is not a zip file
