import pytest
from helpers import server_process
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def url():
    with server_process() as process:
        yield process.url
