"""`value`: a portfolio, from its files to its risk."""
