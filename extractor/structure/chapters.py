"""Keeps count of the chapters: finds one that is hidden in the text, and reports one that stays missing."""

import re
from collections.abc import Iterable
from itertools import pairwise

from extractor.model import Clause, Notice
from extractor.structure.cues import cue, ends_with
from extractor.structure.numbering import CHAPTER, PART, Marker, Number, parse_marker
from extractor.structure.paragraphs import MAX_TITLE_LENGTH, Paragraph, annex_heading, could_be_title
from extractor.structure.topics import topic_of_title

_MAX_SKIP = 3
_BEFORE_NUMBER = re.compile(r"^|[。;] *(?=[第(§0-9一二三四五六七八九十])")


def chapter_headings(paragraphs: list[Paragraph]) -> dict[int, Number]:
    """By index, the numbers that rise in the first chapter's style, up to an annex that numbers its own."""
    headings = {}
    last: Number | None = None
    after_annex = False
    for index, paragraph in enumerate(paragraphs):
        after_annex = after_annex or annex_heading(paragraph.folded) is not None
        number = paragraph.marker.number if paragraph.marker else None
        if number is None or (last and not number.style.is_like(last.style)):
            continue
        if last is None or 0 < number.value - last.value <= (99 if topic_of_title(paragraph.words) else _MAX_SKIP):
            headings[index] = last = number
            after_annex = False
        elif after_annex:
            break
    return headings


def with_hidden_chapters(paragraphs: list[Paragraph]) -> list[Paragraph]:
    """Where a number is skipped, its heading may be in another style, or run on after a full stop."""
    headings = chapter_headings(paragraphs)
    topics = {topic_of_title(paragraphs[index].words) for index in headings}
    found = paragraphs[: min(headings, default=len(paragraphs))]
    for start, end in pairwise([*headings, len(paragraphs)]):
        last, following = headings[start], headings.get(end)
        found.append(paragraphs[start])
        sections: set[tuple[object, int]] = set()
        for paragraph in paragraphs[start + 1 : end]:
            parts = None
            if following is None or last.value + 1 < following.value:
                parts = _split_at_heading(paragraph, last, topics, sections, is_skipped=following is not None)
            if parts:
                last = last._replace(value=last.value + 1)
            elif paragraph.marker:
                sections.add(paragraph.marker.number[:2])
            found += parts or [paragraph]
    return found


def _split_at_heading(
    paragraph: Paragraph, last: Number, topics: set[str | None], sections: set[tuple[object, int]], *, is_skipped: bool
) -> list[Paragraph] | None:
    """The paragraph in parts, if one is the next chapter's number and a title of a topic that no chapter has."""
    for before in () if paragraph.is_row else _BEFORE_NUMBER.finditer(paragraph.folded):
        marker = parse_marker(paragraph.folded, before.end())
        if marker is None or marker.number.value != last.value + 1 or (marker.number.style, last.value) in sections:
            continue
        # After the last chapter, no skipped number vouches for a heading, so its style must.
        if not (is_skipped or marker.number.style.is_like(last.style) or marker.number.style.frame in (PART, CHAPTER)):
            continue
        end = _end_of_title(paragraph.folded, marker.end)
        topic = topic_of_title(paragraph.folded[marker.end : end].replace(" ", ""))
        if topic is None or topic in topics:
            continue
        topics.add(topic)
        lead, heading, rest = paragraph.part(0, before.end()), paragraph.part(before.end(), end), paragraph.part(end)
        lead.marker, lead.follows_cut = paragraph.marker, paragraph.follows_cut
        heading.marker = Marker((marker.number._replace(style=last.style),), marker.end - before.end())
        return [part for part in (lead, heading, rest) if part.text]
    return None


def _end_of_title(folded: str, start: int) -> int:
    """A heading that was not known for one may have been joined to the chapter's first sentence."""
    if could_be_title(folded[start : start + MAX_TITLE_LENGTH + 1]):
        return len(folded)
    for end in range(start + 4, start + MAX_TITLE_LENGTH):
        if ends_with("title_ending", folded[start:end]) and cue("sentence_opening").match(folded, end):
            return end
    return start


def missing_chapter_notices(clauses: Iterable[Clause], *, is_summary: bool) -> list[Notice]:
    numbers = {int(clause.path) for clause in clauses if clause.path.isdecimal()} - {0}
    missing = sorted(set(range(min(numbers, default=0), max(numbers, default=0))) - numbers)
    # A summary that keeps the agreement's own numbers leaves out most of them.
    if not missing or (is_summary and len(missing) >= _MAX_SKIP):
        return []
    listed = ", ".join(map(str, missing))
    return [
        Notice(
            "chapter_missing",
            f"No heading was found for chapter {listed}: the number is skipped, or its text is in the chapter before.",
            f"未找到第 {listed} 章的标题：可能是原文跳号，也可能其内容被并入了前一章。",
        )
    ]
