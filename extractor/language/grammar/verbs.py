"""Picks the verbs that say what is done. Chinese does not mark them, so their neighbours have to."""

from extractor.language.tagging.sentence import Part, Sentence
from extractor.vocabulary import entries, shape, words

SUBCLAUSE_END = shape(
    r"(?<![此先事最日])后(?![果续])|(?<![及按同届随小准定暂临0-9])时(?![间点限效])|{case}下|过程中", "收到通知后"
)

_DESCRIBES = shape(r"[^,、并和或新]?的|[^,、并]{0,8}?(?:{after}(?!再)|[之以]前|之日|完毕)", "无误之后")
_MAKES_A_NOUN = shape(r"(?:{makes_a_noun}|{relevant}|{just_named})$", "收到上述")
_FRAMES = (
    (shape("{according_to}", "根据"), shape(r"[^,向将]{0,24}?(?:{provision}|的指令|规则)", "披露办法的规定")),
    (shape("{by_means_of}", "以"), shape(r"[^,向将]{0,16}?{manner}", "传真方式")),
    (shape("[对就将]", "对"), shape(r"[^并]+{carrying_out}[^,的]{0,4}{overseeing}", "投资进行监督")),
    (shape("{object_marker}", "将"), shape(r"..[^并]+{conveying}", "复核结果告知对方")),
    (shape("{leaving_time}", "留出"), shape(r"[^,]{0,12}时间", "执行指令的时间")),
    (shape("[为给]", "为"), shape(r"[^,留]{1,10}{leaving_time}", "执行指令留出")),
    (shape("{at}|自", "自"), shape(r"[^,并]{0,30}?{taking_effect_or_ending}(?:后|之日)", "清算结束后")),
)
"""Between such words (根据…的规定, 以…方式, 对…进行监督) a verb is not what the subject does."""
_TELLS_LITTLE = ("invest", "request", "compensate")
_TAKES_A_DEED_AS_OBJECT = shape(r"负责|保留", "负责账户的开立")
_CONSENT_FOLLOWS = shape(r"[^,]{0,16}{consenting}", "对方的书面同意")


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
    last = candidates[-1].start
    frames = [(found.end(), closing) for opening, closing in _FRAMES if (found := opening.search(text, start, last))]
    for part in candidates:
        is_framed = any(opens <= part.start and closing.match(text, part.start, end) for opens, closing in frames)
        (verbs if _acts(text, part, end, is_framed) else nouns).append(part)
    weighty = [verb for verb in verbs if actions[verb.meaning.action or ""].group != "light"]
    weighty.sort(key=lambda verb: verb.meaning.action in _TELLS_LITTLE)
    if weighty and weighty[0].word in words("issuing"):  # 发出回函 is a reply
        messages = [
            p for p in sentence.parts_in(weighty[0].end, end) if p.meaning.action in ("reply", "notify", "litigate")
        ]
        return messages[:1] + weighty
    # In 办理移交手续 and 负责账户的开立 the noun says more than the verb.
    return weighty or [*(reversed(nouns) if verbs or _TAKES_A_DEED_AS_OBJECT.search(text[start:end]) else ()), *verbs]


def _acts(text: str, verb: Part, end: int, is_framed: bool) -> bool:
    if verb.meaning.action == "obtain_consent":
        return bool(_CONSENT_FOLLOWS.match(text, verb.end, end))
    is_noun = _MAKES_A_NOUN.search(text, max(verb.start - 3, 0), verb.start)
    return not (is_framed or is_noun or _DESCRIBES.match(text, verb.end, end))
