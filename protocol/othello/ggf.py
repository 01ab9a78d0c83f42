"""The Generic Game Format of the GGS server, which NBoard also uses."""

import re
import time

from plyground.protocol import printable
from plyground.protocol.othello import GameClock, Transcript
from plyground.protocol.skipped import Skipped

_START = "-" * 27 + "OX------XO" + "-" * 27 + " X"
_ENDINGS = {"r": "resigned", "t": "timeout", "s": "agreed"}
_PLACE = "Plyground"
_PROPERTY = re.compile(r"\s*([A-Za-z]{1,20})\[([^\]]*)\]")
# Nothing in GGF can be escaped, but our first release wrote backslashes, and no date.
_FIRST_RELEASE = f"(;GM[Othello]PC[{_PLACE}]PB["
_ESCAPED_PROPERTY = re.compile(r"\s*([A-Za-z]{1,20})\[((?:[^\]\\]|\\.)*)\]", re.DOTALL)
_GAME_START, _GAME_END = re.compile(r"\(;(?=\s*[A-Za-z]{1,20}\[)"), re.compile(r"\s*;\)")
_SECONDS = re.compile(r"(?:(?:(?:(\d{1,4})\.)?(\d{1,6}):)?(\d{1,6}):)?(\d{1,9}(?:\.\d{0,9})?)")


def looks_like(text: str) -> bool:
    return bool(_GAME_START.search(text))


def read(text: str, skipped: Skipped) -> list[Transcript]:
    games, at = [], 0
    while start := _GAME_START.search(text, at):
        if text[at : start.start()].strip() not in ("", "1", "2"):  # GGS counts a match's games
            skipped.add(at, start.start())
        is_escaped, at, properties = text.startswith(_FIRST_RELEASE, start.start()), start.end(), []
        while found := (_ESCAPED_PROPERTY if is_escaped else _PROPERTY).match(text, at):
            value = re.sub(r"\\(.)", r"\1", found[2]) if is_escaped else found[2]
            properties.append((found[1].upper(), value.strip()))
            at = found.end()
        if not (end := _GAME_END.match(text, at)):
            raise ValueError(f"line {skipped.line_at(at)}: a GGF game is cut short or malformed")
        games.append(_game_of(properties))
        at = end.end()
    skipped.add(at, len(text))
    return games


def _game_of(properties: list[tuple[str, str]]) -> Transcript:
    facts = dict(properties)
    game = Transcript(black=facts.get("PB", "Black"), white=facts.get("PW", "White"))
    size, *squares = facts.get("BO", "").split() or re.findall(r"\d+", facts.get("TY", "")) or ["8"]
    game.position = " ".join(squares) or None
    if facts.get("GM", "othello").lower() not in ("othello", "reversi"):
        game.unfit = f"it is {facts['GM'][:20]!r}, and not Othello"
    elif size != "8":
        game.unfit = f"only boards of side 8 are played here, not {size[:9]!r}"
    elif "a" in facts.get("TY", "").lower():
        game.unfit = "anti-Othello is not played here"
    if found := re.fullmatch(r"([-+]?\d{1,9}(?:\.\d*)?)(?::(\w))?", facts.get("RE", "")):
        game.margin, game.ending = float(found[1]), _ENDINGS.get(found[2], "")
    clocks = [_clock_in(facts.get(key) or facts.get("TI", "")) for key in ("TB", "TW")]
    # Interfaces write 0 for no limit. From us it is less than a second.
    if all(clock and (clock.seconds or facts.get("PC") == _PLACE) for clock in clocks):
        game.clocks = list(filter(None, clocks))
    for key, value in properties:
        if key in ("B", "W"):
            move, seconds = read_move(value)
            game.moves.append(move)
            if game.clocks:
                game.clocks["BW".index(key)].charge(seconds)
    return game


def _seconds_in(text: str) -> float | None:
    if not (found := _SECONDS.fullmatch(text.partition(",")[0].strip())):
        return None
    parts = zip(found.groups("0"), (86400, 3600, 60, 1), strict=True)
    return sum(float(part) * unit for part, unit in parts)


def _clock_in(text: str) -> GameClock | None:
    """`initial/increment/grace`. The grace is not counted on, since using it forfeits a win."""
    initial, increment, *_ = map(_seconds_in, [*text.split("/"), ""])
    return None if initial is None else GameClock(initial, increment or 0.0)


def read_move(text: str) -> tuple[str, float]:
    """From `move/evaluation/time`: the move and the seconds that it took."""
    move, _, seconds, *_ = *text.split("/"), "", ""
    return move.strip(), _seconds_in(seconds) or 0.0


def write(game: Transcript, clock: GameClock | None = None) -> str:
    """The moves must include the passes. `clock` is what is left after them."""

    def fitted(name: str) -> str:
        return printable(" ".join(name.split())).replace("[", "(").replace("]", ")")

    # Whole seconds, rounded down: some engines stop at a fraction, and none may count on more.
    seconds, increment = (int(clock.seconds), int(clock.increment)) if clock else (0, 0)
    times = "/".join(
        f"{span // 60}:{span % 60:02}" for span in (seconds, increment)[: 1 + bool(increment)]
    )
    position = (game.position or _START).replace("X", "*")
    sides, taken = "BW" if position.endswith("*") else "WB", f"//{increment}" * bool(increment)
    moves = "".join(f"{sides[n % 2]}[{move_text(m)}{taken}]" for n, m in enumerate(game.moves))
    mark = next((f":{key}" for key, ending in _ENDINGS.items() if ending == game.ending), "")
    result = "?" if game.margin is None else f"{game.margin:+z.3f}{mark}"
    date = game.date or time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime())
    facts = f"PC[{_PLACE}]DT[{date.translate(str.maketrans('-T', '._', 'Z'))}.UTC]"
    facts += f"PB[{fitted(game.black)}]PW[{fitted(game.white)}]RE[{result}]"
    facts += f"TI[{times}]" if clock else ""
    return f"(;GM[Othello]{facts}TY[8]BO[8 {position}]{moves};)"


def move_text(move: str) -> str:
    return "PA" if move == "pass" else move.upper()
