"""Terms to cash flows; price, yield and risk. Pure; rates are decimals."""
