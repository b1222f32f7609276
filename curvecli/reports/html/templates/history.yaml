history: history
history.built: Dates built
history.failed: Dates that failed
history.rmse: Mean daily RMSE
history.stable: Cost of stable parameters
history.stable.how: of RMSE; {most}% at most
history.more: The rest are in {file}.
history.files: The last of {count} files. report.json lists them all.
history.messages: Warnings and notes
history.exact: These curves pass through their quotes, so every error is zero.
history.chart.heat: Rate by date and term
history.chart.key_terms: Key tenors
history.chart.parameters: Parameters
history.chart.rmse: Daily RMSE
history.chart.boxes: Each instrument's error
history.boxes.how: Quote minus model. A box holds the middle half of the dates, and its whiskers 98% of them.
history.kept: The curve published earlier is kept.
history.missing: This date was expected, and the files do not have it.
history.accepted: Accepted warnings
history.heat.how: A date with no curve is blank, and a red mark shows one that failed.
history.converted: Rates are compounded every {period} days, as the quotes are; the node tables hold simple rates.
