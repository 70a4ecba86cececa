"""Checks of an estimated panel: the backcast and the paper's evaluation."""
