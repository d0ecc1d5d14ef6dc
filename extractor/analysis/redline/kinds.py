"""What kind of change a spot is, by its words alone."""

from extractor.analysis.redline.cues import Cue
from extractor.analysis.redline.degrees import shifts_in
from extractor.analysis.redline.paragraphs import Paragraph
from extractor.analysis.redline.spans import Span
from extractor.analysis.redline.spots import NEW, OLD, SIDES, Spot
from extractor.model import Duty
from extractor.text.normalise import normalise, skeleton
from extractor.vocabulary import entries, shape

_PROVISO = shape("{opens_exception}|{sets_condition}", "但另有约定的除外")
_LIABILITY = shape("{speaks_of_liability}", "承担赔偿责任")
# The scales of `degrees` that are no standard, but a part of what is to be done.
_PLAIN_SCALES = {"haste", "form", "share"}
# 和 before a party, or the like.
_JOINING_WORD = 1
_END_OF_LEAD_IN = 60


def kind_of(spot: Spot) -> str:
    """An id of `substance_kinds`."""
    gone, come = spot.cues
    if spot.form == "swap":
        return come[0].kind
    if spot.form == "sentences":
        return "duty" if duties_in(spot, spot.main_side, spot.span(spot.main_side)) else "sentence"
    if spot.is_rewritten:
        return "content"
    if not any(skeleton(spot.edited(side)) for side in SIDES):
        return "punctuation"
    kinds = {cue.kind for cue in gone} & {cue.kind for cue in come} - {"negation"}
    kinds |= {cue.kind for cue in (*gone, *come) if cue.is_value or _is_all_of(spot, cue)}
    if any(shift.scale not in _PLAIN_SCALES for shift in shifts_in(spot)):
        kinds.add("standard")
    if len({bool(_PROVISO.search(normalise(spot.edited(side)))) for side in SIDES}) > 1:
        kinds.add("proviso")
    if "actor" not in kinds and sorted(skeleton(spot.edited(OLD))) == sorted(skeleton(spot.edited(NEW))):
        return "order"
    return next((kind for kind in entries("substance_kinds") if kind in kinds), "content")


def lone_cues(spot: Spot) -> tuple[Span | None, Span | None] | None:
    """What stands on each side, where the spot is only one cue for another, for plain words or for nothing."""
    if len(spot.edits) > 1 or spot.form == "sentences" or not any(spot.cues) or max(map(len, spot.cues)) > 1:
        return None
    if spot.form != "swap" and not all(_is_all_of(spot, cue) for own in spot.cues for cue in own):
        return None
    plain = [spot.span(side) if spot.edited(side) and not _is_kept(spot, side) else None for side in SIDES]
    old, new = (own[0].span if own else plain[side] for side, own in enumerate(spot.cues))
    return old, new


def speaks_of_liability(spot: Spot) -> bool:
    return any(
        is_about_liability(spot.paragraph(side), spot.surroundings(side)) for side in SIDES if spot.sentences[side]
    )


def is_about_liability(paragraph: Paragraph, words: str) -> bool:
    """Of some words of the paragraph."""
    lead_in = paragraph.lead_in.text[-_END_OF_LEAD_IN:] if paragraph.lead_in and paragraph.lead_in.opens_list else ""
    return paragraph.clause.topic == "liability" or bool(_LIABILITY.search(normalise(lead_in + words)))


def duties_in(spot: Spot, side: int, span: Span) -> list[tuple[Duty, Span]]:
    return [(fact, focus) for fact, focus in spot.passage(side).facts_at(span) if isinstance(fact, Duty)]


def _is_kept(spot: Spot, side: int) -> bool:
    """Whether its edited words stand on the other side too, beside the cue."""
    text, (start, end) = spot.passage(1 - side).text, spot.span(1 - side)
    first, last = spot.cues[1 - side][0].span if spot.cues[1 - side] else (end, end)
    return spot.edited(side) in text[start:first] + text[last:end]


def _is_all_of(spot: Spot, cue: Cue) -> bool:
    """Whether a cue that came or went is what the edit is about, and not one word of a new phrase."""
    side = NEW if cue in spot.cues[NEW] else OLD
    own, other = (skeleton(spot.edited(each)) for each in (side, 1 - side))
    return len(own.replace(other, "", 1)) <= cue.span[1] - cue.span[0] + _JOINING_WORD
