"""Steps that more than one job takes. No job imports another job."""
