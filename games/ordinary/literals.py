"""The notation that a class gets if it has none: its position, written as nested tuples."""

import ast
import dataclasses
import enum
from typing import Any

from plyground.games.errors import PositionError, quoted
from plyground.games.ordinary import shapes
from plyground.games.ordinary.samples import checked_moves, sample_steps
from plyground.games.ordinary.watchdog import watched

_LARGEST_BITS = 1024
_REMEMBERED_GAMES = 64
_shapes: dict[int, tuple[Any, shapes.Shape]] = {}


def written(value: Any) -> str:
    if isinstance(value, enum.Enum):
        return written(value.value)
    if isinstance(value, frozenset):
        return f"{{{','.join(sorted(map(written, value)))}}}"
    if isinstance(value, tuple) or dataclasses.is_dataclass(value):
        items = shapes.items_of(value)
        return f"({','.join(map(written, items))}{',' * (len(items) == 1)})"
    return repr(value)


def read_position(game: Any, text: str) -> Any:
    """It takes the classes and the lengths from the positions of random games."""
    try:
        position = _read(ast.parse(text.strip(), mode="eval").body, _shape_for(game))
    except (SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
        example = written(game.start())
        example = example if len(example) <= 200 else f"{example[:200]}..."
        raise PositionError(f"cannot read {quoted(text)} as a position like {example}") from None
    try:
        with watched():
            checked_moves(game, position)
    except Exception as error:
        raise PositionError(
            f"the rules cannot play from {quoted(text)}: {type(error).__name__}"
        ) from None
    return position


def _shape_for(game: Any) -> shapes.Shape:
    if (known := _shapes.get(id(game))) is None:  # read once, as another thread may clear them
        if len(_shapes) >= _REMEMBERED_GAMES:
            _shapes.clear()
        steps = sample_steps(game, start := game.start())
        shape = shapes.shape_of([start, *(step.child for step in steps if step.legal)])
        known = _shapes[id(game)] = game, shape
    return known[1]


def _parts(node: ast.expr) -> list[ast.expr]:
    """Of a tuple or a set, also as `repr` writes a NamedTuple, a dataclass or a frozenset."""
    match node:
        case ast.Tuple(parts) | ast.List(parts) | ast.Set(parts):
            return parts
        case ast.Dict([]):
            return []
        case ast.Call(ast.Name("frozenset"), [content]):
            return _parts(content)
        case ast.Call(_, arguments, keywords):
            return [*arguments, *(keyword.value for keyword in keywords)]
    raise ValueError


def _read(node: ast.expr, shape: shapes.Shape) -> Any:
    match shape:
        case shapes.Group():
            pairs = zip(_parts(node), shape.items, strict=True)
            return shapes.group_of(shape.cls, [_read(part, item) for part, item in pairs])
        case shapes.Row():
            if shape.is_fixed and len(_parts(node)) != shape.longest:
                raise ValueError
            item = shape.item if shape.longest else shapes.Irregular(frozenset())
            return shape.cls(_read(part, item) for part in _parts(node))
        case shapes.Symbolic():
            return _read_symbol(node, shape)
    value = ast.literal_eval(node)
    if isinstance(shape, shapes.Irregular):
        hash(value)
        return value
    if not isinstance(value, int if isinstance(shape, shapes.Whole) else int | float):
        raise ValueError
    if isinstance(value, int) and value.bit_length() > _LARGEST_BITS:
        raise ValueError
    return shape.cls(value) if isinstance(shape, shapes.Whole) and shape.cls is not bool else value


def _read_symbol(node: ast.expr, shape: shapes.Symbolic) -> Any:
    text, classes = ast.unparse(node).replace(", ", ","), set(map(type, shape.symbols))
    for member in (each for cls in classes for each in getattr(cls, "__members__", {}).values()):
        if written(member) == text:
            return member
    if isinstance(node, ast.Constant) and (node.value is None or type(node.value) in classes):
        return node.value
    if shape.other is None:
        raise ValueError
    return _read(node, shape.other)
