"""Tells which party is the subject of a stretch of a sentence, or that it is left out."""

from extractor.language.grammar.mentions import SIGNATORIES, Mention
from extractor.language.grammar.phrases import Phrase
from extractor.language.grammar.verbs import opens_with_verb
from extractor.language.tagging.sentence import Sentence
from extractor.model import INVESTMENT_TOPICS
from extractor.vocabulary import shape, words

FUND_ACTS_IN = (*INVESTMENT_TOPICS, "prohibited_acts")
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
_OPENS_A_CONDITION = shape(r"(?:{supposing}|在|对于?|.{0,6}?经(?=.{2,16}协商))?", "如果托管人发现")
_AT_FAULT = shape(r"(?:自身)?的?{fault}", "自身的过错")
_OPENS_A_CAUSE = shape(r"{if}?{because}", "如因管理人原因")
_OPEN_PREPOSITION = shape(
    r"(?:^(?:{adverb}|不)*|[内并且])(?:对|向|给|与|{hiring})(?!此)(?:(?!{burden}|{topic_noun}).)*(?:的[^的]{0,4}|任何)$",
    "对获得利益的",
)
_MODIFIER_OF_SUBJECT = shape(r"(?!{preposition}|{adverb}+{preposition}).{2,30}的", "估值错误的")
_DESCRIBES_A_THING = shape(
    r"…*(?:所|已经?)?(?:(?:向|给|与|为|代表)[^,的]{2,10}?|在[^,的]{2,24}时)?(?:{done_to_a_thing}|{issuing}|规定|约定|认可|认定|要求|批准)的",
    "向托管人发出的指令",
)
_ANSWERS_OR_NOT = shape(r"(?:{adverb}|不|自行)*(?:对|就|{bearing}|{compensating}|{must})", "不对间接损失负责")
_OWNS_A_MESSAGE = shape(r"的[^,的]{0,4}{message}", "的书面意见")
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
    forbidden = next((m for m in phrase.mentions if text.endswith(words("forbidding_a_party"), start, m.start)), None)
    if has_modal and forbidden and forbidden.start - head_end <= 3 and not only_describes(text, forbidden):
        return forbidden  # 严禁基金管理人…
    if has_modal and candidates:
        last = candidates[-1]
        after_subject = candidates[0].end if candidates[0].start == start and candidates[0] is not last else start
        is_object = _GOVERNED.search(text, start, last.start) or any(
            _OPEN_PREPOSITION.search(text[at : last.start]) for at in {start, after_subject}
        )
        if _ONLY_ADVERBS.fullmatch(text, last.end, head_end) and not is_object:
            return last
    if opening := opening_subject(sentence, phrase, start):
        return opening if has_modal or not _DESCRIBES_A_THING.match(text, opening.end) else None
    for mention in candidates:
        if _is_modified_subject(sentence, mention, start, phrase.end) and mention is candidates[0]:
            return mention
        after_setting = _ENDS_A_SETTING.fullmatch(text, start, mention.start) and not text.startswith("的", mention.end)
        after_setting = after_setting and not (
            phrase.connective == "并" and text.startswith(words("takes_content"), start)
        )
        acts_next = text[start : mention.start] == "经" and _ACTS_AFTERWARDS.match(text, mention.end, head_end)
        is_told_to = has_modal and text[start : mention.start] == "通知" and text.startswith("收到", mention.end)
        if after_setting or acts_next or is_told_to:
            return mention
    return None


def _is_modified_subject(sentence: Sentence, mention: Mention, start: int, end: int) -> bool:
    """估值错误的责任方对…负责."""
    text = sentence.bare
    if not _MODIFIER_OF_SUBJECT.fullmatch(text, start, mention.start) or _NOT_A_SUBJECT.match(text, mention.end):
        return False
    return bool(_ANSWERS_OR_NOT.match(text, mention.end, end)) and not opens_with_verb(sentence, start)


def subject_on_its_own(phrase: Phrase, following: list[Phrase]) -> Mention | None:
    """In 受托办理交易的证券经纪商，在服务期间，应当… the first phrase is nothing but the subject."""
    mention = phrase.mentions[-1] if phrase.mentions and not phrase.is_marked else None
    if not mention or mention.end != phrase.end or opens_as_adverbial(phrase.text):
        return None
    is_the_head = mention.start == phrase.start or phrase.text.endswith("的", 0, mention.start - phrase.start)
    head = next((each for each in following if each.role == "main"), None)
    has_no_subject = head and head.modals and _ONLY_ADVERBS.fullmatch(head.text, 0, head.modals[0].start - head.start)
    is_an_object = phrase.mention_at(phrase.start) and mention.start != phrase.start
    return mention if is_the_head and has_no_subject and head and not head.connective and not is_an_object else None


def subject_of_condition(sentence: Sentence, condition: Phrase) -> Mention | None:
    opening = _OPENS_A_CONDITION.match(condition.text)
    starts = (condition.start, condition.start + (opening.end() if opening else 0))
    mention = next(filter(None, (opening_subject(sentence, condition, start) for start in starts)), None)
    if mention and mention.parties == ("fund",) and sentence.clause.topic not in FUND_ACTS_IN:
        return mention if sentence.bare.startswith("投资", mention.end) else None
    if not mention and condition.agents and condition.text.startswith("由"):
        return condition.agents[0]
    return mention


def party_at_fault(sentence: Sentence, condition: Phrase) -> Mention | None:
    """The party of 因基金管理人原因…, which is meant where no other is named."""
    cause = _OPENS_A_CAUSE.match(condition.text)
    mention = condition.mention_at(condition.start + cause.end()) if cause else None
    return mention if mention and _AT_FAULT.match(sentence.bare, mention.end) else None


def after_adverbs(text: str, start: int, end: int) -> int:
    skipped = _ONLY_ADVERBS.match(text, start, end)
    return skipped.end() if skipped else start


def opens_as_adverbial(head: str) -> bool:
    return bool(_OPENS_AS_ADVERBIAL.match(head)) and not head.startswith(words("false_adverbial"))


def names_own_deed(text: str, mention: Mention) -> bool:
    return "regulator" not in mention.parties and bool(_DESCRIBES_A_THING.match(text, mention.end))


def only_describes(text: str, mention: Mention) -> bool:
    """基金管理人指定的账户 names an account."""
    return bool(_NOT_A_SUBJECT.match(text, mention.end) or _DESCRIBES_A_THING.match(text, mention.end))


def owner_of_topic(phrases: list[Phrase], index: int) -> Mention | None:
    """基金托管人的书面意见，则应在次日发出 binds the custodian, whoever was spoken of before."""
    if index or len(phrases) < 2:
        return None
    topic, following = phrases[:2]
    owner = topic.mention_at(topic.start)
    is_owned = (
        owner
        and set(owner.parties) <= set(SIGNATORIES)
        and _OWNS_A_MESSAGE.fullmatch(topic.text, owner.end - topic.start)
    )
    return owner if is_owned and not following.mention_at(following.start) and not following.agents else None
