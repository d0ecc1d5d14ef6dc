"""The investment scope: which instruments the fund may hold, and which it may not."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from extractor.language.grammar.analysis import Analysis
from extractor.language.grammar.phrases import BOUNDS, Phrase
from extractor.language.tagging.lexicon import Meaning
from extractor.language.tagging.sentence import Part, Sentence
from extractor.model import Instrument
from extractor.vocabulary import shape, words

Status = Literal["allowed", "banned"]

_RULING = shape(
    r"(?P<banned>(?:{banning}|{will_not}(?![超低高少多晚迟得应能可]|限于|仅|同|含|包)|{not_allowed})"
    r"(?:(?!{beyond}|但)[^,的]|(?:任何|其他)[^,]{0,4}的){0,20}?(?:{taking_up}|{scope_noun}(?=[之以]?内|$)|纳入|列入)"
    r"|(?:投资|可投){scope_noun}[^,]{0,4}(?:{not_including}|不涉及|排除)|(?:排除|剔除)(?:[在于][^,]*)?|{off_limits}|不(?:在|属于?|是)[^,]*?(?:投资|可投)[^,]*)"
    r"|(?P<allowed>(?:(?:投资|可投|可?配置|持有|买入)的?{scope_noun}|(?<=[金产的])投向(?=[为是包限:]))(?:(?![不对])[^,]){0,12}?{scope_is}"
    r"|(?<![不认许])(?:{permitting}(?![转交流])|{allowing}|(?<!不)(?:主要|重点|仅|只|(?<![应时])将(?![其来拟]|[^,]*(?:排除|剔除|列入|列为)))(?!包括))(?:(?![不但]|要求)[^,]){0,40}?(?>{taking_up})(?!的)"
    r"|(?:{permitting}|{allowing}|拟|主要)[^,不的]{0,8}?(?>{taking_up})的[^,]{0,8}?(?:{scope_is}|$)"
    r"|{on_the_list}|投资{scope_noun}$"
    r"|(?<=基金)(?:{fund_property})?{a_little}?得?(?:投资于|投向)|(?<=[金产])(?:仅|只)?限(?:用于|于投资)|以(?=[^,]*(?:为[^,]{0,4}投资{scope_noun}|构建|为主|为辅))|辅以"
    r"|(?:纳入|列入|属于?|均在|均为)[^,]*?(?:投资|可投)[^,]*)",
    "本基金主要投资于",
)
_ABOUT_SOMETHING_ELSE = shape(r"监督(?!管理)|比例|应当?[^,]*(?:遵|符合)|担保物|(?:(?<!标)的|时|前|后)$", "股票的比例")
_WAITS_FOR_A_RULE = shape(
    r"{in_future}[^,]*{allowing}|(?:{supposing}|待)[^,]*(?:{law}|{authority}|证监会)[^,]*(?:{allowing}|放开|取消)",
    "如日后允许",
)
_FUND_ABSTAINS = shape(r"本基金{adverb}*(?:{banning}|{will_not}){adverb}*{taking_up}", "本基金不投资于")
_IN_A_CATCH_ALL = shape(r"的{other}", "允许基金投资的其他品种")
_OVERSEES = shape(r"(?<!据以)监督(?!管理|的)|纳入", "监督本基金的")
_OPENS_A_TOPIC = shape(r"{regarding}", "至于融资")
_LEAVES_NO_OBJECT = shape(r"(?:{just_named}|该|此|这)?[^,]{0,2}{scope_noun}?[之以]?[内外列的]?$", "上述品种")
_REMARKS = shape(r"[不无]论|不管|即[使便]|{at}|{supposing}", "不论用途如何")
_POINTS_AHEAD = shape(r"{following}|{scope_noun}|包括", "下列品种")
_ASSERTS = shape(r"{adverb}*是", "都是不得涉足的")
_INTRODUCES = shape(r"{following}|(?:包括|:|为|有)$", "下列工具")
_NAMES_MEMBERS = shape(r"(?:{asset_noun}|股票|债券)(?:主要|具体)?(?:包括|包含)", "固定收益品种主要包括")
_NAMES_THE_SCOPE = shape(r"投资(?:范围|对象)", "本基金的投资对象")
_BORROWING = shape(r"(?<![投务债人])融资(?=融券|[、和及与或,。;]|以及|等|$)", "参与融资及")
_DESCRIBED_BY_IT = shape(
    r"{described_by_instrument}|(?:所?转股|换股|[转换]换?[成为]|所派发|分离)|[为作]标的|型", "市场"
)
_SOURCE_OF_ANOTHER = shape(r"因[^,]*$", "因持有")
_LEFT_OUT_BEFORE = shape(r"{not_including}[^,;)]*$", "债券(不含")
_EXCEPTED_BEFORE = shape(r"(?<![排剔])除(?!外)[^,;外]*$", "除国债期货")
_EXCEPTED_AFTER = shape(r"(?:(?!{scope_noun})[^,;(])*(?:{excepted}|{apart}|排除在外)", "除外")
_ADDS = shape(r"{too}", "还可投资")
_ITEM_START = shape(r"[,;:(]|{opens_item}", "以及同业存单")
_OWN_PROVISO = shape(r"\(([^()]*{excepted})\)", "(纯债部分除外)")
_PROVISO = shape(r"[^,]*除外", "(国债除外)")
_OPPOSITE: dict[Status, Status] = {"allowed": "banned", "banned": "allowed"}


@dataclass(frozen=True, slots=True)
class _Ruling:
    """Words that allow or ban: 可投资于, 不得买入, 不在投资范围之内."""

    status: Status
    start: int
    end: int


class ScopeReader:
    """Reads sentences in order, since a list of instruments takes its status from what leads up to it."""

    def __init__(self) -> None:
        self._open: dict[Sentence, Status] = {}
        """The status under which a sentence ends."""

    def read(self, analysis: Analysis) -> Iterator[Instrument]:
        sentence = analysis.sentence
        if not sentence.clause.is_on_investment and sentence.clause.topic != "prohibited_acts":
            return
        # A strategy names many things in passing, and cannot widen the scope. It can narrow it.
        if sentence.clause.topic == "strategy" and not _FUND_ABSTAINS.search(sentence.bare):
            return
        future = _WAITS_FOR_A_RULE.search(sentence.bare)
        until = analysis.phrase_at(future.start()).start if future else len(sentence.text)
        named = [part for part in _named_instruments(sentence) if part.start < until]
        seen = set()
        for phrase, rulings in zip(analysis.phrases, self._rulings(analysis, named), strict=True):
            for part in (part for part in named if phrase.start <= part.start < phrase.end):
                ruling = next((each for each in reversed(rulings) if each.end <= part.start), None)
                status = _status(sentence, part, ruling.status, analysis) if ruling else None
                if not (ruling and status and part.meaning.instrument):
                    continue
                qualifier = _qualifier(sentence, part, status, ruling.end if status == "banned" else 0)
                if (part.meaning.instrument, status, qualifier) not in seen:
                    seen.add((part.meaning.instrument, status, qualifier))
                    evidence = sentence.evidence(part.start, part.end, f"instrument.{status}")
                    yield Instrument(**evidence, instrument=part.meaning.instrument, status=status, qualifier=qualifier)

    def _rulings(self, analysis: Analysis, named: list[Part]) -> list[list[_Ruling]]:
        """For each phrase, the rulings that hold in it. One that it takes from elsewhere stands at its start."""
        sentence, phrases = analysis.sentence, analysis.phrases
        own = [_own_rulings(analysis, phrase) for phrase in phrases]
        status = self._inherited(analysis)
        result = []
        for index, (phrase, rulings) in enumerate(zip(phrases, own, strict=True)):
            backwards = _ruling_on_topic(analysis, index, own, named)
            turns = (
                phrase.connective.startswith(words("contrasting")) or _OPENS_A_TOPIC.match(phrase.text) or index == 0
            )
            goes_on = _goes_on(sentence, phrase) and not (backwards and turns)
            is_fronted = backwards and (rulings or not (status and goes_on))
            opening = backwards if is_fronted else status if goes_on else None
            result.append([*([_Ruling(opening, phrase.start, phrase.start)] if opening else []), *rulings])
            if phrase.role == "exception" and not result[-1]:
                later = next((each[0].status for each in own[index + 1 :] if each), None)
                result[-1] = [_Ruling(later, phrase.start, phrase.start)] if later else []
            if phrase.role != "exception":
                status = result[-1][-1].status if result[-1] else None if phrase.role == "main" else status
        is_mixed = sentence.text.endswith(":") and len({ruling.status for each in own for ruling in each}) > 1
        if status and not (is_mixed and not _POINTS_AHEAD.search(phrases[-1].text)):
            self._open[sentence] = status
        return result

    def _inherited(self, analysis: Analysis) -> Status | None:
        sentence = analysis.sentence
        if analysis.inherited.modality == "prohibition":
            return "banned"
        if sentence.opening and sentence.opening in self._open:
            return self._open[sentence.opening]
        source = sentence.previous or sentence.lead_in
        if source and source in self._open and _INTRODUCES.search(source.bare):
            return self._open[source]
        names_members = _NAMES_MEMBERS.search(sentence.bare)
        return "allowed" if names_members and _NAMES_THE_SCOPE.search(sentence.view.text, 0, sentence.offset) else None


def _named_instruments(sentence: Sentence) -> list[Part]:
    """融资 alone is margin trading only here: elsewhere it is any kind of borrowing."""
    parts = [part for part in sentence.all_parts if part.meaning.instrument]
    borrowing = [
        Part(*m.span(), m[0], Meaning(instrument="margin_trading")) for m in _BORROWING.finditer(sentence.text)
    ]
    return sorted((*parts, *borrowing), key=lambda part: part.start)


def _has_a_share(sentence: Sentence, phrase: Phrase) -> bool:
    return any(figure.kind == "percent" and phrase.start <= figure.start < phrase.end for figure in sentence.figures)


def _own_rulings(analysis: Analysis, phrase: Phrase) -> list[_Ruling]:
    sentence = analysis.sentence
    asserts = _ASSERTS.match(phrase.text)
    if (phrase.role in ("condition", "purpose") and not asserts) or _has_a_share(sentence, phrase):
        return []
    found = [
        _Ruling("banned" if match["banned"] else "allowed", *match.span())
        for match in _RULING.finditer(sentence.bare, phrase.start, phrase.end)
        if not (
            match["allowed"]
            and (_IN_A_CATCH_ALL.search(match[0]) or _OVERSEES.search(sentence.bare, phrase.start, match.start()))
        )
    ]
    following = next((each for each in analysis.phrases if each.start > phrase.start), None)
    is_what_is_limited = following and not phrase.modals and (BOUNDS.match(following.text) or following.text[0] == "其")
    is_what_is_limited = (
        is_what_is_limited and following and _has_a_share(sentence, following) and following.connective != "其中"
    )
    return [
        ruling
        for ruling in found
        if ruling.status == "banned"
        or not (is_what_is_limited or _ABOUT_SOMETHING_ELSE.search(sentence.bare, ruling.end, phrase.end))
    ]


def _ruling_on_topic(analysis: Analysis, index: int, own: list[list[_Ruling]], named: list[Part]) -> Status | None:
    """A ruling with no object speaks of what was named before it: 股票亦不得买入; 至于融资，本基金不参与."""
    phrases = analysis.phrases
    at = next((at for at in range(index, min(index + 4, len(phrases))) if own[at]), None)
    if at is None:
        return None
    # A remark can stand between the two: 股指期货，不论用途如何，本基金均不参与.
    between = [p for p in phrases[index:at] if p is phrases[index] or not _REMARKS.match(p.text)]
    if not all(_goes_on(analysis.sentence, phrase) for phrase in between):
        return None
    ruling, end = own[at][0], phrases[at].end
    if any(ruling.end <= part.start < end for part in named):
        return None
    return ruling.status if _LEAVES_NO_OBJECT.match(analysis.sentence.bare, ruling.end, end) else None


def _goes_on(sentence: Sentence, phrase: Phrase) -> bool:
    """The phrase only names more instruments."""
    qualifies = phrase.role in ("condition", "purpose") and phrase.connective != "以及"
    is_statement = phrase.modals or qualifies or _has_a_share(sentence, phrase)
    return not is_statement and "比例" not in phrase.text


def _status(sentence: Sentence, part: Part, ruled: Status, analysis: Analysis) -> Status | None:
    """None where the word only describes something else: 银行间债券市场, 因可转债转股形成的股票."""
    text = sentence.text
    if _DESCRIBED_BY_IT.match(text, part.end) or _is_source_of_another(sentence, part):
        return None
    is_partial = text.startswith("的", part.end) or text.endswith("的", 0, part.start)
    if _LEFT_OUT_BEFORE.search(text, 0, part.start) and ruled == "allowed":
        return None if is_partial else "banned"
    if _LEFT_OUT_BEFORE.search(sentence.text if sentence.bare[part.start] == "…" else "", 0, part.start):
        return None if is_partial else "allowed"
    if _EXCEPTED_BEFORE.search(text, 0, part.start) or _EXCEPTED_AFTER.match(text, part.end):
        if ruled == "allowed" and _ADDS.search(sentence.bare, part.end):
            return ruled
        is_listed = analysis.inherited.modality == "prohibition"
        return None if is_partial or is_listed else _OPPOSITE[ruled]
    return None if ruled == "banned" and part.meaning.instrument == "cash" else ruled


def _is_source_of_another(sentence: Sentence, part: Part) -> bool:
    cause = _SOURCE_OF_ANOTHER.search(sentence.bare, 0, part.start)
    return bool(cause) and "的" not in (cause[0] if cause else "")


def _ends_an_item(sentence: Sentence, part: Part, start: int) -> bool:
    """An instrument before a 、 closes its item, unless a modifier (…的) reaches over it to those that follow."""
    return (
        bool(part.meaning.instrument)
        and sentence.bare.startswith("、", part.end)
        and "的" not in sentence.bare[start : part.start]
    )


def _qualifier(sentence: Sentence, part: Part, status: str, floor: int) -> str | None:
    text = sentence.bare if sentence.bare[part.start] != "…" else sentence.text
    start = max((match.end() for match in _ITEM_START.finditer(text, floor, part.start)), default=floor)
    start = max(
        (p.end + 1 for p in sentence.parts_in(start, part.start) if _ends_an_item(sentence, p, start)), default=start
    )
    modifier_end = text.rfind("的", start, part.start)
    has_figure = any(start <= figure.start < modifier_end for figure in sentence.figures)
    spans = [(start, modifier_end)] if modifier_end > start and (has_figure or status == "banned") else []
    if status == "banned" and (own := _OWN_PROVISO.match(sentence.text, part.end)):
        spans.append(own.span(1))
    elif status == "banned" and (proviso := _PROVISO.search(text, part.end)):
        spans.append(proviso.span())
    return sentence.describe(*spans)
