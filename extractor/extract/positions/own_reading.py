"""Reads the answers to a user's own questions, as the standard ones are read."""

import re
from collections.abc import Iterable

from extractor.extract.positions.matching import Matcher, Recipe
from extractor.extract.positions.own_questions import AnyWord, OwnAnswer, OwnQuestion
from extractor.language.grammar.lists import analyse_sentences
from extractor.language.tagging.document import tag_sentences
from extractor.language.tagging.recipes import needs_of
from extractor.language.tagging.sentence import Evidence
from extractor.model import Document, Position
from extractor.text.normalise import normalise


class OwnReader:
    """Such answers are not stored, so this reads the document's grammar again."""

    def __init__(self, document: Document, questions: Iterable[OwnQuestion]) -> None:
        sets = (words for question in questions for words in _word_sets(question) if words)
        self._cues = {words: str(number) for number, words in enumerate(sets)}
        patterns = {
            cue: re.compile("|".join(re.escape(normalise(w)) for w in words)) for words, cue in self._cues.items()
        }
        self._matcher = Matcher((each for each in analyse_sentences(tag_sentences(document)) if each.phrases), patterns)

    def positions(self, question: OwnQuestion) -> list[Position]:
        found: list[Position] = []
        for name, answer in question.answers.items():
            if evidence := self._first(question, self._needs(answer)):
                found.append(Position(id=len(found) + 1, key=question.key, answer=name, **evidence))
        return found

    def mention(self, question: OwnQuestion) -> Evidence | None:
        """The first sentence that is about it."""
        return self._first(question, [])

    def _needs(self, answer: OwnAnswer) -> list[str]:
        return [
            ("!" if answer.is_denied else "@") + self._cues[answer.says],
            *(["by:" + "|".join(answer.actors)] if answer.actors else ()),
            *(["mood:" + "|".join(answer.modalities)] if answer.modalities else ()),
            *(["-" + self._cues[answer.unless]] if answer.unless else ()),
        ]

    def _first(self, question: OwnQuestion, needs: list[str]) -> Evidence | None:
        recipe = Recipe.of(needs_of(" ".join((*(self._cues[words] for words in question.about), *needs))))
        place = self._matcher.first([recipe], None)
        return place[0].evidence(*place[1], f"position.{question.key}") if place else None


def _word_sets(question: OwnQuestion) -> list[AnyWord]:
    return [*question.about, *(words for each in question.answers.values() for words in (each.says, each.unless))]
