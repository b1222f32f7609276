"""A portfolio of bonds and swaps: its value, and how that moves."""
