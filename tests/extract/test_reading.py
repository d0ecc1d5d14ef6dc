"""How a reading is run changes neither its facts nor the process that runs it."""

import gc

import pytest

from extractor.language.tagging import document
from tests.extract.wording import INSTRUCTIONS, read

BODY = """
（一）托管人应在3个工作日内（遇假日顺延）复核
（二）管理人的职责
管理人应于15:00前划款；逾期的，托管人可以止付。
双方应按月对账。
"""


def test_clauses_give_the_same_facts_whether_tagged_together_or_apart(monkeypatch):
    together = read(BODY, INSTRUCTIONS)
    monkeypatch.setattr(document, "_BATCH_LENGTH", 0)
    assert len(together.duties) == 4
    assert read(BODY, INSTRUCTIONS) == together


@pytest.mark.parametrize("is_running", [True, False])
def test_the_garbage_collector_is_left_as_it_was(is_running):
    (gc.enable if is_running else gc.disable)()
    try:
        read(BODY, INSTRUCTIONS)
        assert gc.isenabled() == is_running
    finally:
        gc.enable()
