"""Adding, rereading and removing documents. Workers parse; this process alone writes, one transaction a file."""

import hashlib
import os
from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path, PurePath

from extractor.analysis.unread import count_unread
from extractor.api.batches import Job, Outcome, Status, Step, in_order, record_of, refused
from extractor.api.core import Funds, LibraryCore
from extractor.api.in_force import answer_if_unfilled, rebuild_derived, settle_fund
from extractor.api.inputs import documents_in, documents_of, list_files
from extractor.api.workers import default_workers
from extractor.errors import DocumentError, NotFoundError
from extractor.model import Agreement, Notice
from extractor.store import doubts, regrouping, writing
from extractor.store.carry_over import carry_over
from extractor.store.funds import Fund, FundRef, fund_of_agreement, predecessor, read_with
from extractor.store.identity import funds_fitting
from extractor.store.loading import load_agreement
from extractor.store.names import readable
from extractor.store.records import RULES, Record
from extractor.store.review_errors import ReviewError
from extractor.store.review_items import load_items

__all__ = ["IngestCalls", "Outcome", "Progress", "Status", "rebuild_derived"]

Progress = Callable[[Outcome, int, int], None]
"""Called after each document, with how many of how many files are done."""


class IngestCalls(LibraryCore):
    def ingest(
        self,
        *paths: str | os.PathLike[str] | Iterable[str | os.PathLike[str]],
        workers: int | None = None,
        timeout: float | None = None,
        progress: Progress | None = None,
        draft: bool = False,
        fund: FundRef | None = None,
    ) -> list[Outcome]:
        """Reads files, folders and ZIP archives into the library. A bad file is an outcome, and the rest still land.

        `workers` is one a core unless given; 0 reads in this process. `timeout` is the seconds allowed a document.
        A `draft` stays out of the fund's terms until it is `put_in_force`. With `fund` they are that fund's documents,
        whatever name they give.
        """
        owner = self._owner(fund)
        flat = [each for path in paths for each in ([path] if isinstance(path, str | os.PathLike) else path)]
        files = list_files(flat, Path(self._db.name))
        steps = (
            (done, self._step(document, draft, owner))
            for done, file in enumerate(files, 1)
            for document in ([file] if isinstance(file, DocumentError) else documents_in(file))
        )
        return self._run(steps, len(files), workers, timeout, progress)

    def ingest_bytes(
        self,
        file_name: str,
        data: bytes,
        *,
        workers: int | None = None,
        timeout: float | None = None,
        draft: bool = False,
        fund: FundRef | None = None,
    ) -> list[Outcome]:
        """Like `ingest`, for the content of one file, such as an upload. An archive gives several outcomes."""
        owner = self._owner(fund)
        steps = ((1, self._step(document, draft, owner)) for document in documents_of(readable(file_name), data))
        return self._run(steps, 1, workers, timeout, None)

    def add(self, agreement: Agreement, original: bytes | None = None, *, draft: bool = False) -> Outcome:
        """Stores an agreement that has been parsed already. Without its `original` it cannot be reextracted."""
        return self._store(agreement.document.file_name, original, draft, None, [record_of(agreement)])

    def reextract(
        self,
        funds: Funds = None,
        *,
        workers: int | None = None,
        timeout: float | None = None,
        progress: Progress | None = None,
    ) -> list[Outcome]:
        """Reads the stored originals again with this release's rules: those of `funds`, or every document of all.

        Reviews stay. An agreement that cannot be read now stays as it was.
        """
        chosen = self.documents() if funds is None else self._each(funds)
        with self._db.reading():
            along = {other.agreement_id for fund in chosen for other in read_with(self._db, fund)}
        chosen = [fund for fund in chosen if fund.agreement_id not in along]
        steps = ((done, self._rereading(fund)) for done, fund in enumerate(chosen, 1))
        return self._run(steps, len(chosen), workers, timeout, progress)

    def remove(self, fund: FundRef, *, all_versions: bool = False, discard_reviews: bool = False) -> list[Fund]:
        """Takes out one version whole: the one in force, unless another is named. Its reviews go only if you say so.

        A prospectus goes with its summary, and with `all_versions` every document goes. The versions returned are
        those of the kind that was named.
        """
        with self._db.writing():
            chosen = self.removed_with(fund, all_versions=all_versions)
            for each in reversed(chosen):
                if not discard_reviews and load_items(self._db, each.agreement_id):
                    raise ReviewError(
                        f"{each.title}: has reviews, which would be lost; nothing was removed",
                        f"{each.title}有复核记录，删除后无法恢复；本次未删除",
                    )
                writing.remove_agreement(self._db, each)
            settle_fund(self._db, chosen[0].id)
        return [each for each in chosen if each.kind == chosen[0].kind]

    def removed_with(self, fund: FundRef, *, all_versions: bool = False) -> list[Fund]:
        """Every document that `remove` would take out."""
        with self._db.reading():
            if all_versions:
                return self.documents(fund)
            found = self.fund(fund)
            return [found, *read_with(self._db, found)]

    def _run(
        self, steps: Iterable[Step], total: int, workers: int | None, timeout: float | None, progress: Progress | None
    ) -> list[Outcome]:
        # A library that cannot be written says so before anything is parsed.
        with self._db.writing():
            pass
        outcomes = []
        with closing(in_order(steps, default_workers() if workers is None else workers, timeout)) as finished:
            for done, outcome in finished:
                outcomes.append(outcome)
                if progress:
                    progress(outcome, done, total)
        return outcomes

    def _owner(self, fund: FundRef | None) -> int | None:
        return None if fund is None else self.documents(fund)[0].id

    def _step(self, document: tuple[str, bytes] | DocumentError, draft: bool, owner: int | None) -> Job | Outcome:
        if isinstance(document, DocumentError):
            return refused(document)
        file, data = document
        with self._db.reading():
            if known := writing.agreement_of_file(self._db, hashlib.sha256(data).hexdigest()):
                return self._unchanged(file, known, draft, owner)
        return Job(file, data, partial(self._store, file, data, draft, owner))

    def _store(
        self, file: str, original: bytes | None, draft: bool, owner: int | None, records: list[Record]
    ) -> Outcome:
        db = self._db
        digest = None if original is None else hashlib.sha256(original).hexdigest()
        with db.writing():
            # Asked again under the lock: another ingest may have stored it since.
            if known := digest and writing.agreement_of_file(db, digest):
                return self._unchanged(file, known, draft, owner)
            ranks = funds_fitting(db, records[0].profile) if owner is None else [[self.documents(owner)[0].id]]
            first = self._store_one(file, records[0], ranks, original, draft)
            assert first.fund
            held_by = original if first.status == "unchanged" else first.fund
            others = [self._store_one(file, each, [[first.fund.id]], held_by, draft) for each in records[1:]]
            if others:
                answer_if_unfilled(db, self.fund(first.fund))
            for outcome in (first, *others):
                if digest and outcome.fund:
                    writing.remember_file(db, outcome.fund.agreement_id, digest, PurePath(file).name)
            return replace(first, others=tuple(others))

    def _store_one(
        self, file: str, record: Record, ranks: list[list[int]], original: bytes | Fund | None, draft: bool
    ) -> Outcome:
        """`ranks` are the funds that it fits. `original` is its file, or the document that holds that."""
        db = self._db
        fitting = [fund_id for rank in ranks for fund_id in rank]
        known = writing.agreement_with_text(db, fitting, record)
        if known and not (draft and self._has_later_draft(fund_of_agreement(db, known))):
            return self._unchanged(file, known, draft)
        fund_id = fitting[0] if fitting else writing.add_fund(db, record.profile.fund_name)
        fund = fund_of_agreement(db, writing.add_agreement(db, fund_id, record, original, is_draft=draft))
        earlier = predecessor(db, fund)
        if earlier and load_items(db, earlier.agreement_id):
            self._keep_reviews(earlier, self.agreement(earlier, reviewed=False, amended=True), fund)
        if len({each.kind for each in self.documents(fund_id)}) > 1:
            settle_fund(db, fund_id)
        doubted = doubts.several_fit(db, fund, ranks[0][1:]) if fitting else doubts.kept_apart(db, fund)
        notices = (*record.notices, *doubted, *doubts.version_doubts(db, fund))
        notices += (doubts.markup_in_force(fund),) if record.markup and not draft else ()
        return self._landed(file, "new_version" if earlier else "added", self.fund(fund), notices)

    def _has_later_draft(self, fund: Fund) -> bool:
        """Then a return to its text is a further round: they have met every request, or gone back on one."""
        latest = self.versions(fund)[-1]
        return latest.is_draft and latest.version > fund.version and fund.kind != "supplement"

    def _unchanged(self, file: str, agreement_id: int, draft: bool, owner: int | None = None) -> Outcome:
        fund = fund_of_agreement(self._db, agreement_id)
        notices = (*doubts.stored_otherwise(fund, as_draft=draft), *doubts.stored_elsewhere(fund, owner))
        return self._landed(file, "unchanged", fund, notices)

    def _landed(self, file: str, status: Status, fund: Fund, notices: tuple[Notice, ...] = ()) -> Outcome:
        unread = count_unread(load_agreement(self._db, fund.agreement_id, ["unread"]).unread)
        return Outcome(file=file, status=status, fund=fund, notices=notices, unread=unread)

    def _rereading(self, fund: Fund) -> Job | Outcome:
        try:
            return Job(fund.file_name, self.original(fund), partial(self._replace, fund))
        except NotFoundError:
            return replace(refused(_no_original(fund)), fund=fund)

    def _replace(self, fund: Fund, records: list[Record]) -> Outcome:
        db = self._db
        by_kind = {record.kind: record for record in records}
        with db.writing():
            rules = db.value("SELECT rules FROM agreements WHERE id = ?", [fund.agreement_id])
            if rules is None:
                return refused(_no_original(fund))
            # It may have been merged or split while it was being read.
            fund = self.fund(fund)
            if fund.kind not in by_kind:
                # Older rules took a supplement for an agreement.
                fund = regrouping.change_kind(db, fund, records[0].kind)
            first = self._replace_one(fund, by_kind.pop(fund.kind))
            others = [self._replace_one(each, by_kind.pop(each.kind)) for each in read_with(db, fund) if by_kind]
            if rules < RULES:
                others += [
                    self._store_one(fund.file_name, each, [[fund.id]], fund, fund.is_draft) for each in by_kind.values()
                ]
            if len(records) > 1:
                answer_if_unfilled(db, self.fund(fund))
            return replace(first, others=tuple(others))

    def _replace_one(self, fund: Fund, record: Record) -> Outcome:
        old = self.agreement(fund, reviewed=False, amended=True) if load_items(self._db, fund.agreement_id) else None
        writing.replace_agreement(self._db, fund, record)
        if old:
            self._keep_reviews(fund, old, fund)
        if len(self.documents(fund)) > 1:
            settle_fund(self._db, fund.id)
        notices = (*record.notices, *doubts.outdated_reviews(self._db, fund))
        return self._landed(fund.file_name, "reextracted", self.fund(fund), notices)

    def _keep_reviews(self, source: Fund, old: Agreement, target: Fund) -> None:
        new = self.agreement(target, reviewed=False, amended=True)
        carry_over(self._db, source.agreement_id, old, target.agreement_id, new, amended=bool(old.document.amendments))
        rebuild_derived(self._db, target.agreement_id)


def _no_original(fund: Fund) -> DocumentError:
    return DocumentError(fund.file_name, "its original is not in the library", "库中没有其原始文件")
