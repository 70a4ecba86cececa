"""Sequential Monte Carlo for any posterior on real vectors."""
