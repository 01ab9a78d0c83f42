"""A program as a bot on a server, with a process for each match that it is thinking about."""

import asyncio
import random
from collections.abc import Callable
from functools import partial
from typing import TypeVar

from plyground.engine.search.interrupts import in_thread
from plyground.engine.tournament.config import Player
from plyground.engine.tournament.entrants.child import Confinement
from plyground.engine.tournament.entrants.program import Program
from plyground.games.interface import AnyGame
from plyground.protocol.replies import State

_T = TypeVar("_T")


class ProgramPool:
    def __init__(
        self,
        player: Player,
        game: AnyGame | None,
        confinement: Confinement,
        on_output: Callable[[State | None, str], None],
    ) -> None:
        self._new_program = partial(Program, player, game, confinement)
        self._on_output = on_output
        self.thinking = 0
        self._idle: dict[Program, str | None] = {}
        """With the match that each has last moved in."""

    @property
    def memory(self) -> int:
        return sum(program.child.memory for program in self._idle if program.child)

    async def load(self) -> None:
        """Raises `EntrantError` if it cannot."""
        await self._run(None, lambda _: None)

    async def choose(self, state: State) -> str:
        """The server keeps the time. When it is up this is cancelled, which ends the process."""
        return await self._run(state, lambda program: program.choose(state, None))

    def close(self) -> None:
        while self._idle:
            self._end(self._idle.popitem()[0])

    async def _run(self, state: State | None, work: Callable[[Program], _T]) -> _T:
        match = state.match if state else None
        known = max(self._idle, key=lambda program: self._idle[program] == match, default=None)
        program = known or self._new_program()
        self._idle.pop(program, None)

        def begin_and_work() -> _T:
            if not known:
                program.begin_game(random.getrandbits(62))
            return work(program)

        self.thinking += 1
        done = asyncio.wrap_future(in_thread(begin_and_work))
        try:
            result = await asyncio.shield(done)
        except BaseException:
            while not done.done():  # its process may not have been started yet
                self._end(program)
                await asyncio.wait([done], timeout=0.05)
            done.exception()
            self._end(program)
            raise
        finally:
            self.thinking -= 1
            if output := program.child and program.child.take_output():
                self._on_output(state, output)
        self._idle[program] = match
        return result

    def _end(self, program: Program) -> None:
        if program.child:
            program.child.kill()
