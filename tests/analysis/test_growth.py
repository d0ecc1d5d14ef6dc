"""`diff` and `check` do work in line with the agreement, and are still right. Work is counted, never timed."""

import random
import sys
import tracemalloc
from collections import Counter
from dataclasses import replace
from functools import cache, partial

import docx.document
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.speed.drafts import SHAPES, amended, limit, with_body, with_items
from benchmarks.speed.growth import repeated
from extractor.analysis.checks import check_agreement
from extractor.analysis.redline import likeness, redline_of
from extractor.api.parsing import parse, parse_bytes
from extractor.bundled import bundled_folder
from extractor.export.memo_docx import memo_docx
from extractor.export.redline_files import redline_file
from extractor.text import matching
from tests.seeded_edits import edited

SMALL, LARGE = 80, 320
# For four times the input. The square would be sixteen.
IN_LINE = 5.5
MORE_SHAPES = {
    "one character": lambda size: tuple(with_body(f"{end}{'的' * 10 * size}{end}。") for end in "甲乙"),
    "floors on different holdings": lambda size: amended(
        with_items(f"本基金投资于{chr(0x5000 + i) * 4}类股票的比例不低于基金资产的{i % 90 + 1}%；" for i in range(size))
    ),
}


def read(text):
    return parse_bytes(text.encode(), "某某.txt")


@cache
def versions(shape, size):
    return tuple(map(read, (SHAPES | MORE_SHAPES)[shape](size)))


def lines_run(work, most=float("inf")):
    """Lines of Python, with each turn of a loop."""
    lines, tracer = 0, sys.gettrace()

    def count(*_):
        nonlocal lines
        lines += 1
        assert lines <= most, "the work outgrows its input"
        return count

    sys.settrace(count)
    try:
        work()
    finally:
        sys.settrace(tracer)
    return lines


def assert_in_line(work, small, large):
    work(*small)
    most = IN_LINE * lines_run(partial(work, *small))
    assert lines_run(partial(work, *large), most) <= most


@pytest.mark.parametrize("shape", SHAPES | MORE_SHAPES)
def test_the_work_of_a_diff(shape):
    assert_in_line(redline_of, versions(shape, SMALL), versions(shape, LARGE))


@pytest.mark.parametrize("shape", SHAPES | MORE_SHAPES)
def test_the_work_of_a_check(shape):
    assert_in_line(check_agreement, versions(shape, SMALL)[:1], versions(shape, LARGE)[:1])


def test_the_memory_of_a_diff():
    peaks = []
    for size in (SMALL, SMALL, LARGE):
        old, new = versions("list items of one pattern", size)
        tracemalloc.start()
        redline_of(old, new)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] <= IN_LINE * peaks[1]


def test_a_word_file_is_not_searched_for_each_thing_added(monkeypatch):
    old, new = versions("list items of one pattern", SMALL)
    report, redline, searches = check_agreement(old), redline_of(old, new), Counter()
    for name in ("add_table", "add_paragraph"):
        add = getattr(docx.document.Document, name)
        counted = lambda *a, add=add, **k: searches.update(["body"]) or add(*a, **k)  # noqa: E731
        monkeypatch.setattr(docx.document.Document, name, counted)
    memo_docx(replace(report, findings=report.findings[:SMALL]))
    redline_file(redline, "docx")
    assert 0 < searches["body"] < SMALL / 2


