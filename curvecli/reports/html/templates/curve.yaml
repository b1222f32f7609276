curve: Curve
previous: Previous
base_nodes: Quotes
rule_nodes: Nodes set by a rule
key_terms: Key tenors
error_bp: Error, bp
left_out_bp: Leave-one-out error, bp
left_out.how: The error is the quote minus the curve. The leave-one-out error is the quote minus the curve built without it, which shows how far the curve can be off between quotes.
zero_forward: Zero and forward rates
zero_forward.how: The forward rate runs from each term to the next day.
zero.simple: Simple zero
zero.continuous: Continuous zero
zero.annual: Annual zero
zero.semiannual: Semiannual zero
reviewed_by: Reviewed by

shape.is: The curve is
shape.rising: rising
shape.falling: falling
shape.flat: flat
shape.humped: humped
shape.dipped: dipped in the middle
shape.from: its {count} quotes run from {first}% at day {first_days} to {last}% at day {last_days}.

standouts: Quotes that stand out
standouts.how: Each is measured from the line between its two neighbours. A bond above it yields more, and so looks cheap.
standouts.none: No quote stands out from its neighbours.
standing.peak: "({days} days) is a peak, {gap} bp above: cheap."
standing.trough: "({days} days) is a trough, {gap} bp below: rich."
standing.above: "({days} days) lies {gap} bp above: cheap."
standing.below: "({days} days) lies {gap} bp below: rich."

ends: The end nodes
day: Day {days}
truncated: truncated to {decimals} decimals
rounded: rounded to {decimals} decimals
first.bond: "{name} matures in one day, so its rate stands: {rate}%."
first.none: "The shortest quote, {name}, is the first node: {rate}%."
first.flat: "The rate of the shortest quote, {name}, is held: {rate}%."
first.as_is: "The funding rate as it is: {funding}%."
first.funding: No bond matures in one day, so the {n}-day funding rate is made equivalent to {period} days.
first.continuous: The {n}-day funding rate, as a continuous rate.
last.difference: The yield of the longest bond, {longest}, plus its difference from the second longest, {second}.
last.flat: "The rate of the longest quote, {name}, is held: {rate}%."
last.flat-forward: The last forward rate of the longest quote, {name}, is held, which gives {rate}%.
last.bond: "{name} has this term, so its rate stands: {rate}%."
last.towards: "{name} is longer, at {days} days, so the curve runs towards it."

rule.funding: the funding rate
rule.last-difference: the last-node rule
rule.flat: the rate held flat
rule.flat-forward: the last forward held
lookup.term: Term in days
lookup.range: Type a whole number of days from 1 to {last}.
lookup.day: day
lookup.on: "A base node:"
lookup.between: Between
lookup.and: and
lookup.nearest: "The nearest node:"
discounting: The discount curve
discounting.how: The swaps above are projected on this report's curve, and discounted on {name}, which these quotes of the same file give.
discounting.basis: The basis is added to each quote first.
basis_bp: Basis, bp
previous.of: "Previous: {date}"
previous.run: the previous run
previous.file: the file's previous day
change_since: Change since {date}, bp
converted.how: The chart shows zero rates compounded every {period} days, as the quotes are, so that the two can be compared.
converted.rate: Compounded every {period} days
simple.how: A simple rate earns no interest on interest, so it must be much higher at long terms to give the same discount factor. Price vendors publish their curves as simple rates.
simple.rate: Simple rate, as published
simple.published: simple rate, as published
price: Price
converted.points: A quote averages the zero rates up to its term, so the points need not lie on the curve.
ends.simple: These are simple rates, as published.
