"""What bonds and swaps are worth, and how that value moves."""
