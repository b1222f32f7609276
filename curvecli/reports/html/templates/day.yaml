tenor: Tenor
status: Status
details: Details
code: Code
content: Content
file: File
file.job: Job file
status.published: Published
status.corrected: Corrected
status.unchanged: Unchanged
status.kept: Kept
status.failed: Failed
status.absent: No quotes
day.title: Curves of {date}
day.heading: Curves
day.incomplete: Incomplete
day.version: Version {number} of this day
day.earlier_versions: What it replaced is kept in
day.not_built: "Not built: {names}"
day.unread: A file could not be read
day.first: No earlier day is there to compare with.
day.curves: Curves
day.checks: Checks
day.checks_sheet: Checks and inputs
day.inputs: Inputs
day.no_warnings: No check warned.
day.key_tenors: Key tenors
day.key_tenors.how: Rates are in percent, and compound as in the charts.
day.key_tenors.moves: Under each is its move since {dates}, in basis points.
day.comparable: Comparable rates, %
day.comparable.how: "Zero rates are compounded as their quotes are: every 182 days for bonds, and 28 for swaps. Breakeven inflation is annual."
day.published: Published rates, %
day.published.how: Each is the rate column of its curve's sheet. A simple zero rate grows with its term, and so do its moves.
day.moves: Their moves since {dates}, bp
day.breakeven.how: Annual inflation at which {nominal} and {real} earn the same
day.family.nominal: Nominal rates
day.family.real: Real rates and breakeven inflation
day.family.swaps: Swap curves
day.axis.move: Move, bp
day.axis.years: Years to maturity
day.corrections: What this version corrects
day.largest_change: Largest change in a node
day.change_at: "{size} bp at day {days}"
day.item: Quote or setting
day.before: Before
day.after: Now
day.no_quote_changed: No rate or setting of its own changed.
day.from: from {name}
day.given: as given
day.implied: implied by the Udibonos' prices and yields in {name}
status.built: Built
