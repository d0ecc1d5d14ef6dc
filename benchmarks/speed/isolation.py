"""Runs work in a process of its own, to hold it to some cores and to know its peak memory."""

import multiprocessing
import os
import resource
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float
    """The peak resident memory of the process."""
    worker_megabytes: float
    """That of the largest process that it started."""


def can_hold_to(cores: int) -> bool:
    return hasattr(os, "sched_setaffinity") and len(os.sched_getaffinity(0)) >= cores


def cost_of(timed: Callable[[], float], cores: int) -> Cost:
    """`timed` returns the seconds of the part of its work that counts."""
    # A process spawned from this one would inherit its peak memory; a child of the fork server starts afresh.
    with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as pool:
        return pool.submit(_measure, timed, cores).result()


def _measure(timed: Callable[[], float], cores: int) -> Cost:
    if can_hold_to(cores):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:cores])
    return Cost(timed(), _peak(resource.RUSAGE_SELF), _peak(resource.RUSAGE_CHILDREN))


def _peak(who: int) -> float:
    return resource.getrusage(who).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
