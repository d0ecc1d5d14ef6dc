"""The words that tell what kind of substance an edit changes, whether or not a rule read a fact there."""

import re
from functools import cache
from typing import NamedTuple

from extractor.analysis.redline.blocks import Block
from extractor.analysis.redline.claims import TIMES
from extractor.analysis.redline.paragraphs import Passage
from extractor.analysis.redline.references import Renumbering, references_in
from extractor.analysis.redline.spans import Span
from extractor.analysis.redline.spelling import any_of
from extractor.language.tagging.quantities import find_quantities
from extractor.text.normalise import NormalisedText
from extractor.vocabulary import entries

_Meaning = tuple[str, str]


class Cue(NamedTuple):
    kind: str
    """An id of `substance_kinds`."""
    meaning: object
    span: Span
    is_value: bool = False
    """A figure or a reference."""


def cues_of(block: Block, renumbering: Renumbering) -> tuple[list[Cue], list[Cue]]:
    old, new = _cues(block.old), _cues(block.new)
    old += [Cue("reference", renumbering.now(each), span, True) for each, span in references_in(block.old)]
    new += [Cue("reference", each.targets, span, True) for each, span in references_in(block.new)]
    return old, new


def _cues(passage: Passage) -> list[Cue]:
    view = NormalisedText(passage.text.replace("\n", " "))
    cues = [
        Cue(
            "deadline" if figure.kind in TIMES else "figure",
            (figure.low, figure.value, figure.unit),
            view.original_span(figure.start, figure.end),
            is_value=True,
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
                is_decoy = entry.id == "fund" or (kind == "basis" and len(word) == 1 and word.isalpha())  # 送达, 逾期
                words[word] = None if is_decoy else (kind, word if entry.id == "other" else entry.id)
    timings = [("deadline", entry) for name in ("prompts", "frequencies") for entry in entries(name).values()]
    patterned = [each for each in (*timings, ("negation", entries("substance_kinds")["negation"])) if each[1].patterns]
    groups = "|".join(f"(?P<{entry.id}>{'|'.join(entry.patterns)})" for _, entry in patterned)
    return re.compile(f"{any_of(words)}|{groups}"), words, {entry.id: (kind, entry.id) for kind, entry in patterned}
