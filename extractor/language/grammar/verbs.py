"""Picks the verbs that say what is done. Chinese does not mark them, so their neighbours have to."""

from extractor.language.tagging.sentence import Part, Sentence
from extractor.language.tagging.words import general_verbs
from extractor.vocabulary import entries, shape, words

NOT_IN_A_MODIFIER = r"(?!的|或|所?(?:{done_to_a_thing}|{causing}|{describes_after_a_time})的)"
"""The time in 交易时面临的风险 tells which risk is meant, and not when anyone acts."""
SUBCLAUSE_END = shape(
    r"(?:(?<![此先事最日])后(?![果续])|(?<![及按届随小准定暂临实即当现0-9])(?<![^合]同)时(?![候间点限效])|{case}下|{closes_condition})"
    + NOT_IN_A_MODIFIER,
    "收到通知后",
)

_DESCRIBES = shape(
    r"(?:[^,、并和或新标目]|所.)?的|(?:[^,、并]{0,8}?(?:{after}(?![再的])|[之以]前|之日|完毕)|{after}的)", "无误之后"
)
_MAKES_A_NOUN = shape(r"(?:{makes_a_noun}|{relevant}|{just_named}|{following}|该等|此类)$", "收到上述")
_HEADS_A_NOUN = shape(r"{after_a_noun}", "时间")
_IN_A_MODIFIER = shape(r"[^,、并]{0,12}?(?<![标目])的", "与托管人核对一致的数据")
_FRAMES = (
    (shape("{according_to}", "根据"), shape(r"[^,向将]{0,24}?(?:{provision}|的指令|规则|数据)", "披露办法的规定")),
    (shape("{by_means_of}", "以"), shape(r"[^,向将]{0,16}?{manner}", "传真方式")),
    (shape("[对就将]", "对"), shape(r"[^并]+{carrying_out}[^,的]{0,4}{overseeing}", "投资进行监督")),
    (shape("[对就按]", "对"), shape(r"[^并,]+{carrying_out}(?:[^,的]{2,4}的)?[^,的]{2,6}$", "开户证实书进行保管")),
    (shape("{object_marker}", "将"), shape(r"..[^并]+{conveying}", "复核结果告知对方")),
    (shape("{leaving_time}", "留出"), shape(r"[^,]{0,12}时间", "执行指令的时间")),
    (shape("[为给]", "为"), shape(r"[^,留]{1,10}{leaving_time}", "执行指令留出")),
    (shape("{at}|自", "自"), shape(r"[^,并]{0,30}?{taking_effect_or_ending}(?:后|之日)", "清算结束后")),
)
"""Between such words (根据…的规定, 以…方式, 对…进行监督) a verb is not what the subject does."""
_OPENS_A_FRAME = shape("|".join(opening.pattern for opening, _ in _FRAMES), "根据")
_ONLY_MODIFIES = shape(r"的(?!权)|{institution_noun}", "的资料")
_TELLS_LITTLE = ("invest", "request", "compensate")
_TAKES_A_DEED_AS_OBJECT = shape(r"负责|保留", "负责账户的开立")
_CONSENT_FOLLOWS = shape(r"[^,]{0,16}{consenting}", "对方的书面同意")
_BEFORE_THE_VERB = shape(r"(?:{adverb}|{adverbial}|{at_once}|{mutually}|{afterwards}|…)*", "共同书面")
_ONLY_BEFALLS = shape(r"可能|被(?!授权)|是|不", "可能会被延迟")
_OPENS_WITH_A_PREPOSITION = shape(r"{preposition}", "向对方")


