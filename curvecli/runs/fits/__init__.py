"""Models fitted to a stack of markets."""
