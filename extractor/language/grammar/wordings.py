"""Widens the words of a predicate until they can be read by themselves, with what they are said of."""

from itertools import takewhile

from extractor.language.grammar.analysis import Analysis, Predicate
from extractor.language.grammar.bodies import leaves_its_content
from extractor.language.grammar.roles import SUPPOSES
from extractor.language.tagging.sentence import Sentence, Span
from extractor.vocabulary import entries, shape, words

_LONGEST_REACH = 80
"""An object further back than so many characters is likely another's."""
_NEEDS_NO_OBJECT = ("cooperate", "consult", "litigate", "comply", "invest", "keep_secret", "ensure")
_PASSES_A_THING_ON = ("notify", "report", "send", "disclose", "pay", "keep", "review", "confirm", "sign", "hand_over")
"""After a comma, only these are taken to be done to the object of the predicate before."""
_WITHOUT_A_SUBJECT = ("fund_holdings", "no_actor")
_MAKES_A_THING = ("prepare", "calculate", "sign", "open_account")
"""These can share the object of the verb after them: 编制并披露报告."""
_FRONTS_AN_OBJECT = shape(r"{object_marker}|(?<![核应面])对(?![方账外手])|应对|就", "将报表")
_HAS_AN_OBJECT = shape(r"[^在于的]*的", "保管基金的财产")
_JOINS_VERBS = shape(
    r"(?:{and}|{or}|{and_also}|、|{adverb}|{adverbial}|{at_once}|{to}|处|完毕|…)*(?:[在于][^,]*[上中])?", "并及时"
)
_ONLY_LEADS_IN = shape(
    r"(?:{adverb}|{must}|{permitting}|{needing}|{negation}|{at_once}|{at_the_latest}|…)*(?:由(?!此)|$)", "均应由"
)
_HOLDS_ITS_OBJECT = shape(r"{regarding}|[^,]*{object_marker}", "对结果复核后")
_TELLS_WHICH_THING = shape(
    r"(?!(?!代表)(?:{preposition}|{adverb}|{adverbial})|{because}|除|作为)[^,]*的", "发给托管人的指令"
)
_ADDS_A_THING = shape(r"以?及(?!时)|和|而非|而不是", "以及各项规定")
_ENDS_AS_A_THING = shape(r"的[^的]{2,4}$", "投资人赎回的资金")
_IS_A_RESULT = shape(r"(?!{hereby})(?:{resulting}|以?{and}|{or}|进而|从而)", "致使延误所造成的损失")


def whole_wording(analysis: Analysis, predicate: Predicate) -> Span:
    return _start(analysis, predicate), _end(analysis, predicate)


def _start(analysis: Analysis, predicate: Predicate) -> int:
    start = _own_start(analysis, predicate)
    index, earlier = predicate.phrase_index, _predicate_before(analysis, predicate)
    if start < analysis.phrases[index].start or (predicate.rule, predicate.modality) == ("agent", "liability"):
        return _start_of_loss(analysis, start, earlier)
    if index == 1 and not earlier and predicate.rule in _WITHOUT_A_SUBJECT:  # 甲和乙的市值，合计应当符合约定
        return min(start, _start_of_topic(analysis, predicate))
    if not (index or earlier) or not _lacks_an_object(analysis.sentence, predicate, start):
        return start
    if earlier and earlier.phrase_index >= index - 1:
        return _start_of_shared_object(analysis, predicate, earlier) or start
    return _start_of_topic(analysis, predicate) if index else start


def _own_start(analysis: Analysis, predicate: Predicate) -> int:
    """Within its phrase: 收到后两日内复核, 对结果复核后发送, 管理人签署的合同应送达."""
    sentence, phrase, start = analysis.sentence, analysis.phrases[predicate.phrase_index], predicate.wording[0]
    text = sentence.bare
    for first, last in predicate.conditions:
        if last == start and first >= phrase.start:
            counts_from_it = any(figure.start == start and figure.kind == "duration" for figure in sentence.figures)
            is_its_object = _HOLDS_ITS_OBJECT.match(text, first, last) and _lacks_an_object(sentence, predicate, start)
            return first if counts_from_it or is_its_object else start
    subject = next((mention for mention in phrase.mentions if mention.end == start), None)
    if subject and _TELLS_WHICH_THING.match(text, start, predicate.start):
        return subject.start
    before_subject = text[phrase.start : subject.start] if subject else ""
    return phrase.start if before_subject.endswith(words("burden")) else start  # 由此产生的后果托管人免责


def _predicate_before(analysis: Analysis, predicate: Predicate) -> Predicate | None:
    return next((each for each in reversed(analysis.predicates) if each.end <= predicate.start), None)


def _lacks_an_object(sentence: Sentence, predicate: Predicate, start: int) -> bool:
    """From its first verb on it has only verbs and whom they address, and nothing is fronted: 应及时发送给托管人."""
    if not predicate.verbs or predicate.action in _NEEDS_NO_OBJECT or predicate.rule == "limit":
        return False
    text, first = sentence.bare, min(verb.start for verb in predicate.verbs)
    if _HAS_AN_OBJECT.match(text, first, predicate.end) or _FRONTS_AN_OBJECT.search(text, start, first):
        return False
    at = first
    addresses = any(entries("actions")[verb.meaning.action or ""].group == "sending" for verb in predicate.verbs)
    for part in sentence.parts_in(at, predicate.end):
        if part.meaning.action or (part.meaning.party and addresses):
            if not _JOINS_VERBS.fullmatch(text, at, part.start):
                return False
            at = part.end
    ends_bare = _JOINS_VERBS.fullmatch(text, at, predicate.end)
    return bool(ends_bare) and not _opens_with_a_thing(sentence, predicate, start, first)


