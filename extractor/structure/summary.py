"""Finds the summary of the custody agreement in a prospectus, reading as few of its pages as it can."""

import re
from itertools import chain

from extractor.read import Line, Source
from extractor.structure.cues import cue, fold
from extractor.structure.front_matter import is_contents_entry
from extractor.structure.numbering import Number, parse_marker
from extractor.structure.paragraphs import annex_heading, could_be_title
from extractor.structure.topics import topic_of_title
from extractor.vocabulary import shape

_TITLE = re.compile(
    r"《?(?:本|.{2,36}(?:投资基金|市场基金|\)))?(?:基金)?托管协议》?的?(?:(?:主要)?内容的?)?(?:摘要|摘录|概要|主要内容):?"
)
_LONGEST_HEADING = 60
_LEAST_TOPICS = 2
_SPEAKS_OF_IT = shape(r"摘|协议.{0,8}(?:概要|主要内容)", "托管协议的内容摘要")
_MAY_BE_TITLE = shape(r"[要摘]", "内容摘要")


def find_summary(source: Source) -> list[Line] | None:
    """The summary's lines without its title. It is near the end, and after any stub that only points to it."""
    pages = range(source.page_count)[::-1]
    likely = (page for page in pages if any(map(_SPEAKS_OF_IT.search, source.glance(page))))
    # At a glance a title can be out of order, so the other pages are read before there is said to be none.
    found = (_beginning_on(source, page) for page in chain(likely, pages))
    return next(filter(None, found), None)


def _beginning_on(source: Source, page: int) -> list[Line] | None:
    # Where the title is a running header too, the summary begins on the first page that has it.
    if not any(map(_is_title, source.skim(page))) or (page and any(map(_is_title, source.skim(page - 1)))):
        return None
    last_page = source.page_count - 1
    for look in (source.glance, source.skim):
        placed = [(each, text) for each in range(page, source.page_count) for text in look(each)]
        if looked := _locate([text for _, text in placed]):
            last = placed[min(looked.stop, len(placed) - 1)][0]
            lines = source.lines(range(page, last + 1))
            found = _locate([line.text for line in lines])
            # A glance may have ended it too early.
            if found and (found.stop < len(lines) or last == last_page or look == source.skim):
                return lines[found]
    return None


def _heading(text: str) -> tuple[Number | None, bool, str]:
    """A line's number, whether it opens an annex, and its other words."""
    folded = fold(text).strip() if len(text) < _LONGEST_HEADING else ""
    if annex := annex_heading(folded):
        return None, True, folded[annex.end() :].replace(" ", "")
    marker = parse_marker(folded)
    return marker.number if marker else None, False, folded[marker.end if marker else 0 :].replace(" ", "")


def _is_title(text: str) -> bool:
    return bool(_MAY_BE_TITLE.search(text) and _TITLE.fullmatch(_heading(text)[2]))


def _locate(texts: list[str]) -> slice | None:
    """After the first title that has sections of a custody agreement under it."""
    end = 0
    for index, text in enumerate(texts):
        if index >= end and _is_title(text):
            end, topics = _extent(texts, index)
            if len(topics) >= _LEAST_TOPICS:
                # An annex can give its title twice.
                return slice(index + 1 + _is_title(texts[index + 1]), end)
    return None


def _extent(texts: list[str], title: int) -> tuple[int, set[str]]:
    """Where the prospectus's next chapter begins, and the topics of the headings up to there."""
    number_above, _, words_above = _heading(texts[title - 1] if title else "")
    own = _heading(texts[title])[0] or (None if words_above else number_above)
    topics: set[str] = set()
    for index in range(title + 1, len(texts)):
        number, is_annex, words = _heading(texts[index])
        if (is_annex and not (topics and _TITLE.fullmatch(words))) or cue("after_summary").fullmatch(words):
            return index, topics
        if is_contents_entry(texts[index]) or (words and not could_be_title(words)):
            continue
        topic = topic_of_title(words) if number or len(words) < 25 else None
        is_next = number and own and (number.style, number.value) == (own.style, own.value + 1) and len(words) < 25
        # A summary that keeps the agreement's numbers can reach the next chapter's, but with a title of its own.
        if is_next and not (topic and number and number.style.frame == "、"):
            return index, topics
        if topic:
            topics.add(topic)
    return len(texts), topics
