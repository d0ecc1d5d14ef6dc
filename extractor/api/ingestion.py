"""Adding, rereading and removing agreements. Workers parse; this process alone writes, one transaction an agreement."""

import hashlib
import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path, PurePath
from typing import Literal

from extractor.analysis.comparison.answers import answers_of
from extractor.analysis.graph import graph_rows
from extractor.analysis.unread import UnreadCount, count_unread
from extractor.api.core import Funds, LibraryCore
from extractor.api.inputs import documents_in, documents_of, list_files
from extractor.api.parsing import parse_bytes
from extractor.api.workers import Workers, default_workers
from extractor.errors import DocumentError, NotFoundError
from extractor.model import Agreement, Notice
from extractor.store import doubts, writing
from extractor.store.carry_over import carry_over
from extractor.store.connection import Database
from extractor.store.funds import Fund, FundRef, fund_of_agreement
from extractor.store.identity import funds_fitting
from extractor.store.loading import load_agreement
from extractor.store.names import readable
from extractor.store.records import Record, derive_rows, make_record
from extractor.store.review_errors import ReviewError
from extractor.store.review_items import load_items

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


Progress = Callable[[Outcome, int, int], None]
"""Called after each document, with how many of how many files are done."""


@dataclass(frozen=True, slots=True)
class _Job:
    file: str
    data: bytes
    store: Callable[[Record], Outcome]


_Step = tuple[int, _Job | Outcome]
"""With the count of files that are done once it is."""


def read_record(data: bytes, file: str) -> Record:
    """A worker's job."""
    try:
        agreement = parse_bytes(data, PurePath(file).name)
        return _record_of(agreement)
    except DocumentError as error:
        raise DocumentError(file, error.cause, error.cause_zh) from error


def _record_of(agreement: Agreement) -> Record:
    return make_record(agreement, graph_rows(agreement), answers_of(agreement))


def rebuild_derived(db: Database, agreement_id: int) -> None:
    """Brings the graph, the search's facets, the comparison's answers and the institutions in line with the reviews."""
    agreement = load_agreement(db, agreement_id)
    writing.point_at_institutions(db, agreement_id, agreement.profile)
    writing.write_derived(db, agreement_id, derive_rows(agreement, graph_rows(agreement), answers_of(agreement)))


