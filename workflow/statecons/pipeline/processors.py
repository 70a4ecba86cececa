"""Keep a job within its cores. XLA ignores thread settings, but obeys CPU affinity."""

import os
import socket
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

_CLAIMS = Path(".snakemake/processors")


@contextmanager
def hold_processors(count: int) -> Iterator[None]:
    """Run on `count` CPUs that no other job of this build holds. Only Linux allows it."""
    if not hasattr(os, "sched_setaffinity") or count >= len(os.sched_getaffinity(0)):
        yield
        return
    import fcntl

    # Builds in other folders cannot see these claims, so each job starts at a CPU of its own.
    allowed = sorted(os.sched_getaffinity(0))
    start = os.getpid() % len(allowed)
    allowed = allowed[start:] + allowed[:start]
    _CLAIMS.mkdir(parents=True, exist_ok=True)
    held: list[int] = []
    with ExitStack() as claims:
        for processor in allowed:
            if len(held) < count:
                claim = _CLAIMS / f"{socket.gethostname()}.{processor}"
                with suppress(OSError):
                    fcntl.flock(
                        claims.enter_context(claim.open("w")), fcntl.LOCK_EX | fcntl.LOCK_NB
                    )
                    held.append(processor)
        os.sched_setaffinity(0, [*held, *(cpu for cpu in allowed if cpu not in held)][:count])
        yield
