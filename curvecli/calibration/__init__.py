"""From quotes and a methodology to a curve, and the checks on both."""
