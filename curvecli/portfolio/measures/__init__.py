"""Measures of risk and return. Each moves the market, and none knows what a position is."""
