"""A finding as a comment for the other side to read."""

import re

from extractor.analysis.checks.findings import Finding
from extractor.model import Annotation, Clause, Document
from extractor.vocabulary import Language
from extractor.vocabulary.markup import markup_phrase

# A finding tells what the machine read. The other side is told what the text has.
_AS_A_PERSON_SAYS = {
    "未读到": "未见",
    "该项限制的计算口径未能完全识别，请核对原文。": "请明确该项限制的计算口径。",
    "What it measures was not wholly read.": "Please state what it measures.",
    "were not read": "were not found",
    "was read": "was found",
}


def annotation_of(
    finding: Finding, document: Document, author: str, language: Language, *, notes: bool = False
) -> Annotation:
    """On the words at fault, or on their sentence if it offers another. `notes` adds what only we may know."""
    comment = comment_of(finding, language, notes=notes)
    clause = next((each for each in document.clauses if each.path == finding.clause), None)
    if clause is None:
        about = (
            markup_phrase("about_words", language, citation=finding.citation, words=finding.quote)
            if finding.quote
            else ""
        )
        return Annotation(None, 0, 0, f"{about}\n{comment}".strip(), author, finding.wording)
    start = start_of_quote(finding, clause)
    if start is None:
        end = len(clause.text)
        if finding.wording and not finding.quote:
            return Annotation(clause.path, end, end, comment, author, f"\n{finding.wording}")
        return Annotation(clause.path, 0, end, comment, author)
    words = finding.quote
    if not finding.wording and finding.focus and words.count(finding.focus) == 1:
        start, words = start + words.index(finding.focus), finding.focus
    return Annotation(clause.path, start, start + len(words), comment, author, finding.wording)


def comment_of(finding: Finding, language: Language, *, notes: bool = False) -> str:
    public, own = finding.public_message_in(language), finding.message_in(language)
    source = finding.source_in(language) and markup_phrase("source", language, source=finding.source_in(language))
    is_house = finding.category == "house"
    told = public
    for read, said in _AS_A_PERSON_SAYS.items():
        told = told.replace(read, said)
    lines = [told, "" if is_house else source]
    if notes and own != public:
        lines += [markup_phrase("internal_note", language, note=own), source if is_house else ""]
    return "\n".join(filter(None, lines))


def start_of_quote(finding: Finding, clause: Clause) -> int | None:
    """A sentence that the clause has twice is told by its line or page."""
    starts = [match.start() for match in re.finditer(re.escape(finding.quote), clause.text)] if finding.quote else []
    places = {start: clause.place_at(start) for start in starts}
    return min(starts, key=lambda at: (places[at].page, places[at].line) != (finding.page, finding.line), default=None)
