import os
from functools import cache
from pathlib import Path

import pytest

import extractor


@pytest.fixture(scope="session")
def real_corpus():
    """The folder of real documents and their labels, which are not ours to ship."""
    folder = os.environ.get("TUOGUAN_CORPUS")
    if not folder:
        pytest.skip("set TUOGUAN_CORPUS to the folder of real agreements")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def real_agreement(real_corpus):
    """Parses the real document whose file name holds the given word, once a run."""

    @cache
    def parse(name):
        (file,) = (real_corpus / "documents").glob(f"*{name}*")
        return extractor.parse(file)

    return parse


@pytest.fixture(scope="session")
def unavailable():
    """Skips a test that lacks a program on a developer's machine, and fails it in CI."""
    return pytest.fail if os.environ.get("CI") else pytest.skip
