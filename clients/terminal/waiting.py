"""What to say while the engine gets ready."""

from plyground.games.native.cache import latest_compilation


class Preparation:
    """From now on. It speaks of compiling only once the cache has been found wanting."""

    def __init__(self, game: str) -> None:
        self._game, self._earlier = game, latest_compilation()

    @property
    def has_compiled(self) -> bool:
        return latest_compilation() != self._earlier

    def words(self) -> str:
        if self.has_compiled:
            return f"Compiling the engine for {self._game} (only this once)"
        return f"Loading the engine for {self._game}"
