"""A class's files as Canvas or Moodle hands them over: in one folder, behind the students' names.

A bot imports its helpers and opens its data by their own names. So the files of a student who has
several are copied to a folder of their own, under those names.
"""

import filecmp
import re
import shutil
from pathlib import Path
from typing import NamedTuple

from plyground.games import InputError
from plyground.games.notes import note_once

_COPIES = ".gathered"
_PREFIXES = (
    re.compile(r"(?P<who>[^_]+)(?:_(?i:late))?_(?P<id>\d+)_(?P<upload>\d+)_(?P<name>.+)"),
    re.compile(r"(?P<who>.+)_(?P<id>\d+)_(?P<upload>)assignsubmission_file_(?P<name>.+)"),
)
_CHOOSE = re.compile(rb"(?m)^(?:\xef\xbb\xbf)?(?:def\s+choose\s*\(|choose\s*=)")
_RESUBMITTED = re.compile(r"-\d{1,2}(?=\.\w+$|$)")


class _Upload(NamedTuple):
    student: str
    number: int
    name: str
    path: Path


def _upload(path: Path) -> _Upload | None:
    found = next(filter(None, (prefix.fullmatch(path.name) for prefix in _PREFIXES)), None)
    if not (found and path.is_file()):
        return None
    name = _RESUBMITTED.sub("", found["name"]) if found["upload"] else found["name"]
    return _Upload(f"{found['who']}_{found['id']}", int(found["upload"] or 0), name, path)


def gathered(matches: dict[str, Path]) -> dict[str, Path]:
    """A pattern's matches, with a folder in place of the files of a student who has several."""
    students: dict[Path, list[_Upload]] = {}
    for folder in {path.parent for path in matches.values()}:
        for upload in filter(None, map(_upload, sorted(folder.iterdir()))):
            students.setdefault(folder / _COPIES / upload.student, []).append(upload)
    homes = {up.path: home for home, own in students.items() if _is_one_bot(own) for up in own}
    found: dict[str, Path] = {}
    for match, path in matches.items():
        if (home := homes.get(path)) is None:
            found[match] = path
        elif home not in found.values():
            _copy(students[home], home)
            found[match] = home
    return found


def _is_one_bot(uploads: list[_Upload]) -> bool:
    """Several bots that only share a prefix stay entrants of their own."""
    bots = {upload.name for upload in uploads if defines_choose(upload.path)}
    return len(uploads) > 1 and (len(bots) == 1 or any(up.name == "bot.py" for up in uploads))


def defines_choose(file: Path) -> bool:
    try:
        return file.suffix.lower() == ".py" and bool(_CHOOSE.search(file.read_bytes()))
    except OSError:
        return False


def _copy(uploads: list[_Upload], home: Path) -> None:
    latest = {up.name: up.path for up in sorted(uploads, key=lambda up: (up.number, up.path.stem))}
    for upload in uploads:
        if (later := latest[upload.name]) != upload.path:
            note_once(f"Not entered: {upload.path}, since {later.name} is a later upload")
    try:
        home.mkdir(parents=True, exist_ok=True)
        for stale in (file for file in home.glob("*.py") if file.name not in latest):
            stale.unlink()
        for name, path in latest.items():
            if not ((copy := home / name).is_file() and filecmp.cmp(path, copy, shallow=False)):
                copy.unlink(missing_ok=True)
                shutil.copy(path, copy)
    except OSError as error:
        raise InputError(f"cannot gather a student's files in {home}: {error.strerror}") from None
