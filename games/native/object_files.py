"""Reads the symbol table of an object file: ELF on Linux and Windows, and Mach-O on macOS.

On Windows too, LLVM makes ELF for code that is loaded into a running process.
"""

import struct
from collections.abc import Iterator

_ELF_64_LITTLE_ENDIAN, _MACH_O_64 = b"\x7fELF\x02\x01", b"\xcf\xfa\xed\xfe"
_SHT_SYMTAB, _SHN_UNDEF = 2, 0
_LC_SYMTAB, _N_UNDF_EXTERNAL = 2, 1
_MADE_BY_THE_LOADER = "_GLOBAL_OFFSET_TABLE_"


def undefined_symbols(data: bytes) -> list[str]:
    """The names, as C writes them, of all that the object uses and does not define."""
    if data.startswith(_ELF_64_LITTLE_ENDIAN):
        return [name for name in _undefined_in_elf(data) if name not in ("", _MADE_BY_THE_LOADER)]
    if data.startswith(_MACH_O_64):
        return [name.removeprefix("_") for name in _undefined_in_mach_o(data)]
    raise RuntimeError("the machine code is in an unknown format, so it cannot be checked")


def _undefined_in_elf(data: bytes) -> Iterator[str]:
    start, entry_size, count = struct.unpack_from("<40xQ10xHH", data)
    sections = [
        struct.unpack_from("<4xI16xQQI", data, start + index * entry_size) for index in range(count)
    ]
    for kind, offset, size, names_section in sections:
        if kind == _SHT_SYMTAB:
            for name, section in struct.iter_unpack("<I2xH16x", data[offset : offset + size]):
                if section == _SHN_UNDEF:
                    yield _text_at(data, sections[names_section][1] + name)


def _undefined_in_mach_o(data: bytes) -> Iterator[str]:
    (commands,), at = struct.unpack_from("<16xI", data), 32
    for _ in range(commands):
        command, size = struct.unpack_from("<II", data, at)
        if command == _LC_SYMTAB:
            offset, count, names = struct.unpack_from("<8xIII", data, at)
            for name, kind in struct.iter_unpack("<IB11x", data[offset : offset + 16 * count]):
                if kind == _N_UNDF_EXTERNAL:
                    yield _text_at(data, names + name)
        at += size


def _text_at(data: bytes, start: int) -> str:
    return data[start : data.index(0, start)].decode()
