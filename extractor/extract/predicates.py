"""Reads who does what in a sentence: its predicates, each with subject, modality and verb."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from extractor.extract.mentions import Mention, resolve
from extractor.extract.phrases import Phrase, split_phrases
from extractor.extract.pipeline import Part
from extractor.extract.sentence import Sentence, Span
from extractor.vocabulary import entries

_ADVERBS = (
    r"(?:均|都|也|还|仍然?|则|亦|将|会|只|仅|自身|各自|分别|共同|对此|双方|另行?|一般|原则上|首先|先|再|不再|方|…)*"
)
_BEFORE_MODAL = re.compile(_ADVERBS)
_GOVERNED = re.compile(
    r"(?:对|对于|向|给|与|同|经|以|为|按|按照|根据|依据|通知|要求|督促|确保|保证|包括|在|至|到|于|因|由于)$"
)
_OPENS_AS_ADVERBIAL = re.compile(
    _ADVERBS
    + r"(?:$|[对向将把以按在于就与为从自经依据给随每用由不]|根据|通过|及时|立即|尽|积极|严格|切实|妥善|安全|继续|定期|至少|最迟|最晚|"
    r"提前|事先|预先|事后|书面|电话|互相|相互|直接|独立|有效|完整|准时|审慎|合理|本着|代[表为]|此后|当[日天]|次[日月]|届时|收到|未经|如有|T)"
)
_ONLY_DESCRIBES = re.compile(
    r"是指|系指|指的是|视为|视同|不作为|不列入|不构成|不属于|受限于|为准$|包括(?!但不限于在)|^[^,]{0,30}?(?<![但可])是(?!否)|"
    r"(?:生效|终止|废止|有效|如下|约束力|组成|相同|一致|理解|同意|认可)…*$|目的|(?:方式|情形|标准|期限|日期|地点|时间|机构|范围)为"
)
_SUBCLAUSE_END = re.compile(
    r"(?<![此先事最日])后(?![果续])|(?<![及按同届随小准定暂])时(?![间点限效])|情[况形]下|过程中"
)
_JOINS_PREDICATES = re.compile(r"(?<![合一])并且?|但是?|同时|且|、(?=(?:基金)?(?:管理|托管)人)")
_BEARS = re.compile(r"(?:承担|分担|负担)(?![^,]{0,8}(?:义务|职责))|赔偿|赔付|补偿|负有?[^,]{0,6}责任|对[^,]*负责…*$")
_HARM = re.compile(r"损失|后果|责任|损害")
_NOT_A_SUBJECT = re.compile(r"…*(?:的|之间|之外|以外|更换(?:[后的时]|条件|程序)|原因|名[称义下]|账户|处|应收)")


@dataclass(slots=True)
class Predicate:
    phrase_index: int
    start: int
    """With `end`, the words that say what is to be done, from the modal on."""
    end: int
    actors: tuple[str, ...]
    modality: str
    verbs: list[Part]
    rule: str
    """How the actor was found."""
    inner_condition: Span | None = None

    @property
    def action(self) -> str:
        return self.verbs[0].meaning.action or "other" if self.verbs else "other"


@dataclass(slots=True)
class Analysis:
    """A sentence with its grammar."""

    sentence: Sentence
    phrases: list[Phrase]
    predicates: list[Predicate]
    subject: tuple[str, ...]
    """Who is acting when the sentence ends, for a next one that leaves its subject out."""

    def phrase_index(self, offset: int) -> int:
        return next((i for i, phrase in enumerate(self.phrases) if offset < phrase.end), len(self.phrases) - 1)


@dataclass(slots=True)
class Inherited:
    """What a sentence can take from the one before it, or from the lead-in of its list."""

    actors: tuple[str, ...] = ()
    modality: str | None = None
    """Set for an item of a list of duties, which needs no modal word of its own."""


def analyse(sentence: Sentence, inherited: Inherited) -> Analysis:
    reader = _SentenceReader(sentence, inherited)
    if not sentence.is_heading or inherited.modality:
        reader.read()
    return Analysis(sentence, reader.phrases, reader.predicates, reader.subject if reader.predicates else ())


def main_verbs(sentence: Sentence, start: int, end: int) -> list[Part]:
    """The verbs of a stretch, the most telling first. One before a 的 only describes a thing, and one after it is one."""
    text, actions = sentence.bare, entries("actions")
    verbs, nouns = [], []
    for part in sentence.parts_in(start, end):
        if part.meaning.action and not part.meaning.modal:
            describes = re.compile(r"[^,、并和或]{0,1}的|[^,、并]{0,8}?(?:[之以]?后|[之以]前|之日|完毕)").match(
                text, part.end, end
            )
            is_noun = text.endswith(("的", "基金", "书面", "收到", "相关", "有关", "上述", "该"), 0, part.start)
            is_noun = is_noun and not (
                text.endswith("书面", 0, part.start) and part.word in ("通知", "告知", "提示", "报告")
            )
            in_basis = _in_basis(text, start, part.start, end)
            (nouns if describes or is_noun or in_basis else verbs).append(part)
    weighty = [verb for verb in verbs if actions[verb.meaning.action or ""].group != "light"]
    weighty.sort(key=lambda verb: verb.meaning.action in ("invest", "request"))
    return weighty or [*(noun for noun in reversed(nouns) if verbs or "负责" in text[start:end]), *verbs]


def _in_basis(text: str, start: int, at: int, end: int) -> bool:
    """Inside 根据…的规定, 以…方式 or 对…进行 a verb is not what the subject does."""
    before, after = text[start:at], text[at:end]
    return bool(
        (re.search("根据|按照|依据|依照|按", before) and re.match(r"[^,向将]{0,24}?(?:规定|约定|的指令|规则)", after))
        or (re.search("以|通过|用", before) and re.match(r"[^,向将]{0,16}?(?:方式|形式|名义)", after))
        or (re.search("[对就]", before) and re.match(r"[^并]+(?:进行|予以|实施)[^,的]{0,4}(?:监督|核查|复核|核对|检查|审)", after))
        or (re.search("[将把]", before) and re.match(r"[^并]+(?:通知|告知|发送|提供|送[达交]|传[真送输]|划[入往到至]|提交|报告?中国)", after[2:]))
    )  # fmt: skip


class _SentenceReader:
    def __init__(self, sentence: Sentence, inherited: Inherited) -> None:
        self.sentence = sentence
        self.text = sentence.bare
        self.phrases = split_phrases(sentence)
        self.inherited = inherited
        self.predicates: list[Predicate] = []
        self.subject: tuple[str, ...] = ()
        self.subject_rule = ""
        self.thing_is_subject = False
        self.describing = False

    def read(self) -> None:
        for index, phrase in enumerate(self.phrases):
            is_label = self.text[phrase.end : phrase.end + 1] == ":" and len(phrase.text) <= 12 and not phrase.modals
            if phrase.role == "main" and not is_label:
                for start, end in self._stretches(phrase):
                    self._read_stretch(index, start, end)
            elif phrase.role == "condition":
                self._take_subject_from(phrase)

    def _take_subject_from(self, condition: Phrase) -> None:
        opening = re.match(r"(?:如果|如|若|当|一旦|在|.{0,6}?经(?=.{2,16}协商))?", condition.text)
        mention = self._opening_subject(condition, condition.start + (opening.end() if opening else 0))
        supposed_anew = bool(opening and opening[0] not in ("", "在")) and not self.predicates
        if mention and (not self.subject or (supposed_anew and "发现" in condition.text)):
            self._set_subject(mention, "subject_in_condition")

    def _opening_subject(self, phrase: Phrase, start: int) -> Mention | None:
        mention = next((m for m in phrase.mentions if m.start == start), None)
        if mention and mention.parties == ("fund",):
            return mention
        return mention if mention and not _NOT_A_SUBJECT.match(self.text, mention.end) else None

    def _set_subject(self, mention: Mention, rule: str) -> None:
        self.subject, self.subject_rule = resolve(mention.parties, self.subject), rule
        self.thing_is_subject = self.describing = False

    def _stretches(self, phrase: Phrase) -> Iterator[Span]:
        """A phrase holds a second predicate where 并 or 但 brings a new modal, agent or message."""
        start = phrase.start
        for joint in _JOINS_PREDICATES.finditer(self.text, phrase.start + 2, phrase.end):
            if joint[0] == "、":  # 由基金管理人拟订、基金托管人复核
                if "由" in self.text[start : joint.start()] and self._acts_at(phrase, joint.end()):
                    yield start, joint.start()
                    start = joint.end()
                continue
            new_modal = any(0 <= modal.start - joint.end() <= 2 for modal in phrase.modals)
            if new_modal or self.text.startswith("由", joint.end()) or self._sends_anew(start, joint, phrase.end):
                yield start, joint.start()
                start = joint.end()
        yield start, phrase.end

    def _acts_at(self, phrase: Phrase, at: int) -> bool:
        mention = next((m for m in phrase.mentions if m.start == at), None)
        return bool(mention and any(p.meaning.action for p in self.sentence.parts_in(mention.end, mention.end + 1)))

    def _sends_anew(self, start: int, joint: re.Match[str], end: int) -> bool:
        if joint[0] == "且" or not main_verbs(self.sentence, start, joint.start()):
            return False
        verbs = main_verbs(self.sentence, joint.end(), end)
        return bool(verbs) and verbs[0].meaning.action in ("notify", "reply", "report", "send", "disclose")

    def _read_stretch(self, index: int, start: int, end: int) -> None:
        phrase = self.phrases[index]
        modal = self._modal(phrase, start, end)
        head_end = modal.start if modal else end
        agent = phrase.agent if phrase.agent and start <= phrase.agent.start < end else None
        if agent and (self.describing and not modal or (modal and modal.meaning.modal == "prohibition")):
            agent = None
        mention = agent or self._subject(phrase, start, head_end, modal)
        if mention:
            self._set_subject(mention, "agent" if agent else "subject")
        elif not self._leaves_subject_out(start, head_end, modal):
            self._read_about_thing(index, start, end, modal)
            return
        body = modal.start if modal and not agent else mention.end if mention else start
        if phrase.denies_liability and mention and not agent:
            body = mention.end
        inner = self._inner_condition(mention.end if mention and not agent else start, body, end, bool(modal or agent))
        if inner and not modal and not agent:
            body = inner[1]
        verbs = main_verbs(self.sentence, body, end)
        if agent and not verbs:  # 账户的开立由基金托管人负责
            verbs = [part for part in reversed(self.sentence.parts_in(start, agent.start)) if part.meaning.action][:1]
        modality = self._modality(phrase, (start, body, end), modal, verbs, bool(agent))
        if modality:
            actors, rule = self._actors()
            if rule == "elided_subject" and self._is_addressed(phrase, actors):
                actors = resolve(("counterpart",), actors)
            if actors or (modal and verbs and verbs[0].meaning.action in _WORTH_KEEPING):
                first = start if agent else body
                self.predicates.append(Predicate(index, first, end, actors, modality, verbs, rule, inner))

    def _is_addressed(self, phrase: Phrase, actors: tuple[str, ...]) -> bool:
        """Nobody sends to themselves: a subject left out before 向基金托管人 is the manager."""
        addressed = (m for m in phrase.mentions if self.text.endswith(("向", "给", "至", "通知", "送达"), 0, m.start))
        return actors in (("manager",), ("custodian",)) and any(m.parties == actors for m in addressed)

    def _modal(self, phrase: Phrase, start: int, end: int) -> Part | None:
        modals = [modal for modal in phrase.modals if start <= modal.start < end]
        for modal in modals:
            describes = re.compile(r"由[^,]{0,12}的|[^,的]{0,6}的[^,]*(?:应|须|有权|不得|由)").match(
                self.text, modal.end, end
            )
            follows_party = any(m.end == modal.start and m.start == start for m in phrase.mentions)
            if (
                follows_party
                or not describes
                or re.compile("由[^,的]{0,12}(?:负责|承担|[按根依在对])").match(self.text, modal.end)
            ):
                return modal
        return None

    def _subject(self, phrase: Phrase, start: int, head_end: int, modal: Part | None) -> Mention | None:
        candidates = [m for m in phrase.mentions if start <= m.start < head_end]
        if modal and candidates:
            last = candidates[-1]
            if _BEFORE_MODAL.fullmatch(self.text, last.end, head_end) and not _GOVERNED.search(
                self.text, start, last.start
            ):
                return last
        if opening := self._opening_subject(phrase, start):
            return opening
        for mention in candidates:
            before = self.text[start : mention.start]
            after_setting = (
                re.search(r"(?:[后时前内则]|情[况形]下|损失|后果|责任)$", before)
                and "的" not in self.text[mention.end :][:1]
            )
            after_setting = after_setting and re.match("在|于|自|如|若|由此|因|对|.{0,12}[后时]$", before)
            if after_setting or (
                before == "经" and re.compile(r"[^,]{2,6}后.").match(self.text, mention.end, head_end)
            ):
                return mention
        return None

    def _leaves_subject_out(self, start: int, head_end: int, modal: Part | None) -> bool:
        head = self.text[start:head_end]
        if _OPENS_AS_ADVERBIAL.match(head) and not (modal and re.match("自有|经营|经办|用于|依法必须", head)):
            return True
        opens_with_verb = any(part.meaning.action for part in self.sentence.parts_in(start, start + 1))
        if modal:
            return bool(re.search("(?:后|时|前|内)$", head)) or (
                opens_with_verb and "的" not in head and bool(self.subject)
            )
        return opens_with_verb or bool(self.inherited.modality and not self.predicates)

    def _read_about_thing(self, index: int, start: int, end: int, modal: Part | None) -> None:
        """The subject is a thing. That is a duty only where someone must evidently act on it."""
        if not modal:
            self.describing = self.describing or bool(_ONLY_DESCRIBES.search(self.text[start:end]))
            self.thing_is_subject = not self.subject and self.describing
            return
        verbs = main_verbs(self.sentence, modal.start, end)
        modality = modal.meaning.modal or "obligation"
        head = self.phrases[index].mentions[:1]
        owner = head[0].parties if head and head[0].start == start else ()
        is_fund = (self.subject or self.inherited.actors) == ("fund",)
        if is_fund and self.sentence.clause.topic in ("custodian_supervision", "prohibited_acts"):
            self.predicates.append(Predicate(index, start, end, ("fund",), modality, verbs, "fund_holdings"))
        elif owner and modality != "right" and self.sentence.clause.topic == "prohibited_acts":
            self.predicates.append(Predicate(index, start, end, owner, modality, verbs, "owner"))
        elif verbs and verbs[0].meaning.action in _WORTH_KEEPING and modality == "obligation":
            self.predicates.append(Predicate(index, start, end, (), modality, verbs, "no_actor"))
        self.thing_is_subject = not self.subject

    def _inner_condition(self, start: int, body: int, end: int, is_marked: bool) -> Span | None:
        """The 收到通知后 of 基金管理人收到通知后应核对."""
        if not is_marked and re.search("^及时|^立即|后再", self.text[start:end]):
            return None
        ends = list(_SUBCLAUSE_END.finditer(self.text, start, body if is_marked else end - 2))
        return (start, ends[-1].end()) if ends and ends[-1].end() - start > 2 else None

    def _actors(self) -> tuple[tuple[str, ...], str]:
        if self.subject:
            return self.subject, self.subject_rule
        if self.thing_is_subject or not self.inherited.actors:
            return (), "no_actor"
        return self.inherited.actors, "lead_in" if self.inherited.modality else "elided_subject"

    def _modality(
        self, phrase: Phrase, stretch: tuple[int, int, int], modal: Part | None, verbs: list[Part], has_agent: bool
    ) -> str | None:
        start, body, end = stretch
        words = self.text[body:end]
        stated = modal.meaning.modal if modal else None
        if self.inherited.modality == "prohibition" and stated != "obligation":
            return None if self.describing or phrase.connective.startswith("但") else "prohibition"
        excuses = any(m.meaning.modal == "exemption" and 0 <= m.start - body <= 4 for m in phrase.modals)
        if (
            excuses
            or stated == "exemption"
            or (phrase.denies_liability and stated in (None, "prohibition", "obligation"))
        ):
            return "exemption"
        if stated in (None, "obligation") and self._bears(start, words, has_agent):
            return "liability"
        if has_agent and stated == "right":
            return "right"
        return stated or ("obligation" if has_agent and "组成" not in words else self._unmarked_modality(words, verbs))

    def _bears(self, start: int, words: str, has_agent: bool) -> bool:
        if has_agent and words.rstrip("…") in ("负责", "承担"):
            matter = self.text[start:].partition("由")[0] or self.text[:start]
            matter = self.text[start : start + self.text[start:].rfind("由")] or matter
            return "义务" not in matter if words.startswith("承担") else bool(_HARM.search(matter[-12:]))
        return bool(_BEARS.search(words)) and not re.search("追偿|要求|主张|协助", words)

    def _unmarked_modality(self, words: str, verbs: list[Part]) -> str | None:
        """A plain statement of what a party does is an obligation; after a modal it goes on in the same vein."""
        if (
            re.search("不(?:超过|高于|低于|少于|多于)", words)
            and self._actors()[0] == ("fund",)
            and "指" not in words.replace("指数", "")
        ):
            return "prohibition"
        if self.describing or _ONLY_DESCRIBES.search(words):
            self.describing = self.describing or "包括" in words or "是指" in words
            return None
        last = self.predicates[-1] if self.predicates and self.predicates[-1].actors == self._actors()[0] else None
        if not last and self.inherited.modality:
            return self.inherited.modality
        if (
            not (verbs or re.search("[日月时][之以]?[内前]", words))
            or re.match(_ADVERBS + "不", words)
            or self._actors()[0] in (("fund",), ("regulator",))
        ):
            return None
        if not last:
            return (
                "obligation"
                if self.subject and self.subject_rule != "subject_in_condition" or self._is_prompted(words)
                else None
            )
        presses = re.search("及时|立即|[日时][内前]|最迟", words) or verbs[0].meaning.action in ("notify", "report")
        return "right" if last.modality == "right" and not presses else "obligation"

    def _is_prompted(self, words: str) -> bool:
        """With its subject elsewhere, a plain verb is a duty where it is timed or follows the subject's own act."""
        return bool(self.subject or re.search("及时|立即|[日月][内前]", words))


_WORTH_KEEPING = ("notify", "report", "send", "disclose", "prepare", "keep", "pay", "correct")
