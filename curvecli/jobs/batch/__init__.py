"""`batch`: building many dates into one folder, and resuming it."""
