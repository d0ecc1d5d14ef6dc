"""A pattern with Chinese in it is a named constant, and never stands inside a function."""

import ast
import re
from pathlib import Path

import pytest

import extractor

PACKAGE = Path(extractor.__file__).parent
CHINESE = re.compile("[〇㐀-鿿]")
TAKES_A_PATTERN = re.compile(r"re\.(?:compile|search|match|fullmatch|subn?|split|findall|finditer)|shape|compiled")


def inline_patterns(source):
    """The lines on which a function passes a Chinese literal as a pattern, directly or through its own variables."""
    lines = set()
    for function in ast.walk(ast.parse(source)):
        if isinstance(function, ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda):
            nodes = list(ast.walk(function))
            assignments = [node for node in nodes if isinstance(node, ast.Assign)]
            for call in nodes:
                if isinstance(call, ast.Call) and TAKES_A_PATTERN.fullmatch(ast.unparse(call.func)):
                    pattern = call.args[:1] or [
                        key.value for key in call.keywords if key.arg in ("pattern", "template")
                    ]
                    if holds_chinese(pattern, assignments):
                        lines.add(call.lineno)
    return sorted(lines)


def holds_chinese(expressions, assignments):
    nodes = [node for expression in expressions for node in ast.walk(expression)]
    if any(isinstance(node, ast.Constant) and CHINESE.search(str(node.value)) for node in nodes):
        return True
    names = {node.id for node in nodes if isinstance(node, ast.Name)}
    used = [each for each in assignments if names & set(map(ast.unparse, each.targets))]
    rest = [each for each in assignments if each not in used]
    return bool(used) and holds_chinese([each.value for each in used], rest)


def test_no_function_holds_a_chinese_pattern():
    found = [
        f"{file.relative_to(PACKAGE)}:{line}"
        for file in sorted(PACKAGE.rglob("*.py"))
        for line in inline_patterns(file.read_text(encoding="utf-8"))
    ]
    assert found == []


@pytest.mark.parametrize(
    ("source", "lines"),
    [
        ('def f(text): return re.search("应当", text)', [1]),
        ('def f(text): return re.split(pattern=rf"{N}个月", string=text)', [1]),
        ('f = lambda text: re.sub(r"第" + N, "", text)', [1]),
        ('def f():\n  word = "应当"\n  either = f"{word}|x"\n  return re.compile(either)', [4]),
        ('def f(): return shape("{if}的", "如有的")', [1]),
        ('MUST = re.compile("应当")', []),
        ('def f(text): return re.sub(r"[0-9]+", "若干", text)', []),
    ],
)
def test_what_counts_as_inline(source, lines):
    assert inline_patterns(source) == lines
