"""Writes a seeded random program from the templates of `grammar`."""

import ast
import itertools
import random
import re
import textwrap
import warnings

import grammar

_CHOICE = re.compile(r"`([^`]*)`")
_NAME = re.compile(r"@([a-z]*)(\d?)")
_HOLE = re.compile(r"(^ *)?<([$^]?)([a-z]+)>", re.MULTILINE)
_RESULTS = ["any", "any", "anything", "anything", "bool", "bool", "int", "int", "real"]
_UNOBSERVABLE = ("iterator", "function", "large", "position")


def program(seed):
    """The source of a function `f`, whose parameters are among `grammar.PARAMETERS`."""
    luck = random.Random(seed)
    while True:
        source = _Writer(luck).function(has_fine_point=seed % 8 == 7)
        with warnings.catch_warnings(action="ignore"):
            try:
                compile(source, "", "exec")
            except SyntaxError:  # as for `:=` in a place where Python forbids it
                continue
        return ast.unparse(ast.parse(source))


class _Writer:
    def __init__(self, luck):
        self._luck = luck
        self._misfit_rate = luck.choice([0, 0, 0, 0.04, 0.15])
        """How often a value is of another kind than its place calls for."""
        self._numbers = itertools.count()
        self._parameters, self._declarations = {}, []
        self._variables, self._bound = {}, []
        """By kind, the function's variables; and the kinds and names that templates have bound."""
        self._assigned, self._is_in_loop, self._is_declaring = set(), False, False

    def function(self, *, has_fine_point):
        luck = self._luck
        count = luck.choice([0, 0, 0, 1, 1, 1, 1, 1, 2, 3])
        body = [self._statement(2) for _ in range(count // 2 if has_fine_point else count)]
        if has_fine_point:
            body.append(self._filled(luck.choice(grammar.FINE_POINTS), 1))
        kind = self._observable(luck.choice(_RESULTS))
        results = [self._leaf(luck.choice(["small", "row"])) if body else self._compound(kind, 2)]
        for kind, names in self._variables.items():
            results += [] if kind in _UNOBSERVABLE else names
        lines = [*self._declarations, *body, f"return ({', '.join(results)},)"]
        return f"def f({', '.join(self._parameters)}):\n{_indented(lines, '    ')}"

    def _observable(self, kind):
        while (found := self._resolved(kind)) in _UNOBSERVABLE:
            pass
        return found

    def _resolved(self, kind):
        while kind in grammar.UNIONS:
            kind = self._luck.choice(grammar.UNIONS[kind].split())
        return kind

    def _statement(self, depth):
        luck = self._luck
        if self._is_in_loop and luck.random() < 0.2:
            return f"if {self._expression('test', 1)}:\n    {luck.choice(['break', 'continue'])}"
        is_compound = luck.random() < 0.22 * depth
        templates = grammar.COMPOUND_STATEMENTS if is_compound else grammar.SIMPLE_STATEMENTS
        return self._filled(luck.choice(templates), depth)

    def _block(self, kind, depth):
        """The lines that stand for a hole among statements."""
        if kind == "change":
            return [self._filled(self._luck.choice(grammar.CHANGES), 0)]
        outer = self._is_in_loop, self._assigned
        self._is_in_loop = kind == "loop" or (self._is_in_loop and kind != "body")
        self._assigned = set() if kind == "body" else self._assigned
        lines = [self._statement(depth - 1) for _ in range(self._luck.choice([1, 1, 1, 2]))]
        if kind == "body" and self._assigned and self._luck.random() < 0.9:
            lines.insert(0, f"nonlocal {', '.join(sorted(self._assigned))}")
        self._is_in_loop, self._assigned = outer
        return lines

    def _expression(self, kind, depth):
        luck = self._luck
        is_value = kind not in ("bounds", "tuples")
        kind = self._resolved("any" if is_value and luck.random() < self._misfit_rate else kind)
        if kind in grammar.LEAVES and (depth <= 0 or luck.random() < 0.45):
            return self._leaf(kind)
        return self._compound(kind, depth)

    def _compound(self, kind, depth):
        luck = self._luck
        if kind in grammar.LEAVES and luck.random() < 0.05:
            return f"({self._filled(f'<{kind}> if <test> else <{kind}>', depth - 1)})"
        text = self._filled(luck.choice(grammar.EXPRESSIONS[kind]), depth - 1)
        return text if kind == "bounds" else f"({text})"

    def _leaf(self, kind):
        luck, kinds = self._luck, (kind, "small") if kind == "int" else (kind,)
        if (bound := [name for own, name in self._bound if own in kinds]) and luck.random() < 0.6:
            return luck.choice(bound)
        if kind in self._variables and luck.random() < 0.6:
            return luck.choice(self._variables[kind])
        names = [name for name, (own, _) in grammar.PARAMETERS.items() if own in kinds]
        if names and (luck.random() < 0.75 or kind == "position"):
            self._parameters[name := luck.choice(names)] = None
            return name
        if not names and not self._is_declaring and luck.random() < 0.4:
            return self._variable(kind)
        return f"({luck.choice(grammar.LEAVES[kind].split())})"

    def _variable(self, kind):
        """One that there is, or a new one that is set at the top of the function."""
        luck = self._luck
        kind = self._resolved("any") if luck.random() < self._misfit_rate else kind
        if kind not in self._variables or luck.random() < 0.2:
            outer, self._bound, self._is_declaring = (self._bound, self._is_declaring), [], True
            value = self._expression(kind, 0 if outer[1] else luck.choice([0, 1]))
            self._bound, self._is_declaring = outer
            self._declarations.append(f"{(name := self._new_name(kind))} = {value}")
            self._variables.setdefault(kind, []).append(name)
        else:
            name = luck.choice(self._variables[kind])
        self._assigned.add(name)
        return name

    def _new_name(self, kind):
        return f"{kind or 'v'}_{next(self._numbers)}"

    def _filled(self, template, depth):
        luck, names, latest = self._luck, {}, ["int"]

        def name_for(found):
            if found[0] not in names:
                names[found[0]] = found[1], self._new_name(found[1])
            return names[found[0]][1]

        def fill(hole):
            indent, mark, kind = hole[1] or "", hole[2], hole[3]
            outer = self._bound
            self._bound = outer if mark == "^" else outer + list(names.values())
            if kind in ("block", "body", "change", "loop", "statement"):
                text = _indented(self._block(kind, depth), indent)
            else:
                if kind in ("any", "same"):
                    kind = latest[0] = self._resolved(kind) if kind == "any" else latest[0]
                is_target = mark == "$"
                part = self._variable(kind) if is_target else self._expression(kind, min(depth, 2))
                text = indent + part
            self._bound = outer
            return text

        chosen = _CHOICE.sub(lambda c: luck.choice(c[1].split(" ")).replace("~", " "), template)
        return _HOLE.sub(fill, _NAME.sub(name_for, chosen))


def _indented(lines, indent):
    return textwrap.indent("\n".join(lines), indent)
