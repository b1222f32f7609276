"""Pricing bonds, from a yield, a price or one of our curves."""
