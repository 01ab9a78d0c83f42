"""Notices which entrants have been mended, added or dropped since their games were played."""

import shlex
from dataclasses import replace
from pathlib import Path
from typing import Any

from msgspec import Struct, structs

from plyground.engine.players.spec import EngineSpec
from plyground.engine.system.portable import split_command
from plyground.engine.tournament.config import Config, Player
from plyground.engine.tournament.logs import Logs
from plyground.engine.tournament.sources import digest_of, evaluation_file, files_of, is_code
from plyground.engine.tournament.store import GameStore
from plyground.games.notes import note_once

_FACT = "roster"


class _Entry(Struct, frozen=True):
    identity: str
    files: dict[str, str] | None = None
    """None in a store from before they were noted."""
    own_files: set[str] = set()
    """Those that the bot has written itself, which are no part of it."""
    is_running: bool = False

    def changed_files(self, files: dict[str, str]) -> set[str]:
        known = files if self.files is None else self.files
        return {f for f in {*known, *files} - self.own_files if known.get(f) != files.get(f)}

    def after_running(self, files: dict[str, str]) -> "_Entry":
        written = {file for file in self.changed_files(files) if not is_code(file)}
        return structs.replace(self, own_files=self.own_files | written, is_running=False)


def _identity(player: Player, config: Config) -> str:
    if player.kind == "engine" and (file := evaluation_file(player, config)):
        return replace(EngineSpec.local(player.spec, config.rules), evaluate=digest_of(file)).spec
    if player.kind == "bot":
        return "folder" if (path := Path(player.argument)).is_dir() else digest_of(path)
    if player.kind == "cmd":
        program, *words = split_command(player.argument)
        return shlex.join([Path(program).name, *words])
    return player.spec


class Roster:
    def __init__(self, config: Config, store: GameStore, logs: Logs) -> None:
        self._config, self._store, self._logs = config, store, logs
        # The first release kept the identities among the settings.
        listed = (store.fact("settings", dict[str, Any]) or {}).get("players", [])
        first = {name: _Entry(identity) for name, identity in listed}
        self._entries = store.fact(_FACT, dict[str, _Entry]) or first

    def open(self) -> None:
        """Set aside the games of those who have changed."""
        for player in self._config.players:
            identity, files = _identity(player, self._config), files_of(player)
            entry = self._entries.get(player.name, _Entry(identity))
            entry = entry.after_running(files) if entry.is_running else entry  # it was killed
            if (changed := entry.changed_files(files)) or entry.identity != identity:
                self.replay(player.name, f"{min(changed, default='it')} has changed")
            self._entries[player.name] = _Entry(identity, files, entry.own_files, is_running=True)
        self._store.set_fact(_FACT, self._entries)

    def replay(self, name: str, why: str) -> None:
        if games := [record for record in self._store.games.values() if name in record.players]:
            self._store.set_aside(games)
            self._logs.start_afresh(name)
            note_once(f"The {len(games)} games of {name} are played again: {why}")

    def close(self) -> None:
        for player in self._config.players:
            files = files_of(player)
            entry = self._entries[player.name] = self._entries[player.name].after_running(files)
            if changed := entry.changed_files(files):
                note_once(
                    f"{min(changed)} of {player.name} was edited during the run. "
                    "Run again to replay its games."
                )
        self._store.set_fact(_FACT, self._entries)
