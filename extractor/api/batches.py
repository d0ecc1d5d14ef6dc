"""Hands files to the workers, and stores what they read in the order of the files."""

from collections import deque
from collections.abc import Callable, Generator, Iterable
from dataclasses import dataclass
from pathlib import PurePath
from typing import Literal

from extractor.analysis.comparison.answers import answers_of
from extractor.analysis.graph import graph_rows
from extractor.analysis.unread import UnreadCount
from extractor.api.parsing import documents_in_bytes
from extractor.api.workers import Workers
from extractor.errors import DocumentError
from extractor.model import Agreement, Notice
from extractor.store.funds import Fund
from extractor.store.names import readable
from extractor.store.records import AnswerRow, Record, make_record

Status = Literal["added", "new_version", "unchanged", "reextracted", "refused"]
# A scan takes about six seconds a page, and a megabyte can hold fifty pages.
_SECONDS_A_FILE = 120
_SECONDS_A_MEGABYTE = 300
# Results are written in the order of the files, so that versions are. These bound what waits behind a slow one.
_WAITING_A_WORKER = 8
_WAITING_BYTES = 100_000_000


@dataclass(frozen=True, slots=True, kw_only=True)
class Outcome:
    """What became of one document."""

    file: str
    status: Status
    fund: Fund | None = None
    notices: tuple[Notice, ...] = ()
    error: DocumentError | None = None
    unread: UnreadCount | None = None
    """What no rule understood in it, with its reviews applied. None if it was refused."""
    others: tuple["Outcome", ...] = ()
    """Of the file's other documents: a prospectus's own chapters, beside its summary of the custody agreement."""


@dataclass(frozen=True, slots=True)
class Job:
    file: str
    data: bytes
    store: Callable[[list[Record]], Outcome]


Step = tuple[int, Job | Outcome]
"""With the count of files that are done once it is."""


def read_records(data: bytes, file: str) -> list[Record]:
    """A worker's job."""
    try:
        documents = documents_in_bytes(data, PurePath(file).name)
    except DocumentError as error:
        raise DocumentError(file, error.cause, error.cause_zh) from error
    if len(documents) == 1:
        return [record_of(documents[0])]
    # A summary's answers are filled from its prospectus, so they wait until both are stored.
    return [make_record(each, graph_rows(each), []) for each in documents]


def record_of(agreement: Agreement) -> Record:
    return make_record(agreement, graph_rows(agreement), counted_answers(agreement))


def counted_answers(agreement: Agreement) -> list[AnswerRow]:
    """An overview counts custody agreements."""
    return answers_of(agreement) if agreement.document.kind == "agreement" else []


def in_order(steps: Iterable[Step], workers: int, timeout: float | None) -> Generator[tuple[int, Outcome], None, None]:
    waiting: deque[tuple[int, int, Callable[[], Outcome]]] = deque()
    with Workers(workers) as pool:
        for done, step in steps:
            size = len(step.data) if isinstance(step, Job) else 0
            waiting.append((done, size, _start(step, pool, timeout)))
            while len(waiting) > workers * _WAITING_A_WORKER or sum(size for _, size, _ in waiting) > _WAITING_BYTES:
                first, _, finish = waiting.popleft()
                yield first, finish()
        for done, _, finish in waiting:
            yield done, finish()


def _start(step: Job | Outcome, pool: Workers, timeout: float | None) -> Callable[[], Outcome]:
    """Hands the job to the pool, and returns the call that waits for it and stores its result."""
    if isinstance(step, Outcome):
        return lambda: step
    seconds = timeout or _SECONDS_A_FILE + _SECONDS_A_MEGABYTE * len(step.data) / 1e6
    future = pool.submit(step.file, seconds, read_records, step.data, step.file)

    def finish() -> Outcome:
        result = future.result()
        return refused(result) if isinstance(result, DocumentError) else step.store(result)

    return finish


def refused(error: DocumentError) -> Outcome:
    return Outcome(file=readable(error.file), status="refused", error=error)
