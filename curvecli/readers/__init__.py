"""From files to typed data. Every table that any command reads comes through here."""
