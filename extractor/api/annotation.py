"""Our comments and proposed wording, written into the other side's own file."""

import hashlib
import os
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from extractor.api.checks import CheckCalls, PlaybookPaths, checker
from extractor.api.parsing import parse_bytes
from extractor.model import Annotation, Document
from extractor.store.funds import FundRef
from extractor.store.loading import load_agreement, load_original
from extractor.store.names import readable
from extractor.store.writing import agreement_of_file
from extractor.vocabulary import Language

if TYPE_CHECKING:
    from extractor.analysis.checks import Report
    from extractor.export.annotated import AnnotatedFile


def chosen_annotations(
    document: Document, report: "Report", reviewer: str, language: Language, *, notes: bool
) -> list[Annotation]:
    """What goes into the file."""
    from extractor.analysis.checks.annotations import annotation_of

    return [annotation_of(finding, document, reviewer, language, notes=notes) for finding in report.findings]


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
    annotations = chosen_annotations(agreement.document, check(agreement), reviewer, language, notes=notes)
    return annotated_file(original, agreement.document, annotations, language=language, as_word=as_word)


class AnnotationCalls(CheckCalls):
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
        """The fund's own file, with comments and tracked changes under the name `reviewer`.

        A fund alone means its draft under review, if it has one. `notes` adds what is not for the other side.
        `as_word` gives a Word file in place of a PDF with highlights.
        """
        from extractor.export.annotated import annotated_file

        with self._db.reading():
            found = self.under_review(fund)
            document = load_agreement(self._db, found.agreement_id, (), all_clauses=True).document
            original = load_original(self._db, found.agreement_id)
            report = self.check(found, as_of=as_of, playbooks=playbooks)
        annotations = chosen_annotations(document, report, reviewer, language, notes=notes)
        return annotated_file(original, document, annotations, language=language, as_word=as_word)

    def holds_file(self, data: bytes) -> bool:
        """Whether a file with just this content was ingested."""
        with self._db.reading():
            return agreement_of_file(self._db, hashlib.sha256(data).hexdigest()) is not None
