"""Quotes and funding rates as they were read. Rates here are in percent."""
