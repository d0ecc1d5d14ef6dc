"""The questions that the two agreements answer differently.

An answer is one of the whole agreement, and a word far from its own can change it, as in the lead-in of a list. So
answers are not paired paragraph by paragraph, as figures are.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from extractor.analysis.comparison.phrases import listed
from extractor.analysis.redline.favours import LEANS
from extractor.analysis.redline.model import phrase
from extractor.analysis.redline.paragraphs import Paragraph
from extractor.analysis.redline.readings import Reading, SpotFinder
from extractor.analysis.redline.revisions import Revision
from extractor.analysis.redline.spots import NEW, OLD, Spot
from extractor.model import Position
from extractor.vocabulary import Language, label


class _Given(NamedTuple):
    position: Position
    own: Spot | None
    """An edit of its own sentence."""
    near: Spot | None
    """One of its paragraph or of a lead-in."""


def changed_positions(finders: Mapping[Revision, SpotFinder], language: Language) -> Iterator[tuple[Spot, Reading]]:
    old, new = _answers(finders, OLD), _answers(finders, NEW)
    for key in {**new, **old}:
        before, after = old.get(key, {}), new.get(key, {})
        gone = [given for answer, given in before.items() if answer not in after]
        come = [given for answer, given in after.items() if answer not in before]
        causes = [given.own for given in (*come, *gone)] + [given.near for given in (*come, *gone)]
        if spot := next(filter(None, causes), None):
            # An answer whose sentence is still there may only have gone unread.
            lost = [given for given in gone if come or (given.own and given.own.form == "sentences")]
            yield (
                spot,
                Reading(
                    "position",
                    label("questions", key, language),
                    (_shown(before, language), _shown(after, language)),
                    (_clause([*gone, *before.values()]), _clause([*come, *after.values()])),
                    (*map(_lean, come), *(-_lean(given) for given in lost)),
                ),
            )


def _answers(finders: Mapping[Revision, SpotFinder], side: int) -> dict[str, dict[str, _Given]]:
    answers: dict[str, dict[str, _Given]] = defaultdict(dict)
    edited: dict[Paragraph | None, Spot | None] = {}
    for revision, finder in finders.items():
        passage = revision.sides[side]
        spot = finder.in_sentence(side, (0, len(passage.text) + 1))
        edited |= {each: spot or edited.get(each.lead_in) for each in passage.paragraphs}
        for fact, focus, sentence in passage.facts():
            if isinstance(fact, Position):
                own = finder.at(side, focus) or finder.in_sentence(side, sentence)
                answers[fact.key].setdefault(fact.answer, _Given(fact, own, edited[passage.paragraph_at(focus[0])]))
    return answers


def _lean(given: _Given) -> int:
    return LEANS.get(given.position.favours or "", 0)


def _clause(givens: list[_Given]) -> str | None:
    return givens[0].position.clause if givens else None


def _shown(answers: Mapping[str, _Given], language: Language) -> str | None:
    texts = []
    for answer, (position, _, _) in answers.items():
        text = label("answers", answer, language)
        if position.review:
            text = phrase("with_note", language, text=text, note=label("review_states", position.review, language))
        texts.append(text)
    return listed(texts, language) or None
