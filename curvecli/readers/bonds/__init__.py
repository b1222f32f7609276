"""Bonds to be priced or held, from a table or a vendor's whole vector."""
