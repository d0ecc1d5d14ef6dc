"""Changes of substance that show in the edited words themselves, whether or not a rule read a fact there."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise, zip_longest
from typing import NamedTuple

from extractor.analysis.redline.blocks import Block
from extractor.analysis.redline.claims import TIMES
from extractor.analysis.redline.marking import Edit
from extractor.analysis.redline.paragraphs import Passage
from extractor.analysis.redline.references import Renumbering, references_in
from extractor.analysis.redline.spans import Span, SpanIndex, overlap
from extractor.analysis.redline.spelling import any_of
from extractor.language.tagging.quantities import find_quantities
from extractor.text.matching import without_twins
from extractor.text.normalise import NormalisedText
from extractor.vocabulary import entries, shape

_CONJUNCTION = shape("^{joins_parties}|{joins_parties}$", "和基金托管人")
# In a longer edit, or one amid others, a party on each side need not stand in the same role.
_SMALL_EDIT, _QUIET_AROUND = 14, 3

_Meaning = tuple[str, str]


class Cue(NamedTuple):
    kind: str
    meaning: object
    span: Span
    is_figure: bool = False


def changed_cues(
    block: Block, edits: Sequence[Edit], renumbering: Renumbering
) -> Iterator[tuple[Cue | None, Cue | None]]:
    """Each cue of the old text with the one that took its place. One of the two may be missing."""
    old, new = _cues(block.old), _cues(block.new)
    old += [Cue("reference", renumbering.now(each), span) for each, span in references_in(block.old) if each.targets]
    new += [Cue("reference", each.targets, span) for each, span in references_in(block.new) if each.targets]
    places = [SpanIndex(side, lambda cue: cue.span) for side in (old, new)]
    old_uses, new_uses = (Counter(cue.meaning for cue in side) for side in (old, new))
    seen: set[tuple[bool, Cue]] = set()
    for index, edit in enumerate(edits):
        gone, come = without_twins(_touched(places[0], edit.old), _touched(places[1], edit.new), lambda cue: cue[:2])
        gone, come = [cue for cue in gone if (False, cue) not in seen], [c for c in come if (True, c) not in seen]
        seen |= {(False, cue) for cue in gone} | {(True, cue) for cue in come}
        is_clean = _is_clean(edits, index)
        for kind in dict.fromkeys(cue.kind for cue in (*gone, *come)):
            for before, after in zip_longest(*([cue for cue in side if cue.kind == kind] for side in (gone, come))):
                cue = before or after
                if before and after:
                    if is_clean or _is_replaced(before, after, old_uses, new_uses):
                        yield before, after
                elif is_clean and old_uses[cue.meaning] != new_uses[cue.meaning] and _stands_alone(cue, block, edit):
                    yield before or _in_place_of(cue, edit.old), after or _in_place_of(cue, edit.new)


def _in_place_of(cue: Cue, span: Span) -> Cue | None:
    """The plain words, if any, that stand on the other side of a word of substance: 承担 for 不承担."""
    return cue._replace(meaning=None, span=span) if span[0] < span[1] and not cue.is_figure else None


def _is_replaced(before: Cue, after: Cue, old_uses: Counter[object], new_uses: Counter[object]) -> bool:
    """In a rewritten passage: a reference, or a figure that has not merely changed places with another."""
    if before.is_figure and after.is_figure:
        return not (new_uses[before.meaning] or old_uses[after.meaning])
    return before.kind == "reference"


def _stands_alone(cue: Cue, block: Block, edit: Edit) -> bool:
    """Whether a cue that came or went, with none in its place, is what the edit is about."""
    if cue.is_figure:
        return True
    shorter, longer = sorted((block.old.text[slice(*edit.old)], block.new.text[slice(*edit.new)]), key=len)
    # 承担 that becomes 不承担 has gained one character.
    edited = (longer.replace(shorter, "", 1) if shorter in longer else longer + shorter).strip()
    rest = len(edited) - (cue.span[1] - cue.span[0])
    if cue.kind == "actor":
        return rest == 1 and bool(_CONJUNCTION.search(edited))
    # 应 before a plain statement of what a party does adds nothing.
    return rest <= 0 and cue.kind != "reference" and cue.meaning != "obligation"


def _is_clean(edits: Sequence[Edit], index: int) -> bool:
    gaps = (later.new[0] - earlier.new[1] for earlier, later in pairwise(edits[max(index - 1, 0) : index + 2]))
    is_apart = all(gap >= _QUIET_AROUND for gap in gaps) or len(edits) <= 2
    return is_apart and all(end - start <= _SMALL_EDIT for start, end in edits[index])


def _touched(cues: SpanIndex[Cue], span: Span) -> list[Cue]:
    """Those beside the span come first, since they are the likeliest to stand unchanged on the other side too."""
    return sorted(cues.touching(span), key=lambda cue: overlap(cue.span, span))


def _cues(passage: Passage) -> list[Cue]:
    view = NormalisedText(passage.text.replace("\n", " "))
    cues = [
        Cue(
            "deadline" if figure.kind in TIMES else "figure",
            (figure.low, figure.value, figure.unit),
            view.original_span(figure.start, figure.end),
            is_figure=True,
        )
        for figure in find_quantities(view.text)
    ]
    pattern, words, groups = _wordings()
    for match in pattern.finditer(view.text):
        if meaning := groups[match.lastgroup] if match.lastgroup else words[match[0]]:
            cues.append(Cue(*meaning, view.original_span(*match.span())))
    return cues


@cache
def _wordings() -> tuple[re.Pattern[str], dict[str, _Meaning | None], dict[str, _Meaning]]:
    """One pattern for all that carries substance, and what each of its words and of its named groups means."""
    decoys = (word for name in ("not_modal", "not_party") for word in entries("plain_words")[name].words)
    words: dict[str, _Meaning | None] = dict.fromkeys(decoys)
    for name, kind in (("parties", "actor"), ("modalities", "modality"), ("comparators", "basis")):
        for entry in entries(name).values():
            for word in entry.words:
                words[word] = None if entry.id == "fund" else (kind, word if entry.id == "other" else entry.id)
    timings = [("deadline", entry) for name in ("prompts", "frequencies") for entry in entries(name).values()]
    patterned = [each for each in (*timings, ("negation", entries("substance_kinds")["negation"])) if each[1].patterns]
    groups = "|".join(f"(?P<{entry.id}>{'|'.join(entry.patterns)})" for _, entry in patterned)
    return re.compile(f"{any_of(words)}|{groups}"), words, {entry.id: (kind, entry.id) for kind, entry in patterned}
