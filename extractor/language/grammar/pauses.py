"""Finds the commas that only pause inside a predicate: 应当按照约定，以书面形式，通知对方."""

from collections.abc import Iterator

from extractor.language.grammar.phrases import Phrase
from extractor.language.grammar.verbs import has_any_verb, main_verbs
from extractor.language.tagging.sentence import Part, Sentence
from extractor.vocabulary import shape, words

_MAX_PAUSES = 6
_ADVERBS = r"(?:{adverb}|{at_the_latest}|{at_once}|负责|至少|严格|事先|继续|自动|…)*"
_OPENS_AN_ADVERBIAL = shape(_ADVERBS + r"(?:{preposition}|{inserting}|利用|视|较|提前|T)", "严格按照")
_CLOSES_AN_ADVERBIAL = shape(
    r"(?:{provision}|{manner}|{postposition}|(?<![及按同届随小])时|{case}|为{taken_as})…*$", "以书面形式"
)
_ONLY_ADVERBS = shape(_ADVERBS, "均")
_FRONTS_AN_OBJECT = shape(r"{object_marker}(?!来)|以(?![及上下外便])|向|就", "将核查结果")
_ENDS_IN_A_BOUND = shape(r"[%A-C+级天](?:{at_most_after}|及?以上)…*$", "应在AA以上")
_DESCRIBES_A_THING = shape(r"{must}[由经]?[^的]{0,14}的", "应由托管人复核的事项")
_TAKES_AS = shape(r"(?:为{taken_as}|的{manner})$", "套期保值为目的")
_MORE_ADVERBIAL = shape(r".*后$|{according_to}", "根据行业惯例")
_INSERTS = shape(r"{inserting}", "连同附件")
_VOUCHES_FOR_A_CLAUSE = shape(r"{ensuring}(?:$|.*时$)", "保证托管人付款时")
_ENDS_IN_A_BASIS = shape(
    r"(?:{according_to}|本着)[^,]*(?:{provision}|{basis})…*$|(?<!不)从[^,]*出发$", "根据当地的市场惯例"
)
_HAS_ANOTHER_ACT = shape(r"{directing}|{hiring}|协助|配合", "委托")
_ONLY_A_PLACE = shape(r"在[^,的]{2}$", "在境外")
_OPENS_AN_OBJECT = shape(r"(?<![核针])对(?![方账外手应])(?![^,]*{carrying_out})", "对净值计算、收益分配")
_ENDS_THE_OBJECT = shape(r"等…*,{carrying_out}", "信息披露等,进行核查")
_HIRES = shape(r"{hiring}[^,]*$", "聘请具有资格的")
_STARTS_ANEW = shape(
    r"(?!{inserting})(?:{supposing}|除|{because}|为{aim})|.*(?:{excepted}|(?<![标目])的)…*$", "如有异议"
)


def pauses(sentence: Sentence, phrases: list[Phrase]) -> Iterator[int]:
    """Their offsets. A predicate that has only prepositions and their objects so far waits for its verb."""
    index = 0
    while index < len(phrases) - 1:
        last = _end_of_predicate(sentence, phrases, index)
        last = _end_of_object(sentence, phrases, last) or last
        yield from (phrase.end for phrase in phrases[index:last])
        index = last + 1


def _end_of_predicate(sentence: Sentence, phrases: list[Phrase], index: int) -> int:
    first = phrases[index]
    start = _body_of(first)
    if (another := _another_is_to_act(sentence, first)) is not None:
        start = another
    if start is None:
        return index
    vouches = first.modals and _VOUCHES_FOR_A_CLAUSE.match(sentence.bare, first.modals[-1].start, first.end)
    is_a_first_step = first.agents and first.text.endswith("后")  # 由银行核对后，寄出凭证
    if not (vouches or is_a_first_step or another or _lacks_a_verb(sentence, start, first.end, first)):
        return index
    for at in range(index + 1, min(index + 1 + _MAX_PAUSES, len(phrases))):
        phrase = phrases[at]
        is_a_pause = sentence.bare[phrases[at - 1].end] == "," or (start == first.end and at == index + 1)
        if not is_a_pause or not _can_go_on(phrase, first, is_clause=bool(vouches)):
            break
        is_unfinished = "的" in phrase.text[-12:] and first.modals[-1].end == first.end if vouches else False
        if at == len(phrases) - 1 or not (is_unfinished or _lacks_a_verb(sentence, *phrase.span, phrase)):
            return at
    return index


def _end_of_object(sentence: Sentence, phrases: list[Phrase], index: int) -> int | None:
    """Where a predicate ends whose object runs on: 对甲、乙，丙等，进行核查; 聘请会计师验资，出具报告."""
    if index == len(phrases) - 1:
        return None
    first, following = phrases[index : index + 2]
    if following.text.startswith(words("attesting")) and not (following.connective or following.is_marked):
        hired = (m for m in first.mentions if m.parties == ("other",) and m.end < first.end)
        if any(_HIRES.search(sentence.bare, first.start, mention.start) for mention in hired):
            return index + 1
    if _ENDS_THE_OBJECT.search(sentence.bare, first.end - 1) and _OPENS_AN_OBJECT.search(first.text):
        for at, phrase in enumerate(phrases[index + 1 : index + 1 + _MAX_PAUSES], index + 1):
            if phrase.is_marked or phrase.mention_at(phrase.start):
                break
            if _ENDS_THE_OBJECT.search(sentence.bare, phrases[at - 1].start, phrase.start + 2):
                return at
    return None


