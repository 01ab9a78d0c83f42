"""Writes random programs in our own dialect, from a grammar with a rule for each type."""

import random
import re

from dialect_parts import CODES, PARAMETERS

# `{kind}` stands for an expression of that kind. The first list of each has no further rule in it.
_GRAMMAR = {
    "int": (
        "a ; b ; i ; j ; 0 ; 1 ; 2 ; -1 ; 7 ; -8 ; 1000 ; LIMIT ; pair.left ; pair[-1] ; t[0] ; "
        "state.count ; alias.count ; state.inner.count ; state.advanced() ; len(t) ; ORIGIN[1]",
        "{whole} + {whole} ; {whole} - {whole} ; {small} * {whole} ; {whole} // {divisor} ; "
        "{whole} % {divisor} ; {int} & {whole} ; {whole} | {int} ; {int} ^ {int} ; "
        "{small} << {index} ; {whole} >> {shift} ; {small} ** 2 ; {small} ** 3 ; {whole} ** 1 ; "
        "-{whole} ; +{whole} ; ~{int} ; abs({whole}) ; int({number}) ; round({number}) ; "
        "math.floor({number}) ; math.ceil({number}) ; min({int}, {whole}) ; max({pair}) ; "
        "max({int}, {int}, {int}) ; {int} and {whole} ; {whole} or {int} or {int} ; "
        "{int} if {number} else {whole} ; {pair}.right ; {pair}[{int} & 1] ; {pair}[{bool}] ; "
        "({int}, {whole}, {int})[{int} % 3] ; divmod({whole}, {divisor})[{bool}] ; "
        "{buffer}[{index}] ; tail({buffer}, {int} & 3)[{int} & 3] ; {table}[{int} & 3] ; "
        "CUBE[{bool}][{int} & 3][{bool}] ; state.advanced({int}) ; size({pair}) ; size(state) ; "
        "bits.count({whole}) ; bits.lowest({whole}) ; bits.highest({whole}) ; "
        "bits.shift_left({whole}, {shift}) ; bits.shift_right({whole}, {shift}) ; "
        "bits.wrapping_add({whole}, {whole}) ; bits.wrapping_multiply({whole}, {whole}) ; "
        "bits.mix({int}, {int}) ; with_item(({int}, {int}, {int}), {int} % 3, {whole})[1] ; "
        "pack(({pair}, {whole}), words, {int} & 3) ; lanes.union({lanes}) ; "
        "vectors.positives({vector}) ; helper({whole}, {float})[0] ; helper({int})[0] ; "
        "(state if {bool} else alias).count",
    ),
    "float": (
        "x ; y ; 0.0 ; -0.0 ; 0.1 ; 2.5 ; -1.5 ; HALF ; state.mean ; alias.mean ; float(m)",
        "{float} + {number} ; {number} - {float} ; {float} * {number} ; {small} / {divisor} ; "
        "{number} / ({float} or 3.0) ; -{float} ; +{float} ; abs({float}) ; float({number}) ; "
        "({small} / 4) ** 3 ; 2.0 ** ({int} & 7) ; min({float}, {float}) ; "
        "float(max({small}, {float})) ; float({number} if {bool} else {number}) ; "
        "float({number} or {number}) ; {float} and {float} ; math.sqrt(abs({number})) ; "
        "math.exp(min({float}, 9.0)) ; math.log(abs({number}) + 1) ; math.tanh({number}) ; "
        "doubles[{index}] ; singles[{index}] ; float(REALS[{int} & 3]) ; {mixed}.weight ; "
        "vectors.total({vector}) ; helper({int}, {float})[1] ; math.inf if {bool} else {float}",
    ),
    "bool": (
        "p ; q ; True ; False ; state.is_used",
        "{whole} {comparison} {whole} ; {float} {comparison} {float} ; not {number} ; "
        "{small} {comparison} {float} ; {int} {comparison} {int} {comparison} {int} ; "
        "bool({number}) ; {bool} and {bool} ; {bool} or {bool} ; {bool} & {bool} ; "
        "{bool} | {bool} ; {bool} ^ {bool} ; {whole} in ({int}, {whole}) ; {int} not in {pair} ; "
        "{pair} == {pair} ; {pair} != ({int}, {whole}) ; {mixed} == {mixed} ; {mixed}.is_set ; "
        "{pair} in ({pair}, {pair}) ; is_raised(tail(words, {index})) ; max({bool}, {bool})",
    ),
    "pair": (
        "pair ; t",
        "Pair({int}, {int}) ; Pair({int}) ; {pair}.swapped() ; {pair}.swapped({int}) ; "
        "{pair} if {bool} else {pair} ; folded({pair}, {int} & 3) ; {mixed}.pair ; "
        "unpack({pair}, words) ; ({pair}, {pair})[{bool}]",
    ),
    "mixed": (
        "Mixed(pair, x, p)",
        "Mixed({pair}) ; Mixed({pair}, {float}) ; Mixed({pair}, {float}, {bool})",
    ),
    "lanes": (
        "lanes.lanes(a, b, i, j) ; lanes.in_every_lane(i)",
        "lanes.lanes({whole}, {int}, {int}, {int}) ; lanes.in_every_lane({whole}) ; "
        "lanes.row_of(GRID, {int} & 3) ; {lanes} & {lanes} ; {lanes} | {lanes} ; "
        "{lanes} ^ {lanes} ; {lanes} & ~{lanes} ; {lanes} << lanes.shifts(1, {shift}, 0, 63) ; "
        "{lanes} >> lanes.shifts({shift}, 8, 63, 0) ; lanes.nonzero({lanes}) ; "
        "lanes.less_one({lanes}) ; "
        "lanes.exceeds({lanes} >> lanes.shifts(1, 1, 1, 1), lanes.in_every_lane({shift}))",
    ),
    # No inexact product is added to, since a fused multiply-add rounds otherwise than Python.
    "vector": (
        "vectors.load(singles, 1, 4)",
        "vectors.load(singles, {int} & 3, 4) ; {vector} + {vector} ; {vector} - {vector} ; "
        "{vector} * 0.5 ; {vector} + 2.0 ; vectors.as_floats(vectors.load({buffer}, 4, 4)) ; "
        "vectors.square_roots({vector} * {vector}) ; {vector} / ({vector} + 0.3) ; "
        "vectors.where_positive({vector}, {vector}) ; vectors.as_floats({row})",
    ),
    "row": (
        "vectors.load(shorts, 2, 4)",
        "{row} + {row} ; {row} - {row} ; {row} * {row} ; vectors.where_positive({row}, {row})",
    ),
}
_RULES = {kind: [part.split(" ; ") for part in parts] for kind, parts in _GRAMMAR.items()}
_CHOICES = {
    "whole": ["{int}", "{int}", "{int}", "{bool}"],
    "number": ["{int}", "{float}", "{float}", "{bool}"],
    "small": ["({int} % 201 - 100)", "{bool}"],
    "divisor": ["({whole} or 3)", "({small} or -1)", "8", "1", "7", "(-4)"],
    "shift": ["({int} & 63)", "0", "1", "63"],
    "index": ["({int} & 7)", "{bool}", "0", "7"],
    "comparison": ["<", "<=", "==", "!=", ">", ">="],
    "buffer": [*CODES, "state.items", "alias.items"],
    "table": ["BYTES", "SHORTS", "LONGS", "GRID[{int} & 3]"],
    "augmented": ["+=", "-=", "^=", "|=", "&="],
}
_STATEMENTS = [
    "i = {int}",
    "j = {whole}",
    "y = {float}",
    "q = {bool}",
    "t = {pair}",
    "m = {number}",
    "a = j = {int}",
    "i, j = j, {int}",
    "i, _ = {pair}",
    "(i, j), y, q = {mixed}",
    "j: int = {int}",
    "i {augmented} {whole}",
    "j //= {divisor}",
    "j %= {divisor}",
    "i >>= {shift}",
    "y *= {number}",
    "y /= {divisor}",
    "q ^= {bool}",
    "state.count {augmented} {int}",
    "alias.count = {whole}",
    "state.mean = {float}",
    "alias.mean -= {number}",
    "state.is_used = {bool}",
    "alias.inner.count += {small}",
    "words[{index}] = {whole}",
    "ints[{index}] = {small}",
    "{buffer}[{index}] = {int} & 127",
    "tiny[{index}] = {small}",
    "utiny[{index}] = {int} & 255",
    "ushorts[{index}] = {int} & 65535",
    "alias.items[{index}] {augmented} {int}",
    "doubles[{index}] = {number}",
    "singles[{index}] = {small} / 8",
    "doubles[{index}] += {float}",
    "i, words[i & 7] = {pair}",
    "prefetch(words, {index})",
    "state.advanced({int})",
    "pass",
    "vectors.store(singles, {int} & 3, {vector})",
    "vectors.store(shorts, 4, {row})",
]
_LOOPS = [
    "for i in range({int} & 3):",
    "for j in range({small} % 5, {small} % 7):",
    "for i in range({int} % 9, {int} % 9 - 4, {int} % 5 - 2 or -3):",
    "for _ in range(2):",
    "for j in ({int}, {whole}):",
    "for i, j in ({pair}, {pair}):",
    "for m in ({number}, {number}):",
]

