"""Calendars, day counts, compounding, tenors and rounding. Pure; rates are decimals."""
