"""From a table to quotes: which rows are selected, their terms and their units."""
