"""Cuts a sentence at its commas, and finds the marks of a statement in each phrase: modals, agents and denials."""

import re
from dataclasses import dataclass, field
from typing import Literal

from extractor.language.grammar.mentions import Mention, find_mentions
from extractor.language.tagging.sentence import Part, Sentence, Span
from extractor.vocabulary import shape, words

Role = Literal["main", "condition", "exception", "setting", "purpose"]
"""A `setting` gives the basis, topic or time of what follows: 根据…的规定, 对于…的指令, 在上述期限内."""

BOUNDS = shape(r"{must_not}{beyond}|{at_most_sign}|{at_least_sign}", "不得超过")

# A comma or a colon, unless it is inside 1,000 or 15:00, and the closing stop.
_CUT = re.compile(r"[,:。;](?:(?<=,)(?:(?<![0-9],)|(?![0-9]{3}))|(?<=:)(?:(?<![0-9]:)|(?![0-9]))|$)")
_CONNECTIVE = shape(r"(?:{but}|{and_also}|{or}|{leads_into_phrase}|\([^()]*\))*", "但同时")
_MARKS_AGENT = shape(r"(?<![事自])(?<![^管办处受代]理)由(?:[^,由于此]{0,30}?(?:份额|以上)…*的?|基金的)?$", "账户由")
_MARKS_DESCRIBED_AGENT = shape(r"(?<![事自理])由(?![于此])[^,由]{1,20}$", "由未履约的")
_OR_HOLDERS = shape(r"{or}由?[^,由]{0,30}?(?:份额|以上)…*的?", "或由持有10%以上份额的")
_AGENT_IN_OBJECT = shape(r"{takes_an_object}由$", "应出具由")
_AGENT_DESCRIBES = shape(
    r"{apart}|的?{fault}|(?!负责|将|{opens_manner})[^,的]{0,10}{done_to_a_thing}的(?!.{0,6}(?:损失|责任)$)"
    r"|{or}[^,的]{2,10}的?{fault}|在[^,的]{2,24}[中内处]{done_to_a_thing}的[^,的]{2,4}$",
    "代表基金签署的合同",
)
_NOMINAL_MODAL = shape(r"(?:的[^,的]{0,4})?{request}", "的书面要求")
_DENIES = shape(
    r"{will_not}(?:对|就|因|为|向|由(?![^,]*的))[^,]*?"
    r"(?:{taking_on}|{bearing}|{compensating}|负[^,]{0,6}责|[作做]出?任何|(?:{carrying_out}|[作做]出?)[^,的]{0,6}$)"
    r"|(?<![对因如若在为于]){lacking}[^,]*的?(?:义务|责任|职责)…*$|不(?:属于|是|在)[^,]*(?:{duty}(?:范围)?[之以]?内?|(?:{bearing}|{compensating})[^,]{0,4}(?:之列|范围[之以]?内?))$",
    "不对此承担责任",
)
_MAY_DENY = shape(r"[不无没毋未]", "不对此负责")
_ENDS_AS_A_NOUN = shape(r"[^,]{0,20}的{other}?[^,]{2,4}[。;]?$", "从事的其他活动。")
_LABEL = shape(r"(?:(?!{following})[^,:]){1,12}:(?![0-9]{2})", "提名:")
_HANDED_TO = shape(r"交由[^,]*$", "交由托管人")
_IN_A_PASSED_STEP = shape(r"经(?![营办纪理济])[^,]*并由$", "经审计并由")
_STEP_ENDS = shape(r"[^,]{2,12}后(?![果续])", "出具意见后")
_OPENS_A_CLASS = shape(r"(?<!不)限于可", "限于可上市的证券")
_BEFORE_A_RELATIVE = shape(r"(?:实际|[为因][^,]*而|(?P<basis>{according_to}[^,]*)?{provision})$", "法规规定")
_FALLS_ON_IT = shape(r"由其{taking_on}的", "由其承担的")
_NOUN_FOLLOWS = shape(r"[^,]*?的[^,。;]", "披露净值的日期")
_SAYS_WHAT_A_THING_IS = shape(r"是|被?{deeming}", "是中资银行")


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
    is_label: bool = False
    """It only names the step that follows its colon: 提名："""
    is_topic: bool = False
    """A setting that names what the next statement is about, and so narrows it: 对于迟到的指令."""
    agents: list[Mention] = field(init=False)
    denies: bool = field(init=False)
    """It denies a duty with words that stand apart: 不对…负责, 没有…的义务."""
    is_marked: bool = field(init=False)
    bound: re.Match[str] | None = field(init=False)
    """Its first comparator, such as 不得超过."""

    def __post_init__(self) -> None:
        self.agents = self._find_agents() if "由" in self.text else []
        self.denies = denies(self.text)
        self.is_marked = bool(self.modals or self.agents or self.denies)
        self.bound = BOUNDS.search(self.text)

    @property
    def span(self) -> Span:
        return self.start, self.end

    def mention_at(self, offset: int) -> Mention | None:
        for mention in self.mentions:
            if mention.start == offset:
                return mention
        return None

    def _find_agents(self) -> list[Mention]:
        """The parties after 由, unless that only describes a thing (由基金管理人签署的合同)."""
        agents: list[Mention] = []
        for mention in self.mentions:
            before, after = self.text[: mention.start - self.start], self.text[mention.end - self.start :]
            describes = _AGENT_DESCRIBES.match(after) or (_AGENT_IN_OBJECT.search(before) and "的" in after)
            describes = describes or _OPENS_A_CLASS.search(before)
            describes = describes or (_IN_A_PASSED_STEP.search(before) and _STEP_ENDS.match(after))
            described = _MARKS_DESCRIBED_AGENT.search(before) if not agents and before.endswith("的") else None
            is_described = described and not _AGENT_IN_OBJECT.search(before, 0, described.start() + 1)
            if agents and _OR_HOLDERS.fullmatch(before, agents[-1].end - self.start):  # 由基金托管人或持有…的持有人提名
                agents[-1] = Mention(agents[-1].start, mention.end, (*agents[-1].parties, *mention.parties))
            elif (is_described or _MARKS_AGENT.search(before)) and not describes:
                agents.append(mention)
        return agents


