"""A contents page that differs from the chapters' headings."""

from collections import defaultdict
from collections.abc import Container, Iterator

from extractor.analysis.checks.drafting.numbering import number_of, style_of
from extractor.analysis.checks.evidence import Flag, Passage, Reading, passage_at
from extractor.analysis.checks.findings import Severity
from extractor.analysis.checks.phrasing import Words
from extractor.model import Clause
from extractor.structure.cues import fold
from extractor.structure.numbering import parse_marker
from extractor.text.normalise import skeleton
from extractor.vocabulary import shape

_SLIGHT_WORDS = shape("{slight_in_title}", "有关文件的保存")
_ANNEX = shape("附", "附件一")


def contents_differences(reading: Reading) -> Iterator[Flag]:
    entries = _chapter_entries(reading)
    if not entries:
        return
    chapters = {chapter.path: chapter for chapter in reading.chapters}
    titled: dict[str, list[Clause]] = defaultdict(list)
    numbered: dict[tuple[str, int], list[Clause]] = defaultdict(list)
    for each in reversed(reading.chapters):
        titled[title := skeleton(reading.title(each))].append(each)
        numbered[title, number_of(each)].append(each)
    unmatched = []
    # Titles are paired before numbers, so that one chapter added is one fault and not one for each after it.
    renumbered: list[tuple[str, Clause]] = []
    for number, title, entry in entries:
        chapter = _last_free(numbered[title, number], chapters) or _last_free(titled[title], chapters)
        if chapter is None:
            unmatched.append((number, title, entry))
        elif number_of(chapters.pop(chapter.path)) != number:
            renumbered.append((entry, chapter))
    for number, title, entry in unmatched:
        if chapter := chapters.pop(str(number), None):
            is_slight = _SLIGHT_WORDS.sub("", title) == _SLIGHT_WORDS.sub("", skeleton(reading.title(chapter)))
            yield _differs(entry, chapter, "note" if is_slight else "warning", reading)
        else:
            message = Words(
                f"目录列有“{entry}”，正文中没有这一章。", f"The contents page lists “{entry}”, which the body lacks."
            )
            yield _flag("warning", message, title, Passage(part="目录", quote=entry))
    for chapter in chapters.values():
        heading = chapter.number + reading.title(chapter)
        message = Words(f"目录漏列了“{heading}”。", f"The contents page leaves out “{heading}”.")
        yield _flag("warning", message, skeleton(reading.title(chapter)), passage_at(chapter))
    for entry, chapter in renumbered[:1]:
        yield _differs(entry, chapter, "warning", reading)


def _last_free(stack: list[Clause], free: Container[str]) -> Clause | None:
    while stack and stack[-1].path not in free:
        stack.pop()
    return stack[-1] if stack else None


def _chapter_entries(reading: Reading) -> list[tuple[int, str, str]]:
    """Number, bare title and wording of the entries that are numbered as the chapters are."""
    style = style_of(reading.chapters[0].number) if reading.chapters else None
    entries = []
    for entry in reading.document.contents if style else ():
        folded = fold(entry)
        if _ANNEX.match(folded):
            break
        marker = parse_marker(folded)
        if marker and style and marker.number.style.is_like(style):
            entries.append((marker.number.value, skeleton(folded[marker.end :]), entry))
    return entries


def _differs(entry: str, chapter: Clause, severity: Severity, reading: Reading) -> Flag:
    heading = chapter.number + reading.title(chapter)
    zh = f"目录与正文标题{'措辞略有出入' if severity == 'note' else '不一致'}：目录为“{entry}”，正文为“{heading}”。"
    en = f"The contents page has “{entry}”, but the chapter is headed “{heading}”."
    passage = Passage(clause=chapter.path, quote=entry)
    return _flag(severity, Words(zh, en), skeleton(reading.title(chapter)), passage)


def _flag(severity: Severity, message: Words, title: str, passage: Passage) -> Flag:
    return Flag(rule="contents_mismatch", severity=severity, message=message, about=(title,), passage=passage)
