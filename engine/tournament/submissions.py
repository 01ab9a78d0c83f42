"""Bots on disk: a `.py` file, or a folder with `bot.py`, an executable `run` or one other bot."""

import glob
import os
import re
import zipfile
from pathlib import Path

from plyground.engine.tournament.downloads import defines_choose, gathered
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
    if (run := path / "run").is_file():
        return run if os.access(run, os.X_OK) else None
    return choosers[0] if len(choosers := _choosers(path)) == 1 else None


def _choosers(folder: Path) -> list[Path]:
    """Its Python files that define `choose`; or its only one, if that has one public function."""
    files = sorted(folder.glob("[!.]*.py")) if folder.is_dir() else []
    if len(files) == 1 and os.access(files[0], os.R_OK) and files[0].is_file():
        if len(re.findall(rb"(?m)^def\s+[^\W_]", files[0].read_bytes())) == 1:
            return files
    return list(filter(defines_choose, files))


def why_no_bot(path: Path) -> str:
    if path.is_file() and zipfile.is_zipfile(path):
        return f"{path} is an archive; unpack it"
    if not path.is_dir():
        return f"{path} is no .py file" if path.exists() else f"there is no bot file {path}"
    if (path / "run").is_file():
        return f"{path / 'run'} is not executable (try chmod +x)"
    if choosers := _choosers(path):
        return f"{path} has several bots, {', '.join(f.name for f in choosers)}; call one bot.py"
    deeper = [at for at in sorted(path.iterdir()) if at.is_dir() and entry_point(at)]
    advice = f"; move the files of {deeper[0]} up" if deeper else ""
    return f"{path} has neither bot.py nor run, nor a file that defines choose{advice}"


def is_pattern(text: str, folder: Path) -> bool:
    return any(mark in text for mark in "*?[") and not (folder / text).exists()


def bots_matching(pattern: str, folder: Path) -> dict[str, Path]:
    """By name, in alphabetical order. What matches and is no bot gets a note."""
    bots: dict[str, Path] = {}
    matches = sorted(glob.glob(pattern, root_dir=folder), key=lambda at: (at.casefold(), at))
    for match, path in gathered({match: folder / match for match in matches}).items():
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
