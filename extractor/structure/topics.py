"""Gives a chapter its standard topic, by its title or else by the titles of its sections."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import cache

from extractor.structure.paragraphs import bracketed_title, could_be_title
from extractor.vocabulary import entries, shape

OTHER = "other"
_FUND_TITLE = shape(r"(?:本?基金的?)?(?P<subject>.+?)(?:\([^()]*\))?:?", "基金的业绩(未经审计)")


@cache
def _patterns() -> list[tuple[str, re.Pattern[str]]]:
    return [(topic.id, re.compile(pattern)) for topic in entries("topics").values() for pattern in topic.patterns]


def topic_of_title(words: str) -> str | None:
    title = bracketed_title(words) or words.rstrip(":。")
    if not could_be_title(title):
        return None
    matches = [(len(match[0]), topic) for topic, pattern in _patterns() if (match := pattern.search(title))]
    return max(matches, key=lambda match: match[0])[1] if matches else None


def topic_of_chapter(title: str, section_titles: Iterable[str]) -> str:
    if topic := topic_of_title(title):
        return topic
    votes = Counter(topic_of_title(section) or OTHER for section in section_titles)
    for topic, count in votes.most_common(1):
        if count >= 2 and count > votes.total() / 2:
            return topic
    return OTHER


@cache
def _fund_chapters() -> re.Pattern[str]:
    chapters = entries("fund_chapters").values()
    return re.compile("|".join(f"(?P<{each.id}>{'|'.join(each.patterns)})" for each in chapters))


def topic_of_fund_title(words: str) -> str | None:
    """For a heading in a fund contract or a prospectus."""
    title = _FUND_TITLE.fullmatch(words.replace("《", "").replace("》", "")) if could_be_title(words) else None
    chapter = title and _fund_chapters().fullmatch(title["subject"])
    return chapter.lastgroup if chapter else None
