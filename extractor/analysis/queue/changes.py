"""The points that the other side has raised: its changes, sentence by sentence, and its comments."""

import hashlib
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from extractor.analysis.queue.edited import Edited, edited_sentences
from extractor.analysis.queue.model import OUTSIDE, Raised, Reason, phrase
from extractor.analysis.queue.text import Text, wording_of
from extractor.analysis.redline import Change, Redline, Substance, differ_only_in_wording, marked
from extractor.model import Document, Markup
from extractor.store.decisions import Spot
from extractor.store.similarity.keys import sentence_spans
from extractor.text.normalise import skeleton
from extractor.vocabulary import Language, entries
from extractor.vocabulary.markup import markup_phrase

_Place = tuple[str | None, int | None]
"""A clause, and an offset in it or else its end."""


def digest(words: str) -> str:
    return hashlib.sha256(wording_of(words).encode()).hexdigest()[:5]


def changes_raised(redline: Redline, old: Text, text: Text, version: int, language: Language) -> Iterator[Raised]:
    """`version` is the number of the old text."""
    gaps = Counter[str]()
    for change in (each for each in redline.changes if each.substance):
        sentences = edited_sentences(change)
        for rank, substance in _of_substance(change, sentences):
            sentence = sentences[rank]
            reason = _reason(change, sentence, substance, version, language)
            if wording_of(sentence.after):
                yield _changed_spot(change, sentences, rank, text), reason
                continue
            # The same words may have been struck out in several places.
            gaps[key := digest(sentence.before)] += 1
            key += f"-{gaps[key]}" * (gaps[key] > 1)
            runs_on = f"\n{sentence.before}" not in f"\n{change.old_text}"
            place = _beside_its_neighbour(change, sentences, rank, text, runs_on=runs_on)
            place = place or _after_what_stands(change, sentence.before, old, text)
            yield text.gap(key, sentence.before, *place), replace(reason, runs_on=runs_on)


def _of_substance(change: Change, sentences: Sequence[Edited]) -> Iterator[tuple[int, list[Substance]]]:
    """Nothing in the redline's lead is lost: what fits no one sentence goes to the first that was edited."""
    edited = {rank: each for rank, each in enumerate(sentences) if wording_of(each.before) != wording_of(each.after)}
    ranks = [rank for rank, each in edited.items() if not differ_only_in_wording(each.before, each.after)] or [*edited]
    homeless = [each for each in change.substance if not any(sentences[rank].holds(each) for rank in ranks)]
    for count, rank in enumerate(ranks or range(len(sentences))[:1]):
        yield (
            rank,
            [each for each in change.substance if sentences[rank].holds(each) or (not count and each in homeless)],
        )


def _reason(change: Change, sentence: Edited, found: list[Substance], version: int, language: Language) -> Reason:
    how = "removed" if not sentence.after else "added" if not sentence.before else "changed"
    if sentence.before == sentence.after:
        how = "moved"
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
        wording=None if how == "moved" else sentence.before,
        rank=min(
            (list(entries("substance_tiers")).index(each.tier) for each in found),
            default=len(entries("substance_tiers")),
        ),
    )


def _changed_spot(change: Change, sentences: Sequence[Edited], rank: int, text: Text) -> Spot:
    """The two versions may break their paragraphs differently, so that the sentence is in a neighbouring clause."""
    sentence, own = sentences[rank], text.of_clause(change.new_clause or "")
    wanted = wording_of(sentence.after)
    onwards = (each for each in text if not own or text.position(each) >= text.position(own[0]))
    alike = [each for each in own if wording_of(each.quote) == wanted]
    alike = alike or [each for each in onwards if wording_of(each.quote) == wanted]
    twins = sum(wording_of(each.after) == wanted for each in sentences[:rank])
    found = alike[min(twins, len(alike) - 1)] if alike else None
    if found is None or found.clause is None:
        path = change.new_clause or next(iter(text.clauses))
        return next((each for each in own if wording_of(each.quote) in wanted), None) or text.around(path, 0, 0)
    start, end = (found.start + max(found.quote.find(sentence.after), 0) + edge for edge in sentence.focus)
    return text.around(found.clause, min(start, found.end - 1), end)


def _beside_its_neighbour(
    change: Change, sentences: Sequence[Edited], rank: int, text: Text, *, runs_on: bool
) -> _Place | None:
    """What opened a paragraph goes before the rest of it, and anything else after the sentence that it followed."""
    opens = not runs_on and f"{sentences[rank].before}\n" not in f"{change.old_text}\n"
    neighbour = rank + 1 if opens else rank - 1
    if not 0 <= neighbour < len(sentences):
        return None
    spot = _changed_spot(change, sentences, neighbour, text)
    return spot.clause, spot.start if opens else spot.end


def _after_what_stands(change: Change, words: str, old: Text, text: Text) -> _Place:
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
            return found[0].clause, found[0].end
    return change.new_clause, None


def outside_raised(old: Document, new: Document, version: int, language: Language) -> Iterator[Raised]:
    """The redline leaves out the cover and the signature page, but they are signed too."""
    for part in () if old.is_summary or new.is_summary else ("cover", "signature"):
        before, after = getattr(old, part), getattr(new, part)
        gone, come = _lines_lacking(before, after), _lines_lacking(after, before)
        if gone or come:
            key = digest(part + after)
            reason = Reason(
                kind="change",
                key=OUTSIDE + key,
                text=phrase(f"{part}_changed", language, version=version),
                segments=marked(gone, come),
                opinion=phrase("undo_changed" if gone else "undo_added", language),
                rank=len(entries("substance_tiers")),
            )
            yield Spot(key=key, quote=come or gone, is_missing=not come), reason


def _lines_lacking(text: str, other: str) -> str:
    """Another format breaks the lines elsewhere."""
    whole = skeleton(other)
    return "\n".join(each for each in text.splitlines() if skeleton(each) not in whole)


def tracked_raised(markup: Sequence[Markup], text: Text, ours: Collection[str], language: Language) -> Iterator[Raised]:
    """With no earlier version, the file's own tracked changes are all that is known of what they changed."""
    found: dict[object, tuple[Spot, list[Markup]]] = {}
    for each in (each for each in markup if each.kind != "comment" and each.author not in ours):
        if not wording_of(each.text) or each.inserted_by is not None:
            continue
        spots = [Spot(key=digest(each.text), quote=each.text.strip(), is_missing=each.kind == "deletion")]
        if each.clause in text.clauses:
            starts = [one.start for one in text.of_clause(each.clause) if each.start < one.start < each.end]
            spots = [text.around(each.clause, start, each.end) for start in (each.start, *starts)]
        for spot in spots:
            found.setdefault(spot.identity, (spot, []))[1].append(each)
    for spot, own in found.values():
        before = _rejected(spot, own) if spot.clause else spot.quote * spot.is_missing
        authors = dict.fromkeys(each.author or markup_phrase("no_author", language) for each in own)
        reason = Reason(
            kind="change",
            text=phrase("tracked_by", language, authors=phrase("comma", language).join(authors)),
            segments=marked(before, "" if spot.is_missing else spot.quote),
            opinion=phrase("undo_changed" if before else "undo_added", language),
            wording=before if spot.clause else None,
        )
        yield spot, reason


def _rejected(spot: Spot, changes: Sequence[Markup]) -> str:
    words = spot.quote
    for each in sorted(changes, key=lambda each: (each.start, each.end, each.id), reverse=True):
        start, end = (max(edge - spot.start, 0) for edge in (each.start, each.end))
        words = words[:start] + each.text * (each.kind == "deletion") + words[end:]
    return words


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
