"""Where tables come from: the cache, the user's trained files, or the package's."""

import contextlib
import functools
import os
import threading
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from plyground.engine.learning.table_file import load, save
from plyground.games import InputError
from plyground.games.native import Floats, Ints
from plyground.games.native.cache import cache_folder, note_use, trim_cache

if TYPE_CHECKING:
    from plyground.engine.learning.shape import Shape

_SHIPPED = Path(__file__).with_name("trained")
_building = threading.RLock()
"""Two threads would write the same draft, and one could truncate what the other has mapped."""


class KnowledgeError(InputError):
    """A file that training makes cannot be used."""


def cached_bytes(name: str, build: Callable[[], Ints]) -> Ints:
    """From the cache, or else built and put there."""
    path = cache_folder() / "tables" / name
    if (data := load(path)) is None:
        with _building:
            if (data := load(path)) is None:
                data = build()
                with contextlib.suppress(OSError):
                    save(path, data)
                trim_cache(path)
    note_use(path)
    return data


def trained(name: str, game: str, *sizes: int) -> Ints:
    """What `plyground train` makes: the user's own, or else the package's. `sizes` are in bytes."""
    path = _SHIPPED / f"{name}.table"
    if folder := os.environ.get("PLYGROUND_KNOWLEDGE"):
        if not Path(folder).is_dir():
            raise KnowledgeError(f"PLYGROUND_KNOWLEDGE names {folder}, which is no folder")
        path = own if (own := Path(folder) / path.name).exists() else path
    data = load(path)
    if data is None or (sizes and data.nbytes not in sizes):
        fault = "damaged, or from another version" if path.exists() else "missing"
        raise KnowledgeError(
            f"{path} is {fault}; install Plyground again, or make it with: plyground train {game}"
        )
    return data


@functools.cache
def trained_weights(name: str, game: str, shape: "Shape", first_shape: "Shape") -> Floats:
    """A file of the first release holds a smaller network, which is grown to today's shape."""
    weights = trained(name, game, 4 * shape.size, 4 * first_shape.size).cast("f")
    return weights if len(weights) == shape.size else shape.grown_from(first_shape, weights)
