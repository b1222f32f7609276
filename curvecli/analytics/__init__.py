"""Hedges, signals, forecasts, shocks and portfolios over a history of fitted curves."""
