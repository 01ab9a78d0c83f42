"""LLVM's intermediate code, written as text."""

import itertools
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

WORD_BYTES = 8


@dataclass(eq=False)
class Block:
    name: str
    lines: list[str] = field(default_factory=list)


class Function:
    def __init__(self, heading: str) -> None:
        self.heading, self._numbers = heading, itertools.count()
        self._blocks: list[Block] = []
        self._traps: dict[str, Block] = {}
        self._locals: list[str] = []
        self.block = self.new_block()

    def new_name(self) -> str:
        return f"%v{next(self._numbers)}"

    def new_block(self) -> Block:
        self._blocks.append(Block(f"b{len(self._blocks)}"))
        return self._blocks[-1]

    def do(self, instruction: str) -> None:
        self.block.lines.append(instruction)

    def value(self, instruction: str) -> str:
        self.do(f"{(name := self.new_name())} = {instruction}")
        return name

    def slot(self, kind: str) -> str:
        """Memory that lasts for the whole call."""
        self._locals.append(f"{(name := self.new_name())} = alloca {kind}")
        return name

    def local(self, words: int) -> str:
        return self.slot(f"[{words} x i64], align 8")

    def at(self, address: str, words: int | str) -> str:
        return self.value(f"getelementptr inbounds i64, ptr {address}, i64 {words}")

    def load(self, kind: str, address: str, offset: int | str = 0) -> str:
        return self.value(f"load {kind}, ptr {self.at(address, offset)}, align 8")

    def store(self, kind: str, value: str, address: str, offset: int | str = 0) -> None:
        self.do(f"store {kind} {value}, ptr {self.at(address, offset)}, align 8")

    def times(self, count: str, words: int) -> str:
        return count if words == 1 else self.value(f"mul nsw i64 {count}, {words}")

    def copy(self, target: str, source: str, words: str) -> None:
        size = self.times(words, WORD_BYTES)
        self.do(f"call void @llvm.memcpy.p0.p0.i64(ptr {target}, ptr {source}, i64 {size}, i1 0)")

    def clear(self, target: str, words: str) -> None:
        size = self.times(words, WORD_BYTES)
        self.do(f"call void @llvm.memset.p0.i64(ptr {target}, i8 0, i64 {size}, i1 0)")

    def jump(self, target: Block) -> None:
        self.do(f"br label %{target.name}")

    def fork(self, test: str) -> tuple[Block, Block]:
        yes, no = self.new_block(), self.new_block()
        self.do(f"br i1 {test}, label %{yes.name}, label %{no.name}")
        return yes, no

    def branch(self, test: str, yes: Block | None, no: Block | None) -> Block:
        """Returns the new block that stands in for the way that is None."""
        onward = self.new_block()
        self.do(f"br i1 {test}, label %{(yes or onward).name}, label %{(no or onward).name}")
        return onward

    def stop_unless(self, test: str, trap: str) -> None:
        """For a function that returns 0, or the number of the trap that stopped it."""
        if trap not in self._traps:
            self._traps[trap] = self.new_block()
            self._traps[trap].lines.append(f"ret i64 {trap}")
        onward = self.new_block()
        self.do(f"br i1 {test}, label %{onward.name}, label %{self._traps[trap].name}, !prof !0")
        self.block = onward

    @contextmanager
    def only_if(self, test: str) -> Iterator[None]:
        self.block, after = self.fork(test)
        yield
        self.jump(after)
        self.block = after

    @contextmanager
    def counting(self, count: str) -> Iterator[str]:
        """A loop from 0, for code that changes no variable."""
        counter, head = self.local(1), self.new_block()
        self.store("i64", "0", counter)
        self.jump(head)
        self.block = head
        index = self.load("i64", counter)
        self.block, after = self.fork(self.value(f"icmp slt i64 {index}, {count}"))
        yield index
        self.store("i64", self.value(f"add nsw i64 {index}, 1"), counter)
        self.jump(head)
        self.block = after

    def can_reach(self, target: Block) -> bool:
        """Whether any way leads there from the start. Only a constant test rules a way out."""
        by_name = {block.name: block for block in self._blocks}
        seen, waiting = set(), [self._blocks[0]]
        while waiting:
            if (block := waiting.pop()) not in seen:
                seen.add(block)
                last = block.lines[-1] if block.lines else ""
                ways = re.findall(r"label %(\w+)", last) if last.startswith("br ") else []
                waiting += map(by_name.__getitem__, ways[: 1 if "br i1 true," in last else None])
        return target in seen

    def text(self) -> str:
        lines = [f"define {self.heading} nounwind {{"]
        for block in self._blocks:
            is_closed = block.lines and block.lines[-1].startswith(("br ", "ret "))
            prologue = self._locals if block is self._blocks[0] else []
            lines += [f"{block.name}:", *prologue, *block.lines]
            lines += [] if is_closed else ["unreachable"]
        return "\n".join([*lines, "}"])


_PREAMBLE = """
!0 = !{!"branch_weights", i32 100000, i32 1}
!1 = !{!"memory"}
declare void @llvm.memcpy.p0.p0.i64(ptr, ptr, i64, i1)
declare void @llvm.memset.p0.i64(ptr, i8, i64, i1)
"""


class Module:
    def __init__(self) -> None:
        self.functions: list[Function] = []
        self._declarations: dict[str, None] = {}
        self._constants: dict[str, str] = {}
        self._tags: dict[str, int] = {}

    def declare(self, declaration: str) -> None:
        self._declarations[f"declare {declaration}"] = None

    def constant(self, items: list[str], kind: str = "i64") -> str:
        """The address of read-only numbers."""
        content = f"[{len(items)} x {kind}] [{', '.join(f'{kind} {item}' for item in items)}]"
        return self._constants.setdefault(content, f"@table{len(self._constants)}")

    def alias_tag(self, name: str) -> str:
        """For loads and stores. Memory with one tag is never reached by another."""
        return f"!tbaa !{self._tags.setdefault(name, 2 + 2 * len(self._tags))}"

    def text(self) -> str:
        tags = (
            f'!{n} = !{{!{n + 1}, !{n + 1}, i64 0}}\n!{n + 1} = !{{!"{name}", !1, i64 0}}'
            for name, n in self._tags.items()
        )
        tables = (f"{name} = private constant {data}" for data, name in self._constants.items())
        functions = (function.text() for function in self.functions)
        return "\n".join([_PREAMBLE, *tags, *self._declarations, *tables, *functions])