def main_verbs(sentence: Sentence, start: int, end: int) -> list[Part]:
    """The verbs of a stretch, the most telling first."""
    text, actions = sentence.bare, entries("actions")
    verbs: list[Part] = []
    nouns: list[Part] = []
    candidates = [part for part in sentence.parts_in(start, end) if part.meaning.action and not part.meaning.modal]
    if "权利" in text[start:end]:  # 保留…的权利 keeps nothing
        candidates = [part for part in candidates if part.word != "保留"]
    if not candidates:
        return []
    for part in candidates:
        (verbs if _acts(text, part, start, end) else nouns).append(part)
    weighty = [verb for verb in verbs if actions[verb.meaning.action or ""].group != "light"]
    if len(weighty) > 1:
        weighty.sort(key=lambda verb: (verb.meaning.action in _TELLS_LITTLE, _modifies(sentence, verb, start, end)))
    if weighty and weighty[0].word in words("issuing"):  # 发出回函 is a reply
        messages = [
            p for p in sentence.parts_in(weighty[0].end, end) if p.meaning.action in ("reply", "notify", "litigate")
        ]
        return messages[:1] + weighty
    if verbs and verbs[0].word in words("takes_content"):  # 写明支付时间 pays nothing, nor 遵守结算规则 settles
        return verbs[:1]
    # In 办理移交手续 and 负责账户的开立 the noun says more than the verb.
    nouns = [noun for noun in nouns if not _ONLY_MODIFIES.match(text, noun.end)]
    return weighty or [*(reversed(nouns) if verbs or _TAKES_A_DEED_AS_OBJECT.search(text[start:end]) else ()), *verbs]


def _acts(text: str, verb: Part, start: int, end: int) -> bool:
    if verb.meaning.action == "obtain_consent":
        return bool(_CONSENT_FOLLOWS.match(text, verb.end, end))
    is_noun = _MAKES_A_NOUN.search(text, max(verb.start - 3, 0), verb.start) or text.startswith(
        words("institution_noun"), verb.end
    )
    return not (is_noun or _DESCRIBES.match(text, verb.end, end) or _is_framed(text, verb, start, end))


def _is_framed(text: str, verb: Part, start: int, end: int) -> bool:
    return bool(_OPENS_A_FRAME.search(text, start, verb.start)) and any(
        opening.search(text, start, verb.start) and closing.match(text, verb.start, end) for opening, closing in _FRAMES
    )


def _modifies(sentence: Sentence, verb: Part, start: int, end: int) -> bool:
    """It stands in the object of a preposition: 按管理人发送的指令."""
    text = sentence.bare
    is_governed = _OPENS_WITH_A_PREPOSITION.search(text, start, verb.start) and _IN_A_MODIFIER.match(
        text, verb.end, end
    )
    return bool(is_governed or _HEADS_A_NOUN.match(text, verb.end, end))


def opens_with_verb(sentence: Sentence, start: int) -> bool:
    """By our own verbs, and where those are silent by jieba's. 审计费用 and 签署的合同 open with none."""
    text = sentence.bare
    own = sentence.parts_in(start, start + 1)
    if own and own[0].meaning.action:
        end = own[0].end
    elif not (own and (own[0].meaning.main_role[0] or len(own[0].word) > 2)) and _is_general_verb(
        text[start : start + 2]
    ):
        end = start + 2
    else:
        return False
    return not text.startswith("的", end) and not _HEADS_A_NOUN.match(text, end)


def has_any_verb(sentence: Sentence, start: int, end: int) -> bool:
    """Whether the words after a subject say that it does something, if only with a verb that has no class."""
    skipped = _BEFORE_THE_VERB.match(sentence.bare, start, end)
    start = skipped.end() if skipped and not sentence.bare.startswith("将", start) else start
    if not _OPENS_WITH_A_PREPOSITION.match(sentence.bare, start, end):
        return opens_with_verb(sentence, start)
    if _ONLY_BEFALLS.search(sentence.bare, start, end):
        return False
    after_modifiers = max(sentence.bare.rfind("的", start, end) + 2, start + 2)
    return any(_is_general_verb(sentence.bare[at : at + 2]) for at in range(after_modifiers, end - 1))


def _is_general_verb(pair: str) -> bool:
    return pair in general_verbs() and pair not in words("stative")
