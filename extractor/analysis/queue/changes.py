"""The points that the other side has raised: its changes, sentence by sentence, and its comments."""

import hashlib
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from extractor.analysis.queue.model import Raised, Reason, phrase
from extractor.analysis.queue.text import Text, sentences_in, wording_of
from extractor.analysis.redline import Change, Redline, Segment, Substance, differ_only_in_wording
from extractor.model import Markup
from extractor.store.decisions import Spot
from extractor.store.similarity.keys import sentence_spans
from extractor.vocabulary import Language, entries
from extractor.vocabulary.markup import markup_phrase

_ENDS = tuple("。；;\n")


@dataclass(frozen=True, slots=True)
class _Sentence:
    """Of a changed clause, on both sides."""

    segments: tuple[Segment, ...]

    def without(self, kind: str) -> str:
        return "".join(each.text for each in self.segments if each.kind != kind).strip()

    @property
    def before(self) -> str:
        return self.without("added")

    @property
    def after(self) -> str:
        return self.without("removed")

    @property
    def focus(self) -> tuple[int, int]:
        """In `after`: from the first edit to the last."""
        edges, at = [], 0
        for segment in self.segments:
            size = 0 if segment.kind == "removed" else len(segment.text)
            edges += [] if segment.kind == "same" else [at, at + size]
            at += size
        return (edges[0], edges[-1]) if edges else (0, at)

    def holds(self, substance: Substance) -> bool:
        edits = [each for each in (*substance.old_words, *substance.new_words) if each.kind != "same"]
        sides = {"removed": wording_of(self.before), "added": wording_of(self.after)}
        return any(each.kind != "same" for each in self.segments) and any(
            wording_of(part) in sides[each.kind] for each in edits for part in sentences_in(each.text)
        )


def digest(words: str) -> str:
    return hashlib.sha256(wording_of(words).encode()).hexdigest()[:5]


def changes_raised(redline: Redline, old: Text, text: Text, version: int, language: Language) -> Iterator[Raised]:
    """`version` is the number of the old text."""
    for change in redline.changes:
        for sentence, substance in _of_substance(change):
            reason = _reason(change, sentence, substance, version, language)
            if wording_of(sentence.after):
                yield _changed_spot(change, sentence, text), reason
            else:
                runs_on = f"\n{sentence.before}" not in f"\n{change.old_text}"
                yield _gap(change, sentence.before, old, text), replace(reason, runs_on=runs_on)


def _of_substance(change: Change) -> Iterator[tuple[_Sentence, list[Substance]]]:
    """Nothing in the redline's lead is lost: what fits no one sentence goes to the first that was edited."""
    sentences = _sentences(change.segments) if change.substance else []
    edited = [each for each in sentences if wording_of(each.before) != wording_of(each.after)]
    edited = [each for each in edited if not differ_only_in_wording(each.before, each.after)] or edited
    homeless = [each for each in change.substance if not any(sentence.holds(each) for sentence in edited)]
    for rank, sentence in enumerate(edited or sentences[:1]):
        yield sentence, [each for each in change.substance if sentence.holds(each) or (not rank and each in homeless)]


def _sentences(segments: Sequence[Segment]) -> list[_Sentence]:
    """Cut where the new text ends a sentence. Whole sentences that were struck out stand alone."""
    found: list[list[Segment]] = [[]]
    for segment in segments:
        if segment.kind == "removed":
            is_whole = not _Sentence(tuple(found[-1])).after and segment.text.endswith(_ENDS)
            found[-1].append(segment)
            found += [[]] * is_whole
            continue
        done = 0
        for at, character in enumerate(segment.text, 1):
            if character in _ENDS:
                found[-1].append(Segment(segment.kind, segment.text[done:at].rstrip("\n")))
                found.append([])
                done = at
        found[-1].append(Segment(segment.kind, segment.text[done:]))
    sentences = (_Sentence(tuple(each for each in parts if each.text)) for parts in found)
    return [each for each in sentences if each.before or each.after]


