"""A tournament's report: one page that holds its standings and all its games."""

import base64
import hashlib
import html
import json
from pathlib import Path
from urllib.parse import quote

import msgspec

from plyground.clients.web import PAGES
from plyground.clients.web.inlining import inlined
from plyground.engine.matches.showing import description_of, frames_of
from plyground.engine.tournament.forfeits import cause_in, forfeits_in
from plyground.engine.tournament.logs import Logs, log_name
from plyground.engine.tournament.output import outcome_of, remarks_on, sprt_text, table_of
from plyground.engine.tournament.standings import Standings
from plyground.protocol.replies import Description

_PAGE = Path(__file__).parent / "report_page"
_STYLES = (PAGES / "base.css", PAGES / "boards" / "boards.css", _PAGE / "report.css")


def _games(standings: Standings) -> dict[str, object]:
    """Games from one position share its description, which can hold a map."""
    game, starts, records = standings.config.rules, dict[str, int](), []
    descriptions = list[Description]()
    for record in standings.records:
        if (start := starts.setdefault(record.position, len(starts))) == len(descriptions):
            descriptions.append(description_of(game, game.parse_position(record.position)))
        frames = list(filter(None, frames_of(record, is_drawn=not descriptions[start].board)))
        heading = {"id": record.match, "players": record.players, "result": record.result}
        records.append(heading | outcome_of(record) | {"start": start, "frames": frames})
    return dict(msgspec.to_builtins({"records": records, "starts": descriptions}))


def _source(inline: str) -> str:
    """As a content security policy names it."""
    return f"'sha256-{base64.b64encode(hashlib.sha256(inline.encode()).digest()).decode()}'"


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
    data = summary | _forfeits(standings, logs) | _games(standings)
    data |= {
        "table": table_of(summary),
        "remarks": remarks_on(standings),
        "sprt_text": sprt_text(summary),
        "llr": [round(llr, 3) for llr in standings.llr_history],
    }
    style = "\n".join(path.read_text("utf-8") for path in _STYLES)
    script = inlined(_PAGE / "report.js")
    parts = {
        "title": html.escape(summary["name"] or summary["game"]),
        "policy": f"default-src 'none'; style-src {_source(style)}; script-src {_source(script)}",
        "style": style,
        # No name can close the element, or open a comment in it.
        "data": json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
        "script": script,
    }
    return (_PAGE / "report.html").read_text("utf-8").format(**parts)
