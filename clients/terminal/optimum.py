"""How a puzzle's ending compares with the best that could have been done."""

import math

from plyground.clients.bot.client import Client
from plyground.clients.terminal import text
from plyground.clients.terminal.refusals import explained
from plyground.engine.matches.records import states_of
from plyground.games import InputError
from plyground.protocol.codec import ServerError
from plyground.protocol.replies import Analysis, State

_SECONDS = 4


async def opening_of(client: Client, state: State) -> State | None:
    """The first state of the same match, unless only the server has its rules."""
    try:
        return states_of(await client.record(state.match))[0]
    except (InputError, ServerError, ConnectionError):
        return None


async def comparison(client: Client, end: State, start: State | None) -> str:
    try:
        position = (start or await client.record(end.match)).position
        best = await client.analyze(end.game, position, time_ms=1000 * _SECONDS)
    except (ServerError, ConnectionError) as error:
        return f"The optimum is not known: {explained(error)}."
    return compared(best, end, start)


def compared(best: Analysis, end: State, start: State | None) -> str:
    if best.move is None:
        return (
            "There is no solution."
            if end.result and not end.result.scores[0]
            else "There was nothing to do."
        )
    if not best.exact and len(best.pv) < 2:  # a step towards a solution, with only an estimate
        return f"The engine did not find the optimum in {_SECONDS} seconds."
    line = text.joined(best.pv) + " ..." * (best.depth > len(best.pv))
    found = "The optimum" if best.exact else "The engine's best, not proved optimal,"
    if not (end.result and end.result.scores[0]) or start is None:
        return f"{found} is {best.score:.10g}: {line}"
    measure, amount = text.tally(end, start)
    excess = amount - best.score if measure == "cost" else best.score - amount
    if math.isclose(amount, best.score, rel_tol=1e-9, abs_tol=1e-9):
        return "That is optimal!" if best.exact else "That equals the engine's best."
    if excess < 0:
        return f"That beats the engine's {best.score:.10g}."
    gap = f"{excess:.10g} {'less' if measure == 'cost' else 'more'}"
    return f"{found} is {best.score:.10g}, which is {gap}: {line}"
