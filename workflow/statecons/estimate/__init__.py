"""The model and the sampler together: from observations to a consumption panel."""