class IngestCalls(LibraryCore):
    def ingest(
        self,
        *paths: str | os.PathLike[str] | Iterable[str | os.PathLike[str]],
        workers: int | None = None,
        timeout: float | None = None,
        progress: Progress | None = None,
    ) -> list[Outcome]:
        """Reads files, folders and ZIP archives into the library. A bad file is an outcome, and the rest still land.

        `workers` is one a core unless given; 0 reads in this process. `timeout` is the seconds allowed a document.
        """
        flat = [each for path in paths for each in ([path] if isinstance(path, str | os.PathLike) else path)]
        files = list_files(flat, Path(self._db.name))
        steps = (
            (done, self._step(document))
            for done, file in enumerate(files, 1)
            for document in ([file] if isinstance(file, DocumentError) else documents_in(file))
        )
        return self._run(steps, len(files), workers, timeout, progress)

    def ingest_bytes(
        self, file_name: str, data: bytes, *, workers: int | None = None, timeout: float | None = None
    ) -> list[Outcome]:
        """Like `ingest`, for the content of one file, such as an upload. An archive gives several outcomes."""
        steps = ((1, self._step(document)) for document in documents_of(readable(file_name), data))
        return self._run(steps, 1, workers, timeout, None)

    def add(self, agreement: Agreement, original: bytes | None = None) -> Outcome:
        """Stores an agreement that has been parsed already. Without its `original` it cannot be reextracted."""
        return self._store(agreement.document.file_name, original, _record_of(agreement))

    def reextract(
        self,
        funds: Funds = None,
        *,
        workers: int | None = None,
        timeout: float | None = None,
        progress: Progress | None = None,
    ) -> list[Outcome]:
        """Reads the stored originals again with this release's rules: those of `funds`, or every version of all.

        Reviews stay. An agreement that cannot be read now stays as it was.
        """
        chosen = self._each(funds)
        if funds is None:
            chosen = [version for fund in chosen for version in self.versions(fund)]
        steps = ((done, self._rereading(fund)) for done, fund in enumerate(chosen, 1))
        return self._run(steps, len(chosen), workers, timeout, progress)

    def remove(self, fund: FundRef, *, all_versions: bool = False, discard_reviews: bool = False) -> list[Fund]:
        """Takes out one version whole: the latest, unless another is named. Its reviews go only if you say so."""
        with self._db.writing():
            chosen = self.versions(fund) if all_versions else [self.fund(fund)]
            for each in chosen:
                if not discard_reviews and load_items(self._db, each.agreement_id):
                    raise ReviewError(
                        f"{each.title}: has reviews, which would be lost; nothing was removed",
                        f"{each.title}有复核记录，删除后无法恢复；本次未删除",
                    )
                writing.remove_agreement(self._db, each)
        return chosen

    def _run(
        self, steps: Iterable[_Step], total: int, workers: int | None, timeout: float | None, progress: Progress | None
    ) -> list[Outcome]:
        # A library that cannot be written says so before anything is parsed.
        with self._db.writing():
            pass
        count = default_workers() if workers is None else workers
        outcomes = []
        with Workers(count) as pool:
            for done, outcome in _in_order(steps, pool, count * _WAITING_A_WORKER, timeout):
                outcomes.append(outcome)
                if progress:
                    progress(outcome, done, total)
        return outcomes

    def _step(self, document: tuple[str, bytes] | DocumentError) -> _Job | Outcome:
        if isinstance(document, DocumentError):
            return _refused(document)
        file, data = document
        with self._db.reading():
            if known := writing.agreement_of_file(self._db, hashlib.sha256(data).hexdigest()):
                return self._landed(file, "unchanged", fund_of_agreement(self._db, known))
        return _Job(file, data, partial(self._store, file, data))

    def _store(self, file: str, original: bytes | None, record: Record) -> Outcome:
        db = self._db
        digest = None if original is None else hashlib.sha256(original).hexdigest()
        with db.writing():
            ranks = funds_fitting(db, record.profile)
            fitting = [fund_id for rank in ranks for fund_id in rank]
            # Asked again under the lock: another ingest may have stored it since.
            known = writing.agreement_of_file(db, digest) if digest else None
            known = known or writing.agreement_with_text(db, fitting, record)
            agreement_id = known or writing.add_agreement(
                db, fitting[0] if fitting else writing.add_fund(db, record.profile.fund_name), record, original
            )
            if digest:
                writing.remember_file(db, agreement_id, digest, PurePath(file).name)
            fund = fund_of_agreement(db, agreement_id)
            if known:
                return self._landed(file, "unchanged", fund)
            if not fitting:
                return self._landed(file, "added", fund, (*record.notices, *doubts.kept_apart(db, fund)))
            earlier = self.versions(fund)[-2]
            if load_items(db, earlier.agreement_id):
                self._keep_reviews(earlier, self.agreement(earlier, reviewed=False), fund)
            notices = (*record.notices, *doubts.several_fit(db, fund, ranks[0][1:]), *doubts.version_doubts(db, fund))
            return self._landed(file, "new_version", self.fund(fund), notices)

    def _landed(self, file: str, status: Status, fund: Fund, notices: tuple[Notice, ...] = ()) -> Outcome:
        unread = count_unread(load_agreement(self._db, fund.agreement_id, ["unread"]).unread)
        return Outcome(file=file, status=status, fund=fund, notices=notices, unread=unread)

    def _rereading(self, fund: Fund) -> _Job | Outcome:
        try:
            return _Job(fund.file_name, self.original(fund), partial(self._replace, fund))
        except NotFoundError:
            return replace(_refused(_no_original(fund)), fund=fund)

    def _replace(self, fund: Fund, record: Record) -> Outcome:
        with self._db.writing():
            if not self._db.value("SELECT 1 FROM agreements WHERE id = ?", [fund.agreement_id]):
                return _refused(_no_original(fund))
            # It may have been merged or split while it was being read.
            fund = self.fund(fund)
            old = self.agreement(fund, reviewed=False) if load_items(self._db, fund.agreement_id) else None
            writing.replace_agreement(self._db, fund, record)
            if old:
                self._keep_reviews(fund, old, fund)
            notices = (*record.notices, *doubts.outdated_reviews(self._db, fund))
            return self._landed(fund.file_name, "reextracted", self.fund(fund), notices)

    def _keep_reviews(self, source: Fund, old: Agreement, target: Fund) -> None:
        carry_over(self._db, source.agreement_id, old, target.agreement_id, self.agreement(target, reviewed=False))
        rebuild_derived(self._db, target.agreement_id)


def _in_order(
    steps: Iterable[_Step], pool: Workers, most_waiting: int, timeout: float | None
) -> Iterator[tuple[int, Outcome]]:
    waiting: deque[tuple[int, int, Callable[[], Outcome]]] = deque()
    for done, step in steps:
        size = len(step.data) if isinstance(step, _Job) else 0
        waiting.append((done, size, _start(step, pool, timeout)))
        while len(waiting) > most_waiting or sum(size for _, size, _ in waiting) > _WAITING_BYTES:
            first, _, finish = waiting.popleft()
            yield first, finish()
    for done, _, finish in waiting:
        yield done, finish()


def _start(step: _Job | Outcome, pool: Workers, timeout: float | None) -> Callable[[], Outcome]:
    """Hands the job to the pool, and returns the call that waits for it and stores its result."""
    if isinstance(step, Outcome):
        return lambda: step
    seconds = timeout or _SECONDS_A_FILE + _SECONDS_A_MEGABYTE * len(step.data) / 1e6
    future = pool.submit(step.file, seconds, read_record, step.data, step.file)

    def finish() -> Outcome:
        result = future.result()
        return _refused(result) if isinstance(result, DocumentError) else step.store(result)

    return finish


def _refused(error: DocumentError) -> Outcome:
    return Outcome(file=readable(error.file), status="refused", error=error)


def _no_original(fund: Fund) -> DocumentError:
    return DocumentError(fund.file_name, "its original is not in the library", "库中没有其原始文件")
