"""Between records and Othello's transcripts."""

from plyground.engine.matches.referee import Referee
from plyground.games import InputError
from plyground.games.errors import quoted
from plyground.games.interface import PASS_WORDS
from plyground.games.options import squeezed
from plyground.games.othello.game import split_transcript
from plyground.games.registry import game_named
from plyground.protocol.faults import UNPLAYED
from plyground.protocol.othello import Transcript
from plyground.protocol.records import Record


def othello_referee(position: str | None) -> Referee:
    game = game_named("othello")
    referee = Referee(game, game.parse_position(position) if position else game.start())
    referee.start(0.0)
    return referee


def play_transcript(referee: Referee, moves: list[str]) -> None:
    """Passes may be written, left out, or added after the end."""
    for move in moves:
        is_pass = squeezed(move) in PASS_WORDS
        if "pass" in referee.legal and not is_pass:
            referee.play("pass", 0.0)
        if referee.result and not is_pass:
            raise InputError(f"{quoted(move)} comes after the end of the game")
        if not referee.result:
            referee.play(move, 0.0)


def _sign(margin: float) -> int:
    return (margin > 0) - (margin < 0)


def record_of(game: Transcript, id: str) -> Record:
    referee = othello_referee(game.position)
    start = referee.game.format_position(referee.position)
    play_transcript(referee, [part for move in game.moves for part in split_transcript(move)])
    notes, payoffs = [], referee.result and referee.result.payoffs
    if not referee.result and game.margin is not None:
        reason = game.ending or ("adjudicated" if game.moves else "forfeit")
        referee.end(reason, None if game.margin == 0 else int(game.margin < 0))
    elif payoffs and game.margin is not None and _sign(payoffs[0]) != _sign(game.margin):
        notes.append(f"The file gives Black {game.margin:+g}, but the board {payoffs[0]:+g}")
    players: list[str | None] = [game.black, game.white]
    return Record(
        match=id,
        game="othello",
        players=players,
        position=start,
        log=referee.log,
        result=referee.result,
        notes=notes,
    )


def transcript_of(record: Record, event: str) -> Transcript:
    """For two-player Othello. A win that was not played out counts as all 64 discs."""
    game, result = game_named("othello"), record.result
    is_usual = record.position == game.format_position(game.start())
    transcript = Transcript([entry.text for entry in record.log if entry.kind == "move"])
    transcript.black, transcript.white = (name or "?" for name in record.players)
    transcript.date, transcript.round, transcript.event = record.created, record.match, event or "?"
    transcript.position = None if is_usual else record.position
    if result and result.reason == "finished" and result.payoffs:
        transcript.margin = result.payoffs[0]
    elif result and result.reason != UNPLAYED:
        transcript.margin = 64 * (result.scores[0] - result.scores[1])
        transcript.ending = result.reason if result.reason in ("timeout", "agreed") else "resigned"
    return transcript
