"""Cuts a phrase into stretches, each of which can hold one predicate."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from extractor.language.grammar.mentions import Mention
from extractor.language.grammar.phrases import Phrase
from extractor.language.grammar.verbs import main_verbs, opens_with_verb
from extractor.language.tagging.sentence import Part, Sentence, Span
from extractor.vocabulary import shape, words

_JOINS_PREDICATES = shape(r"{joins_predicates}|、(?={signatory})", "复核并公告")
_MODAL_DESCRIBES = shape(
    r"由(?![^,]{0,16}(?:{taking_on}|{bearing}|{compensating})(?!的))(?![^,的]{0,12}{opens_manner})[^,]{0,12}的"
    r"|[^,的由]{0,6}的[^,]*(?:{strong_modal}|由(?![于此])|不承担|不负)",
    "披露的信息应真实",
)
_MESSAGES = ("notify", "reply", "report", "send", "disclose")
_TURNS = shape(
    r"(?:{adverb}|自行|依法|据实)*(?:{bearing}|{compensating}|不(?![定断晚迟少超低])|保留|(?:对|就)[^,]*(?:负责$|{bearing}))",
    "并承担损失",
)
_OPEN_OBJECT = shape(r"(?:对|就)(?!此)[^,]*$", "对不能")
_LETS_OFF = shape(r"{modalities.exemption}", "不承担")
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
    """Where its modal stands, or else where the subject and any inner condition end."""
    fronted: int = 0
    """Where the subject and any inner condition end. An object can stand between here and `body`."""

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
        return bool(follows_a_deed and mention and opens_with_verb(sentence, mention.end))
    if sentence.bare.endswith("自身…", start, joint.start()):  # 应自身，并确保… has no deed before its 并.
        return False
    new_agent = sentence.bare.startswith("由", joint.end()) and any(a.start > joint.end() for a in phrase.agents)
    subject = phrase.mention_at(joint.end())
    head = subject.end if subject else joint.end()
    has_predicate = joint[0] != "而" or any(start <= modal.start < joint.start() for modal in phrase.modals)
    if has_predicate and (new_agent or any(0 <= modal.start - head <= 2 for modal in phrase.modals)):
        return True
    if (
        _TURNS.match(sentence.bare, joint.end(), phrase.end)
        and "的" not in sentence.bare[joint.end() : joint.end() + 5]
    ):
        if joint[0] == "而":
            return sentence.bare.startswith("不", joint.end()) and "因" not in sentence.bare[start : joint.start()]
        return any(start <= modal.start < joint.start() for modal in phrase.modals) or joint[0] != "且"
    if joint[0] in words("joins_qualities") or not main_verbs(sentence, start, joint.start()):
        return False
    verbs = main_verbs(sentence, joint.end(), phrase.end)
    return (
        bool(verbs)
        and verbs[0].meaning.action in _MESSAGES
        and not _LATER_AGENT.search(sentence.bare[joint.end() : phrase.end])
    )


def _is_embedded(sentence: Sentence, modal: Part, end: int) -> bool:
    """In 确认有权发送指令的人员 the modal only describes the object of the verb before it."""
    before = sentence.parts_in(max(modal.start - 2, 0), modal.start)
    follows_a_verb = any(part.meaning.action and part.end == modal.start for part in before)
    if follows_a_verb and modal.word in words("permitting") and "的" in sentence.bare[modal.end : end]:
        return True
    in_an_object = _OPEN_OBJECT.search(sentence.bare, max(modal.start - 24, 0), modal.start)
    return bool(in_an_object and modal.word in words("weak_modal") and _LETS_OFF.search(sentence.bare, modal.end, end))


def mark_stretch(
    sentence: Sentence, index: int, phrase: Phrase, span: Span, *, describing: bool, is_case: bool
) -> Stretch:
    """Finds its modal and its agent. In a description or a listed case, only a strong modal states anything."""
    start, end = span
    if not phrase.is_marked:
        return Stretch(index, phrase, start, end, None, None)
    opening = phrase.mention_at(start)
    is_consequence = opening and index and sentence.bare[start - 2] in "时的"
    weak = words("weak_modal") if is_case and not is_consequence else ()
    modals = (
        m for m in phrase.modals if start <= m.start < end and m.word not in weak and not _is_embedded(sentence, m, end)
    )
    modal = next(
        (
            m
            for m in modals
            if (opening and opening.end == m.start) or not _MODAL_DESCRIBES.match(sentence.bare, m.end, end)
        ),
        None,
    )
    agent = next((agent for agent in reversed(phrase.agents) if start <= agent.start < end), None)
    if agent and modal and opening and opening.end == modal.start and modal.word != "应":
        agent = agent if modal.word in words("must") and agent.start - modal.end <= 2 else None  # 有权要求由对方承担
    only_defines = describing and not modal and (is_case or "的" in sentence.bare[start:end])
    is_forbidden_to = modal and agent and sentence.bare.startswith("由", modal.end) and agent.parties != ("other",)
    if only_defines or (modal and modal.meaning.modal == "prohibition" and not is_forbidden_to):
        agent = None
    return Stretch(index, phrase, start, end, modal, agent)
