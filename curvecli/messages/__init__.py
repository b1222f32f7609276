"""Warnings and notes, and their translation."""
