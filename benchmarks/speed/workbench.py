"""What the rows measure on: the corpus, and libraries of variations that are built once, when first needed."""

from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path

import extractor
from benchmarks.speed.isolation import Cost, cost_of
from benchmarks.speed.results import Unmeasurable, seconds
from benchmarks.speed.variations import variation
from extractor.errors import InputError
from extractor.model import Agreement

CORES = 2
COMPARED = 5
"""Funds in the comparison, and so the least that a library holds."""
_LARGE = 1000


@dataclass(frozen=True)
class Batch:
    """A folder of variations, and the library that it was ingested into."""

    count: int
    folder: Path
    library: Path
    cost: Cost

    @property
    def seconds_each(self) -> float:
        return self.cost.seconds / self.count


@dataclass
class Workbench:
    corpus: Path
    scratch: Path
    scale: float

    @cached_property
    def texts(self) -> dict[Path, Agreement]:
        """The whole agreements among the corpus's text files."""
        return self.documents(".txt", summaries=False)

    def documents(self, suffix: str, *, summaries: bool) -> dict[Path, Agreement]:
        every = {file: extractor.parse(file) for file in sorted((self.corpus / "documents").glob(f"*{suffix}"))}
        found = {file: read for file, read in every.items() if read.document.is_summary == summaries}
        if not found:
            kind = "prospectus" if summaries else "agreement"
            raise Unmeasurable(f"{self.corpus / 'documents'} holds no {kind} as {suffix}")
        return found

    @cached_property
    def small(self) -> Batch:
        return self.batch(max(round(_LARGE * self.scale / 10), COMPARED), CORES)

    @cached_property
    def large(self) -> Batch:
        return self.batch(max(round(_LARGE * self.scale), 2 * COMPARED), CORES)

    def batch(self, count: int, cores: int) -> Batch:
        folder = self.scratch / f"{count}-on-{cores}"
        folder.mkdir()
        templates = [(file.read_text(encoding="utf-8"), read.profile.fund_name) for file, read in self.texts.items()]
        for number in range(count):
            text = variation(*templates[number % len(templates)], number)
            (folder / f"{number:05}.txt").write_text(text, encoding="utf-8")
        library = folder.with_suffix(".db")
        return Batch(count, folder, library, cost_of(partial(time_ingest, folder, library, "added", cores), cores))


def time_ingest(path: Path, library_path: Path, status: str, workers: int) -> float:
    """The seconds that an ingest takes. Each document must end with `status`, or the time would mean nothing."""
    with extractor.Library(library_path) as library:

        def ingest() -> None:
            for outcome in library.ingest(path, workers=workers):
                if outcome.status != status:
                    raise outcome.error or InputError(f"{outcome.file}: is {outcome.status}, not {status}")

        return seconds(ingest)
