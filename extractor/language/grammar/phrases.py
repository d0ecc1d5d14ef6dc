"""Cuts a sentence at its commas, and tells which phrases state something and which only set its conditions."""

import re
from dataclasses import dataclass, field
from typing import Literal

from extractor.language.grammar.mentions import Mention, find_mentions
from extractor.language.tagging.sentence import Part, Sentence, Span
from extractor.vocabulary import shape, words

Role = Literal["main", "condition", "exception", "setting", "purpose"]
"""A `setting` gives the basis, topic or time of what follows: 根据…的规定, 对于…的指令, 在上述期限内."""

# A comma or a colon, unless it is inside 1,000 or 15:00, and the closing stop.
_CUT = re.compile(r"[,:。;](?:(?<=,)(?:(?<![0-9],)|(?![0-9]{3}))|(?<=:)(?:(?<![0-9]:)|(?![0-9]))|$)")
_CONNECTIVE = shape(r"…*(?:{but}|{and_also}|{or}|{leads_into_phrase}|…)*", "但同时")
_SUPPOSES = shape(r"{supposing}", "如果发现错误")
_EXPLAINS = shape(r"{because}|{given_that}", "由于系统故障")
_CLOSES = shape(
    r"(?:的|(?<![及按同届随小0-9点])时|{after}|(?<![提目])前|{case}下|{closes_condition}|{arising}.*{case}|{same_day})…*$",
    "收到通知后",
)
_HAPPENS = shape(r"{finding}|虽然|{failing}|不及时$", "托管人发现差错")
_RESULTS = shape(r"{resulting}|给.{0,24}造成", "给基金造成损失")
_EXCEPTS = shape(r"除(?!权|息|以)|.*(?:{excepted}|不受.{0,10}限制?|从其规定)…*$", "另有约定的除外")
_PURPOSE = shape(r"{in_order_to}|为{aim}", "为防范风险")
_SETS = shape(r"{according_to}|{regarding}|{at}|自(?![行动身])|本着|通过", "根据本协议")
_TOPIC_END = shape(r"的[^的,]{0,6}$", "对于迟到的指令")
_MARKS_AGENT = shape(r"(?<![事自])(?<![^管办处受代]理)由(?:[^,由于此]{0,30}?(?:份额|以上)…*的?|基金的)?$", "账户由")
_OR_HOLDERS = shape(r"{or}由?[^,由]{0,30}?(?:份额|以上)…*的?", "或由持有10%以上份额的")
_AGENT_IN_OBJECT = shape(r"{takes_an_object}由$", "应出具由")
_AGENT_DESCRIBES = shape(
    r"{apart}|原因|(?!负责|将|{opens_manner})[^,的]{0,10}{done_to_a_thing}的", "代表基金签署的合同"
)
_STRONG_MODALS = (*words("strong_modal"), "负责")
_LOSS_AS_TOPIC = shape(r"{causing}的[^,的]{0,4}{burden}", "由此造成的直接损失")
_QUALIFIES_AFTER_SUBJECT = shape(r"{if}|{because}|未(?!来)|除", "如未收到")
BOUNDS = shape(r"{must_not}{beyond}|{at_most_sign}|{at_least_sign}", "不得超过")
_NOMINAL_MODAL = shape(r"(?:的[^,的]{0,4})?{request}", "的书面要求")
_DENIES_LIABILITY = shape(
    r"{will_not}(?:对|就|因|为|由(?![^,]*的))[^,]*?(?:{taking_on}|负[^,]{0,6}责任|作任何)"
    r"|{lacking}[^,]*的?(?:义务|责任)…*$",
    "不对此承担责任",
)
_ENDS_AS_A_NOUN = shape(r"[^,]{0,20}的{other}?[^,]{2,4}[。;]?$", "从事的其他活动。")
_HANDED_TO = shape(r"交由[^,]*$", "交由托管人")
_RUNS_PAST_EXCEPTION = shape(r"除.*外.", "除国债外不得买入")
_RUNS_PAST_AFTER = shape(r"后.{2}", "经复核后公告")
_ONCE_AGREED = shape(r"经.{0,12}协商一致$", "经双方协商一致")
_SETTLES_A_LOSS = shape(r"承担|赔", "赔偿由此造成的损失")
_LIGHT_VERB = shape(r"{light_verb}", "对收到的指令进行审核")
_ENDS_A_SUPPOSITION = shape(r"{ends_supposition}", "如有疑问")
_GIVES_A_CAUSE = shape(r"虽然|未能|^(?:{because}|{leading_to})", "由于未收到应付款")
_LOSS_OR_COST = shape(r"{loss_or_cost}", "因此产生的费用")
_OPENS_AS_TOPIC = shape(r"(?:基金..人)?(?:{regarding}|根据)", "基金托管人对应披露的信息")
_ENDS_AS_TOPIC = shape(r"的{topic_noun}$", "对应披露的信息")
_JOINTLY_OR_EACH = shape(r"{jointly_or_each}", "双方各自保管")
_AT_ONCE = shape(r"{at_once}", "立即报告")
_STILL_AFTER = shape(r"经.*仍", "经提醒仍不改正")