def denies(text: str) -> bool:
    return bool(_MAY_DENY.search(text) and _DENIES.search(text))


def cut_phrases(sentence: Sentence) -> list[Phrase]:
    mentions = find_mentions(sentence)
    modal_words = [part for part in sentence.parts if part.meaning.modal]
    phrases, start, otherwise = [], 0, ""
    for end in (*(cut.start() for cut in _CUT.finditer(sentence.bare)), len(sentence.bare)):
        connective = _CONNECTIVE.match(sentence.text, start, end)
        first = connective.end() if connective else start
        if sentence.bare[first:end].strip("…"):
            inside = [mention for mention in mentions if first <= mention.start < end]
            modals = [p for p in modal_words if first <= p.start < end and _is_modal(p, sentence, inside)]
            joint, otherwise = otherwise + sentence.bare[start:first].strip("…"), ""
            phrases.append(Phrase(first, end, sentence.bare[first:end], joint, modals, inside))
            is_label = sentence.bare.startswith(":", end) and _LABEL.match(sentence.bare, first)
            phrases[-1].is_label = bool(is_label) and not phrases[-1].is_marked
        elif sentence.bare.startswith("否则", start):  # Alone before a comma, it still leads into what follows.
            otherwise = "否则"
        start = end + 1
    return phrases


def _is_modal(part: Part, sentence: Sentence, mentions: list[Mention]) -> bool:
    text = sentence.bare
    if BOUNDS.match(text, part.start):
        return False  # 不得超过 is one comparator, the same as 不超过.
    if part.word in words("modal_after_party"):
        return any(mention.end == part.start for mention in mentions) and not text.startswith("以", part.end)
    if part.word == "应" and any(m.start == part.end and _NOMINAL_MODAL.match(text, m.end) for m in mentions):
        return False  # 应基金管理人的要求
    if part.word == "禁止" and _ENDS_AS_A_NOUN.match(text, part.end) and part.start:
        return any(m.end == part.start and "regulator" not in m.parties for m in mentions)  # 证监会禁止的其他活动
    if part.word == "负责" and _HANDED_TO.search(text[: part.start]) and "的" in text[part.end : part.end + 8]:
        return False
    if _only_describes_a_noun(part, sentence, mentions):
        return False
    if _SAYS_WHAT_A_THING_IS.match(text, part.end) or text.endswith(words("deeming"), 0, part.start):
        return False
    return not text.startswith("的", part.end) and not text.endswith(words("cancels_modal"), 0, part.start)


def _only_describes_a_noun(modal: Part, sentence: Sentence, mentions: list[Mention]) -> bool:
    """应划拨的款项, 法规规定需要披露的信息 and 限于可上市的证券 ask nothing of anyone."""
    text = sentence.bare
    if _OPENS_A_CLASS.search(text, 0, modal.end) and "的" in text[modal.end :]:
        return True
    if mentions and mentions[0].end == modal.start:  # 托管人应保管的资料包括… still binds it.
        return False
    if modal.word in words("must", "ought_not") and _FALLS_ON_IT.match(text, modal.end):
        return True
    if modal.word not in words("must", "weak_modal", "needing"):
        return False
    if not _NOUN_FOLLOWS.match(text, modal.end):
        return modal.word in words("basis") and text.startswith(",", modal.end)  # 根据业务的实际需要，…
    if any(
        verb.meaning.action and text.startswith("的", verb.end) for verb in sentence.parts_in(modal.end, modal.end + 1)
    ):
        return True
    if modal.word in words("must"):
        return False
    before = _BEFORE_A_RELATIVE.search(text, text.rfind(",", 0, modal.start) + 1, modal.start)
    return bool(before and not before["basis"])
