"""Batches of variations. Their times include starting the workers."""

from collections.abc import Iterator
from functools import partial

import extractor
from benchmarks.speed.isolation import can_hold_to, cost_of
from benchmarks.speed.results import Result, Unmeasurable
from benchmarks.speed.workbench import CORES, Workbench, time_ingest

MARKET = 15_000


def cores(bench: Workbench) -> Iterator[Result]:
    if not can_hold_to(CORES):
        raise Unmeasurable("needs two cores, on a system that can hold a process to one")
    two = bench.small
    one = bench.batch(two.count, cores=1)
    detail = f"{one.cost.seconds:.1f} s against {two.cost.seconds:.1f} s for {two.count} agreements"
    yield Result("a batch on one core, over two cores", one.cost.seconds / two.cost.seconds, detail, least=1.7)


def ingest(bench: Workbench) -> Iterator[Result]:
    small, large = bench.small, bench.large
    yield Result(
        f"the time an agreement in a batch of {large.count}, over one of {small.count}",
        large.seconds_each / small.seconds_each,
        f"{large.seconds_each:.3f} s against {small.seconds_each:.3f} s; "
        f"{MARKET:,} would take {MARKET * large.seconds_each / 60:.0f} minutes",
        least=0.8,
        most=1.2,
    )
    yield Result(
        f"the peak memory of a process, in a batch of {large.count}",
        max(large.cost.megabytes, large.cost.worker_megabytes),
        f"the writer {large.cost.megabytes:.0f} MB, the largest worker {large.cost.worker_megabytes:.0f} MB",
        most=600,
        unit="MB",
    )


def unchanged(bench: Workbench) -> Iterator[Result]:
    first = bench.large
    again = cost_of(partial(time_ingest, first.folder, first.library, "unchanged", CORES), CORES)
    detail = f"{first.cost.seconds:.1f} s against {again.seconds:.2f} s for {first.count} agreements"
    yield Result("a folder's first ingest, over its second", first.cost.seconds / again.seconds, detail, least=30)


def size(bench: Workbench) -> Iterator[Result]:
    batch = bench.large
    with extractor.Library(batch.library, read_only=True) as library:
        whole, originals = library.connection.execute(
            "SELECT page_count * page_size, (SELECT sum(length(content)) FROM originals) "
            "FROM pragma_page_count, pragma_page_size"
        ).fetchone()
    text = sum(file.stat().st_size for file in batch.folder.iterdir())
    yield Result(
        "the library without its originals, over the UTF-8 text",
        (whole - originals) / text,
        f"{(whole - originals) / 1e6:.1f} MB against {text / 1e6:.1f} MB; "
        f"{MARKET:,} would take {MARKET * whole / batch.count / 1e9:.1f} GB with their originals",
        most=10,
    )
