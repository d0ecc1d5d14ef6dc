"""Cuts a phrase into stretches, each of which can hold one predicate."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from extractor.language.grammar import subjects
from extractor.language.grammar.mentions import Mention
from extractor.language.grammar.phrases import Phrase
from extractor.language.grammar.verbs import main_verbs
from extractor.language.tagging.sentence import Part, Sentence, Span
from extractor.vocabulary import shape, words

_JOINS_PREDICATES = shape(r"{joins_predicates}|、(?={signatory})|(?<=意见书后)|(?<=审计后)", "复核并公告")
_MODAL_DESCRIBES = shape(
    r"由(?![^,的]{0,12}(?:{taking_on}|{opens_manner}))[^,]{0,12}的|[^,的由]{0,6}的[^,]*(?:{strong_modal}|由)",
    "披露的信息应真实",
)
_MESSAGES = ("notify", "reply", "report", "send", "disclose")
_LATER_AGENT = shape(r"后[^,]{0,16}由", "通知后由托管人划款")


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
        and not _LATER_AGENT.search(sentence.bare[joint.end() : phrase.end])
    )


def mark_stretch(
    sentence: Sentence, index: int, phrase: Phrase, span: Span, *, describing: bool, is_case: bool
) -> Stretch:
    """Finds its modal and its agent. In a description or a listed case, only a strong modal states anything."""
    start, end = span
    opening = phrase.mention_at(start)
    weak = words("weak_modal") if is_case else ()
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