# Any kind of value in any operation. Most of these must be refused, and none may be guessed at.
_CHOICES["any"] = [
    "{int}",
    "{small}",
    "{float}",
    "{bool}",
    "{pair}",
    "{mixed}",
    "{lanes}",
    "{vector}",
    "{row}",
    "None",
    "()",
    "({int},)",
    "({float}, {bool})",
    "({int}, None)",
    "words",
    "utiny",
    "doubles",
    "state",
    "GRID",
    "BYTES",
    "RAGGED",
    "Contrary({int}, 2)",
    "0",
    "1",
    "2",
    "64",
    "'text'",
    "vectors.load(utiny, 0, 4)",
    "vectors.load(doubles, 0, 4)",
    "vectors.load(singles, 0, 3)",
]
_CHOICES["operator"] = [
    "+",
    "-",
    "*",
    "/",
    "//",
    "%",
    "**",
    "<<",
    ">>",
    "&",
    "|",
    "^",
    "@",
    "and",
    "or",
    "in",
    "is",
    "==",
    "!=",
    "<",
    ">=",
]
_CHOICES["function"] = [
    "int",
    "float",
    "bool",
    "round",
    "abs",
    "min",
    "max",
    "len",
    "divmod",
    "math.floor",
    "math.sqrt",
    "math.log",
    "bits.count",
    "bits.lowest",
    "bits.highest",
    "bits.shift_right",
    "tail",
    "is_raised",
    "with_item",
    "pack",
    "unpack",
    "lanes.union",
    "lanes.nonzero",
    "lanes.less_one",
    "lanes.in_every_lane",
    "lanes.row_of",
    "vectors.total",
    "size",
    "helper",
    "vectors.positives",
    "vectors.as_floats",
    "vectors.square_roots",
    "vectors.where_positive",
    "Pair",
    "Inner",
    "decorated",
    "enclosed",
    "pair.swapped",
    "pair.constant",
    "pair.missing",
    "state.count",
    "missing",
]
_CHOICES["operation"] = [
    "{any} {operator} {any}",
    "{any} {operator} {any}",
    "{function}({any})",
    "{function}()",
    "{function}({any})",
    "{function}({any}, {any})",
    "{function}({any}, {any}, {any})",
    "-{any}",
    "+{any}",
    "~{any}",
    "not {any}",
    "({any})[{any}]",
    "({any})[1]",
    "({any}).left",
    "{any}",
    "{any} if {any} else {any}",
    "tail({any}, 1)[0]",
    "decorated({pair})",
    "RAGGED[2][{bool}]",
]
_CHOICES["wild"] = [
    *["{operation}"] * 4,
    *("lanes.union({operation})", "vectors.total({operation})", "({operation})[0]"),
    "vectors.total(vectors.as_floats({operation}))",
]
_CHOICES["wild_statement"] = (
    "w = {wild} ; w = {wild} ; w = {wild} ; w = {wild} ; w = {wild} ; w = {wild} ; w, _ = {any} ; "
    "*_, w = {any} ; [w, _] = {any} ; w = ({wild},) * 1 ; w = state.items = {any} ; "
    "w = state.count = {any} ; w = words[0] = {any} ; w = (a,) + (b,) ; w = " + "i, " * 60
).split(" ; ")

