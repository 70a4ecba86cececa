import os
import tempfile
from pathlib import Path

import pytest

from statecons.pipeline.session import JOB_ENVIRONMENT
from statecons.pipeline.switches import ONE_THREAD

# Tests and the builds that they start share compiled filters.
os.environ.setdefault(
    "JAX_COMPILATION_CACHE_DIR", str(Path(tempfile.gettempdir(), f"statecons-tests-{os.getuid()}"))
)
# Two workers share two cores, where a second thread for linear algebra only gets in the way.
os.environ.update(ONE_THREAD | dict(os.environ))
os.environ.update(JOB_ENVIRONMENT | dict(os.environ))


def _folder(variable):
    if not (os.environ.get(variable) and Path(os.environ[variable]).is_dir()):
        pytest.skip(f"{variable} does not name a folder")
    return Path(os.environ[variable])


@pytest.fixture(scope="session")
def mirror():
    return _folder("STATECONS_MIRROR")


@pytest.fixture(scope="session")
def references():
    return _folder("STATECONS_REFERENCES")
