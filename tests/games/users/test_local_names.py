"""Code is alike after a renaming of local variables, and only then."""

import ast
import re

import pytest

from plyground.games.users.local_names import number_local_names

SOURCE = """
TABLE = [[row * col for col in range(row)] for row in range(SIZE)]
double = lambda number: 2 * number

def outer(first, second=LIMIT, *rest, only=1, **more):
    global COUNT
    import math as library
    total = COUNT = 0
    def inner(step, size):
        nonlocal total
        total += step * first - size
    for index, item in enumerate(rest):
        inner(size=item, step=index)
    try:
        found = [last for each in more if (last := each + second)]
    except KeyError as error:
        return error
    match found:
        case [head, *others] | {"a": head, **others}:
            return head, others, last, library.pi
    return sorted(found, key=lambda entry: entry - only), double(number=total), first.real

class Board:
    def __init__(self, width, height):
        self.cells = outer(width, second=height, only=2)

BOARD = Board(height=1, width=2)
"""
LOCALS = (
    "row col number first second rest only more library total inner step size index item found "
    "last each error head others entry self width height"
)


def numbered(text):
    number_local_names([tree := ast.parse(text)])
    return ast.dump(tree)


@pytest.mark.parametrize("name", LOCALS.split())
def test_a_local_name_does_not_count(name):
    assert (renamed := re.sub(rf"\b{name}\b", "fresh", SOURCE)) != SOURCE
    assert numbered(renamed) == numbered(SOURCE)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("step * first - size", "size * first - step"),
        ("size=item, step=index", "step=item, size=index"),
        ("height=1, width=2", "width=1, height=2"),
        ("row * col", "col * col"),
        ("entry - only", "first - only"),
        ("second=LIMIT", "second=SIZE"),
        ("COUNT", "TALLY"),
        ("first.real", "first.imag"),
        ("key=", "reverse="),
        ("import math", "import cmath"),
    ],
)
def test_another_meaning_does(old, new):
    assert numbered(SOURCE.replace(old, new)) != numbered(SOURCE)


@pytest.mark.parametrize(
    "text",
    [
        "def f(): return [N for N in A], A",
        "def f(): return [N for N in A]",
        "def f(N=A): return N",
        "def f():\n def g(N): return N\n return g(A)",
    ],
)
def test_a_local_that_hides_a_global_is_told_from_it(text):
    assert numbered(text.replace("N", "A")) == numbered(text)
    assert numbered(text.replace("N", "A")) != numbered(text.replace("N", "B").replace("A", "B"))
