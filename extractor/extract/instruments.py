"""The investment scope: which instruments the fund may hold, and which it may not."""

import re
from collections.abc import Iterator
from typing import Literal

from extractor.language.tagging.sentence import Part, Sentence
from extractor.model import Instrument
from extractor.vocabulary import shape

_ALLOWS = shape(
    r"投资{scope_noun}(?:主要)?{scope_is}"
    r"|基金{fund_property}?(?:主要|{too}?可以?|将)?{a_little}?(?:投资于|(?:根据[^,]{0,20})?参与)"
    r"|{too}?可以?{a_little}?{investing_in}",
    "本基金主要投资于",
)
_BANS = shape(r"不得?{directly}?(?:从二级市场)?(?:{investing_in}|{acquiring})|禁止{investing_in}", "不直接买入股票")
_BANS_A_LIST = shape(r"(?:{banning}|不)(?:{investing_in}|用于|从事)[^,]*{following}|用于下列", "不得投资于以下工具:")
_ALLOWS_A_LIST = shape(r"{investing_in}{following}|投资(?:于|{scope_noun})[^,]{0,12}:$", "投资于下列工具:")
_NOT_THE_SCOPE = shape(r"监督|比例|不得?[超低高]|应当?[^,]*(?:遵|符合)|的,|担保物", "股票的比例")
_ITEM_START = shape(r"[,;:(]|{opens_item}", "以及同业存单")
_NAMES_MEMBERS = shape(r"{asset_noun}(?:主要)?包括", "固定收益品种主要包括")
_NAMES_THE_SCOPE = shape(r"投资(?:范围|对象)", "本基金的投资对象")
_DESCRIBED_BY_IT = shape(r"{described_by_instrument}", "市场")
_LEAVES_OUT = shape(r"{not_including}|^但|除(?!.*外)", "债券(不含")
_PROVISO = shape(r"[^,]*除外", "(国债除外)")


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
    names_members = _NAMES_MEMBERS.search(sentence.bare)
    if names_members and _NAMES_THE_SCOPE.search(sentence.view.text[: min(sentence.offset, 500)]):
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
    if _DESCRIBED_BY_IT.match(after) or _LEAVES_OUT.search(before):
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
    if status == "banned" and (proviso := _PROVISO.search(text, part.end)):
        spans.append(proviso.span())
    return sentence.describe(*spans)
