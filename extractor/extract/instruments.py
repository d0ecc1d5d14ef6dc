"""The investment scope: which instruments the fund may hold, and which it may not."""

import re
from collections.abc import Iterator
from typing import Literal

from extractor.language.tagging.sentence import Part, Sentence
from extractor.model import Instrument

_ALLOWS = re.compile(
    r"投资(?:范围|对象|工具|品种)(?:主要)?(?:包括|为|是|限于|:)|"
    r"基金(?:资产|财产)?(?:主要|[还也亦]?可以?|将)?(?:适当|少量|部分)?(?:投资于|(?:根据[^,]{0,20})?参与)|[还也亦]?可以?(?:少量|适当)?投资于?"
)
_BANS = re.compile(r"不得?(?:直接|主动)?(?:从二级市场)?(?:投资于?|参与|买入|购买|持有|买卖)|禁止投资于?")
_BANS_A_LIST = re.compile(r"(?:不得|禁止|不)(?:投资于?|用于|从事)[^,]*(?:下列|以下|如下)|用于下列")
_ALLOWS_A_LIST = re.compile(r"投资于?(?:以下|下列|如下)|投资(?:于|范围|对象|工具|品种)[^,]{0,12}:$")
_NOT_THE_SCOPE = re.compile(r"监督|比例|不得?[超低高]|应当?[^,]*(?:遵|符合)|的,|担保物")
_ITEM_START = re.compile(r"[,;:(]|包括|以及|投资于")


def read_instruments(sentence: Sentence) -> Iterator[Instrument]:
    if sentence.clause.topic not in ("custodian_supervision", "prohibited_acts") or sentence.is_heading:
        return
    ban = _BANS.search(sentence.bare)
    opening = _scope_opening(sentence)
    seen = set()
    for part in sentence.all_parts if ban or opening else ():
        status: Literal["allowed", "banned"] | None = None
        if ban and part.start >= ban.end() and "," not in sentence.bare[ban.end() : part.start]:
            status = "banned" if not any(figure.kind == "percent" for figure in sentence.figures) else None
        elif opening and part.start >= opening[1]:
            status = opening[0]
        if status and part.meaning.instrument and _is_held(sentence, part, status):
            qualifier = _qualifier(sentence, part, status, ban.end() if ban and ban.end() <= part.start else 0)
            if (part.meaning.instrument, qualifier) not in seen:
                seen.add((part.meaning.instrument, qualifier))
                evidence = sentence.evidence(part.start, part.end, f"instrument.{status}")
                yield Instrument(**evidence, instrument=part.meaning.instrument, status=status, qualifier=qualifier)


def _scope_opening(sentence: Sentence) -> tuple[Literal["allowed", "banned"], int] | None:
    """Whether the sentence lists instruments, and from where: by its own words, or by those that lead up to it."""
    lead_in = sentence.lead_in.bare if sentence.lead_in else ""
    if _BANS_A_LIST.search(lead_in) and sentence.previous is None:
        return "banned", 0
    if any(figure.kind == "percent" for figure in sentence.figures):
        return None
    allows = _ALLOWS.search(sentence.bare)
    if allows and not _NOT_THE_SCOPE.search(sentence.bare, allows.end()):
        return "allowed", allows.end()
    names_members = re.search("(?:证券|工具|资产|品种)(?:主要)?包括", sentence.bare)
    if names_members and re.search("投资范围|投资对象", sentence.view.text[: min(sentence.offset, 500)]):
        return "allowed", 0
    first = sentence.run_start
    if first and (_ALLOWS.search(first.bare) or "工具包括" in first.bare) and not first.figures:
        return "allowed", 0
    introduced = _ALLOWS_A_LIST.search(sentence.previous.bare if sentence.previous else lead_in)
    return ("allowed", 0) if introduced and not _NOT_THE_SCOPE.search(sentence.bare) else None


def _is_held(sentence: Sentence, part: Part, status: str) -> bool:
    """Not where the word only describes something else: 银行间债券市场, 以定期存款利率为基准, 除…外."""
    after = sentence.text[part.end : part.end + 8]
    before = re.split("[,;]", sentence.text[: part.start])[-1]
    if re.match("交易?市场|市场|交易所|利率|指数|相关|等标的|额度|交易互联|发行|的纯债", after) or re.search(
        "不[含包]|^但|除(?!.*外)", before
    ):
        return False
    return status == "allowed" or (sentence.bare[part.start] != "…" and part.meaning.instrument != "cash")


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
    if status == "banned" and (proviso := re.compile(r"[^,]*除外").search(text, part.end)):
        spans.append(proviso.span())
    return sentence.describe(*spans)
