"""The parts of a file of games that its reader has passed over."""


class Skipped:
    def __init__(self, text: str) -> None:
        self.lines: list[tuple[int, str]] = []
        """With their numbers."""
        self._text, self._at, self._line = text, 0, 1

    def line_at(self, offset: int) -> int:
        """The offsets must not fall."""
        self._line, self._at = self._line + self._text.count("\n", self._at, offset), offset
        return self._line

    def add(self, start: int, end: int) -> None:
        if part := self._text[start:end].lstrip():
            self.lines.append((self.line_at(end - len(part)), part.strip()))
