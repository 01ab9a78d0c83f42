"""Joins ES modules into one script, for a page that must stand alone as a file."""

import os
import re
from pathlib import Path

_IMPORT = re.compile(r'^import (\{[^}]*\}) from "([^"]+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:async )?(?:function|const|class) (\w+))", re.MULTILINE)


def inlined(entry: Path) -> str:
    """Each module keeps a scope of its own, and comes after those that it imports."""
    parts: dict[Path, str] = {}

    def variable_for(module: Path) -> str:
        def imported(found: re.Match[str]) -> str:
            other = Path(os.path.normpath(module.parent / found[2]))
            return f"const {found[1]} = {variable_for(other)};"

        if module not in parts:
            source = _IMPORT.sub(imported, module.read_text("utf-8"))
            names = ", ".join(name for _, name in _EXPORT.findall(source))
            body = _EXPORT.sub(r"\1", source)
            parts[module] = (
                f"const module{len(parts)} = (() => {{\n{body}return {{{names}}};\n}})();"
            )
        return f"module{list(parts).index(module)}"

    variable_for(entry)
    return "\n".join(parts.values())
