"""From rows of cells to the typed columns under a header."""
