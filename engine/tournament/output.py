"""The files that a tournament leaves, and its table in words."""

import csv
import html
import io
import json
from importlib import resources
from pathlib import Path
from typing import Any

import msgspec

from plyground.engine.game_files import transcript_of
from plyground.engine.records import replay
from plyground.engine.sqlite import explained
from plyground.engine.tournament.standings import Standings
from plyground.games import load_game
from plyground.protocol.othello import ggf, pgn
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


def table_of(summary: dict[str, Any]) -> list[list[str]]:
    """The headings, and then a row for each player from the best."""
    columns = {"#": "{rank}", "name": "{name}", "points": "{points:g}", "games": "{games}"}
    columns |= {
        "won-drawn-lost": "{wins}-{draws}-{losses}",
        "on time": "{time_losses}",
        "faults": "{faults}",
    }
    players = sorted(summary["players"], key=lambda player: player["rank"])
    if players and "elo" in players[0]:
        columns |= {
            "Elo": "{elo:+.0f} ± {elo_error:.0f}",
            "nElo": "{normalised:+.0f} ± {normalised_error:.0f}",
            "LOS": "{los:.1%}",
        }
    elif players and "cost" in players[0]:
        columns |= {"solved": "{solved}", "cost": "{cost:.10g}"}
    else:
        columns["rating"] = "{mu:.1f} ± {sigma:.1f}"
    return [
        list(columns),
        *([form.format(**player) for form in columns.values()] for player in players),
    ]


def sprt_text(summary: dict[str, Any]) -> str:
    if not (sprt := summary.get("sprt")):
        return ""
    verdict = f"{sprt['accepted']} is accepted" if sprt["accepted"] else "undecided"
    return f"SPRT: LLR {sprt['llr']:.2f} ({sprt['lower']:.2f}, {sprt['upper']:.2f}), {verdict}"


def write_files(folder: Path, standings: Standings) -> None:
    summary, records = standings.summary(), standings.records
    games = [
        {"id": r.match, "players": " | ".join(map(str, r.players)), **_outcome(r)} for r in records
    ]
    files = {
        "standings.json": json.dumps(summary, indent=1, ensure_ascii=False) + "\n",
        "standings.csv": _csv(
            [{k: v for k, v in row.items() if k != "pairs"} for row in summary["players"]]
        ),
        "games.csv": _csv(games),
        "games.jsonl": "".join(msgspec.json.encode(record).decode() + "\n" for record in records),
        "report.html": _report(standings, summary),
    }
    if standings.config.game == "othello":
        transcripts = [transcript_of(record) for record in records]
        files["games.ggf"] = "".join(f"{ggf.write(game)}\n" for game in transcripts)
        files["games.pgn"] = "\n".join(map(pgn.write, transcripts))
    for name, text in files.items():
        with explained(folder / name, "write"):
            (folder / name).write_text(text, encoding="utf-8", newline="")


def _outcome(record: Record) -> dict[str, Any]:
    assert record.result
    scores = " : ".join(f"{score:.3g}" for score in record.result.scores)
    outcome = {"scores": scores, "reason": record.result.reason, "notes": "; ".join(record.notes)}
    return outcome if record.cost is None else outcome | {"cost": record.cost}


def _csv(rows: list[dict[str, Any]]) -> str:
    def as_text(cell: object) -> object:
        """A spreadsheet would take these for formulas."""
        return (
            f"'{cell}"
            if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
            else cell
        )

    text = io.StringIO()
    csv.writer(text).writerows(
        [*map(list, rows[:1]), *(map(as_text, row.values()) for row in rows)]
    )
    return text.getvalue()


def _frames(record: Record) -> list[list[object]]:
    """After each entry: the position, the seat that holds the turn, and what happened."""
    game = load_game(record.game)
    show = game.format_position if game.name in _DRAWN_FROM_NOTATION else game.draw
    events = ["", *(entry.text for entry in record.log if entry.kind != "roll")]
    frames: list[list[object]] = []
    for referee, event in zip(replay(record), events, strict=True):
        frames.append([show(referee.position), game._turn_holder(referee.position), event])
    return frames


def _report(standings: Standings, summary: dict[str, Any]) -> str:
    name = load_game(standings.config.game).name
    data = summary | {
        "table": table_of(summary),
        "sprt_text": sprt_text(summary),
        "llr": [round(llr, 3) for llr in standings.llr_history],
        "board": name if name in _DRAWN_FROM_NOTATION else "text",
        "records": [
            {"id": r.match, "players": r.players, **_outcome(r), "frames": _frames(r)}
            for r in standings.records
        ],
    }
    page = resources.files(__package__) / "page"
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