@dataclass(slots=True)
class Phrase:
    start: int
    """After any connective such as 但 or 并."""
    end: int
    text: str
    connective: str
    modals: list[Part]
    mentions: list[Mention]
    role: Role = "main"
    agents: list[Mention] = field(init=False)
    denies_liability: bool = field(init=False)

    def __post_init__(self) -> None:
        self.agents = self._find_agents() if "由" in self.text else []
        self.denies_liability = bool(_DENIES_LIABILITY.search(self.text))

    @property
    def span(self) -> Span:
        return self.start, self.end

    def mention_at(self, offset: int) -> Mention | None:
        return next((mention for mention in self.mentions if mention.start == offset), None)

    def _find_agents(self) -> list[Mention]:
        """The parties after 由, unless that only describes a thing (由基金管理人签署的合同)."""
        agents: list[Mention] = []
        for mention in self.mentions:
            before, after = self.text[: mention.start - self.start], self.text[mention.end - self.start :]
            describes = _AGENT_DESCRIBES.match(after) or (_AGENT_IN_OBJECT.search(before) and "的" in after)
            if agents and _OR_HOLDERS.fullmatch(before, agents[-1].end - self.start):  # 由基金托管人或持有…的持有人提名
                agents[-1] = Mention(agents[-1].start, mention.end, (*agents[-1].parties, *mention.parties))
            elif _MARKS_AGENT.search(before) and not describes:
                agents.append(mention)
        return agents


def split_phrases(sentence: Sentence) -> list[Phrase]:
    mentions = find_mentions(sentence)
    phrases, start = [], 0
    for end in (*(cut.start() for cut in _CUT.finditer(sentence.bare)), len(sentence.bare)):
        connective = _CONNECTIVE.match(sentence.bare, start, end)
        first = connective.end() if connective else start
        if first < end:
            inside = [mention for mention in mentions if first <= mention.start < end]
            modals = [part for part in sentence.parts_in(first, end) if _is_modal(part, sentence, inside)]
            phrases.append(Phrase(first, end, sentence.bare[first:end], sentence.bare[start:first], modals, inside))
        start = end + 1
    for phrase in phrases:
        phrase.role = _own_role(phrase, sentence, is_last=phrase is phrases[-1])
    _extend_conditions(phrases)
    return phrases


def _is_modal(part: Part, sentence: Sentence, mentions: list[Mention]) -> bool:
    if not part.meaning.modal:
        return False
    text = sentence.bare
    if BOUNDS.match(text, part.start):
        return False  # 不得超过 is one comparator, the same as 不超过.
    if part.word == "应" and any(m.start == part.end and _NOMINAL_MODAL.match(text, m.end) for m in mentions):
        return False  # 应基金管理人的要求
    if part.word == "禁止" and _ENDS_AS_A_NOUN.match(text, part.end) and part.start:
        return any(m.end == part.start and "regulator" not in m.parties for m in mentions)  # 证监会禁止的其他活动
    if part.word == "负责" and _HANDED_TO.search(text[: part.start]) and "的" in text[part.end : part.end + 8]:
        return False
    return not text.startswith("的", part.end) and not text.endswith(words("cancels_modal"), 0, part.start)


def _own_role(phrase: Phrase, sentence: Sentence, is_last: bool) -> Role:
    text = phrase.text
    if _EXCEPTS.match(text) and not ((phrase.modals or BOUNDS.search(text)) and _RUNS_PAST_EXCEPTION.match(text)):
        return "exception"
    if (
        _PURPOSE.match(text)
        and not phrase.agents
        and not ((phrase.modals or BOUNDS.search(text)) and is_last and text[0] in "用为")
    ):
        return "purpose"
    if _CLOSES.search(text) and not _states_despite_ending(phrase, is_last):
        return "condition"
    if _states(phrase, is_last) or (BOUNDS.search(text) and not _SUPPOSES.match(text)):
        return "main"
    if phrase.modals and _TOPIC_END.search(text) and not _SUPPOSES.match(text):
        return "setting"
    opening = phrase.mention_at(phrase.start)
    if opening and _QUALIFIES_AFTER_SUBJECT.match(text, opening.end - phrase.start):
        return "condition"
    if _SUPPOSES.match(text) or _RESULTS.match(text) or _HAPPENS.search(text):
        return "condition"
    if (_EXPLAINS.match(text) and not _RUNS_PAST_AFTER.search(text)) or _ONCE_AGREED.search(text):
        return "condition"
    if _LOSS_AS_TOPIC.search(text) and not is_last and not _SETTLES_A_LOSS.search(text):
        return "condition"
    is_topic = bool(_TOPIC_END.search(text)) and not is_last and text[0] not in "在于" and not _LIGHT_VERB.search(text)
    if (
        is_topic
        and opening
        and text.startswith("对", opening.end - phrase.start)
        and not _has_verb_after_topic(phrase, sentence)
    ):
        return "condition"
    return "setting" if _SETS.match(text) and (is_topic or not _has_verb(phrase, sentence)) else "main"


