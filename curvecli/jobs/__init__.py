"""Each command from start to finish. The command line and Python call the same functions."""
