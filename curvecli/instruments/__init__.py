"""From the terms of a contract to its cash flows. Rates are decimals."""
