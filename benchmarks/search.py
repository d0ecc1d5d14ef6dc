"""`python -m benchmarks.search`: how many queries have a right clause among the first hits of related search."""

import json
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import click

import extractor
from benchmarks.command import Command
from extractor.errors import InputError

SETS = Path(__file__).with_name("queries")
FIRST_HITS = 5


@dataclass(frozen=True)
class Query:
    id: int
    query: str
    right: dict[str, list[str]]
    """By the document's file name, the paths of the clauses that answer it."""


def load_queries(file: Path) -> list[Query]:
    try:
        return [Query(**json.loads(line)) for line in file.read_text(encoding="utf-8-sig").splitlines() if line.strip()]
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"{file}: cannot be read as queries in JSON Lines: {error}") from error


def missed(library: extractor.Library, queries: Collection[Query], *, narrowed: bool = False) -> Iterator[Query]:
    """`narrowed` searches only the documents that the labels cover. A right answer in another counts for nothing."""
    funds = library.funds()
    files = {fund.id: fund.file_name for fund in funds}
    labelled = {name for each in queries for name in each.right}
    if absent := labelled - set(files.values()):
        raise InputError(f"{min(absent)}: is labelled, and is not among the documents")
    chosen = [fund for fund in funds if fund.file_name in labelled] if narrowed else None
    for each in queries:
        hits = library.search_related(each.query, chosen, limit=FIRST_HITS).hits
        if not any(place.path in each.right.get(files[place.fund_id], ()) for hit in hits for place in hit.places):
            yield each


@click.command(cls=Command)
@click.argument("folders", nargs=-1, required=True, type=click.Path(path_type=Path, exists=True, file_okay=False))
@click.option(
    "--queries", "files", multiple=True, type=click.Path(path_type=Path), help="A set to score. May be repeated."
)
@click.option("--errors", is_flag=True, help="List each query that is missed.")
def main(folders: tuple[Path, ...], files: tuple[Path, ...], errors: bool) -> None:
    """Score the sets of benchmarks/queries on one library of the documents/ of all FOLDERS."""
    with (
        TemporaryDirectory(prefix="tuoguan-search-") as scratch,
        extractor.Library(Path(scratch) / "all.db") as library,
    ):
        library.ingest(*(folder / "documents" for folder in folders))
        for file in files or sorted(SETS.glob("*.jsonl")):
            queries = load_queries(file)
            among_all, among_own = (list(missed(library, queries, narrowed=each)) for each in (False, True))
            for each in among_all if errors else ():
                click.echo(f"{file.stem} {each.id}: {each.query}")
            click.echo(
                f"{file.stem}: {len(queries) - len(among_all)} of {len(queries)} right among {len(library.funds())} "
                f"documents, and {len(queries) - len(among_own)} among its own"
            )


if __name__ == "__main__":
    main()
