"""`play --web`: a private server, and a browser that takes the seat."""

import asyncio
import contextlib
import webbrowser
from dataclasses import replace

from plyground.clients.cli.output import compiling, note
from plyground.clients.terminal.seating import Plan, Visit
from plyground.clients.web import PAGES, page_address
from plyground.engine.search.interrupts import in_thread
from plyground.games import InputError


async def play_in_browser(visit: Visit, plan: Plan | None, *, is_plain: bool) -> None:
    """Without a plan, from the lobby. It goes on until Ctrl-C."""
    if visit.server:
        raise InputError(f"a server has pages of its own: open {page_address(visit.server)}")
    if is_plain:
        raise InputError("--web and --plain do not go together")
    visit = replace(visit, pages=PAGES)
    async with visit.client() as client, contextlib.AsyncExitStack() as stack:
        path = "/"
        if plan:
            with compiling(plan.game):
                match = await stack.enter_async_context(plan.seated(client, visit))
            path = f"/match/{match}#token={client.token}"
        print(address := page_address(client._link.url, path), flush=True)
        note("Opening that in your browser. Ctrl-C ends the game.")
        in_thread(lambda: webbrowser.open(address))  # some browsers return only when closed
        await asyncio.Event().wait()
