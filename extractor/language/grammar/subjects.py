"""Tells which party is the subject of a stretch of a sentence, or that it is left out."""

import re

from extractor.language.grammar.mentions import Mention
from extractor.language.grammar.phrases import Phrase
from extractor.language.tagging.sentence import Sentence

ADVERBS = (
    r"(?:均|都|也|还|仍然?|则|亦|将|会|只|仅|自身|各自|分别|共同|对此|双方|另行?|一般|原则上|首先|先|再|不再|方|…)*"
)
FUND_ACTS_IN = ("custodian_supervision", "prohibited_acts")
"""The topics in which a sentence about the fund's holdings is a duty of the fund."""

_ONLY_ADVERBS = re.compile(ADVERBS)
_GOVERNED = re.compile(
    r"(?:对|对于|向|给|与|同|经|以|为|按|按照|根据|依据|通知|要求|督促|确保|保证|包括|在|至|到|于|因|由于)…*$"
)
_OPENS_AS_ADVERBIAL = re.compile(
    ADVERBS
    + r"(?:$|[对向将把以按在于就与为从经依据给随每由不T]|自(?!有)|根据|通过|及时|立即|尽|积极|严格|切实|妥善|安全|继续|"
    r"定期|至少|最迟|最晚|提前|事先|预先|事后|书面|电话|互相|相互|直接|独立|有效|完整|准时|审慎|合理|本着|代[表为]|此后|"
    r"当[日天]|次[日月]|届时|收到|未经|如有|用(?!于))"
)
_NOT_A_SUBJECT = re.compile(r"…*(?:的|之间|之外|以外|更换(?:[后的时]|条件|程序)|原因|名[称义下]|账户|处|应收)")
_ENDS_A_SETTING = re.compile(r"(?:在|于|自|如|若|由此|因|对).*(?:[后时前内则]|情[况形]下|损失|后果|责任)|.{0,20}[后时]")
_OPENS_A_CONDITION = re.compile(r"(?:如果|如|若|当|一旦|在|.{0,6}?经(?=.{2,16}协商))?")
_AT_FAULT = re.compile(r"(?:自身)?的?(?:原因|过错|违约|违反)")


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
        acts_next = text[start : mention.start] == "经" and re.compile("[^,]{2,6}后.").match(
            text, mention.end, head_end
        )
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
    cause = re.match("(?:如果|如|若)?(?:因为?|由于)", condition.text)
    mention = condition.mention_at(condition.start + cause.end()) if cause else None
    return mention if mention and _AT_FAULT.match(sentence.bare, mention.end) else None


def opens_as_adverbial(head: str) -> bool:
    return bool(_OPENS_AS_ADVERBIAL.match(head)) and not head.startswith(("经营", "经办", "依法必须"))


def opens_with_verb(sentence: Sentence, start: int) -> bool:
    return any(part.meaning.action for part in sentence.parts_in(start, start + 1))
