"""What of a review goes back into the other side's file."""

from collections.abc import Iterator

from rapidfuzz.distance import Postfix, Prefix

from extractor.analysis.queue.model import Point, Queue, phrase
from extractor.analysis.queue.wording import decided
from extractor.model import Annotation, Document
from extractor.store.decisions import Decision, Spot
from extractor.vocabulary import Language
from extractor.vocabulary.markup import markup_phrase


def requests_and_notes(queue: Queue, document: Document, *, notes: bool) -> Iterator[Annotation]:
    """Each under the name of the reviewer who made it. Without `notes`, only what was meant for the other side."""
    language, texts = queue.language, {clause.path: clause.text for clause in document.clauses}
    for point in queue.points:
        if (decision := point.decision) is None:
            continue
        note = _internal(decision.note, language) if notes and decision.note else ""
        if decision.state == "requested":
            yield _request(point, decision, note, texts.get(point.clause or "", ""), language)
        elif note:
            yield _on(point, f"{note}\n{decided(decision, queue.fund.version, language)}", decision, language)
    for comment in queue.comments if notes else ():
        spot = Spot(quote=comment.spot.quote) if comment.outdated else comment.spot
        yield _on(spot, _internal(comment.note, language), comment, language)


def _request(point: Point, decision: Decision, note: str, text: str, language: Language) -> Annotation:
    wording = decision.wording
    opinion = decision.opinion or phrase("use_accepted" if wording else "strike_out", language)
    comment = "\n".join(filter(None, (opinion, note)))
    if wording is None:
        return _on(point, comment, decision, language)
    if point.clause is None:
        return Annotation(None, 0, 0, _about(point, comment, language), decision.reviewer, wording)
    if point.is_missing:
        is_paragraph = text[point.end : point.end + 1] in ("", "\n") and not any(each.runs_on for each in point.reasons)
        return Annotation(point.clause, point.end, point.end, comment, decision.reviewer, "\n" * is_paragraph + wording)
    # The comment is on the words at issue and on those that change, not on the whole sentence.
    head = min(Prefix.similarity(point.quote, wording), point.focus_start - point.start)
    tail = min(Postfix.similarity(point.quote[head:], wording[head:]), point.end - point.focus_end)
    changed = wording[head : len(wording) - tail]
    return Annotation(point.clause, point.start + head, point.end - tail, comment, decision.reviewer, changed)


def _on(spot: Spot, comment: str, decision: Decision, language: Language) -> Annotation:
    if spot.clause is None or spot.is_missing:
        comment = _about(spot, comment, language)
    return Annotation(spot.clause, spot.focus_start, spot.focus_end, comment, decision.reviewer)


def _about(spot: Spot, comment: str, language: Language) -> str:
    return f"{phrase('about', language, words=spot.quote)}\n{comment}" if spot.quote else comment


def _internal(note: str, language: Language) -> str:
    return markup_phrase("internal_note", language, note=note)
