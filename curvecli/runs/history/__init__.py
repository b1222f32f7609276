"""Many dates in one folder: building, resuming, reopening and verifying them."""
