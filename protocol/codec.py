"""Frames to messages and back. A binary frame is MessagePack, and a text frame is JSON."""

import functools
import operator
from typing import Any, Generic, TypeVar

import msgspec

from plyground.protocol.replies import Reply
from plyground.protocol.requests import Request, RequestId

_Message = TypeVar("_Message", bound=msgspec.Struct)


class ServerError(Exception):
    """A refused request. `code` is for programs, and the message for people."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


def encode(message: msgspec.Struct, *, binary: bool) -> bytes:
    return msgspec.msgpack.encode(message) if binary else msgspec.json.encode(message)


class _Decoder(Generic[_Message]):
    def __init__(self, base: type[_Message]) -> None:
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
        return message

    def _diagnose(self, frame: str | bytes, error: Exception) -> ServerError:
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


def _untyped(frame: str | bytes, kind: Any) -> Any:
    if isinstance(frame, str):
        return msgspec.json.decode(frame, type=kind)
    return msgspec.msgpack.decode(frame, type=kind)


decode_request = _Decoder(Request)
decode_reply = _Decoder(Reply)


class _OnlyId(msgspec.Struct):
    id: RequestId | None = None


def id_in(frame: str | bytes) -> RequestId | None:
    """The id of a request that could not be decoded, so that the error can still carry it."""
    try:
        found: _OnlyId = _untyped(frame, _OnlyId)
    except (msgspec.DecodeError, UnicodeError, RecursionError):
        return None
    return found.id
