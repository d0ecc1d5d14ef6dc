"""Questions put to the libraries of variations."""

from collections.abc import Iterator
from functools import partial

import extractor
from benchmarks.speed.results import Result, side_by_side
from benchmarks.speed.variations import RARE_WORD
from benchmarks.speed.workbench import Workbench

_ROUNDS = 7
# The second stands in most clauses too, which is the worst case for an index.
_COMMON_WORDS = ("清算", "基金")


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
