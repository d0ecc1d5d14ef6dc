"""Picks the verbs that say what is done. Chinese does not mark them, so their neighbours have to."""

import re

from extractor.language.tagging.sentence import Part, Sentence
from extractor.vocabulary import entries

SUBCLAUSE_END = re.compile(
    r"(?<![此先事最日])后(?![果续])|(?<![及按同届随小准定暂临0-9])时(?![间点限效])|情[况形]下|过程中"
)

_DESCRIBES = re.compile(r"[^,、并和或新]?的|[^,、并]{0,8}?(?:[之以]?后(?!再)|[之以]前|之日|完毕)")
_MAKES_A_NOUN = re.compile("(?:的|(?<![为代表本])基金|收到|相关|有关|上述|该|根据|按)$")
_FRAMES = tuple(
    (re.compile(opening), re.compile(closing))
    for opening, closing in (
        ("根据|按照|依据|依照|按", r"[^,向将]{0,24}?(?:规定|约定|的指令|规则|原则)"),
        ("以|通过|用", r"[^,向将]{0,16}?(?:方式|形式|名义)"),
        ("[对就将]", r"[^并]+(?:进行|予以|实施)[^,的]{0,4}(?:监督|核查|复核|核对|检查|审|公[告布]|披露|调整|更新)"),
        ("[将把]", r"..[^并]+(?:通知|告知|发送|提供|送[达交]|传[真送输]|划[入往到至]|提交|报告?中国)"),
        ("留[出有足]|预留", r"[^,]{0,12}时间"),
        ("[为给]", r"[^,留]{1,10}(?:留[出有足]|预留)"),
        ("[在于自]", r"[^,并]{0,30}?(?:生效|结束|终止|通过|完成)(?:后|之日)"),
    )
)
"""Between such words (根据…的规定, 以…方式, 对…进行监督) a verb is not what the subject does."""
_CARRIES_A_MESSAGE = ("发出", "发送", "出具", "提交", "提出")
_TELLS_LITTLE = ("invest", "request", "compensate")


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
    if weighty and weighty[0].word in _CARRIES_A_MESSAGE:  # 发出回函 is a reply
        messages = [
            p for p in sentence.parts_in(weighty[0].end, end) if p.meaning.action in ("reply", "notify", "litigate")
        ]
        return messages[:1] + weighty
    # In 办理移交手续 and 负责账户的开立 the noun says more than the verb.
    return weighty or [*(reversed(nouns) if verbs or re.search("负责|保留", text[start:end]) else ()), *verbs]


def _acts(text: str, verb: Part, end: int, is_framed: bool) -> bool:
    if verb.meaning.action == "obtain_consent":
        return bool(re.compile("[^,]{0,16}(?:同意|批准|认可|授权)").match(text, verb.end, end))
    is_noun = _MAKES_A_NOUN.search(text, max(verb.start - 3, 0), verb.start)
    return not (is_framed or is_noun or _DESCRIBES.match(text, verb.end, end))
