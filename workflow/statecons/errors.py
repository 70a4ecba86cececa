"""Failures that a user can act on. They are shown without a traceback."""


class StateconsError(Exception):
    """A failure whose message is all that the user needs."""


class InputError(StateconsError):
    """A file, table or setting cannot be used as it is."""


class SamplerError(StateconsError):
    """The sampler cannot reach the posterior."""
