"""Files of positions: holdings as funds list them, and swaps."""
