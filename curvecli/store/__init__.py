"""Writing result folders safely, and opening them again."""
