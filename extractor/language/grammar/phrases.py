"""Cuts a sentence at its commas, and tells which phrases state something and which only set its conditions."""

import re
from dataclasses import dataclass, field
from typing import Literal

from extractor.language.grammar.mentions import Mention, find_mentions
from extractor.language.tagging.sentence import Part, Sentence, Span

Role = Literal["main", "condition", "exception", "setting", "purpose"]
"""A `setting` gives the basis, topic or time of what follows: 根据…的规定, 对于…的指令, 在上述期限内."""

# A comma or a colon, unless it is inside 1,000 or 15:00, and the closing stop.
_CUT = re.compile(r"[,:。;](?:(?<=,)(?:(?<![0-9],)|(?![0-9]{3}))|(?<=:)(?:(?<![0-9]:)|(?![0-9]))|$)")
_CONNECTIVE = re.compile(
    r"…*(?:但是?|并且?|而且|且|否则|则|同时|其中|因此|此外|另外|然后|进而|相应地|以及|或者?|亦|也|还|即(?![日时刻使])|而|…)*"
)
_SUPPOSES = re.compile(r"如果|如(?!下|实|期)|若|倘|假如|一旦|当(?![日天期年月地事])|凡|只要|只有|即使|无论|不论")
_EXPLAINS = re.compile(r"因|由于|鉴于|经(?!营|办|纪|过)|未经|待")
_CLOSES = re.compile(
    r"(?:的|(?<![及按同届随小0-9点])时|[之以]?后|(?<![提目])前|情[况形]下|前提下|条件下|基础上|期间|过程中|之际|的话|(?:出现|发生|存在|遇).*情[况形]|当[日天])…*$"
)
_HAPPENS = re.compile(
    r"发现|认为|知悉|获悉|虽然|未能|尚不能|仍不|仍无法|无法|违反(?!保密)|违约(?![方责])|无正当理由|不及时$"
)
_RESULTS = re.compile(r"由此|导致|致使|造成|给.{0,24}造成|影响|情节")
_EXCEPTS = re.compile(r"除(?!权|息|以)|.*(?:除外|不在此限|不受.{0,10}限制?|从其规定)…*$")
_PURPOSE = re.compile(
    r"以便|以确保|以保证|以备|以免|以使|以符合|以满足|以防|用以|用于|为了|为(?:避免|满足|明确|维护|防范|确保|保护|保证|应付|更好)"
)
_SETS = re.compile(r"根据|依据|按照|依照|按|对于|关于|对|就|在|于|自(?![行动身])|本着|通过")
_TOPIC_END = re.compile(r"的[^的,]{0,6}$")
_MARKS_AGENT = re.compile(r"(?<![事自])(?<![^管办处受代]理)由(?:[^,由于此]{0,30}?(?:份额|以上)…*的?|基金的)?$")
_OR_HOLDERS = re.compile(r"或者?由?[^,由]{0,30}?(?:份额|以上)…*的?")
_AGENT_IN_OBJECT = re.compile(r"(?:发出|发送|提供|出具|提交|签署|保管|承担|限于可|对|且|交)由$")
_AGENT_DESCRIBES = re.compile(
    r"以外|之外|原因|(?!负责|根据|[按在对将依])[^,的]{0,10}(?:签署|编制|计算|保管|披露|托管|复核|持有|确定|承担|提供|发送|指定)的"
)
_STRONG_MODALS = ("应", "应当", "须", "必须", "有权", "不得", "负责")
_LOSS_AS_TOPIC = re.compile(r"(?:造成|导致|产生|引起|发生)的[^,的]{0,4}(?:损失|亏损|责任|费用|后果|风险|支出)")
_QUALIFIES_AFTER_SUBJECT = re.compile("如|若|因|由于|未(?!来)|除")
BOUNDS = re.compile(r"不(?:得|应当?|能)?(?:超过|高于|低于|少于|多于)")
_NOMINAL_MODAL = re.compile(r"(?:的[^,的]{0,4})?(?:要求|请求|申请)")
_DENIES_LIABILITY = re.compile(
    r"不(?:会|再|应|须|得)?(?:对|就|因|为|由(?![^,]*的))[^,]*?(?:承担|负责|负[^,]{0,6}责任|作任何)|(?:没有|并无|不具有)[^,]*的?(?:义务|责任)…*$"
)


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
    if (
        part.word == "禁止"
        and re.compile("[^,]{0,20}的(?:其[他它])?[^,]{2,4}[。;]?$").match(text, part.end)
        and part.start
    ):
        return any(m.end == part.start and "regulator" not in m.parties for m in mentions)  # 证监会禁止的其他活动
    if part.word == "负责" and re.search("交由[^,]*$", text[: part.start]) and "的" in text[part.end : part.end + 8]:
        return False
    return not text.startswith("的", part.end) and not text.endswith(
        ("的", "是否", "未", "尚", "如", "若", ",对"), 0, part.start
    )


def _own_role(phrase: Phrase, sentence: Sentence, is_last: bool) -> Role:
    text = phrase.text
    if _EXCEPTS.match(text) and not ((phrase.modals or BOUNDS.search(text)) and re.match("除.*外.", text)):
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
    if (_EXPLAINS.match(text) and not re.search("后.{2}", text)) or re.search("经.{0,12}协商一致$", text):
        return "condition"
    if _LOSS_AS_TOPIC.search(text) and not is_last and not re.search("承担|赔", text):
        return "condition"
    is_topic = (
        bool(_TOPIC_END.search(text))
        and not is_last
        and text[0] not in "在于"
        and not re.search("进行|予以|作出|出具|提供", text)
    )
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
        return any(
            re.search("的|时|后|则|疑问|异议", phrase.text[: m.start - phrase.start][-8:]) for m in phrase.modals
        ) or ("则" in phrase.text.replace("规则", "").replace("原则", ""))
    if re.search("虽然|未能|^因|^由于|^导致|^致使", phrase.text) and not re.search("损失|责任|费用", phrase.text):
        return False
    opens_as_topic = re.match("(?:基金..人)?(?:对|就|根据|关于)", phrase.text) and not any(
        mention.end == modal.start for mention in phrase.mentions for modal in phrase.modals
    )
    return not (opens_as_topic and re.search("的(?:事项|信息|责任|部分|文件|指令|账户)$", phrase.text))


def _has_verb(phrase: Phrase, sentence: Sentence) -> bool:
    return any(part.meaning.action and part.word != "要求" for part in sentence.parts_in(*phrase.span))


def _has_verb_after_topic(phrase: Phrase, sentence: Sentence) -> bool:
    return any(part.meaning.action for part in sentence.parts_in(phrase.start + phrase.text.rfind("的"), phrase.end))


def _is_loose(phrase: Phrase) -> bool:
    """With no mark of a statement, a phrase takes its role from its neighbours."""
    if phrase.role != "main" or phrase.modals or phrase.agents or phrase.denies_liability or BOUNDS.search(phrase.text):
        return False
    acts_jointly = phrase.mention_at(phrase.start) and re.search("共同|各自|分别", phrase.text[:16])
    return not (acts_jointly or phrase.connective.endswith("则") or re.search("及时|立即", phrase.text[:12]))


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
        linked = phrase.connective.startswith(("或", "且", "并", "但")) or re.match(
            f"{_RESULTS.pattern}|经.*仍", phrase.text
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
