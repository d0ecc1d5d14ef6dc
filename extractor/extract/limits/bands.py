"""A target with room either side is a range: 目标比例为50%，可上浮不超过5%、下浮不超过10%."""

from decimal import Decimal
from typing import NamedTuple

from extractor.language.tagging.quantities import Quantity
from extractor.language.tagging.sentence import Sentence, Span
from extractor.vocabulary import shape

_TARGET = shape(r"{target}[^,;]{0,30}$", "战略配置目标比例为")
_ROOM = shape(
    r"(?:(?P<both>{either_way})|(?P<up>{upwards})|{downwards})[^,、;0-9%]{0,14}(?P<room>[0-9]+(?:\.[0-9]+)?)(?:%|个百分点)(?:{within})?",
    "上浮不超过5%",
)
_ROOMS_IN_TURN = shape(
    r"(?:(?P<up>{upwards})[、和与及]{downwards}|{downwards}[、和与及]{upwards})[^,;0-9%]{0,10}分别[^,;0-9%]{0,6}"
    r"(?P<first>[0-9.]+)(?:%|个百分点)?[、和与及](?P<second>[0-9.]+)(?:%|个百分点)",
    "向上、向下分别不超过5%和10%",
)


class Band(NamedTuple):
    low: Decimal
    high: Decimal
    words: Span
    """Those after the target that give the room."""


def band_around(sentence: Sentence, target: Quantity) -> Band | None:
    text = sentence.text
    if target.kind != "percent" or target.low is not None or not isinstance(target.value, Decimal):
        return None
    if not _TARGET.search(text, max(target.start - 50, 0), target.start):
        return None
    if in_turn := _ROOMS_IN_TURN.search(text, target.end):
        up, down = in_turn.group("first", "second") if in_turn["up"] else in_turn.group("second", "first")
        end = in_turn.end()
    else:
        rooms = list(_ROOM.finditer(text, target.end))[:2]
        rooms = rooms[:1] if rooms and rooms[0]["both"] else rooms
        up = next((room["room"] for room in rooms if room["both"] or room["up"]), None)
        down = next((room["room"] for room in rooms if not room["up"]), None)
        if up is None or down is None:
            return None
        end = rooms[-1].end()
    return Band(max(target.value - Decimal(down), Decimal(0)), target.value + Decimal(up), (target.end, end))
