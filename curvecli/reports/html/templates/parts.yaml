warnings: Warnings
note: "Note:"
accepted: "Accepted:"
sources: What this came from
verdict.passed: No warnings
verdict.accepted: "Warnings: {count}, all accepted"
verdict.failed: Failed
verdict.warned: "Warnings: {count}"
methodology: methodology
methodology.whole: The methodology, with every setting
date: Date
undated: (no date)
days: Days
years: Years
rate: Rate
forward: Forward
discount: Discount factor
instrument: Instrument
quote: Quote
quotes: Quotes
funding: Funding rate
axis.days: Days to maturity
axis.rate: Percent
axis.bp: Basis points

title.bonos-m: Bonos M curve
title.udibonos: Udibonos curve
title.cetes: Cetes curve
title.bonos-zero: Nominal zero curve
title.udibonos-zero: Real zero curve
title.tiie-28: TIIE 28 zero curve
title.tiie-28-ois: TIIE 28 curve, on F-TIIE discounting
title.tiie-28-valmer: TIIE 28 curve, by Valmer's method
title.ftiie: F-TIIE zero curve

rate.yield: Yields to maturity, compounded every {period} days
rate.par: Par rates, paid every {period} days
rate.simple-zero: Simple zero rates
rate.continuous-zero: Continuous zero rates
rate.annual-zero: Annually compounded zero rates
rate.semiannual-zero: Semiannually compounded zero rates
rate.quoted: Rates as quoted

read: How the files were read
read.layout: Layout
read.columns: Columns
read.units: Units
read.rows: Rows
read.used: "{used} used of {rows}"
file.quotes: Quotes
file.funding: Funding rates
file.methodology: Methodology
file.curve: Curve's report
file.history: History's report
file.nodes: Node table
file.macro: Macro series
read.unused: Columns not used
previous_run: Checked against
file.instruments: Instruments
units.percent: percent
units.decimal: decimals (0.07 is 7%)
layout.plain: plain table
layout.Valmer reference levels: Valmer reference levels
layout.Valmer vector: Valmer vector
layout.Valmer swaps: Valmer swaps
layout.vector analítico: vector analítico
layout.bond list: bond list
layout.wide history: wide history
form.commas: commas
form.semicolons: semicolons
form.tabs: tabs
form.pipes: pipes
form.spaces: spaces
form.aligned: aligned
form.workbook: workbook
form.sheet: sheet
date_from.column: from the file's date column
date_from.option: given with --date
date_from.maturities: from each maturity minus its days
date_from.title: from the file's title
date_from.name: from the file's name
date_from.none: the file gives none
passed.type: of other types
passed.where: by select.where
passed.excluded: by select.exclude
passed.date: of other dates
passed.min_days: by select.min_days
passed.max_days: by select.max_days
passed.short_end: by select.short_end
passed.matured: as matured
passed.blank: with no quote
passed.repeated: as repeated
passed.text: of titles or notes, in rows
passed.unpriced: with no price
skipped: skipped
form.without: without
form.number: number
form.formats: formats
bp: bp
tenor.years: "{count}Y"
tenor: Tenor
verdict.dates: "Dates that failed: {count}"
