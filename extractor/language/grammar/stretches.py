"""Cuts a phrase into stretches, each of which can hold one predicate."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from extractor.language.grammar import subjects
from extractor.language.grammar.mentions import Mention
from extractor.language.grammar.phrases import Phrase
from extractor.language.grammar.verbs import main_verbs
from extractor.language.tagging.sentence import Part, Sentence, Span

_JOINS_PREDICATES = re.compile(
    r"(?<![合一])并且?|但是?|同时|且|、(?=(?:基金)?(?:管理|托管)人)|(?<=意见书后)|(?<=审计后)"
)
_MODAL_DESCRIBES = re.compile(
    r"由(?![^,的]{0,12}(?:负责|承担|[按根依在对]))[^,]{0,12}的|[^,的由]{0,6}的[^,]*(?:应|须|有权|不得|由)"
)
_MESSAGES = ("notify", "reply", "report", "send", "disclose")


@dataclass(slots=True)
class Stretch:
    """The words of one predicate."""

    index: int
    phrase: Phrase
    start: int
    end: int
    modal: Part | None
    agent: Mention | None
    body: int = 0
    """Where the subject and any inner condition end."""

    @property
    def stated(self) -> str | None:
        return self.modal.meaning.modal if self.modal else None


def split_stretches(sentence: Sentence, phrase: Phrase) -> Iterator[Span]:
    start = phrase.start
    for joint in _JOINS_PREDICATES.finditer(sentence.bare, phrase.start + 2, phrase.end):
        if _starts_anew(sentence, phrase, start, joint):
            yield start, joint.start()
            start = joint.end()
    yield start, phrase.end


def _starts_anew(sentence: Sentence, phrase: Phrase, start: int, joint: re.Match[str]) -> bool:
    """A phrase holds a second predicate where 并 or 但 brings a new modal, agent or message."""
    if joint[0] == "、":  # 由基金管理人拟订、基金托管人复核
        mention = phrase.mention_at(joint.end())
        follows_a_deed = "由" in sentence.bare[start : joint.start()]
        return bool(follows_a_deed and mention and subjects.opens_with_verb(sentence, mention.end))
    new_agent = sentence.bare.startswith("由", joint.end()) and any(a.start > joint.end() for a in phrase.agents)
    if new_agent or any(0 <= modal.start - joint.end() <= 2 for modal in phrase.modals):
        return True
    if joint[0] == "且" or not main_verbs(sentence, start, joint.start()):
        return False
    verbs = main_verbs(sentence, joint.end(), phrase.end)
    return (
        bool(verbs)
        and verbs[0].meaning.action in _MESSAGES
        and not re.search("后[^,]{0,16}由", sentence.bare[joint.end() : phrase.end])
    )


def mark_stretch(
    sentence: Sentence, index: int, phrase: Phrase, span: Span, *, describing: bool, is_case: bool
) -> Stretch:
    """Finds its modal and its agent. In a description or a listed case, only a strong modal states anything."""
    start, end = span
    opening = phrase.mention_at(start)
    weak = ("不能", "可以", "可", "需要") if is_case else ()
    modals = (modal for modal in phrase.modals if start <= modal.start < end and modal.word not in weak)
    modal = next(
        (
            m
            for m in modals
            if (opening and opening.end == m.start) or not _MODAL_DESCRIBES.match(sentence.bare, m.end, end)
        ),
        None,
    )
    agent = next((agent for agent in reversed(phrase.agents) if start <= agent.start < end), None)
    only_defines = describing and not modal and (is_case or "的" in sentence.bare[start:end])
    if only_defines or (modal and modal.meaning.modal == "prohibition"):
        agent = None
    return Stretch(index, phrase, start, end, modal, agent)
