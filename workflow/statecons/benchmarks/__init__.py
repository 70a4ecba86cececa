"""Speed and Monte Carlo error, beside other implementations. They need the dev extra."""
