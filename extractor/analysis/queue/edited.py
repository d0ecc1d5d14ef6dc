"""A clause's marked text, cut into sentences that each say what stood in their place."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from rapidfuzz.fuzz import ratio

from extractor.analysis.queue.text import sentences_in, wording_of
from extractor.analysis.redline import Change, Segment, Substance, differ_only_in_wording, marked
from extractor.store.similarity.keys import sentence_spans

_ENDS = tuple("。；;\n")


@dataclass(frozen=True, slots=True)
class Edited:
    """One sentence of the new text with what it replaces, or whole sentences that were struck out."""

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


def edited_sentences(change: Change) -> list[Edited]:
    """The unchanged ones too."""
    found: list[Edited] = []
    for is_gone, run in groupby((one for each in _runs(change) for one in _apart(each)), lambda each: not each.after):
        own = [*run]
        found += [Edited((Segment("removed", "".join(map(_struck, own))),))] if is_gone else own
    return [each for each in found if wording_of(each.before + each.after)]


def _struck(sentence: Edited) -> str:
    return "".join(each.text for each in sentence.segments if each.kind != "added")


def _runs(change: Change) -> Iterator[Edited]:
    """Cut only where both texts end a sentence, so that neither side of a run is a fragment."""
    run: list[Segment] = []
    inside = {"removed": False, "added": False}
    for segment in change.segments:
        for character in segment.text:
            kind = segment.kind
            # The redline does not mark a paragraph's break, which only the new text may have.
            if (kind, character) == ("same", "\n") and inside["removed"] and not inside["added"]:
                kind = kind if f"{_joined(run).before}\n" in (change.old_text or "") else "added"
            run.append(Segment(kind, character))
            if character in _ENDS or character.strip():
                inside |= {side: character not in _ENDS for side in inside if kind in (side, "same")}
            if character in _ENDS and not any(inside.values()):
                yield _joined(run)
                run = []
    yield _joined(run)


def _joined(characters: list[Segment]) -> Edited:
    runs = groupby(characters, lambda each: each.kind)
    return Edited(tuple(Segment(kind, "".join(each.text for each in run)) for kind, run in runs))


def _apart(run: Edited) -> list[Edited]:
    """Where they split a sentence, the likest part answers for it, and the others count as added."""
    old, new = ([text[slice(*span)] for span in sentence_spans(text)] for text in (run.before, run.after))
    if not old or not new or len(old) == len(new) == 1:
        return [run]
    if differ_only_in_wording(run.before.replace("\n", ""), run.after.replace("\n", "")):
        return [Edited(marked(each, each)) for each in new]
    if wording_of(old[0]) == wording_of(new[0]):
        rest = (text.removeprefix(own[0]) for text, own in ((run.before, old), (run.after, new)))
        return [Edited(marked(old[0], new[0])), *_apart(Edited(marked(*rest)))]
    heir = max(range(len(new)), key=lambda rank: ratio(run.before, new[rank]))
    return [Edited(marked(run.before * (rank == heir), each)) for rank, each in enumerate(new)]
