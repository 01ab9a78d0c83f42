"""`plyground serve`, with the seed that only a private server can otherwise have."""

import functools

from plyground.clients.cli import main
from plyground.engine.server import settings

settings.Settings = functools.partial(settings.Settings, seed=0)
main()
