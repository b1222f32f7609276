"""Curves from quotes: end nodes, interpolation and bootstraps. Pure; rates are decimals."""
