"""Tells which party is the subject of a stretch of a sentence, or that it is left out."""

from extractor.language.grammar.mentions import Mention
from extractor.language.grammar.phrases import Phrase
from extractor.language.tagging.sentence import Sentence
from extractor.vocabulary import shape, words

FUND_ACTS_IN = ("custodian_supervision", "prohibited_acts")
"""The topics in which a sentence about the fund's holdings is a duty of the fund."""

_ONLY_ADVERBS = shape(r"(?:{adverb}|…)*", "原则上均")
_GOVERNED = shape(r"(?:{governs_party}|{according_to})…*$", "应当督促")
_OPENS_AS_ADVERBIAL = shape(
    r"(?:{adverb}|…)*(?:$|T|{preposition}|{adverbial}|{at_once}|{at_the_latest}|{same_day}|{mutually})", "还及时核对"
)
_NOT_A_SUBJECT = shape(r"…*{owned_by_party}", "名下的账户")
_ENDS_A_SETTING = shape(
    r"(?:{at}|自|{if}|由此|因|对).*(?:{ends_a_time}|则|{case}下|{harm})|.{0,20}[后时]", "在收到通知后"
)
_OPENS_A_CONDITION = shape(r"(?:{if}|当|一旦|在|.{0,6}?经(?=.{2,16}协商))?", "如果托管人发现")
_AT_FAULT = shape(r"(?:自身)?的?{fault}", "自身的过错")
_OPENS_A_CAUSE = shape(r"{if}?{because}", "如因管理人原因")
_ACTS_AFTERWARDS = shape(r"[^,]{2,6}后.", "复核后公告")


def opening_subject(sentence: Sentence, phrase: Phrase, start: int) -> Mention | None:
    mention = phrase.mention_at(start)
    if mention and mention.parties == ("fund",) and sentence.clause.topic in FUND_ACTS_IN:
        return mention
    return mention if mention and not _NOT_A_SUBJECT.match(sentence.bare, mention.end) else None


def stated_subject(sentence: Sentence, phrase: Phrase, start: int, head_end: int, has_modal: bool) -> Mention | None:
    """The party just before the modal, or at the start, or after a fronted time or topic."""
    text = sentence.bare
    candidates = [mention for mention in phrase.mentions if start <= mention.start < head_end]
    if has_modal and candidates:
        last = candidates[-1]
        if _ONLY_ADVERBS.fullmatch(text, last.end, head_end) and not _GOVERNED.search(text, start, last.start):
            return last
    if opening := opening_subject(sentence, phrase, start):
        return opening
    for mention in candidates:
        after_setting = _ENDS_A_SETTING.fullmatch(text, start, mention.start) and not text.startswith("的", mention.end)
        acts_next = text[start : mention.start] == "经" and _ACTS_AFTERWARDS.match(text, mention.end, head_end)
        is_told_to = has_modal and text[start : mention.start] == "通知" and text.startswith("收到", mention.end)
        if after_setting or acts_next or is_told_to:
            return mention
    return None


def subject_of_condition(sentence: Sentence, condition: Phrase) -> Mention | None:
    opening = _OPENS_A_CONDITION.match(condition.text)
    starts = (condition.start, condition.start + (opening.end() if opening else 0))
    mention = next(filter(None, (opening_subject(sentence, condition, start) for start in starts)), None)
    if mention and mention.parties == ("fund",) and sentence.clause.topic not in FUND_ACTS_IN:
        return None
    return mention


def party_at_fault(sentence: Sentence, condition: Phrase) -> Mention | None:
    """The party of 因基金管理人原因…, which is meant where no other is named."""
    cause = _OPENS_A_CAUSE.match(condition.text)
    mention = condition.mention_at(condition.start + cause.end()) if cause else None
    return mention if mention and _AT_FAULT.match(sentence.bare, mention.end) else None


def opens_as_adverbial(head: str) -> bool:
    return bool(_OPENS_AS_ADVERBIAL.match(head)) and not head.startswith(words("false_adverbial"))


def opens_with_verb(sentence: Sentence, start: int) -> bool:
    return any(part.meaning.action for part in sentence.parts_in(start, start + 1))
