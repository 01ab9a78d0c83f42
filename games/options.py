"""Specs of the form `NAME:key=value,key=value`, which name games and players alike."""

import dataclasses
import re
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from plyground.games.errors import InputError, OptionError, quoted, suggestion
from plyground.games.names import meant

_T = TypeVar("_T")


@dataclasses.dataclass(frozen=True)
class Option:
    help: str
    default: Any
    read: Callable[[str], Any]


def option(default: _T, help: str, read: Callable[[str], _T] | None = None) -> _T:
    """Declare an option, as a field of a game's dataclass.

    `read` turns the user's text into a value or raises ValueError. Without it, the option is
    true or false, a whole number, or text, whichever `default` is.
    """
    readers: dict[type, Callable[[str], Any]] = {bool: flag, int: whole_number(0, 10**9)}
    declared = Option(help, default, read or readers.get(type(default), str))
    return dataclasses.field(default=default, metadata={"option": declared})


def options_of(cls: type) -> dict[str, Option]:
    fields = dataclasses.fields(cls) if dataclasses.is_dataclass(cls) else ()
    return {field.name: field.metadata["option"] for field in fields if "option" in field.metadata}


def flag(text: str) -> bool:
    if text.lower() in ("true", "yes", "on", "1"):
        return True
    if text.lower() in ("false", "no", "off", "0"):
        return False
    raise InputError(f"expected true or false, not {quoted(text)}")


def whole_number(low: int, high: int) -> Callable[[str], int]:
    """A reader for `option` that accepts `low` to `high`."""

    def read(text: str) -> int:
        if not re.fullmatch(r"-?[0-9]{1,20}", text) or not low <= int(text) <= high:
            raise InputError(f"expected a whole number from {low} to {high}, not {quoted(text)}")
        return int(text)

    return read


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
    for pair in filter(str.strip, rest.split(",")):
        key, equals, value = pair.partition("=")
        if not equals:
            raise OptionError(f"expected key=value, not {quoted(pair.strip())}")
        if squeezed(key) in values:
            raise OptionError(f"the option {quoted(squeezed(key))} is given twice")
        values[squeezed(key)] = value.strip()
    return squeezed(name), values


def read_options(cls: type, name: str, values: dict[str, str]) -> dict[str, Any]:
    """The constructor arguments that `values` stand for."""
    known = options_of(cls)
    arguments = {}
    for key, text in values.items():
        if key not in known:
            raise OptionError(f"{name} has no option {quoted(key)}; {suggestion(key, known)}")
        try:
            arguments[key] = known[key].read(text)
        except ValueError as error:
            raise OptionError(f"{name} option {key}: {error}") from None
    return arguments


def format_spec(name: str, instance: object) -> str:
    """The canonical spec, which leaves out options at their defaults."""
    pairs = [
        f"{key}={format_value(value, declared)}"
        for key, declared in options_of(type(instance)).items()
        if (value := getattr(instance, key)) != declared.default
    ]
    return f"{name}:{','.join(pairs)}" if pairs else name


def format_value(value: Any, declared: Option) -> str:
    if declared.read is duration:
        amount, unit = (value * 1000, "ms") if value < 1 else (value, "s")
        return f"{amount:.9f}".rstrip("0").rstrip(".") + unit
    return str(value).lower() if isinstance(value, bool) else str(value)
