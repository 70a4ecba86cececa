"""Failures that a user can act on. They are shown without a traceback."""


class StateconsError(Exception):
    """A failure whose message is all that the user needs."""


class InputError(StateconsError):
    """A file, table or setting cannot be used as it is."""


class SamplerError(StateconsError):
    """The sampler cannot reach the posterior."""


class EstimationError(StateconsError):
    """The sample cannot identify what was asked of it."""


_FAULTS_SHOWN = 200


def raise_all(faults: list[str]) -> None:
    """Raise the faults together, a line each, if there are any."""
    if faults:
        hidden = len(faults) - _FAULTS_SHOWN
        more = [f"... and {hidden:,} more."] if hidden > 0 else []
        raise InputError("\n".join(faults[:_FAULTS_SHOWN] + more))
