"""Bytes to typed quotes. Every table that any command reads comes through here."""
