"""Gives items that run on inside a paragraph, `…：（1）…；（2）…`, a paragraph each."""

import re
from itertools import pairwise

from extractor.structure.numbering import Marker, Number, parse_marker
from extractor.structure.paragraphs import Paragraph

_BEFORE_NUMBER = re.compile(r"[。;:] *(?=[(0-9①-⑳])")
# Lettered parts, (a)…(b)…, are the limbs of one sentence.
_SCRIPTS = ("arabic", "chinese", "circled")


def split_inline_items(paragraphs: list[Paragraph]) -> list[Paragraph]:
    following: list[Number | None] = []
    upcoming = None
    for paragraph in reversed(paragraphs):
        following.append(upcoming)
        upcoming = paragraph.marker.number if paragraph.marker else upcoming
    split: list[Paragraph] = []
    last = None
    for paragraph, after in zip(paragraphs, reversed(following), strict=True):
        last = paragraph.marker.number if paragraph.marker else last
        cuts = _cuts(paragraph, last, after) if last and not paragraph.is_row else []
        if cuts:
            split += _split(paragraph, cuts)
            last = cuts[-1][1].number
        else:
            split.append(paragraph)
    return split


def _cuts(paragraph: Paragraph, last: Number, after: Number | None) -> list[tuple[int, Marker]]:
    start = paragraph.marker.end if paragraph.marker else 0
    offsets = [match.end() for match in _BEFORE_NUMBER.finditer(paragraph.folded, start)]
    found = [
        (offset, marker)
        for offset in ([start] if start else []) + offsets
        if (marker := parse_marker(paragraph.folded, offset))
        and marker.number.style.script in _SCRIPTS
        and marker.number.style.frame != " "
    ]
    if not found:
        return []
    first = found[0][1].number
    if first.value != 1:
        siblings = _run(found, last)
        # Where the next paragraph bears the same number, this one only mentions it.
        return [] if siblings and after and _succeeds(after, last) else siblings
    # Only a clause's opening paragraph gives it children, and only if it has no others to number from one.
    if paragraph.marker is None or first.style.is_like(last.style) or (after and after.value == 1):
        return []
    items = [found[0], *_run(found[1:], first)]
    return items if len(items) > 1 or (after and _succeeds(after, first)) else []


def _run(found: list[tuple[int, Marker]], last: Number) -> list[tuple[int, Marker]]:
    run = []
    for offset, marker in found:
        if _succeeds(marker.number, last):
            run.append((offset, marker))
            last = marker.number
    return run


def _succeeds(number: Number, last: Number) -> bool:
    return number.style.is_like(last.style) and number.value == last.value + 1


def _split(paragraph: Paragraph, cuts: list[tuple[int, Marker]]) -> list[Paragraph]:
    offsets = [0, *(offset for offset, _ in cuts), len(paragraph.text)]
    # In a list that is one sentence, what follows the full stop is no part of the last item.
    stop = paragraph.folded.find("。", offsets[1]) + 1
    if paragraph.folded[: offsets[-2]].rstrip().endswith(";") and offsets[-2] < stop < offsets[-1]:
        offsets.insert(-1, stop)
    parts = [paragraph.part(start, end) for start, end in pairwise(offsets)]
    parts[0].marker, parts[0].follows_cut = paragraph.marker, paragraph.follows_cut
    for part, (offset, marker) in zip(parts[1:], cuts, strict=False):
        part.marker = Marker(marker.readings, marker.end - offset)
    return parts
