"""Annual retail consumption for every U.S. state, after Breach and Gupta (2024)."""

__version__ = "0.1.0"
