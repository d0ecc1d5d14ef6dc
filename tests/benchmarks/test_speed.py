"""That the benchmarks measure what they say. No test here holds a time against a target."""

import os
import shutil
from functools import partial

import pytest
from click.testing import CliRunner

import extractor
from benchmarks.runs import SAMPLES
from benchmarks.speed import __main__ as command
from benchmarks.speed import growth, results
from benchmarks.speed.isolation import can_hold_to, cost_of
from benchmarks.speed.results import Result
from benchmarks.speed.variations import RARE_WORD, variation
from benchmarks.speed.workbench import Workbench, time_ingest
from extractor.errors import TuoguanError

MIXED = SAMPLES / "documents" / "mixed.txt"
NAME = "青岚远见成长混合型证券投资基金"


@pytest.fixture(scope="module")
def bench(tmp_path_factory):
    corpus = tmp_path_factory.mktemp("corpus")
    (corpus / "documents").mkdir()
    shutil.copy(MIXED, corpus / "documents")
    return Workbench(corpus, tmp_path_factory.mktemp("scratch"), scale=0.005)


def read(text, folder):
    (folder / "made.txt").write_text(text, encoding="utf-8")
    return extractor.parse(folder / "made.txt")


@pytest.mark.parametrize(
    ("value", "bounds", "holds", "target"),
    [
        (3, {"most": 3}, True, "<= 3"),
        (3.01, {"most": 3}, False, "<= 3"),
        (1.69, {"least": 1.7}, False, ">= 1.7"),
        (0.7, {"least": 0.8, "most": 1.2}, False, "0.8 to 1.2"),
    ],
)
def test_a_result_is_held_against_its_target(value, bounds, holds, target):
    result = Result("work", value, "detail", **bounds)
    assert (result.holds, result.target) == (holds, target)


def test_works_take_turns_and_the_first_round_does_not_count(monkeypatch):
    monkeypatch.setattr(results, "seconds", lambda work: work())
    times = iter([1, 1, 5, 20, 4, 30])
    assert results.side_by_side(times.__next__, times.__next__, rounds=2) == [4, 20]


def test_a_variation_is_seeded_and_is_another_fund_with_the_same_clauses(tmp_path):
    text = MIXED.read_text(encoding="utf-8")
    assert variation(text, NAME, 7) == variation(text, NAME, 7)
    original, varied = extractor.parse(MIXED), read(variation(text, NAME, 7), tmp_path)
    assert varied.profile.fund_name == f"样本7号{NAME}"
    assert [clause.path for clause in varied.clauses] == [clause.path for clause in original.clauses]
    assert [limit.value for limit in varied.limits] != [limit.value for limit in original.limits]
    assert [number for number in range(200) if RARE_WORD in variation(text, NAME, number)] == [0, 100]


def test_a_repeated_agreement_is_read_in_full(tmp_path):
    once = extractor.parse(MIXED)
    thrice = read(growth.repeated(once, 3), tmp_path)
    assert thrice.clauses[-1].path == "60"
    assert len(thrice.limits) == 3 * len(once.limits)


def test_a_long_run_stands_in_a_clause(tmp_path):
    agreement = read(growth.with_run("12345", 100, 10), tmp_path)
    assert any("12345" * 200 in clause.text for clause in agreement.clauses)


def test_diff_and_check_are_measured_at_two_sizes(bench, monkeypatch):
    monkeypatch.setattr(growth, "SHAPES", {"identical list items": growth.SHAPES["identical list items"]})
    monkeypatch.setattr(growth, "repeated", lambda agreement, times: growth.with_run("甲", 10, times))
    found = list(growth.of_diff_and_check(bench))
    assert [result.work.split()[0] for result in found] == ["diff", "check"] * 2
    assert min(result.value for result in found) > 0


def test_memory_is_that_of_the_measured_process_alone():
    ballast = b"x" * 300_000_000
    assert 0 < cost_of(float, cores=1).megabytes < len(ballast) / 1e6


def test_a_process_is_held_to_its_cores():
    if not can_hold_to(2):
        pytest.skip("needs two cores, and a system that can hold a process to one")
    assert len(cost_of(partial(os.sched_getaffinity, 0), cores=1).seconds) == 1


def test_an_ingest_that_did_other_work_is_not_timed(tmp_path):
    with pytest.raises(TuoguanError, match="is added, not unchanged"):
        time_ingest(MIXED, tmp_path / "one.db", "unchanged", workers=0)


@pytest.mark.parametrize("row", ["text", "supervise", "ingest", "unchanged", "search", "page", "compare", "size"])
def test_a_row_gives_figures(bench, row):
    values = [result.value for result in command.ROWS[row](bench)]
    assert values
    assert min(values) > 0


def test_the_command_names_what_it_cannot_measure_and_fails_on_a_miss(bench, monkeypatch):
    monkeypatch.setitem(command.ROWS, "text", lambda bench: [Result("slow work", 4, "detail", most=3)])
    result = CliRunner().invoke(command.main, ["pdf", "text", "--corpus", str(bench.corpus)])
    assert result.exit_code == 1
    assert "pdf was not measured" in result.stdout
    assert result.stdout.splitlines()[-2].split() == ["MISSED", "4.00", "x", "<=", "3", "slow", "work"]
