"""Finds a prospectus's own chapters on investment, valuation, fees and distribution, reading few other pages."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

from extractor.read import Line, Source
from extractor.structure.cues import fold
from extractor.structure.front_matter import has_leader, is_contents_entry, page_of_entry, without_page
from extractor.structure.numbering import Number, parse_marker
from extractor.structure.paragraphs import annex_heading, could_be_title
from extractor.structure.titles import CURRENT_TO
from extractor.structure.topics import topic_of_fund_title
from extractor.text.normalise import normalise

CHAPTERS_READ = ("investment", "valuation", "fees", "distribution")
_FRONT_PAGES = 12
"""The contents page is among them."""
_FOREWORD_PAGES = 3
_USUAL_SHIFTS = range(8)
"""From the number that a page prints to its place in the file."""
_LONGEST_LINE = 400
_OPENING_LINES = 20
_MOST_OUT_OF_STEP = 2
_PROSE = re.compile("[，。；][^）)]*$")


@dataclass(frozen=True, slots=True)
class _Heading:
    number: Number
    words: str

    @property
    def topic(self) -> str | None:
        return topic_of_fund_title(self.words)

    def follows(self, other: "_Heading") -> bool:
        return self.number.style.is_like(other.number.style) and self.number.value == other.number.value + 1


@dataclass(frozen=True, slots=True)
class _Chapter:
    heading: _Heading
    page: int
    """Where to look first."""
    following: _Heading | None


def own_chapters(source: Source) -> list[list[Line]]:
    """The lines of each chapter that is read, from its heading on, in the order of the prospectus."""
    found: dict[str | None, list[Line]] = {}
    # A contents page can be missing, or of no use. Only then is every page read.
    for listing in (_listed, _walked):
        shift = 0
        for chapter in listing(source):
            topic = chapter.heading.topic
            if topic in CHAPTERS_READ and topic not in found:
                page = _first_page(source, chapter.heading, chapter.page + shift)
                if page is not None and (lines := _lines(source, chapter, page)):
                    shift, found[topic] = page - chapter.page, lines
        if len(found) == len(CHAPTERS_READ):
            break
    return sorted(found.values(), key=lambda lines: (lines[0].page or 0, lines[0].number or 0))


def chapter_openings(source: Source, title: re.Pattern[str]) -> Iterator[list[Line]]:
    """The first lines, skimmed, of each chapter with such a title that is near where the contents page puts it."""
    for chapter in _listed(source):
        if title.search(chapter.heading.words):
            first = chapter.page if source.page_count > 1 else 0
            lines = (
                Line(text, page=page + 1 if source.page_count > 1 else None)
                for page in range(first, min(first + _FRONT_PAGES, source.page_count))
                for text in source.skim(page)
            )
            if any(_is(line.text, chapter.heading) and title.search(normalise(line.text)) for line in lines):
                yield [*islice(lines, _OPENING_LINES)]


def closing_date(source: Source) -> list[str]:
    """The words of the foreword that say up to which day the prospectus is current, since many covers have no date."""
    for page in range(min(source.page_count, _FRONT_PAGES)):
        texts = source.glance(page)
        if found := CURRENT_TO.search(normalise("".join(texts))):
            return [found[0]]
        if any(map(has_leader, texts)) and page > _FOREWORD_PAGES:
            break
    return []


def _heading(text: str) -> _Heading | None:
    if len(text) >= _LONGEST_LINE or _PROSE.search(text):
        return None
    folded = fold(text).strip()
    marker = parse_marker(folded)
    words = folded[marker.end :].replace(" ", "") if marker else ""
    return _Heading(marker.number, words) if marker and could_be_title(words) else None


def _listed(source: Source) -> list[_Chapter]:
    """The chapters by the contents page."""
    entries: list[tuple[_Heading, int]] = []
    for page in range(min(source.page_count, _FRONT_PAGES)):
        may_list = any(map(has_leader, source.glance(page)))
        here = [
            (heading, page_of_entry(text))
            for text in (source.skim(page) if may_list else ())
            if is_contents_entry(text) and (heading := _heading(without_page(text)))
        ]
        if entries and not here:
            break
        entries += here
    return _in_sequence(entries)


def _walked(source: Source) -> list[_Chapter]:
    """The chapters by their headings, which go on from the first that has a chapter's title."""
    headings = [
        (heading, page)
        for page in range(source.page_count)
        for text in source.skim(page)
        if (heading := _heading(text)) and without_page(text) == text
    ]
    first = next((index for index, (heading, _) in enumerate(headings) if heading.topic), len(headings))
    return _in_sequence(headings[first:])


