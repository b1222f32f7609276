"""The currencies that the code knows by name. Any other is a code of three letters."""

PESOS, UDIS, DOLLARS = "MXN", "UDI", "USD"
