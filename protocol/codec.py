"""Frames to messages and back. A binary frame is MessagePack, and a text frame is JSON."""

import functools
import operator
from typing import Any, Generic, TypeVar

import msgspec

from plyground.protocol.replies import Reply
from plyground.protocol.requests import Request, RequestId

_Message = TypeVar("_Message", bound=msgspec.Struct)

MAX_NESTING = 100


class ServerError(Exception):
    """A refused request. `code` is for programs, and the message for people."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


def _plain(value: Any) -> Any:
    """NumPy's values, and subclasses of text and numbers, as what they stand for."""
    if isinstance(value, str):
        return str.__str__(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, int | float):
        return int(value) if isinstance(value, int) else float(value)
    raise TypeError(f"a message cannot hold {value!r}")


_MSGPACK, _JSON = msgspec.msgpack.Encoder(enc_hook=_plain), msgspec.json.Encoder(enc_hook=_plain)


def encode(message: msgspec.Struct, *, binary: bool) -> bytes:
    return (_MSGPACK if binary else _JSON).encode(message)


class _Decoder(Generic[_Message]):
    def __init__(self, base: type[_Message], *, is_guarded: bool) -> None:
        self._is_guarded = is_guarded
        kinds = base.__subclasses__()
        self.types = sorted(str(kind.__struct_config__.tag) for kind in kinds)
        union = functools.reduce(operator.or_, kinds)
        self._json = msgspec.json.Decoder(union)
        self._msgpack = msgspec.msgpack.Decoder(union)

    def __call__(self, frame: str | bytes) -> _Message:
        try:
            message: _Message = (
                self._json.decode(frame) if isinstance(frame, str) else self._msgpack.decode(frame)
            )
        except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
            raise self._diagnose(frame, error) from None
        # Each level takes a byte at least, so short frames need no check.
        if self._is_guarded and len(frame) > MAX_NESTING and _is_too_deep(frame):
            raise _too_deep()
        return message

    def _diagnose(self, frame: str | bytes, error: Exception) -> ServerError:
        if isinstance(error, RecursionError):
            return _too_deep()
        try:
            content = _untyped(frame, Any)
        except (msgspec.DecodeError, UnicodeError, RecursionError, TypeError):
            expected = (
                "a text frame holds JSON"
                if isinstance(frame, str)
                else "a binary frame holds MessagePack"
            )
            return ServerError("bad_frame", f"{expected}, and this one does not: {error}")
        if not isinstance(content, dict):
            return ServerError("bad_frame", "a frame holds one map (an object)")
        if content.get("type") not in self.types:
            given = repr(content["type"])[:40] if "type" in content else "missing"
            return ServerError("unknown_type", f"the type is {given}; use {', '.join(self.types)}")
        return ServerError("bad_request", f"{content['type']}: {error}")


def _too_deep() -> ServerError:
    return ServerError("bad_frame", f"a frame may nest {MAX_NESTING} levels deep")


def _is_too_deep(frame: str | bytes) -> bool:
    try:
        level = [_untyped(frame, Any)]
    except (msgspec.DecodeError, UnicodeError, TypeError):  # in a key that would be ignored
        return False
    except RecursionError:
        return True
    for _ in range(MAX_NESTING + 1):
        nested = [
            item.values() if isinstance(item, dict) else item
            for item in level
            if isinstance(item, dict | list)
        ]
        if not nested:
            return False
        level = [item for items in nested for item in items]
    return True


def _untyped(frame: str | bytes, kind: Any) -> Any:
    if isinstance(frame, str):
        return msgspec.json.decode(frame, type=kind)
    return msgspec.msgpack.decode(frame, type=kind)


decode_request = _Decoder(Request, is_guarded=True)
decode_reply = _Decoder(Reply, is_guarded=False)


class _OnlyId(msgspec.Struct):
    id: RequestId | None = None


def id_in(frame: str | bytes) -> RequestId | None:
    """The id of a request that could not be decoded, so that the error can still carry it."""
    try:
        found: _OnlyId = _untyped(frame, _OnlyId)
    except (msgspec.DecodeError, UnicodeError, RecursionError):
        return None
    return found.id
