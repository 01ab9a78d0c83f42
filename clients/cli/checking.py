"""The `check` command."""

import textwrap

from plyground.clients.cli.arguments import AsJson, GameSpec
from plyground.clients.cli.output import compiling, print_json


def _print_labelled(label: str, text: str) -> None:
    from plyground.clients.terminal.text import harmless

    print(harmless(f"{label:8}{textwrap.indent(text, ' ' * 8).lstrip()}"), flush=True)


def check(spec: GameSpec, as_json: AsJson = False) -> None:
    """Test a game's rules and notation, and say whether it compiles."""
    from plyground.clients.terminal.text import harmless
    from plyground.engine.players.copying import refusal_for
    from plyground.engine.players.payoff_samples import note_unused_sizes
    from plyground.games import InputError
    from plyground.games.users.conformance import run_checks
    from plyground.games.users.files import open_game

    game, outcomes = open_game(spec), []
    for outcome in run_checks(game):
        outcomes.append(outcome)
        if not as_json:
            detail = f"\n{outcome.problem}" if outcome.problem else ""
            _print_labelled("FAILED" if outcome.problem else "ok", outcome.check + detail)
            for remark in outcome.notes:
                _print_labelled("note", remark)
    if not outcomes[0].problem:
        note_unused_sizes(game)
    with compiling(game.name):
        refusal = "the rules fail" if outcomes[0].problem else refusal_for(game)
    failures = sum(bool(outcome.problem) for outcome in outcomes)
    if as_json:
        checks = [
            {"name": name, "ok": not problem, "problem": problem} for name, problem, _ in outcomes
        ]
        print_json(
            game=game.spec,
            ok=not failures,
            checks=checks,
            compiled=not refusal,
            reason=refusal,
            notes=[remark for outcome in outcomes for remark in outcome.notes],
        )
    elif outcomes[0].problem:
        print(f"Whether {game.spec} compiles is not tested until that is mended.")
    elif refusal:
        print(harmless(f"{game.spec} does not compile, so it will be slow: {refusal}"))
    else:
        print(f"{game.spec} compiles.")
    if failures:
        raise InputError(f"{failures} of the {len(outcomes)} checks failed")