def _another_is_to_act(sentence: Sentence, phrase: Phrase) -> int | None:
    """In 委托境外托管人根据当地惯例，开立账户 the deed is still to come. Gives where the words about it begin."""
    text = sentence.bare
    for mention in phrase.mentions:
        if not _HAS_ANOTHER_ACT.search(text, max(mention.start - 3, phrase.start), mention.start):
            continue
        is_unfinished = _ONLY_A_PLACE.match(text, mention.end, phrase.end) or _is_only_a_basis(
            sentence, mention.end, phrase.end
        )
        if is_unfinished:
            return None if _STARTS_ANEW.match(phrase.text) else mention.end
    return None


def _is_only_a_basis(sentence: Sentence, start: int, end: int) -> bool:
    return bool(_ENDS_IN_A_BASIS.match(sentence.bare, start, end)) and not main_verbs(sentence, start, end)


def _body_of(phrase: Phrase) -> int | None:
    """Where the words after its modal or its agent begin. None if nothing in it calls for a verb."""
    if not (phrase.agents or phrase.modals or _FRONTS_AN_OBJECT.match(phrase.text)):
        return None
    if phrase.bound or _ENDS_IN_A_BOUND.search(phrase.text) or _STARTS_ANEW.match(phrase.text):
        return None
    if phrase.agents:
        return max([*(agent.end for agent in phrase.agents), *(modal.end for modal in phrase.modals)])
    if not phrase.modals:
        return phrase.start
    modal = next((m for m in phrase.modals if _leads(phrase, m) or m.word in words("strong_modal")), None)
    is_its_own_verb = phrase.modals[-1].word in words("modal_verb") and phrase.modals[-1].end == phrase.end
    return modal.end if modal and not is_its_own_verb else None


def _leads(phrase: Phrase, modal: Part) -> bool:
    """It stands first, or just after a party."""
    start = max((mention.end for mention in phrase.mentions if mention.end <= modal.start), default=phrase.start)
    return bool(_ONLY_ADVERBS.fullmatch(phrase.text, start - phrase.start, modal.start - phrase.start))


def _lacks_a_verb(sentence: Sentence, start: int, end: int, phrase: Phrase) -> bool:
    text = sentence.bare
    if _ONLY_ADVERBS.fullmatch(text, start, end) or _INSERTS.match(text, start, end):
        return True
    if phrase.connective == "以及" and start == phrase.start:
        return True
    if text.endswith("可以", 0, start) and _TAKES_AS.search(text, start, end):
        return True  # 可以套期保值为目的 is 可 and 以.
    if _is_only_a_basis(sentence, start, end):
        return True
    if not _OPENS_AN_ADVERBIAL.match(text, start, end):
        return False
    ends_in_a_time = any(figure.end == end and figure.kind != "percent" for figure in sentence.figures)
    if (ends_in_a_time or _CLOSES_AN_ADVERBIAL.search(text, start, end)) and not _takes_it_as_object(
        sentence, start, end
    ):
        return True
    return not main_verbs(sentence, start, end) and not has_any_verb(sentence, start, end)


def _takes_it_as_object(sentence: Sentence, start: int, end: int) -> bool:
    """向证监会报告有关情况 and 将款项划入账户中 end as adverbials do."""
    text = sentence.bare
    is_a_time = text.endswith((*words("ends_a_time"), "起", "下", "日"), 0, end) and not text.endswith(
        words("place_within"), 0, end
    )
    is_a_manner = (
        text.startswith((*words("according_to", "by_means_of"), "本着"), start) and "向" not in text[start:end]
    )
    return not is_a_time and not is_a_manner and bool(main_verbs(sentence, start, end))


def _can_go_on(phrase: Phrase, first: Phrase, *, is_clause: bool) -> bool:
    """It brings no subject, modal or case of its own."""
    commands = any(_leads(phrase, modal) and not phrase.text.startswith("可供") for modal in phrase.modals)
    commands |= any(m.word in words("strong_modal") for m in phrase.modals) and not _DESCRIBES_A_THING.search(
        phrase.text
    )
    if phrase.connective == "并" and first.text.endswith("自身"):  # 应自身，并确保其代理人…
        return True
    is_a_step = phrase.connective == "并" and bool(_MORE_ADVERBIAL.match(phrase.text))
    is_joined = phrase.connective not in ("", "以及") and not is_a_step
    has_subject = phrase.mention_at(phrase.start) and not is_clause
    has_agent = phrase.text.startswith("由") and phrase.agents and (first.agents or first.mention_at(first.start))
    is_apart = commands or is_joined or has_subject or has_agent or phrase.denies
    return not is_apart and not _STARTS_ANEW.match(phrase.text)
