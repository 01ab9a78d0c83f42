"""Names as people type them: in any case, with any punctuation, or by another name."""

import unicodedata
from collections.abc import Iterable, Mapping


def bare(name: str) -> str:
    """Only the letters and digits, with a star spelled out.

    >>> bare("IDA*") == bare("ida-star")
    True
    """
    spelled = unicodedata.normalize("NFKC", name).casefold().replace("*", "star")
    return "".join(filter(str.isalnum, spelled.replace("×", "x")))


def meant(name: str, known: Iterable[str], aliases: Mapping[str, str] | None = None) -> str | None:
    """The known name that this one stands for. Its own spelling comes before any alias."""
    names = list(known)
    if name in names:
        return name
    spellings = {bare(alias): own for alias, own in (aliases or {}).items() if own in names}
    return (spellings | {bare(own): own for own in names if bare(own)}).get(bare(name))
