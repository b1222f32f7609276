"""`swap`: a swap or an FRA, from its terms to its value."""
