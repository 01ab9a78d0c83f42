"""Holds a tournament: here, on Dask or on a server. Or only tries its entrants."""

import contextlib
import textwrap
from pathlib import Path
from typing import NamedTuple

from plyground.clients.cli.output import compiling, note, print_json
from plyground.clients.cli.scoreboard import Scoreboard
from plyground.clients.cli.server_event import ServerEvent
from plyground.clients.cli.server_runner import ServerRunner, check_fit_for_a_server
from plyground.clients.terminal.text import harmless
from plyground.clients.web.report import report_page
from plyground.engine.tournament.config import Config
from plyground.engine.tournament.director import Director, default_concurrency, run_trials
from plyground.engine.tournament.fingerprint import fingerprint
from plyground.engine.tournament.forfeits import cause_in
from plyground.engine.tournament.logs import Logs
from plyground.engine.tournament.openings import openings_for
from plyground.engine.tournament.output import remarks_on, write_files
from plyground.engine.tournament.roster import Roster
from plyground.engine.tournament.runners import DaskRunner, LocalRunner, Runner
from plyground.engine.tournament.store import GameStore, open_store
from plyground.games import InputError
from plyground.games.errors import quoted, suggestion


class Venue(NamedTuple):
    scheduler: str | None = None
    server: str | None = None
    operator_key: str | None = None


def _own_runner(config: Config, scheduler: str | None) -> Runner:
    return DaskRunner(scheduler, config) if scheduler else LocalRunner(default_concurrency(config))


def check_entrants(config: Config, scheduler: str | None, as_json: bool) -> bool:
    """Whether all are sound."""
    players = [player for player in config.players if player.kind != "remote"]
    if len(players) < len(config.players):
        note("Remote players are not tried")
    with contextlib.closing(_own_runner(config, scheduler)) as runner, compiling(config.rules.name):
        trials = run_trials(config, runner, players, openings_for(config, 1)[0], "move")
        outcomes = {outcome.record.players[0]: outcome for outcome in trials}
    failures = 0
    for name in (player.name for player in players):
        record, logs = outcomes[name]
        problem = cause_in(record, name) or None
        failures += bool(problem)
        seconds, limit_ms = (
            logs[name].seconds if name in logs else 0,
            config.control and config.control.move_ms,
        )
        if limit_ms and seconds > limit_ms / 1000:
            note(f"{name} took {seconds:.2g} s; only a first move may take over {limit_ms} ms")
        if as_json:
            print_json(name=name, ok=not problem, problem=problem)
        else:
            failure = logs[name].failure if name in logs else None
            detail = textwrap.indent(f"\n{failure[1] if failure else problem}", " " * 8)
            print(harmless(f"FAILED  {name}{detail}" if problem else f"ok      {name}"))
    note(f"{len(players) - failures} of the {len(players)} entrants are sound")
    return not failures


def direct(
    config: Config, out: Path | None, venue: Venue, replay: list[str], as_json: bool
) -> None:
    if venue.server and venue.scheduler:
        raise InputError("give either --server or --scheduler")
    if venue.server:
        check_fit_for_a_server(config)
    elif config.sign_up or any(player.kind == "remote" for player in config.players):
        raise InputError("remote players and sign_up need --server")
    with contextlib.ExitStack() as stack:
        store, logs = stack.enter_context(open_store(out, fingerprint(config))), Logs(out)
        if out:
            _open_roster(stack, Roster(config, store, logs), _known_names(config, store), replay)
        event = None
        if venue.server:
            if store.games and not ServerEvent.has_begun_in(store):
                note("The games played off the server count. To play all there, give another --out")
            event = ServerEvent(config, store, venue.server, venue.operator_key)
            stack.callback(event.close)
            event.readmit(replay)
            runner: Runner = (hosting := ServerRunner(config, event))
            stack.callback(runner.close)
            hosting.host_programs()
            event.sign_up()
        else:
            runner = stack.enter_context(contextlib.closing(_own_runner(config, venue.scheduler)))
        while True:  # once more whenever the operator has removed an entrant
            config = event.begin() if event else config
            if dropped := _known_names(config, store) - set(config.names):
                note(f"The games of {', '.join(sorted(dropped))} are kept, but no longer count")
            with compiling(config.rules.name):
                director = Director(config, store, logs)
            director.load_bots(runner)
            if _run(director, runner, event, out, as_json):
                return


def _known_names(config: Config, store: GameStore) -> set[str]:
    stored = (name for record in store.games.values() for name in record.players if name)
    return {*config.names, *stored, *ServerEvent.removed_in(store)}


def _open_roster(
    stack: contextlib.ExitStack, roster: Roster, names: set[str], replay: list[str]
) -> None:
    if unknown := [name for name in replay if name not in names]:
        known = suggestion(unknown[0], sorted(names))
        raise InputError(f"--replay: {quoted(unknown[0])} is no entrant; {known}")
    for name in replay:
        roster.replay(name, "you have asked for it")
    roster.open()
    stack.callback(roster.close)


def _run(
    director: Director, runner: Runner, event: ServerEvent | None, out: Path | None, as_json: bool
) -> bool:
    def on_progress() -> None:
        board.update()
        if event:
            event.keep_up(director.standings.summary)
            if event.config.players != director.config.players:
                director.stop()

    try:
        with Scoreboard(director, has_logs=bool(out)) as board:
            if not director.run(runner, on_progress):
                return False
    except (KeyboardInterrupt, InputError, ConnectionError):
        runner.close()
        if director.standings.records:
            _report(director, out, "The report so far is")
        raise
    if event:
        event.finish(director.standings.summary())
    if as_json:
        print_json(**director.standings.summary())
        for remark in remarks_on(director.standings):
            note(remark)
    else:
        board.print_final()
    _report(director, out, "The report is")
    return True


def _report(director: Director, out: Path | None, words: str) -> None:
    if out:
        write_files(out, director.standings, report_page(director.standings, director.logs))
        note(f"{words} {out / 'report.html'}")
