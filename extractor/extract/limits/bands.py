"""A target with room either side is a range: 目标比例为50%，可上浮不超过5%、下浮不超过10%."""

from decimal import Decimal
from typing import NamedTuple

from extractor.language.tagging.quantities import Quantity
from extractor.language.tagging.sentence import Sentence, Span
from extractor.vocabulary import shape

_TARGET = shape(r"{target}[^,;]{0,30}$", "战略配置目标比例为")
_AS_TARGET = shape(r"作?为[^;。%]{0,50}?{target}", "为中枢")
_ROOM = shape(
    r"(?:(?P<both>{either_way})|(?P<up>{upwards})|{downwards})(?!至|到|为)[^,、;0-9%]{0,14}(?P<room>[0-9]+(?:\.[0-9]+)?)(?:%|个百分点)(?:{within})?",
    "上浮不超过5%",
)
_ROOMS_IN_TURN = shape(
    r"(?:(?P<up>{upwards})[、和与及]{downwards}|{downwards}[、和与及]{upwards})[^,;0-9%]{0,10}分别[^,;0-9%]{0,6}"
    r"(?P<first>[0-9.]+)(?:%|个百分点)?[、和与及](?P<second>[0-9.]+)(?:%|个百分点)",
    "向上、向下分别不超过5%和10%",
)


_REACH = 150
"""The room may be given in the next sentence."""


class Band(NamedTuple):
    low: Decimal
    high: Decimal
    words: Span
    """Those after the target that give the room."""


def is_only_room(sentence: Sentence, figure: Quantity) -> bool:
    """Without its target, 上浮不超过5% bounds nothing that can be tested."""
    start = max(figure.start - 24, 0)
    return any(room.end() >= figure.end for room in _ROOM.finditer(sentence.text, start, figure.end))


def band_around(sentence: Sentence, target: Quantity) -> Band | None:
    text = sentence.view.text[sentence.offset : sentence.offset + len(sentence.text) + _REACH].partition("\n")[0]
    if target.kind != "percent" or target.low is not None or not isinstance(target.value, Decimal):
        return None
    named_after = _AS_TARGET.match(text, target.end)
    if not (named_after or _TARGET.search(text, max(target.start - 50, 0), target.start)):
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
        if "%" in text[target.end : rooms[0].start()]:
            return None  # The room is another target's.
        end = rooms[-1].end()
    return Band(
        max(target.value - Decimal(down), Decimal(0)),
        target.value + Decimal(up),
        (named_after.end() if named_after else target.end, min(end, len(sentence.text) - 1)),
    )
