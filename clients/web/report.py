"""A tournament's report: one page that holds its standings and all its games."""

import html
import json
from importlib import resources
from urllib.parse import quote

from plyground.engine.matches.records import replay
from plyground.engine.tournament.forfeits import cause_in, forfeits_in
from plyground.engine.tournament.logs import Logs, log_name
from plyground.engine.tournament.output import outcome_of, sprt_text, table_of
from plyground.engine.tournament.standings import Standings
from plyground.games import load_game
from plyground.games.interface import AnyGame
from plyground.games.puzzle import has_built_in_rules
from plyground.games.registry import built_in_name
from plyground.protocol.records import Record

_DRAWN_FROM_NOTATION = (
    "tictactoe",
    "tictactoe3d",
    "qubic",
    "nim",
    "othello",
    "chinese-checkers",
    "backgammon",
    "pig",
    "tiles",
    "grid",
)


def _board_of(game: AnyGame) -> str | None:
    return built_in_name(game) if has_built_in_rules(game) else None


def _frames(record: Record) -> list[list[object]]:
    """After each entry: the position, the seat that holds the turn, and what happened."""
    game = load_game(record.game)
    show = game.format_position if _board_of(game) in _DRAWN_FROM_NOTATION else game.draw
    events = ["", *(entry.text for entry in record.log if entry.kind != "roll")]
    frames: list[list[object]] = []
    for referee, event in zip(replay(record), events, strict=True):
        frames.append([show(referee.position), game.turn_holder(referee.position), event])
    return frames


def _forfeits(standings: Standings, logs: Logs) -> dict[str, object]:
    """Each with what its log says of it. Many share their words, which are then given once."""
    failures = {name: logs.failures(name) for name in standings.config.names}
    texts, rows = dict[str, int](), []
    for number, record in enumerate(standings.records):
        for seat, reason in forfeits_in(record).items():
            name = record.players[seat] or ""
            logged, cause = failures[name] or {}, cause_in(record, name) or reason
            text = logged.get(record.match) or logged.get("", "")
            if record.match not in logged and not cause.endswith(text.rpartition("\n")[2]):
                text = ""  # the log's latest failure is another one
            causes = [texts.setdefault(words, len(texts)) for words in (cause, text)]
            rows.append([name, number, reason, *causes])
    links = {name: quote(log_name(name)) for name, found in failures.items() if found is not None}
    return {"forfeits": rows, "causes": list(texts), "logs": list(links.items())}


def report_page(standings: Standings, logs: Logs) -> str:
    summary = standings.summary()
    name = _board_of(standings.config.rules)
    data = summary | _forfeits(standings, logs)
    data |= {
        "table": table_of(summary),
        "sprt_text": sprt_text(summary),
        "llr": [round(llr, 3) for llr in standings.llr_history],
        "board": name if name in _DRAWN_FROM_NOTATION else "text",
        "records": [
            {"id": r.match, "players": r.players, **outcome_of(r), "frames": _frames(r)}
            for r in standings.records
        ],
    }
    page = resources.files(__package__) / "report_page"
    parts = {
        "title": html.escape(summary["name"] or summary["game"]),
        "style": (page / "report.css").read_text("utf-8"),
        # No name can close the element, or open a comment in it.
        "data": json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
        "script": "\n".join(
            (page / file).read_text("utf-8") for file in ("boards.js", "report.js")
        ),
    }
    return (page / "report.html").read_text("utf-8").format(**parts)
