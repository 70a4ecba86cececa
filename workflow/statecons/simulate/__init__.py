"""An economy with known truth, written as the same tidy tables as real data."""