@pytest.mark.parametrize(
    ("shape", "kinds"),
    [
        ("list items of one pattern", {"figure": LARGE // 10}),
        ("identical list items", {"figure": LARGE // 10}),
        ("paragraphs of one clause", {"figure": LARGE // 2}),
        ("phrases of one sentence", {"deadline": LARGE // 10}),
        ("sentences broken into paragraphs", {}),
    ],
)
def test_each_amended_figure_is_found_and_nothing_else(shape, kinds):
    redline = redline_of(*versions(shape, LARGE))
    assert Counter(each.kind for each in redline.substance) == kinds
    marked = [each.text for change in redline.changes for each in change.segments if each.kind != "same"]
    assert len(marked) == 2 * sum(kinds.values()) and all(text[0].isdigit() for text in marked)


def test_an_edit_is_found_in_a_long_paragraph_that_was_also_broken_up():
    old, new = SHAPES["sentences broken into paragraphs"](SMALL)
    (change,) = redline_of(read(old), read(new.replace("1.181%", "9%"))).changes
    assert [each.text for each in change.segments if each.kind != "same"] == ["1.181%", "9%"]


@pytest.mark.parametrize("seed", range(3))
def test_comparing_only_likely_pairs_gives_the_same_redline(monkeypatch, seed):
    agreement = parse(bundled_folder("corpus") / "documents" / "bond.txt")
    revised, _ = edited(agreement, seed)
    of_all_pairs = redline_of(agreement, revised)
    monkeypatch.setattr(likeness, "_ORDINARY_PARAGRAPHS", 0)
    assert redline_of(agreement, revised) == of_all_pairs


def test_edits_are_found_in_their_place_among_many_repeated_clauses():
    text = repeated(parse(bundled_folder("corpus") / "documents" / "mixed.txt"), 8)
    old, new = amended(text, every=25)
    changes = redline_of(read(old), read(new)).changes
    edited_lines = sum(before != after for before, after in zip(old.split("\n"), new.split("\n"), strict=True))
    assert [change.status for change in changes] == ["changed"] * edited_lines and edited_lines > 10


def test_a_contradiction_is_found_far_down_a_long_list():
    holdings = [
        f"本基金持有的{chr(0x5000 + index) * 6}类资产支持证券不得超过基金资产净值的20%；" for index in range(SMALL)
    ]
    report = check_agreement(read(with_items([*holdings, holdings[-2].replace("20%", "15%")])))
    assert [each.clause for each in report.findings if each.rule.endswith("conflicting_values")] == [f"1.1.{SMALL + 1}"]


def test_each_of_many_values_is_reported_but_not_against_every_other():
    findings = check_agreement(read(with_items(f"{limit(index)}；" for index in range(SMALL)))).findings
    reported = Counter(each.clause for each in findings if each.rule.endswith("conflicting_values"))
    assert len(reported) == SMALL - 1 and max(reported.values()) == 3


@given(st.text("甲乙丙", max_size=300), st.text("甲乙丙丁", max_size=300), st.integers(0, 300))
def test_common_runs_are_common_and_in_order(old, inserted, place):
    new = old[:place] + inserted + old[place + 5 :]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(matching, "_MOST_PAIRS", 50)
        patch.setattr(matching, "_WINDOW", 40)
        runs = matching.common_runs(old, new)
    assert all(0 < size == len(old[i : i + size]) and old[i : i + size] == new[j : j + size] for i, j, size in runs)
    assert all(a.start <= a.stop and b.start <= b.stop for a, b in matching.gaps(runs, len(old), len(new)))


def test_an_insertion_longer_than_a_window_is_one_edit():
    chance = random.Random(1)
    before, inserted, after = ("".join(chr(0x4E00 + chance.randrange(500)) for _ in range(20_000)) for _ in range(3))
    runs = matching.common_runs(f"a{before}b{after}c", f"x{before}{inserted}{after}y")
    assert runs == [(1, 1, 20_000), (20_002, 40_001, 20_000)]


def test_the_work_of_reading_fees():
    def with_fees(size):
        rates = (f"（{i + 1}）管理费按前一日基金资产净值的{i / 100 + 1:.2f}%年费率计提。" for i in range(size))
        return (with_body("略。\n二、基金费用\n" + "\n".join(rates)).replace("二、争议", "三、争议"),)

    assert len(read(*with_fees(SMALL)).fees) == SMALL
    assert_in_line(read, with_fees(SMALL), with_fees(LARGE))
