extends: tiie-28
name: tiie-28-valmer
description: TIIE 28 as Valmer publishes it, discounted on F-TIIE plus the cross-currency basis.
# Step 1: each F-TIIE quote plus the basis of its tenor, as swaps with no payment lag.
discount:
  extends: ftiie
  name: ftiie-plus-basis
  description: F-TIIE swaps plus their basis to SOFR.
  basis: {types: [XCCY]}
  conventions: {payment_lag_days: 0}
# Steps 2 and 3: the spline starts at spot, and its first forward rate runs back to the curve's date.
bootstrap: {first_knot: spot}
