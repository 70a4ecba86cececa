"""Tidy tables turned into the model's observations."""
