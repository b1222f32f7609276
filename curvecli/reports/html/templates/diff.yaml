diff: Two curves compared
diff.how: Gaps are B minus A in basis points, over {nodes} terms.
diff.continuous: Both are shown as continuous zero rates.
diff.largest: Largest gap
diff.at: at day {days}
diff.mean: Mean gap
diff.absolute: "{gap} without signs"
level: Level
slope: Slope
curvature: Curvature
diff.clean: "Passed: within the tolerance of {tolerance:g} bp"
diff.failed: "Failed: past the tolerance of {tolerance:g} bp"
diff.past: "{past} of {nodes} nodes differ by more than {tolerance:g} bp."
diff.finding: B differs from A by {mean} bp on average, and by {gap} bp where they are furthest apart, at day {days}.
diff.simple: Their gaps grow with the term too; --as continuous compares the curves without that effect.
