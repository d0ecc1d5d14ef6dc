"""A measured ratio, and the target that it is held against."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass


class Unmeasurable(Exception):
    """This corpus or machine lacks what a row needs."""


@dataclass(frozen=True)
class Result:
    work: str
    value: float
    detail: str
    """The figures behind the value."""
    least: float = 0
    most: float = math.inf
    unit: str = "x"

    @property
    def holds(self) -> bool:
        return self.least <= self.value <= self.most

    @property
    def target(self) -> str:
        if self.most == math.inf:
            return f">= {self.least:g}"
        return f"{self.least:g} to {self.most:g}" if self.least else f"<= {self.most:g}"

    def __str__(self) -> str:
        verdict = "holds" if self.holds else "MISSED"
        return f"{verdict:7}{self.value:8.2f} {self.unit:3}{self.target:>11}  {self.work}\n{'':32}{self.detail}"


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def side_by_side(*works: Callable[[], object], rounds: int) -> list[float]:
    """The best time of each. They take turns, so that a busy moment costs them alike, after a round to warm up."""
    times = [[seconds(work) for work in works] for _ in range(rounds + 1)]
    return [min(each) for each in zip(*times[1:], strict=True)]
