"""Bots on disk: a `.py` file, or a folder with `bot.py` or an executable `run`."""

import glob
import os
import zipfile
from pathlib import Path

from plyground.games import InputError
from plyground.games.notes import note_once
from plyground.protocol import printable

_LITTER = ("__pycache__", "__MACOSX")


def entry_point(path: Path) -> Path | None:
    """The file to start, if this is a bot."""
    if path.is_file():
        return path
    if (path / "bot.py").is_file():
        return path / "bot.py"
    return run if (run := path / "run").is_file() and os.access(run, os.X_OK) else None


def why_no_bot(path: Path) -> str:
    if path.is_file() and zipfile.is_zipfile(path):
        return f"{path} is an archive; unpack it"
    if not path.is_dir():
        return f"{path} is no .py file" if path.exists() else f"there is no bot file {path}"
    if (path / "run").is_file():
        return f"{path / 'run'} is not executable (try chmod +x)"
    deeper = [at for at in sorted(path.iterdir()) if at.is_dir() and entry_point(at)]
    advice = f"; move the files of {deeper[0]} up" if deeper else ""
    return f"{path} has neither bot.py nor run{advice}"


def is_pattern(text: str, folder: Path) -> bool:
    return any(mark in text for mark in "*?[") and not (folder / text).exists()


def bots_matching(pattern: str, folder: Path) -> dict[str, Path]:
    """By name, in alphabetical order. What matches and is no bot gets a note."""
    bots: dict[str, Path] = {}
    for match in sorted(glob.glob(pattern, root_dir=folder), key=lambda at: (at.casefold(), at)):
        path = folder / match
        if entry_point(path) and (path.is_dir() or path.suffix.lower() == ".py"):
            bots[printable(match)] = path
        elif path.name not in _LITTER:
            note_once(f"Not entered: {why_no_bot(path)}")
    if not bots:
        raise InputError(f"no bot matches {folder / pattern}")
    return dict(zip(_short_names(bots), bots.values(), strict=True))


def _short_names(bots: dict[str, Path]) -> list[str]:
    """In `submissions/*/bot.py` it is the folders that tell the bots apart."""

    def short(path: Path) -> str:
        is_entry_point = path.name == "bot.py" and len(bots) > 1
        name = path.parent.name if is_entry_point else path.name if path.is_dir() else path.stem
        return printable(name)

    names = list(map(short, bots.values()))
    return [n if names.count(n) == 1 else whole for n, whole in zip(names, bots, strict=True)]
