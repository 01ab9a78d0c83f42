"""Runs a bot file for a tournament: a line of JSON comes in, and a move goes out.

A number in place of a state starts a new game, and seeds `random`.
"""

import asyncio
import inspect
import os
import random
import sys
from pathlib import Path

import msgspec

from plyground.clients.bot.loading import BotFileError, describe_failure, load_bot
from plyground.clients.bot.playing import checked_move
from plyground.protocol.replies import State


def main(path: Path) -> None:
    answers = os.fdopen(os.dup(1), "w", buffering=1, encoding="utf-8")
    os.dup2(2, 1)  # what the bot prints is not a move
    try:
        bot, decode = load_bot(path), msgspec.json.Decoder(State | int).decode
    except BotFileError as error:
        sys.exit(str(error))
    with asyncio.Runner() as runner:
        for line in sys.stdin.buffer:
            if isinstance(message := decode(line), int):
                random.seed(message)
                answers.write("ready\n")
                continue
            try:
                move = bot(message)
                move = (
                    runner.get_loop().run_until_complete(move)
                    if inspect.isawaitable(move)
                    else move
                )
                answers.write(" ".join(checked_move(move, message).split()) + "\n")
            except Exception as error:
                sys.stdout.flush()
                sys.exit(describe_failure(error, path))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
