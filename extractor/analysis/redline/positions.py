"""The questions that the two agreements answer differently.

An answer is one of the whole agreement, and a word far from its own can change it, as in the lead-in of a list. So
answers are not paired paragraph by paragraph, as figures are.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from extractor.analysis.comparison.phrases import listed
from extractor.analysis.redline.blocks import Block
from extractor.analysis.redline.marking import Edit
from extractor.analysis.redline.model import Substance, phrase
from extractor.model import Position
from extractor.vocabulary import Language, label


class _Given(NamedTuple):
    position: Position
    edited: Block | None
    """Its own paragraph if that was edited, or else the last edited one before it in the chapter."""


def changed_positions(edits: Mapping[Block, Sequence[Edit]], language: Language) -> Iterator[tuple[Block, Substance]]:
    old, new = _answers(edits, 0), _answers(edits, 1)
    for key in {**new, **old}:
        before, after = old.get(key, {}), new.get(key, {})
        gone = [given for answer, given in before.items() if answer not in after]
        come = [given for answer, given in after.items() if answer not in before]
        if block := next((given.edited for given in (*come, *gone) if given.edited), None):
            yield (
                block,
                Substance(
                    kind="position",
                    kind_text=label("substance_kinds", "position", language),
                    subject=label("questions", key, language),
                    before=_shown(before, language),
                    after=_shown(after, language),
                    old_clause=next((given.position.clause for given in (*gone, *before.values())), None),
                    new_clause=next((given.position.clause for given in (*come, *after.values())), None),
                ),
            )


def _answers(edits: Mapping[Block, Sequence[Edit]], side: int) -> dict[str, dict[str, _Given]]:
    answers: dict[str, dict[str, _Given]] = defaultdict(dict)
    last_edited: dict[str, Block] = {}
    for block, its_edits in edits.items():
        topic = (block.new or block.old).paragraphs[0].clause.topic
        if its_edits:
            last_edited[topic] = block
        for fact, _, _ in (block.old, block.new)[side].facts():
            if isinstance(fact, Position):
                answers[fact.key].setdefault(fact.answer, _Given(fact, last_edited.get(topic)))
    return answers


def _shown(answers: Mapping[str, _Given], language: Language) -> str | None:
    texts = []
    for answer, (position, _) in answers.items():
        text = label("answers", answer, language)
        if position.review:
            text = phrase("with_note", language, text=text, note=label("review_states", position.review, language))
        texts.append(text)
    return listed(texts, language) or None
