"""Our comments and proposed wording, written into the other side's own file."""

import hashlib
import os
from collections.abc import Iterable
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from extractor.api.checks import PlaybookPaths, checker
from extractor.api.parsing import parse_bytes
from extractor.api.queue import QueueCalls
from extractor.model import Annotation, Document
from extractor.store.funds import FundRef
from extractor.store.loading import load_agreement, load_original
from extractor.store.names import readable
from extractor.store.writing import agreement_of_file
from extractor.vocabulary import Language

if TYPE_CHECKING:
    from extractor.analysis.checks import Finding
    from extractor.export.annotated import AnnotatedFile


def _of_findings(
    findings: Iterable["Finding"], document: Document, reviewer: str, language: Language, *, notes: bool
) -> list[Annotation]:
    from extractor.analysis.checks.annotations import annotation_of

    return [annotation_of(finding, document, reviewer, language, notes=notes) for finding in findings]


def annotate(
    path: str | os.PathLike[str],
    *,
    reviewer: str = "",
    notes: bool = False,
    as_of: date | str | None = None,
    playbooks: PlaybookPaths = (),
    language: Language = "zh",
    as_word: bool = False,
) -> "AnnotatedFile":
    """As `Library.annotate`, for a file that is in no library. The file itself is not changed."""
    from extractor.export.annotated import annotated_file
    from extractor.read import load_file

    check, original = checker(as_of, playbooks), load_file(Path(path))
    agreement = parse_bytes(original, readable(Path(path).name))
    annotations = _of_findings(check(agreement).findings, agreement.document, reviewer, language, notes=notes)
    return annotated_file(original, agreement.document, annotations, language=language, as_word=as_word)


class AnnotationCalls(QueueCalls):
    def annotate(
        self,
        fund: FundRef,
        *,
        reviewer: str = "",
        notes: bool = False,
        as_of: date | str | None = None,
        playbooks: PlaybookPaths = (),
        language: Language = "zh",
        as_word: bool = False,
    ) -> "AnnotatedFile":
        """The fund's own file, with our requests as comments and tracked changes, each under its reviewer's name.

        Until something is decided on this version, the open findings are comments too, under the name `reviewer`.
        A fund alone means its draft under review, if it has one. `notes` adds what is not for the other side.
        `as_word` gives a Word file in place of a PDF with highlights.
        """
        from extractor.analysis.queue.annotations import requests_and_notes
        from extractor.export.annotated import annotated_file

        with self._db.reading():
            found = self.under_review(fund)
            document = load_agreement(self._db, found.agreement_id, (), all_clauses=True).document
            original = load_original(self._db, found.agreement_id)
            queue = self.queue(found, as_of=as_of, playbooks=playbooks, language=language)
        annotations = [*requests_and_notes(queue, document, notes=notes)]
        if not queue.is_begun:
            annotations += _of_findings(queue.open_findings, document, reviewer, language, notes=notes)
        return annotated_file(original, document, annotations, language=language, as_word=as_word)

    def holds_file(self, data: bytes) -> bool:
        """Whether a file with just this content was ingested."""
        with self._db.reading():
            return agreement_of_file(self._db, hashlib.sha256(data).hexdigest()) is not None