_VARIABLES = ["i, j, y, q, t = b & 15, 5, x / 2, not p, Pair(2, a)", "m = 1"]
_RESULT = "return i, j, y, q, t, float(m)"


def program(seed):
    """Its source, and whether it is meant to lie wholly within the dialect."""
    writer = _Writer(random.Random(seed))
    return writer.module(), writer.is_in_dialect


class _Writer:
    def __init__(self, rng):
        self._rng, self.is_in_dialect, self._loops = rng, True, 0

    def module(self):
        rng = self._rng
        # The helper sees only its own parameters, so it gets the few rules that need no others.
        helper = [
            "@compiled",
            f"def helper(n, r={rng.choice(['0.25', 'HALF'])}):",
            f"    if n {rng.choice(_CHOICES['comparison'])} {rng.randint(-2, 2)}:",
            "        return n > 0, r",
            "    return n >> 1, -r",
        ]
        body = [*_VARIABLES]
        if (style := rng.random()) < 0.4:
            self.is_in_dialect = False
            body += [self._filled("{wild_statement}", 0), "return w"]
        else:
            body += self._block(2, is_in_loop=False, length=rng.randint(2, 5))
            if style < 0.45:  # there may be a way past the last return
                self.is_in_dialect = False
                body += self._compound(1, is_in_loop=False, last=[_RESULT])
            else:
                body += rng.choice([[_RESULT], ["while True:", f"    {_RESULT}"]])
        return "\n".join([*helper, f"def program({PARAMETERS}):", *_indented(body), ""])

    def _block(self, depth, *, is_in_loop, length):
        lines = []
        for _ in range(length):
            if depth and self._rng.random() < 0.35:
                endings = [[], [], [], [_RESULT], *[["break"], ["continue"]] * is_in_loop]
                lines += self._compound(depth, is_in_loop, self._rng.choice(endings))
            else:
                lines.append(self._filled(self._rng.choice(_STATEMENTS), self._rng.randint(1, 3)))
        return lines

    def _compound(self, depth, is_in_loop, last):
        rng = self._rng

        def block(is_in_loop, ending=()):
            lines = self._block(depth - 1, is_in_loop=is_in_loop, length=rng.randint(1, 2))
            return _indented([*lines, *ending])

        if (choice := rng.random()) < 0.55:
            lines = [self._filled("if {number}:", 2), *block(is_in_loop, last)]
            for heading in rng.choice([[], ["else:"], ["elif {bool}:", "else:"]]):
                lines += [self._filled(heading, 2), *block(is_in_loop, rng.choice([(), last]))]
            return lines
        if choice < 0.85:
            return [self._filled(rng.choice(_LOOPS), 1), *block(True, last)]
        self._loops += 1
        rounds = f"rounds{self._loops}"
        test = rng.choice([f"{rounds} < 3", f"{rounds} < 4 and {{number}}", "True"])
        counting = [f"{rounds} += 1", f"if {rounds} > 4:", "    break"]
        heading = [f"{rounds} = 0", self._filled(f"while {test}:", 1), *_indented(counting)]
        return heading + block(True, last)

    def _filled(self, template, depth):
        return re.sub(r"\{(\w+)\}", lambda found: self._expression(found[1], depth), template)

    def _expression(self, kind, depth):
        if kind in _CHOICES:
            return self._filled(self._rng.choice(_CHOICES[kind]), depth)
        rules = _RULES[kind][depth > 0 and self._rng.random() < 0.8]
        return f"({self._filled(self._rng.choice(rules), depth - 1)})"


def _indented(lines):
    return [f"    {line}" for line in lines]