def _reason(change: Change, sentence: _Sentence, found: list[Substance], version: int, language: Language) -> Reason:
    how = "removed" if not sentence.after else "added" if not sentence.before else "changed"
    edits: Sequence[Substance | Change] = found or [change]
    is_untracked = any(each.untracked for each in edits)
    authors = dict.fromkeys(author for each in edits for author in each.authors)
    favoured = {each.favours for each in found if each.favours}
    read = [
        phrase("read_as", language, name=each.heading, before=each.before or "—", after=each.after or "—")
        for each in found
        if each.is_read
    ]
    kinds = phrase("comma", language).join(dict.fromkeys(each.kind_text for each in found))
    return Reason(
        kind="untracked" if is_untracked else "change",
        text=phrase(f"{how}_since", language, version=version)
        + (phrase("aside", language, words=kinds) if kinds else ""),
        details=(
            *dict.fromkeys(read),
            *dict.fromkeys(each.favours_text for each in found if each.favours),
            *([phrase("tracked_by", language, authors=phrase("comma", language).join(authors))] if authors else []),
        ),
        favours=favoured.pop() if len(favoured) == 1 else None,
        segments=sentence.segments,
        opinion=phrase(f"undo_{how}", language),
        wording=sentence.before,
        rank=min(
            (list(entries("substance_tiers")).index(each.tier) for each in found),
            default=len(entries("substance_tiers")),
        ),
    )


def _changed_spot(change: Change, sentence: _Sentence, text: Text) -> Spot:
    """The two versions may break their paragraphs differently, so that the sentence is in a neighbouring clause."""
    wanted, own = wording_of(sentence.after), text.of_clause(change.new_clause or "")
    found = next((each for among in (own, text) for each in among if wording_of(each.quote) == wanted), None)
    if found is None or found.clause is None:
        path = change.new_clause or next(iter(text.clauses))
        return next((each for each in own if wording_of(each.quote) in wanted), None) or text.around(path, 0, 0)
    start, end = (found.start + max(found.quote.find(sentence.after), 0) + edge for edge in sentence.focus)
    return text.around(found.clause, min(start, found.end - 1), end)


def _gap(change: Change, words: str, old: Text, text: Text) -> Spot:
    """After the nearest earlier sentence that still stands."""
    standing: dict[str, list[Spot]] = {}
    for each in text:
        standing.setdefault(wording_of(each.quote), []).append(each)
    first = wording_of(words[slice(*next(sentence_spans(words), (0, 0)))])
    own = old.of_clause(change.old_clause or "")
    gone = next((each for each in own if wording_of(each.quote) == first), own[0] if own else None)
    earlier = [each for each in old if gone and old.position(each) < old.position(gone)]
    for each in sorted(earlier, key=old.position, reverse=True):
        if change.new_clause and each.clause != change.old_clause:
            break
        found = [spot for spot in standing.get(wording_of(each.quote), ()) if change.new_clause in (None, spot.clause)]
        if len(found) == 1:
            return text.gap(digest(words), words, found[0].clause, found[0].end)
    return text.gap(digest(words), words, change.new_clause)


def comments_raised(
    markup: Sequence[Markup], text: Text, ours: Collection[str], language: Language
) -> Iterator[Raised]:
    """Each open thread in which somebody other than `ours` has spoken."""
    for first in (each for each in markup if each.kind == "comment" and each.reply_to is None and not each.resolved):
        thread = [first, *(each for each in markup if each.reply_to == first.id)]
        if not (theirs := [each for each in thread if each.author not in ours]):
            continue
        key = digest("".join(each.author + each.text for each in theirs))
        lines = [
            phrase("said", language, who=each.author or markup_phrase("no_author", language), words=each.text)
            for each in thread
        ]
        reason = Reason(kind="comment", key=f"comment:{key}", text=lines[0], details=tuple(lines[1:]))
        if first.clause in text.clauses:
            yield text.around(first.clause, first.start, first.end), reason
        else:
            yield Spot(key=key, quote=first.quote), reason
