"""Calls of a built-in game's methods from a user's evaluation or heuristic."""

import functools
from collections.abc import Callable
from typing import Any

from plyground.games import answers
from plyground.games.compiler.emitter import HOST_FUNCTION, HOST_RULES
from plyground.games.compiler.kinds import INT
from plyground.games.compiler.layouts import BuiltIn
from plyground.games.compiler.program import Context
from plyground.games.compiler.statements import Translator
from plyground.games.compiler.values import ZERO, Const, Opaque, Record, Scalar, Value, View
from plyground.games.interface import MOST_CELLS, is_overridden
from plyground.games.native import native_address, word_for, zeros
from plyground.games.native.buffers import Like
from plyground.games.puzzle import Situation


class Host:
    """For positions like `example`. For a puzzle, that means those of the same problem."""

    def __init__(self, game: Any, example: Any) -> None:
        self.layout, self._game = BuiltIn(example), game
        self._rules = example.rules if isinstance(example, Situation) else None
        self._room = MOST_CELLS + (self._rules or game).max_moves + self.layout.width

    def connect(self, context: Context) -> None:
        example, words = self.layout.example, zeros(1)
        answer: Any = answers.answer_for_puzzle if self._rules else answers.answer_for_game
        like = Like(example.state if self._rules else example)
        context.words[HOST_FUNCTION] = native_address(
            answer, like, self._rules or 0, 0, words, 0, words
        )
        context.words[HOST_RULES] = word_for(self._rules or 0)

    def stand_ins(self) -> dict[tuple[int, str], Callable[..., Value]]:
        def number(question: int) -> Callable[..., Value]:
            return lambda t, position, roll=ZERO: self._ask(t, question, position, roll)[0]

        methods: dict[str, Callable[..., Value]] = {
            "cells": self._cells,
            "legal_moves": self._moves,
            "play": self._play,
        }
        if self._rules:
            methods["moves"] = self._moves
            methods["is_solved"] = lambda t, position: t.truth(
                self._ask(t, answers.IS_SOLVED, position)[0]
            )
        else:
            methods |= {
                "to_move": number(answers.MOVER),
                "turn_holder": number(answers.TURN_HOLDER),
                "odds": number(answers.ODDS),
                "payoffs": self._payoffs,
            }
        game = self._game
        return {(id(game), name): m for name, m in methods.items() if not is_overridden(game, name)}

    def _ask(
        self, translator: Translator, question: int, position: Value, argument: Value = ZERO
    ) -> tuple[Scalar, str]:
        """The answer, and the address of whatever else has been written."""
        if not isinstance(position, View) or position.cls is not Opaque:
            translator.refuse("the game is given what is no position", "pass the position itself")
        code, number = translator.code, translator.whole(argument)
        is_number = question not in (answers.CELLS, answers.MOVES, answers.PLAY)
        out = "null" if is_number else translator.allocate(str(self._room))
        function, rules = (code.load("ptr", "%context", at) for at in (HOST_FUNCTION, HOST_RULES))
        given = f"i64 {question}, ptr {position.address}, i64 {number}, ptr {out}"
        answer = code.value(f"call i64 {function}(ptr null, ptr {rules}, {given})")
        translator.guard(code.value(f"icmp ne i64 {answer}, {answers.REFUSED}"))
        return Scalar(INT, answer), out

    def _cells(self, translator: Translator, position: Value) -> Value:
        count, out = self._ask(translator, answers.CELLS, position)
        return View(INT, out, count.register)

    def _moves(self, translator: Translator, position: Value) -> Value:
        count, out = self._ask(translator, answers.MOVES, position)
        return translator.listed(View(INT, out, count.register))

    def _play(self, translator: Translator, position: Value, move: Value) -> Value:
        return self.layout.read(translator, self._ask(translator, answers.PLAY, position, move)[1])

    def _payoffs(self, translator: Translator, position: Value) -> Value:
        ask = functools.partial(self._ask, translator, answers.PAYOFF, position)
        payoffs = (ask(Const(seat))[0] for seat in range(self._game.players))
        return translator.listed(Record(tuple, tuple(payoffs)))
