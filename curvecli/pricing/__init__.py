"""The formulas from cash flows to price, yield, spread and risk. Rates are decimals."""
