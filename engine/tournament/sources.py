"""The files that a player is made of, so that an edit to any of them is noticed."""

import ast
import hashlib
import os
import shutil
import warnings
from collections.abc import Iterable, Iterator
from pathlib import Path

from plyground.engine.players.networks import stored_file
from plyground.engine.players.spec import EngineSpec
from plyground.engine.system.portable import split_command
from plyground.engine.tournament.config import Config, Player
from plyground.games.users.files import source_of

_CODE = ".py .js .mjs .cjs .ts .c .h .cc .cpp .hpp .rs .go .java .kt .cs .rb .pl .lua .jl .sh .hs"


def is_code(file: str) -> bool:
    """Any other file might be one that the bot writes itself."""
    return Path(file).suffix.lower() in _CODE.split() or Path(file).name == "run"


def digest_of(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return "unreadable"


def files_of(player: Player) -> dict[str, str]:
    """Their digests, by paths that stay the same when the tournament is moved."""
    folder, files = _located_files(player)
    return {Path(os.path.relpath(file, folder)).as_posix(): digest_of(file) for file in files}


def source_digests(config: Config) -> dict[str, str]:
    """Of all code and networks that the games depend on, by absolute path."""
    game = config.rules
    named = [Path(source.path)] if (source := source_of(game)) else []
    for player in config.players:
        if player.kind == "engine" and (file := evaluation_file(player, config)):
            named.append(file)
    code = (f for player in config.players for f in _located_files(player)[1] if is_code(f.name))
    return {str(file): digest_of(file) for file in {*_with_imports(named), *code}}


def evaluation_file(engine: Player, config: Config) -> Path | None:
    spec = EngineSpec.local(engine.spec, config.rules)
    is_trained = spec.evaluate in (None, "trained")
    return spec.evaluation_file or (stored_file(config.rules) if is_trained else None)


def _located_files(player: Player) -> tuple[Path, set[Path]]:
    if player.kind == "bot":
        path = Path(player.argument)
        return (path, set(_below(path))) if path.is_dir() else (path.parent, _with_imports([path]))
    if not player.has_process:
        return Path(), set()
    is_command = player.kind == "cmd"
    program, *words = split_command(player.argument) if is_command else player.outside_engine()[0]
    folder = Path(player.folder or Path(program).parent)
    is_installed = shutil.which(Path(program).name) == program
    named = [folder / word for word in (words if is_installed else [program, *words])]
    return folder, _with_imports(filter(os.path.isfile, named))


def _below(folder: Path) -> Iterator[Path]:
    for place, folders, files in os.walk(folder):
        if "games.sqlite" not in files:  # a tournament's own results
            folders[:] = [name for name in folders if name[0] != "." and name != "__pycache__"]
            paths = (Path(place, name) for name in files if name[0] != ".")
            yield from filter(Path.is_file, paths)
        else:
            folders.clear()


def _with_imports(files: Iterable[Path]) -> set[Path]:
    """With what Python files import or name from the folder that they are run from."""
    found: set[Path] = set()
    waiting = [(file, file.parent) for file in files]
    while waiting:
        file, root = waiting.pop()
        if file not in found:
            found.add(file)
            waiting += ((other, root) for other in _named_in(file, root))
    return found


def _named_in(file: Path, root: Path) -> Iterator[Path]:
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(file.read_bytes() if file.suffix.lower() == ".py" else "")
    except (OSError, SyntaxError, ValueError, RecursionError, MemoryError):
        return
    for node in ast.walk(tree):
        names = []
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and not node.level:
            names = [node.module or ""]
        elif isinstance(node, ast.Constant) and isinstance(text := node.value, str):
            if not os.path.isabs(text) and os.path.isfile(root / text):
                yield Path(os.path.normpath(root / text))
        for module in (root / name.partition(".")[0] for name in names):
            yield from filter(Path.is_file, [module.with_suffix(".py")])
            yield from (f for f in _below(module) if f.suffix == ".py")