def _opens_with_a_thing(sentence: Sentence, predicate: Predicate, start: int, verb: int) -> bool:
    text = sentence.bare
    if predicate.rule == "agent":
        return not _ONLY_LEADS_IN.match(text, start, verb)
    before = sentence.parts_in(start, verb)
    modal = next((part for part in before if part.meaning.modal), None)
    if modal and not _ONLY_LEADS_IN.fullmatch(text, start, modal.start):
        return True
    takes_a_noun = words("verb_like_modal", "carrying_out_a_task")  # 负责账户的开立
    return any(
        part.word in takes_a_noun and verb - part.end > 1 and "进行" not in text[part.end : verb] for part in before
    )


def _start_of_shared_object(analysis: Analysis, predicate: Predicate, earlier: Predicate) -> int | None:
    """The 公告 of 将报告报证监会备案并公告, and the 由管理人审核 of 名册由登记机构编制，由管理人审核."""
    is_same_task = earlier.actors == predicate.actors or earlier.rule == predicate.rule == "agent"
    if not is_same_task or earlier.modality != predicate.modality or predicate.start - earlier.start > _LONGEST_REACH:
        return None
    phrase = analysis.phrases[predicate.phrase_index]
    is_apart = earlier.phrase_index != predicate.phrase_index
    if SUPPOSES.match(phrase.text) and is_apart:
        return None
    if is_apart and (phrase.mention_at(phrase.start) or predicate.action not in _PASSES_A_THING_ON):
        return None
    start = _start(analysis, earlier)
    has_none_either = start == earlier.wording[0] and _lacks_an_object(analysis.sentence, earlier, start)
    return None if has_none_either or predicate.start - start > _LONGEST_REACH else start


def _start_of_topic(analysis: Analysis, predicate: Predicate) -> int:
    """The 实物证券的转让 of 实物证券的转让，由托管人按指令办理, past a remark on what it includes."""
    start, phrase = predicate.wording[0], analysis.phrases[predicate.phrase_index]
    subject = phrase.mention_at(phrase.start)
    before_it = analysis.sentence.bare[subject.end if subject else phrase.start : start]
    if phrase.connective or not _ONLY_LEADS_IN.fullmatch(before_it):
        return start
    for index in range(predicate.phrase_index - 1, max(predicate.phrase_index - 3, -1), -1):
        before = analysis.phrases[index]
        is_a_party = any((mention.start, mention.end) == before.span for mention in before.mentions)
        if (
            is_a_party
            or not _is_only_a_thing(analysis, index)
            or (subject and not _ENDS_AS_A_THING.search(before.text))
        ):
            break
        if not before.text.startswith(words("including")):
            return before.start
    return start


def _start_of_loss(analysis: Analysis, start: int, earlier: Predicate | None) -> int:
    """A loss can be named over several phrases: 因指令有误，致使付款延误所造成的损失，由…承担."""
    index = analysis.phrase_index(start)
    while index and (not earlier or earlier.phrase_index < index - 1):
        phrase = analysis.phrases[index]
        goes_on = _IS_A_RESULT.match(phrase.connective + phrase.text)
        if not goes_on or start != phrase.start or analysis.phrases[index - 1].is_label:
            break
        index -= 1
        start = analysis.phrases[index].start
    return start


def _end(analysis: Analysis, predicate: Predicate) -> int:
    """An object can run on past a comma: 应遵守法律，以及各项规定; 应在协议中规定，存单不得质押."""
    sentence, end = analysis.sentence, predicate.end
    later = analysis.phrases[predicate.phrase_index + 1 :]
    if predicate.action in _MAKES_A_THING and _lacks_an_object(sentence, predicate, predicate.wording[0]):
        joined = (p.end for p in analysis.predicates if p.phrase_index == predicate.phrase_index and p.start >= end)
        end = next(joined, end)
    if not later or end != analysis.phrases[predicate.phrase_index].end or predicate.rule == "limit":
        return end
    if leaves_its_content(sentence.bare, predicate):
        return max(
            (phrase.end for phrase in takewhile(lambda each: not each.connective.startswith("并"), later)), default=end
        )
    for index, phrase in enumerate(later, predicate.phrase_index + 1):
        is_a_loss = phrase is later[-1] and phrase.role == "condition" and phrase.text.endswith(words("burden"))
        if not (
            (is_a_loss or _is_only_a_thing(analysis, index)) and _ADDS_A_THING.match(phrase.connective + phrase.text)
        ):
            break
        end = phrase.end
    return end


def _is_only_a_thing(analysis: Analysis, index: int) -> bool:
    phrase = analysis.phrases[index]
    is_for_a_use = phrase.role == "purpose" and not index and "的" in phrase.text  # 用于披露的净值
    is_plain = (phrase.role == "main" or is_for_a_use) and not (phrase.is_marked or phrase.is_label or phrase.bound)
    return is_plain and all(predicate.phrase_index != index for predicate in analysis.predicates)
