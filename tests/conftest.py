import os
import random
import signal

import pytest
from helpers import server_process
from hypothesis import settings

from plyground.games import catalog, registry

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")

# A script's background job starts with these ignored, which its children would inherit. A signal
# that has a handler is back at its default in a child.
signal.signal(signal.SIGINT, signal.default_int_handler)
if hasattr(signal, "SIGQUIT"):
    signal.signal(signal.SIGQUIT, signal.SIG_DFL)

# Hundreds of processes are started, and each would compile our Python source again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)


@pytest.fixture(autouse=True)
def _seeded():
    random.seed(0)


@pytest.fixture(scope="session", autouse=True)
def _private_data_directory(tmp_path_factory):
    """Keeps tokens and databases out of the user's own."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_DATA_HOME", str(tmp_path_factory.mktemp("data")))
        yield


@pytest.fixture(scope="session")
def url():
    with server_process() as process:
        yield process.url


@pytest.fixture
def own_catalog(monkeypatch):
    """Games that a test loads from files are forgotten after it."""
    monkeypatch.setattr(catalog, "added", dict(catalog.added))
    yield
    registry.game_named.cache_clear()
