"""The files that a tournament leaves, and its table in words."""

import csv
import io
import json
from pathlib import Path
from typing import Any

import msgspec

from plyground.engine.matches.files.othello import transcript_of
from plyground.engine.matches.sqlite import explained
from plyground.engine.tournament.standings import Standings
from plyground.games.othello.game import is_standard_othello
from plyground.protocol import printable
from plyground.protocol.othello import ggf, pgn
from plyground.protocol.records import Record


def table_of(summary: dict[str, Any]) -> list[list[str]]:
    """The headings, and then a row for each player from the best."""
    columns = {"#": "{rank}", "name": "{name}", "points": "{points:g}"}
    columns |= {method: f"{{tie_breaks[{method}]:.10g}}" for method in summary["tie_breaks"]}
    columns |= {
        "games": "{games}",
        "won-drawn-lost": "{wins}-{draws}-{losses}",
        "timeouts": "{time_losses}",
        "faults": "{faults}",
    }
    players = sorted(summary["players"], key=lambda player: player["rank"])
    if players and "elo" in players[0]:
        columns |= {
            "Elo": "{elo:+z.0f} ± {elo_error:.0f}",
            "nElo": "{normalised:+z.0f} ± {normalised_error:.0f}",
            "LOS": "{los:.1%}",
        }
    elif players and "cost" in players[0]:
        # These decide the rank, so they come first.
        columns = {"#": "", "name": "", "solved": "{solved}", "cost": "{cost:.10g}"} | columns
    else:
        columns["rating"] = "{mu:z.1f} ± {sigma:.1f}"
    return [
        list(columns),
        *([form.format(**player) for form in columns.values()] for player in players),
    ]


def sprt_text(summary: dict[str, Any]) -> str:
    if not (sprt := summary.get("sprt")):
        return ""
    verdict = f"{sprt['accepted']} is accepted" if sprt["accepted"] else "undecided"
    return f"SPRT: LLR {sprt['llr']:z.2f} ({sprt['lower']:.2f}, {sprt['upper']:.2f}), {verdict}"


def write_files(folder: Path, standings: Standings, report: str) -> None:
    summary, records = standings.summary(), standings.records
    games = [
        {"id": r.match, "players": " | ".join(map(str, r.players)), **outcome_of(r)}
        for r in records
    ]
    files = {
        "standings.json": json.dumps(summary, indent=1, ensure_ascii=False) + "\n",
        "standings.csv": _csv([_flat(row) for row in summary["players"]]),
        "games.csv": _csv(games),
        "games.jsonl": "".join(msgspec.json.encode(record).decode() + "\n" for record in records),
        "report.html": report,
    }
    if is_standard_othello(standings.config.rules):
        transcripts = [transcript_of(record, standings.config.name) for record in records]
        files["games.ggf"] = "".join(f"{ggf.write(game)}\n" for game in transcripts)
        files["games.pgn"] = "\n".join(map(pgn.write, transcripts))
    for name, text in files.items():
        with explained(folder / name, "write"):
            (folder / name).write_text(text, encoding="utf-8", newline="")


def outcome_of(record: Record) -> dict[str, Any]:
    assert record.result
    scores = " : ".join(f"{score:.3g}" for score in record.result.scores)
    outcome = {"scores": scores, "reason": record.result.reason, "notes": "; ".join(record.notes)}
    return outcome if record.cost is None else outcome | {"cost": record.cost}


def _flat(player: dict[str, Any]) -> dict[str, Any]:
    simple = {key: value for key, value in player.items() if key not in ("pairs", "tie_breaks")}
    return simple | dict(player.get("tie_breaks", {}))


def _csv(rows: list[dict[str, Any]]) -> str:
    def as_text(cell: object) -> object:
        if not isinstance(cell, str):
            return cell
        is_like_a_formula = (cell := printable(cell)).lstrip().startswith(("=", "+", "-", "@"))
        return f"'{cell}" if is_like_a_formula else cell

    text = io.StringIO()
    csv.writer(text).writerows(
        [*map(list, rows[:1]), *(map(as_text, row.values()) for row in rows)]
    )
    return text.getvalue()
