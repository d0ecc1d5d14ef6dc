"""Questions put to the libraries of variations."""

import asyncio
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from pathlib import Path

import extractor
from benchmarks.speed.results import Result, side_by_side
from benchmarks.speed.variations import RARE_WORD
from benchmarks.speed.workbench import COMPARED, Workbench

_ROUNDS = 7
# The second stands in most clauses too, which is the worst case for an index.
_COMMON_WORDS = ("清算", "基金")
_QUESTION = "托管行什么情况下不用赔"
_Work = Callable[[], object]


def search(bench: Workbench) -> Iterator[Result]:
    """The scan counts its hits, as a page of results does. One that stopped at twenty could not rank them."""
    with extractor.Library(bench.large.library, read_only=True) as library:

        def scan(word: str) -> int:
            sql = "SELECT count(*) FROM clauses WHERE text LIKE ?"
            return int(library.connection.execute(sql, [f"%{word}%"]).fetchone()[0])

        for word in (RARE_WORD, *_COMMON_WORDS):
            ours, theirs = side_by_side(partial(library.search, word), partial(scan, word), rounds=_ROUNDS)
            yield Result(
                f"a LIKE scan of {bench.large.count} agreements, over the first page of a search for {word}",
                theirs / ours,
                f"{theirs * 1000:.1f} ms for {scan(word):,} clauses "
                f"against {ours * 1000:.1f} ms for {library.search(word).total:,}",
                least=20 if word == RARE_WORD else 1,
            )


def page(bench: Workbench) -> Iterator[Result]:
    yield _large_over_small(bench, "the agreement page", _fetching_page)


def compare(bench: Workbench) -> Iterator[Result]:
    yield _large_over_small(bench, "comparing five funds", _comparing)


def overview(bench: Workbench) -> Iterator[Result]:
    """Of all the funds in each library."""
    yield _large_over_small(bench, "the overview's page", partial(_fetching_page, page="overview"), most=3)
    yield _large_over_small(bench, "the overview in Python", _counting, most=3)


def likeness(bench: Workbench) -> Iterator[Result]:
    """Each of them is about all funds, and so may grow a little."""
    with extractor.Library(bench.small.library, read_only=True) as library:
        clause = library.limits(1)[0].clause.path
    calls: dict[str, Callable[[extractor.Library], object]] = {
        "a related search": lambda library: library.search_related(_QUESTION),
        "the same clause elsewhere": lambda library: library.same_clause(1, clause),
        "a fund's unusual duties": lambda library: library.peer_duties(1),
    }
    for what, call in calls.items():
        yield _large_over_small(bench, what, partial(_calling, call), most=3)


def _large_over_small(
    bench: Workbench, what: str, prepare: Callable[[Path], AbstractContextManager[_Work]], most: float = 1.5
) -> Result:
    """Both libraries begin with the same variations, so the work on their first funds is the same."""
    with prepare(bench.large.library) as on_large, prepare(bench.small.library) as on_small:
        large, small = side_by_side(on_large, on_small, rounds=_ROUNDS)
    return Result(
        f"{what} among {bench.large.count} agreements, over among {bench.small.count}",
        large / small,
        f"{large * 1000:.0f} ms against {small * 1000:.0f} ms",
        most=most,
    )


@contextmanager
def _fetching_page(library: Path, page: str = "funds/1") -> Iterator[_Work]:
    from extractor.web.server import datasette_on

    datasette = datasette_on(library, hosts=(), playbooks=(), holidays=None)
    with asyncio.Runner() as runner:
        runner.run(datasette.invoke_startup())
        yield lambda: runner.run(datasette.client.get(f"/{library.stem}/-/{page}")).raise_for_status()


@contextmanager
def _comparing(path: Path) -> Iterator[_Work]:
    with extractor.Library(path, read_only=True) as library:
        yield partial(library.compare, [fund.name for fund in library.funds(*range(1, COMPARED + 1))])


@contextmanager
def _counting(path: Path) -> Iterator[_Work]:
    with extractor.Library(path, read_only=True) as library:
        yield library.overview


@contextmanager
def _calling(call: Callable[[extractor.Library], object], path: Path) -> Iterator[_Work]:
    with extractor.Library(path, read_only=True) as library:
        yield partial(call, library)
