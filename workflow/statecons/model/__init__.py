"""The state-space model: specification, priors, filter and smoother."""