def _in_sequence(headings: list[tuple[_Heading, int]]) -> list[_Chapter]:
    """Those in the first one's style that carry its count on. One with a known title may skip numbers."""
    kept: list[tuple[_Heading, int]] = []
    for heading, page in headings:
        last = kept[-1][0] if kept else None
        if last is None or heading.follows(last) or (heading.topic and _is_later(heading, last)):
            kept.append((heading, page))
    following = [heading for heading, _ in kept[1:]]
    return [_Chapter(*each, after) for each, after in zip(kept, [*following, None], strict=False)]


def _is_later(heading: _Heading, other: _Heading) -> bool:
    return heading.number.style.is_like(other.number.style) and heading.number.value > other.number.value


def _is(text: str, wanted: _Heading) -> bool:
    """The contents page may word a title a little otherwise, and be out of step by a chapter that was added."""
    heading = _heading(text)
    if heading is None or abs(heading.number.value - wanted.number.value) > _MOST_OUT_OF_STEP:
        return False
    if without_page(text) != text:
        return False
    same_title = heading.words == wanted.words or (wanted.topic is not None and heading.topic == wanted.topic)
    return same_title and heading.number.style.is_like(wanted.number.style)


def _first_page(source: Source, heading: _Heading, expected: int) -> int | None:
    """A page's printed number is seldom ahead of its place in the file, so later pages are tried first."""

    def has_it(page: int) -> bool:
        texts = source.glance(page)
        # At a glance a heading can be cut, or run into its neighbours.
        if page - expected in _USUAL_SHIFTS and heading.words in normalise("".join(texts)):
            texts = source.skim(page)
        return any(_is(text, heading) for text in texts)

    nearest = sorted(range(source.page_count), key=lambda page: max(page - expected, 3 * (expected - page)))
    found = next(filter(has_it, nearest), None)
    # Where the heading is a running header too, the chapter begins on the first page that has it.
    while found and has_it(found - 1):
        found -= 1
    return found


def _ends(text: str, heading: _Heading | None, chapter: _Chapter) -> bool:
    following = chapter.following
    if heading is None:
        return following is None and annex_heading(fold(text)) is not None
    if following and following.topic:
        return _is(text, following) or (heading.topic is not None and _is_later(heading, chapter.heading))
    return heading.follows(chapter.heading)


def _lines(source: Source, chapter: _Chapter, first: int) -> list[Line]:
    """A first pass tells how far the rules go, so that the tables of a closing report are never laid out."""
    scout, last = _Sieve(chapter), first
    for page in range(first, source.page_count):
        texts = source.glance(page) if scout.report else source.skim(page)
        last = page if sum(scout.keeps(Line(text)) for text in texts) else last
        if scout.has_ended:
            break
    return list(filter(_Sieve(chapter).keeps, source.lines(range(first, last + 1))))


@dataclass(slots=True)
class _Sieve:
    """Keeps the lines from a chapter's heading to its end, without the reports of what the fund held and earned."""

    chapter: _Chapter
    has_begun: bool = False
    has_ended: bool = False
    report: _Heading | None = None

    def keeps(self, line: Line) -> bool:
        heading = None if line.is_row else _heading(line.text)
        if not self.has_begun:
            if heading and _is(line.text, self.chapter.heading):
                self.has_begun, self.chapter = True, replace(self.chapter, heading=heading)
            return self.has_begun
        self.has_ended |= not line.is_row and _ends(line.text, heading, self.chapter)
        if heading and (self.report is None or heading.follows(self.report)):
            self.report = heading if heading.topic == "performance" else None
        return not self.has_ended and self.report is None
