"""`close`: all of a day's curves, from the vendor's files to an archive."""
