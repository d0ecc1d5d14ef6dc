"""Whether time and memory grow in line with one document: each shape at two sizes, one ten times the other."""

import gc
import pickle
import re
import time
import timeit
from collections.abc import Callable, Iterator
from functools import partial
from itertools import count
from pathlib import Path

import extractor
from benchmarks.runs import SAMPLES
from benchmarks.speed.drafts import SHAPES, amended
from benchmarks.speed.isolation import cost_of
from benchmarks.speed.results import Result, seconds
from benchmarks.speed.workbench import Workbench
from extractor.analysis.checks import check_agreement
from extractor.analysis.redline import redline_of
from extractor.api.parsing import parse_bytes
from extractor.model import Agreement

_LONGEST_RUN = 1_000_000
_MOST_ITEMS = 5_000
# Ten times the input, with half as much again allowed for noise and for the processor's caches.
_IN_LINE = 15
_SAMPLE = SAMPLES / "documents" / "mixed.txt"


def growth(bench: Workbench) -> Iterator[Result]:
    longest = _longest(bench)
    yield _ten_times(bench, "the longest agreement", partial(repeated, longest))
    length = round(_LONGEST_RUN * bench.scale / 10)
    for name, unit in {
        "a paragraph with no full stop": re.sub(r"[。；;！？\s]+", "，", _body(longest)),
        "a run of digits": "1234567890",
        "a run of brackets": "（(《[",
        "a run of numbers in brackets": "（1）(2)",
    }.items():
        yield _ten_times(bench, name, partial(with_run, unit, length))
    yield from of_diff_and_check(bench)


def of_diff_and_check(bench: Workbench) -> Iterator[Result]:
    """Without the parsing, and in processor time, since the smaller take only moments."""
    longest, tenth = _longest(bench), max(round(_MOST_ITEMS * bench.scale / 10), 1)
    shapes = {"the longest agreement": [amended(repeated(longest, times)) for times in (10, 1)]}
    shapes |= {f"{tenth:,} {name}": [make(tenth * times) for times in (10, 1)] for name, make in SHAPES.items()}
    for name, sizes in shapes.items():
        files = [bench.scratch / f"versions-{index}.pickle" for index in range(len(sizes))]
        for file, versions in zip(files, sizes, strict=True):
            file.write_bytes(pickle.dumps([parse_bytes(text.encode(), "draft.txt") for text in versions]))
        for command in ("diff", "check"):
            large, small = (cost_of(partial(_time_analysis, command, file), cores=1) for file in files)
            ratio = max(large.seconds / small.seconds, large.megabytes / small.megabytes)
            detail = " against ".join(f"{cost.seconds:.2f} s and {cost.megabytes:.0f} MB" for cost in (large, small))
            yield Result(f"{command} of ten times {name}, over once", ratio, detail, most=_IN_LINE)


def repeated(agreement: Agreement, times: int) -> str:
    """The agreement with all its chapters so many times over, numbered straight through."""
    from cn2an import an2cn

    chapters = count(1)
    lines = [
        f"{clause.number if clause.parent else an2cn(next(chapters)) + '、'} {clause.text}"
        for clause in agreement.clauses * times
        if clause.number
    ]
    return "\n".join([agreement.document.cover, *lines])


def with_run(unit: str, length: int, times: int) -> str:
    """A sample with one more paragraph in its middle: `unit` over and over, to `length * times` characters."""
    text = _SAMPLE.read_text(encoding="utf-8")
    middle = text.index("。\n", len(text) // 2) + 2
    run = (unit * (length * times // len(unit) + 1))[: length * times]
    return f"{text[:middle]}{run}\n{text[middle:]}"


def _longest(bench: Workbench) -> Agreement:
    return max(bench.texts.values(), key=lambda agreement: len(_body(agreement)))


def _body(agreement: Agreement) -> str:
    return "".join(clause.text for clause in agreement.clauses)


def _ten_times(bench: Workbench, name: str, make: Callable[[int], str]) -> Result:
    costs, details = [], []
    for times in (10, 1):
        text, file = make(times), bench.scratch / f"{name}.txt"
        file.write_text(text, encoding="utf-8")
        costs.append(cost := cost_of(partial(_time_parsing, file), cores=1))
        details.append(f"{cost.seconds:.2f} s and {cost.megabytes:.0f} MB for {len(text):,} characters")
    ratio = costs[0].seconds / costs[1].seconds
    return Result(f"ten times {name}, over once", ratio, " against ".join(details), most=_IN_LINE)


def _time_parsing(file: Path) -> float:
    extractor.parse(_SAMPLE)
    return seconds(partial(extractor.parse, file))


def _time_analysis(command: str, file: Path) -> float:
    """The best of three, the first of which also loads the rules."""
    old, new = pickle.loads(file.read_bytes())
    work = partial(redline_of, old, new) if command == "diff" else partial(check_agreement, old)
    return min(timeit.repeat(work, "gc.enable()", time.process_time, repeat=3, number=1, globals={"gc": gc}))
