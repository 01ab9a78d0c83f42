"""Makes a failing program as small as it can be, for the tests of both compilers."""

import ast
import warnings


def shrink(source, still_fails):
    """The shortest program found for which `still_fails(source)` is true."""
    source, tried, start = ast.unparse(ast.parse(source)), set(), 0
    while True:
        for number, smaller in _smaller_programs(source, start):
            if len(smaller) < len(source) and smaller not in tried:
                tried.add(smaller)
                if _is_python(smaller) and still_fails(smaller):
                    source, start = smaller, number
                    break
        else:
            if not start:
                return source
            start = 0  # an edit can make way for one that failed before it


def _smaller_programs(source, start):
    """Each with the number of the node that was edited. Outer nodes come first."""
    tree = ast.parse(source)
    for number, node in list(enumerate(ast.walk(tree)))[start:]:
        for field, content in ast.iter_fields(node):
            for replacement in _replacements(content):
                setattr(node, field, replacement)
                try:
                    yield number, ast.unparse(tree)
                except (AttributeError, IndexError, TypeError, ValueError):
                    pass  # the edit has left no valid tree
                finally:
                    setattr(node, field, content)


def _replacements(content):
    if isinstance(content, list):
        for at, item in enumerate(content):
            for others in ([], *_inner_blocks(item), *([part] for part in _replacements(item))):
                yield [*content[:at], *others, *content[at + 1 :]]
    elif isinstance(content, ast.expr):
        yield from (part for part in ast.iter_child_nodes(content) if isinstance(part, ast.expr))
        yield from map(ast.Constant, (0, 1))


def _inner_blocks(node):
    if not isinstance(node, ast.stmt):
        return []
    cases = getattr(node, "cases", ())
    blocks = (getattr(node, "body", []), getattr(node, "orelse", []), *(c.body for c in cases))
    return list(filter(None, blocks))


def _is_python(source):
    with warnings.catch_warnings(action="ignore"):
        try:
            compile(source, "", "exec")
        except SyntaxError:
            return False
    return True
