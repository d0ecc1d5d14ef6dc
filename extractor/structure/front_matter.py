"""Parts an agreement's cover, contents page and recitals from its chapters."""

import re
from dataclasses import dataclass

from extractor.read import Line
from extractor.structure.cues import fold
from extractor.structure.kinds import kind_of_title
from extractor.structure.numbering import Number, parse_marker
from extractor.structure.paragraphs import CLAUSE_STOP, could_be_title, is_field
from extractor.structure.topics import topic_of_title
from extractor.text.normalise import normalise
from extractor.vocabulary import shape

_LONGEST_FRONT = 600
_LONGEST_ENTRY = 400
_PAGE_REFERENCE = re.compile(
    r"(?:[.…·．。_-][ .…·．。_-]*+|\s|(?<=[\u4e00-\u9fff）)]))[\s|-]*+\d{1,3}[\s-]*$|[.…·．]{4,}+\s*$"
)
_LEADER = re.compile(r"(?:[.·．] ?){4}|……")
_DATE = re.compile(r"[^,。;]{0,6}[0-9〇○O零一二三四五六七八九]{4}年[^,。;]{0,10}")
CONTENTS_TITLE = shape(r"{contents_title}:?", "目录")
_CUT_CONTENTS_TITLE = shape(r"(?P<first>目)|录", "目")
_ANNEX_ENTRY = shape(r"{annex}", "附件一")
_ATTACHMENT = shape(r"附", "附:清算协议")
_PART_OF_FIRST_NUMBER = shape(r"[一第(1部]*", "第一部")
_OPENS_RECITALS = shape(r"{recital_opening}", "鉴于甲方")
_SENTENCE_STOP = shape(r"[。；;]", "甲。")


@dataclass(frozen=True)
class Parts:
    cover: list[Line]
    contents: list[str]
    recitals: list[Line]
    body: list[Line]


def split_front_matter(lines: list[Line]) -> Parts:
    start, end = _contents_page(lines[:_LONGEST_FRONT])
    body = _first_chapter(lines, end)
    if start == end:
        start = end = _end_of_cover(lines[:body])
    # The title and the parties can stand again after the contents page, or only there.
    recitals = end + _end_of_cover(lines[end:body]) if start < end else end
    return Parts(lines[:start] + lines[end:recitals], _entries(lines[start:end]), lines[recitals:body], lines[body:])


def is_contents_entry(text: str) -> bool:
    return len(text) < _LONGEST_ENTRY and has_leader(text) and _PAGE_REFERENCE.search(text) is not None


def has_leader(text: str) -> bool:
    return _LEADER.search(text) is not None


def _numbered(text: str) -> tuple[Number | None, str]:
    folded = fold(text[:_LONGEST_ENTRY])
    marker = parse_marker(folded)
    return (marker.number, folded[marker.end :].replace(" ", "")) if marker else (None, folded.replace(" ", ""))


def _contents_page(lines: list[Line]) -> tuple[int, int]:
    for index, line in enumerate(lines):
        number, words = _numbered(line.text)
        cut = _CUT_CONTENTS_TITLE.fullmatch(words)
        is_headed = CONTENTS_TITLE.fullmatch(words) or (cut and cut["first"] and index + 1 < len(lines))
        if is_headed or is_contents_entry(line.text) or (number and number.value == 1):
            end, count = _end_of_contents(lines, index)
            if is_headed or count >= 3:
                return index, max(end, index + 1)
            if number and could_be_title(words):
                break
    return 0, 0


def _end_of_contents(lines: list[Line], start: int) -> tuple[int, int]:
    """Entries need neither dots nor page numbers: they are titles with no text between, until the first comes again."""
    first: Number | None = None
    first_words = None
    end, count = start, 0
    for index in range(start, len(lines)):
        text = lines[index].text
        number, words = _numbered(without_page(text))
        if not is_contents_entry(text):
            starts_again = number and first and number.value == 1 and number.style.is_like(first.style)
            if starts_again or words == first_words or CLAUSE_STOP.search(words) or is_field(words):
                break
        if number or text != without_page(text) or topic_of_title(words) or _ANNEX_ENTRY.match(words):
            if count == 0 and number and text == without_page(text) and not _comes_again(number, lines[index + 1 :]):
                break
            first, first_words = first or number, first_words or words
            end = index + 1
            count += not number or not first or number.style.is_like(first.style)
    return end, count


def _comes_again(first: Number, lines: list[Line]) -> bool:
    """Whether the list that `first` opens starts anew before any sentence does, recitals apart."""
    titles = 1
    for line in lines:
        number, words = _numbered(line.text)
        if number and number.style.is_like(first.style):
            if number.value == 1:
                return titles > 1
            titles += 1
        elif titles == 1 and (CLAUSE_STOP.search(words) or is_field(words)):
            return False
    return False


def without_page(text: str) -> str:
    return _PAGE_REFERENCE.sub("", text).rstrip(" |\t") if len(text) < _LONGEST_ENTRY else text


def page_of_entry(text: str) -> int:
    """The page that an entry of the contents names, counted from 0."""
    digits = re.sub(r"\D", "", text[len(without_page(text)) :])
    return int(digits or 1) - 1


def _entries(lines: list[Line]) -> list[str]:
    entries: list[str] = []
    is_open = False
    for line in lines:
        entry = without_page(line.text)
        title = normalise(entry).rstrip(":")
        if CONTENTS_TITLE.fullmatch(title) or _CUT_CONTENTS_TITLE.fullmatch(title) or entry.isdigit():
            continue
        if is_open and _numbered(entry)[0] is None and not _ATTACHMENT.match(entry):
            entries[-1] += entry
        elif entry:
            entries.append(entry)
        is_open = bool(entries) and entry == line.text and _numbered(entries[-1])[0] is not None
    return entries


def _first_chapter(lines: list[Line], start: int) -> int:
    """Recitals can be numbered too, but they are sentences. An excerpt may begin with any chapter."""
    fallback = None
    for index in range(start, min(len(lines), start + _LONGEST_FRONT)):
        number, words = _numbered(lines[index].text)
        if len(lines[index].text) < 5 and _PART_OF_FIRST_NUMBER.fullmatch(words) and index + 1 < len(lines):
            number, words = _numbered(lines[index].text + " " * bool(number) + lines[index + 1].text)
        if number is None:
            if topic_of_title(words) == "parties" and len(words) <= 10:
                return index
            continue
        is_chapter_style = number.style.script == "chinese" and number.style.frame not in ("()", ")", " ")
        if topic_of_title(words) or (is_chapter_style and (number.value == 1 or could_be_title(words))):
            return index
        if fallback is None and number.value == 1 and number.style.frame != " ":
            fallback = index
    return len(lines) if fallback is None else fallback


def _end_of_cover(lines: list[Line]) -> int:
    end = 0
    in_sentence = False
    for index, line in enumerate(lines):
        words = normalise(line.text[:_LONGEST_ENTRY])
        if _OPENS_RECITALS.match(words):
            return index
        if not in_sentence and (is_field(words) or kind_of_title(words) or _DATE.fullmatch(words)):
            end = index + 1
        elif CLAUSE_STOP.search(words) or in_sentence:
            in_sentence = not words.endswith(("。", ")"))
    return end if any(_SENTENCE_STOP.search(line.text) for line in lines[end:]) else len(lines)
