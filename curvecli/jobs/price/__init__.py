"""`price`: bonds priced from a yield, a price or a curve."""
