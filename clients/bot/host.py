"""Runs a bot file as a program: a line of JSON comes in, and a move goes out.

A number in place of a state starts a new game, and seeds `random`. After a failure, the last line
on standard error is its cause.
"""

import functools
import inspect
import os
import random
import sys
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

import msgspec

from plyground.clients.bot.choosing import checked_move
from plyground.clients.bot.loading import BotFileError, describe_failure, load_bot, own_traceback
from plyground.protocol.replies import State

if TYPE_CHECKING:
    import asyncio


@functools.cache
def _event_loop() -> "asyncio.AbstractEventLoop":
    import asyncio  # only for a bot that needs it, since it doubles the time to start

    return asyncio.new_event_loop()


def _fail(error: BaseException | None, cause: str) -> NoReturn:
    """Without waiting for the bot's threads."""
    sys.stdout.flush()
    os.write(2, f"{own_traceback(error) if error else ''}\n{cause}\n".encode(errors="replace"))
    os._exit(1)


def main(path: Path) -> None:
    # What the bot prints is not a move, and what it reads is not a state.
    states = os.fdopen(os.dup(0), "rb")
    answers = os.fdopen(os.dup(1), "w", buffering=1, encoding="utf-8", errors="replace")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.dont_write_bytecode = True  # a file that is edited within a second would not be noticed
    try:
        bot, decode = load_bot(path), msgspec.json.Decoder(State | int).decode
    except BotFileError as error:
        _fail(error.__cause__, str(error))
    for line in states:
        if isinstance(message := decode(line), int):
            random.seed(message)
            answers.write("ready\n")
            continue
        try:
            move = bot(message)
            move = _event_loop().run_until_complete(move) if inspect.isawaitable(move) else move
            answers.write((" ".join(checked_move(move, message).split()) or '""') + "\n")
        except BaseException as error:
            _fail(error, describe_failure(error, path))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
