"""Figures and published files."""
