"""Specs of the form `NAME:key=value,key=value`, which name games and players alike."""

import contextlib
import dataclasses
import re
import typing
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from plyground.games.errors import InputError, OptionError, quoted, suggestion
from plyground.games.names import meant
from plyground.games.option_values import Reader, reader_for, written
from plyground.games.option_values import flag as flag
from plyground.games.option_values import whole_number as whole_number

_T = TypeVar("_T")
_MOST_SPELLINGS = 4096


@dataclasses.dataclass(frozen=True)
class Option:
    help: str
    default: Any
    read: Reader | None
    spellings: dict[str, str] = dataclasses.field(default_factory=dict, compare=False)
    """What was typed, for each value whose own text `read` does not turn back into it."""


def option(default: _T, help: str, read: Callable[[str], _T] | None = None) -> _T:
    """Declare an option, as a field of a game's dataclass.

    `read` turns the user's text into a value or raises ValueError. Without it, the text is read as
    whatever `default` is: true or false, a number, a tuple, a member of an enum, or text.
    """
    reader = flag if read is bool else read  # which would take "false" for true
    return dataclasses.field(default=default, metadata={"option": Option(help, default, reader)})


def options_of(cls: type) -> dict[str, Option]:
    fields = dataclasses.fields(cls) if dataclasses.is_dataclass(cls) else ()
    return {field.name: field.metadata["option"] for field in fields if "option" in field.metadata}


def one_of(names: Iterable[str]) -> Callable[[str], str]:
    known = tuple(names)

    def read(text: str) -> str:
        if (name := meant(text, known)) is None:
            raise InputError(f"{quoted(text)} is unknown; {suggestion(text, known)}")
        return name

    return read


_UNITS = {
    0.001: "ms msec msecs millisecond milliseconds",
    1.0: "s sec secs second seconds",
    60.0: "m min mins minute minutes",
    3600.0: "h hr hrs hour hours",
}
_SECONDS_IN = {unit: seconds for seconds, units in _UNITS.items() for unit in units.split()}
_AMOUNT = re.compile(rf"([0-9]{{1,9}}(?:\.[0-9]{{0,9}})?|\.[0-9]{{1,9}})({'|'.join(_SECONDS_IN)})?")


def duration(text: str, usual_unit: str = "s") -> float:
    """Seconds, from `50ms`, `2s`, `3 min` or a bare number of the usual unit."""
    found = _AMOUNT.fullmatch(squeezed(text))
    if not found or float(found[1]) == 0:
        raise InputError(f"expected a duration such as 50ms, 2s or 3m, not {quoted(text)}")
    return float(found[1]) * _SECONDS_IN[found[2] or usual_unit]


def duration_or_zero(text: str) -> float:
    found = _AMOUNT.fullmatch(squeezed(text))
    return 0.0 if found and float(found[1]) == 0 else duration(text)


def byte_count(text: str) -> int:
    """From `512MB` or `2G`, in powers of 1,024. A bare number is megabytes."""
    found = re.fullmatch(r"([0-9]{1,9}(?:\.[0-9]{1,9})?)(?:([kmgt])i?b?)?", squeezed(text))
    if not found or float(found[1]) == 0:
        raise InputError(f"expected a size such as 512MB or 2GB, not {quoted(text)}")
    return int(float(found[1]) * (1024 << 10 * "kmgt".index(found[2] or "m")))


def squeezed(text: str) -> str:
    """`text` in lower case and without any spacing."""
    return "".join(text.lower().split())


def split_spec(spec: str) -> tuple[str, dict[str, str]]:
    name, _, rest = spec.partition(":")
    values: dict[str, str] = {}
    for pair in _pairs(rest):
        key, equals, value = pair.partition("=")
        if not equals:
            raise OptionError(f"expected key=value, not {quoted(pair.strip())}")
        if squeezed(key) in values:
            raise OptionError(f"the option {quoted(squeezed(key))} is given twice")
        values[squeezed(key)] = value.strip()
    return squeezed(name), values


def _pairs(options: str) -> list[str]:
    """They are split at each comma, except within a value's brackets."""
    pairs: list[list[str]] = []
    depth = 0
    for piece in filter(str.strip, options.split(",")):
        if depth <= 0 or "=" in piece:
            pairs.append([])
            depth = 0
        pairs[-1].append(piece)
        depth += sum(map(piece.count, "([")) - sum(map(piece.count, ")]"))
    return list(map(",".join, pairs))


def read_options(cls: type, name: str, values: dict[str, str]) -> dict[str, Any]:
    """The constructor arguments that `values` stand for."""
    known = options_of(cls)
    by_typed_name, arguments = {squeezed(key): key for key in known}, {}
    for typed, text in values.items():
        if (key := by_typed_name.get(typed)) is None:
            raise OptionError(f"{name} has no option {quoted(typed)}; {suggestion(typed, known)}")
        declared = known[key]
        read = declared.read or reader_for(declared.default, _annotation(cls, key))
        try:
            arguments[key] = read(text)
        except ValueError as error:
            raise OptionError(f"{name} option {key}: {error}") from None
        if declared.read:
            _keep_spelling(declared, declared.read, arguments[key], text)
    return arguments


def _annotation(cls: type, key: str) -> Any:
    with contextlib.suppress(NameError, TypeError):  # as text, it may name what is not there
        return typing.get_type_hints(cls)[key]
    return Any


def _keep_spelling(declared: Option, read: Reader, value: Any, typed: str) -> None:
    """A user's reader may make `(3, 4)` of `3x4`, and the spec must be one that it can read."""
    text = format_value(value, declared)
    with contextlib.suppress(Exception):  # it may raise anything for a text that it never expected
        if text == typed or (_pairs(text) == [text] and read(text) == value):
            return
    if len(declared.spellings) >= _MOST_SPELLINGS:
        declared.spellings.pop(next(iter(declared.spellings)), None)
    declared.spellings.setdefault(text, typed)


def format_spec(name: str, instance: object) -> str:
    """The canonical spec, which leaves out options at their defaults."""
    pairs = [
        f"{key}={format_value(value, declared)}"
        for key, declared in options_of(type(instance)).items()
        if (value := getattr(instance, key)) != declared.default
    ]
    return f"{name}:{','.join(pairs)}" if pairs else name


def format_value(value: Any, declared: Option) -> str:
    if declared.read is None:
        return written(value)
    if declared.read is duration:
        amount, unit = (value * 1000, "ms") if value < 1 else (value, "s")
        return f"{amount:.9f}".rstrip("0").rstrip(".") + unit
    plain = str(value).lower() if isinstance(value, bool) else str(value)
    return declared.spellings.get(plain, plain)
