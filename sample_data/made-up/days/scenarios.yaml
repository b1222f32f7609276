# Made-up scenarios: for each curve, the move in basis points at some terms in days.
steeper:
  all: {28: -25, 3640: 50}
real rates up:
  udibonos-zero: 50
