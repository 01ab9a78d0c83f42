"""Runs a program in CPython, and stops it where it leaves what our dialect promises.

docs/architecture.md states that contract.
"""

import ast
import math
import operator

from plyground.games.native import lanes

_WORDS, _EXACT_IN_FLOATS, _MOST_ROUNDS = range(-(1 << 63), 1 << 63), 1 << 53, 2000
_OPERATORS = {
    "Add": operator.add,
    "Sub": operator.sub,
    "Mult": operator.mul,
    "Div": operator.truediv,
    "FloorDiv": operator.floordiv,
    "Mod": operator.mod,
    "Pow": operator.pow,
    "LShift": operator.lshift,
    "RShift": operator.rshift,
    "MatMult": operator.matmul,
    "BitAnd": operator.and_,
    "BitOr": operator.or_,
    "BitXor": operator.xor,
    "USub": operator.neg,
    "UAdd": operator.pos,
    "Invert": operator.invert,
    "Not": operator.not_,
}


class OutsideError(Exception):
    pass


class _Lanes(int):
    """Four words, which together need not fit in one."""


def _require(is_inside):
    if not is_inside:
        raise OutsideError


def _fitting(value):
    if isinstance(value, tuple):
        for item in tuple.__iter__(value):
            _fitting(item)
    _require(type(value) is not int or value in _WORDS)
    _require(not isinstance(value, complex))
    return value


def _operated(name, *operands):
    if any(isinstance(operand, _Lanes) for operand in operands):
        _require(name not in ("LShift", "Pow") or not isinstance(operands[1], int))
        result = _OPERATORS[name](*operands)
        return _Lanes(result) if type(result) is int else result
    if all(isinstance(operand, int) for operand in operands):
        if name in ("LShift", "RShift", "Pow"):
            _require(operands[1] in range(64))
        if name == "Mod":
            _fitting(operands[0] // operands[1])
        if name == "Div":
            _require(max(map(abs, operands)) <= _EXACT_IN_FLOATS)
    elif name == "Pow" and all(isinstance(operand, int | float) for operand in operands):
        # Only an exact power is the same to its last digit.
        _require(operands[1] in range(8) and operands[0] * 4 in range(-999, 999))
    elif name == "Mult":
        _require(not any(isinstance(operand, tuple | str) for operand in operands))
    return _fitting(_OPERATORS[name](*operands))


def _called(function, *arguments):
    _require(not any(isinstance(argument, _Lanes) and argument < 0 for argument in arguments))
    name = getattr(function, "__name__", "")
    if name in ("shift_left", "shift_right"):
        _require(arguments[1] in range(64))
    if name in ("tail", "row_of", "with_item"):
        _require(0 <= arguments[1] < len(arguments[0]))
    if name == "pack":
        _require(arguments[2] >= 0)
    if name == "load":
        _require(0 <= arguments[1] <= len(arguments[0]) - arguments[2])
    if name in ("min", "max") and any(isinstance(number, float) for number in arguments):
        _compared(arguments)
    result = function(*arguments)
    if getattr(function, "__module__", "") == lanes.__name__ and name not in ("union", "shifts"):
        return _Lanes(result)
    return _fitting(result)


def _compared(value):
    """For a value that may be compared with a float."""
    if isinstance(value, tuple):
        for item in tuple.__iter__(value):
            _require(not (isinstance(item, float) and math.isnan(item)))  # equal to itself there
            _compared(item)
    _require(type(value) is not int or abs(value) <= _EXACT_IN_FLOATS)


def _has_a_float(value):
    is_tuple = isinstance(value, tuple)
    return any(map(_has_a_float, tuple.__iter__(value))) if is_tuple else isinstance(value, float)


class _Checks:
    operated, called, fitting = map(staticmethod, (_operated, _called, _fitting))

    def __init__(self):
        self._rounds, self._operands = 0, {}

    def operand(self, comparison, is_first, value):
        seen = self._operands[comparison] = (
            *(() if is_first else self._operands[comparison]),
            value,
        )
        if _has_a_float(seen):
            for each in seen:
                _compared(each)
        return value

    def index(self, value):
        _require(not isinstance(value, int) or value >= 0)
        return value

    def round(self):
        self._rounds += 1
        _require(self._rounds < _MOST_ROUNDS)


def _check(name, *arguments):
    nodes = [each if isinstance(each, ast.AST) else ast.Constant(each) for each in arguments]
    return ast.Call(ast.Attribute(ast.Name("checks", ast.Load()), name, ast.Load()), nodes, [])


class _Instrumenter(ast.NodeTransformer):
    def visit(self, node):
        match node := self.generic_visit(node):
            case ast.BinOp(left, op, right):
                return _check("operated", type(op).__name__, left, right)
            case ast.UnaryOp(ast.USub(), ast.Constant(int())):
                return node
            case ast.UnaryOp(op, operand):
                return _check("operated", type(op).__name__, operand)
            case ast.Call(function, arguments):
                return _check("called", function, *arguments)
            case ast.Compare(left, _, others):
                node.left = _check("operand", id(node), True, left)
                node.comparators = [_check("operand", id(node), False, each) for each in others]
            case ast.Subscript(_, index) if not isinstance(index, ast.UnaryOp):
                node.slice = _check("index", index)
            case ast.AugAssign(ast.Name() | ast.Attribute() as target):
                stored = ast.parse(ast.unparse(target), mode="eval").body
                return [node, ast.Expr(_check("fitting", stored))]
            case ast.While() | ast.For():
                node.body.insert(0, ast.Expr(_check("round")))
        return node


def checking(source, scope):
    """The source's `program`. It raises `OutsideError`, or whatever Python raises."""
    tree = ast.fix_missing_locations(_Instrumenter().visit(ast.parse(source)))
    scope = dict(scope)
    exec(compile(tree, "<checked>", "exec"), scope)

    def run(*arguments):
        scope["checks"] = _Checks()
        return scope["program"](*arguments)

    return run