def _states_despite_ending(phrase: Phrase, is_last: bool) -> bool:
    """基金管理人应报告…的情况 ends as a condition does, and is none."""
    ending = phrase.text.rstrip("…")[-1:]
    opening = phrase.mentions[0].end if phrase.mentions and phrase.mentions[0].start == phrase.start else phrase.start
    commands = any(modal.start == opening and modal.word in _STRONG_MODALS for modal in phrase.modals)
    if ending != "的" and (commands or (phrase.text.startswith("由") and phrase.agents and ending == "后")):
        return True
    return is_last and bool(phrase.modals) and ending not in ("的", "时", "形", "况")


def _states(phrase: Phrase, is_last: bool) -> bool:
    """A modal or a 由 makes a statement, unless it stands inside a supposition or a topic."""
    if not (phrase.modals or phrase.agents or phrase.denies_liability):
        return False
    if is_last:
        return True
    if _SUPPOSES.match(phrase.text):
        return any(_ENDS_A_SUPPOSITION.search(phrase.text[: m.start - phrase.start][-8:]) for m in phrase.modals) or (
            "则" in phrase.text.replace("规则", "").replace("原则", "")
        )
    if _GIVES_A_CAUSE.search(phrase.text) and not _LOSS_OR_COST.search(phrase.text):
        return False
    opens_as_topic = _OPENS_AS_TOPIC.match(phrase.text) and not any(
        mention.end == modal.start for mention in phrase.mentions for modal in phrase.modals
    )
    return not (opens_as_topic and _ENDS_AS_TOPIC.search(phrase.text))


def _has_verb(phrase: Phrase, sentence: Sentence) -> bool:
    return any(part.meaning.action and part.word != "要求" for part in sentence.parts_in(*phrase.span))


def _has_verb_after_topic(phrase: Phrase, sentence: Sentence) -> bool:
    return any(part.meaning.action for part in sentence.parts_in(phrase.start + phrase.text.rfind("的"), phrase.end))


def _is_loose(phrase: Phrase) -> bool:
    """With no mark of a statement, a phrase takes its role from its neighbours."""
    if phrase.role != "main" or phrase.modals or phrase.agents or phrase.denies_liability or BOUNDS.search(phrase.text):
        return False
    acts_jointly = phrase.mention_at(phrase.start) and _JOINTLY_OR_EACH.search(phrase.text[:16])
    return not (acts_jointly or phrase.connective.endswith("则") or _AT_ONCE.search(phrase.text[:12]))


def _extend_conditions(phrases: list[Phrase]) -> None:
    """A condition can run over several commas: on from its 如果, or back from its 的."""
    for index, phrase in enumerate(phrases[:-1]):
        earlier = phrases[index - 1] if index else None
        if earlier and earlier.role in ("condition", "exception") and _is_loose(phrase) and _is_open(earlier):
            phrase.role = earlier.role
    for index in range(len(phrases) - 1, 0, -1):
        phrase, earlier = phrases[index], phrases[index - 1]
        goes_on = (
            phrase.role == "condition"
            and not _SUPPOSES.match(phrase.text)
            and not phrase.text.startswith(("由此", "因"))
        )
        linked = (
            phrase.connective.startswith(words("joins_conditions"))
            or _RESULTS.match(phrase.text)
            or _STILL_AFTER.match(phrase.text)
        )
        if goes_on and linked and _is_loose(earlier) and not any(p.modals or p.agents for p in phrases[: index - 1]):
            earlier.role = "condition"


def _is_open(phrase: Phrase) -> bool:
    if phrase.role == "exception":
        return phrase.text.startswith("除") and not phrase.text.rstrip("…").endswith("外")
    return not _CLOSES.search(phrase.text) and not phrase.text.startswith(("经", "未经"))


def _opens_proviso(phrase: Phrase) -> bool:
    return phrase.connective.startswith("但") and not phrase.modals


def qualifiers(phrases: list[Phrase], index: int) -> tuple[list[Span], list[Span]]:
    """The conditions and the exceptions that govern the phrase at `index`."""
    conditions: list[Span] = []
    for phrase in reversed(phrases[:index]):
        if phrase.role == "condition":
            conditions.insert(0, phrase.span)
        elif phrase.role == "main" and conditions:
            break
    exceptions = [
        phrase.span
        for phrase, following in zip(phrases, [*phrases[1:], phrases[-1]], strict=True)
        if phrase.role == "exception" or (_opens_proviso(phrase) and following.role == "exception")
    ]
    return conditions, exceptions
