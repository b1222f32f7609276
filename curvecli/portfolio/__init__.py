"""A portfolio: products that are valued on a market, and measures that move that market."""
