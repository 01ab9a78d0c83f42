"""A game's spec as the names and digests of stored networks hold it."""

from plyground.games.interface import AnyGame, Game
from plyground.games.options import duration, format_value, options_of


def stored_spec(game: AnyGame) -> str:
    """Unlike `game.spec`, it has each option's value as Python prints it, however it was typed."""
    if type(game).spec is not Game.spec:
        return game.spec
    pairs = []
    for key, declared in options_of(type(game)).items():
        if (value := getattr(game, key)) != declared.default:
            is_ours = declared.read is duration or isinstance(value, bool)
            pairs.append(f"{key}={format_value(value, declared) if is_ours else value}")
    return f"{game.name}:{','.join(pairs)}" if pairs else game.name
