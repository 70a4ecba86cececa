"""Annual retail consumption for every U.S. state. `statecons.api` estimates it from your data."""

from statecons.published import load

__all__ = ["load"]
__version__ = "0.1.0"
