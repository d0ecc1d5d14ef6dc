"""One document at a time, warm, in this process."""

import logging
import sys
from collections.abc import Iterator
from functools import cache, partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import extractor
from benchmarks.speed.results import Result, seconds, side_by_side
from benchmarks.speed.workbench import Workbench, time_ingest


def text(bench: Workbench) -> Iterator[Result]:
    import jieba

    jieba.setLogLevel(logging.WARNING)
    times = [
        side_by_side(partial(parse_anew, file), partial(jieba.lcut, file.read_text(encoding="utf-8")), rounds=5)
        for file in bench.texts
    ]
    ours, theirs = (sum(each) / len(times) for each in zip(*times, strict=True))
    detail = f"{ours:.3f} s against {theirs:.3f} s, the mean of {len(times)}"
    yield Result("a text agreement to its facts, over jieba.lcut", ours / theirs, detail, most=3)


def parse_anew(file: Path) -> None:
    _forget_sentences()
    extractor.parse(file)


def _forget_sentences() -> None:
    """A second round must not find the first one's sentences in the caches. Those without a size hold the rules."""
    for function in _sized_caches(len(sys.modules)):
        function.cache_clear()


@cache
def _sized_caches(modules_loaded: int) -> list[Any]:
    ours = [module for name, module in list(sys.modules.items()) if name.startswith("extractor.")]
    cached = {each for module in ours for each in vars(module).values() if isinstance(each, type(_sized_caches))}
    return [each for each in cached if each.cache_parameters()["maxsize"]]


def pdf(bench: Workbench) -> Iterator[Result]:
    yield _against_pdfplumber("a PDF agreement", list(bench.documents(".pdf", summaries=False)), rounds=3, least=3)


def prospectus(bench: Workbench) -> Iterator[Result]:
    files = list(bench.documents(".pdf", summaries=True))
    yield _against_pdfplumber("a prospectus", files[: max(round(len(files) * bench.scale), 1)], rounds=1, least=8)


def _against_pdfplumber(what: str, files: list[Path], rounds: int, least: float) -> Result:
    _time_storing(files[0])
    _extract_text(files[0], pages=[1])
    ours = theirs = 0.0
    for file in files:
        times = [(_time_storing(file), seconds(partial(_extract_text, file))) for _ in range(rounds)]
        ours += min(each for each, _ in times) / len(files)
        theirs += min(each for _, each in times) / len(files)
    detail = f"{theirs:.2f} s against {ours:.2f} s, the mean of {len(files)}"
    return Result(f"pdfplumber's extract_text, over {what} to a stored library", theirs / ours, detail, least=least)


def _time_storing(file: Path) -> float:
    _forget_sentences()
    with TemporaryDirectory() as folder:
        return time_ingest(file, Path(folder) / "one.db", "added", workers=0)


def _extract_text(file: Path, pages: list[int] | None = None) -> None:
    import pdfplumber

    with pdfplumber.open(file, pages=pages) as document:
        for page in document.pages:
            page.extract_text()
            page.close()
