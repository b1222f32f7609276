"""The methodology: every choice that changes a number, as validated YAML."""
