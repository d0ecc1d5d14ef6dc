"""Every set of words and every shape has an example, and is found in it."""

import importlib
import pkgutil
import re

import pytest

import extractor
from extractor.text.normalise import normalise
from extractor.vocabulary.entries import WORDS
from extractor.vocabulary.shapes import EXAMPLES, word_sets

for module in pkgutil.walk_packages(extractor.__path__, "extractor."):
    if not module.name.endswith("__main__"):
        importlib.import_module(module.name)


@pytest.mark.parametrize("name", sorted(word_sets()))
def test_a_set_is_found_in_its_example(name):
    entry = word_sets()[name]
    assert re.search("|".join((*map(re.escape, entry.words), *entry.patterns)), normalise(entry.example))


def test_every_shape_is_found_in_its_example():
    assert len(EXAMPLES) > 200
    assert [example for pattern, example in EXAMPLES if not pattern.search(normalise(example))] == []


def test_every_set_is_used():
    code = "".join(file.read_text(encoding="utf-8") for file in WORDS.parent.parent.rglob("*.py"))
    data = "".join(file.read_text(encoding="utf-8") for file in WORDS.rglob("*.toml"))
    assert [
        name for name in word_sets() if not re.search(rf'[{{"]{name}[}}"]', code) and f"{{{name}}}" not in data
    ] == []
