"""What a portfolio can hold. Each product is one file here, and one entry in `PRODUCTS`."""

from curvecli.portfolio.products.bonds import HOLDINGS
from curvecli.portfolio.products.swaps import SWAPS

PRODUCTS = (HOLDINGS, SWAPS)
