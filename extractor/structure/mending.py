"""Rejoins the paragraphs that line and page breaks have cut, by the layout's evidence and by their wording."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from extractor.read import Ending, Line
from extractor.structure.cues import cue, ends_with, fold
from extractor.structure.numbering import Style, parse_marker
from extractor.structure.paragraphs import (
    MAX_TITLE_LENGTH,
    Paragraph,
    annex_heading,
    bracketed_title,
    could_be_title,
    is_field,
    is_formula,
)
from extractor.structure.topics import topic_of_title
from extractor.vocabulary import shape

_ENOUGH = 2 * MAX_TITLE_LENGTH
_SHORT_TITLE_LENGTH = 24
_FINISHED = re.compile(r"[。;:!?][)”’」]*$")
_CLOSING_MARK = re.compile(r"[,。;:、!?)》”’〉\]】%‰×÷=/]|\.\d")
_AWAITS_NUMBER = re.compile(r"(?:第|上述|前述|前款|[(《“~+]|[)\d①-⑳][、和及或至-])$")
_OPEN_BRACKET = re.compile(r"\([^)]*$|《[^》]*$")
_SENTENCE_MARK = re.compile("[,。;:]")
_NAMES_A_PARTY = shape(r"人$", "基金托管人")
_FIELD_WITH_ITEMS = shape(r"{field_with_items}:", "经营范围:")
_OWNS = shape(r"的", "基金管理人的更换")
_AWAITS_NOUN = shape(r"的$", "每日应计提的")
_ENDS_A_SUBJECT = shape(r"{ends_a_subject}$", "本基金")
_CUT_CLOCK_TIME = shape(r"\d:\d\d", "5:00")


@dataclass(slots=True)
class _Draft:
    """A paragraph that is still growing. Only its two ends are looked at, so a long one costs no more."""

    parts: list[Paragraph]
    head: str
    tail: str
    ending: Ending
    follows_sentence: bool
    """The item before it in its list is a sentence, so this one is not likely a heading."""
    follows_heading: bool

    def add(self, part: Paragraph, words: str, ending: Ending) -> None:
        self.parts.append(part)
        self.head = (self.head + words)[:_ENOUGH]
        self.tail = (self.tail + words)[-_ENOUGH:]
        self.ending = ending


def mend(lines: list[Line]) -> list[Paragraph]:
    drafts: list[_Draft] = []
    latest: dict[tuple[Style, int], _Draft] = {}
    for part, ending in _with_whole_openings(lines):
        words = part.words
        draft = drafts[-1] if drafts else None
        if draft and part.marker:
            if _awaits_number(draft, part):
                part.marker = None
                draft.add(part, part.words, ending)
                continue
            part.follows_cut = not _is_heading(draft) and _goes_on(draft, part, part.folded[:_ENOUGH].replace(" ", ""))
        elif draft and _goes_on(draft, part, words[:_ENOUGH]):
            draft.add(part, words, ending)
            continue
        number = part.marker.number if part.marker else None
        sibling = latest.get((number.style, number.value - 1)) if number else None
        follows_sentence = sibling is not None and sibling.tail.endswith(("。", ";"))
        follows_heading = sibling is not None and could_be_title(sibling.head)
        drafts.append(_Draft([part], words[:_ENOUGH], words[-_ENOUGH:], ending, follows_sentence, follows_heading))
        if number:
            latest[number.style, number.value] = drafts[-1]
    return [Paragraph.join(draft.parts) for draft in drafts]


def _with_whole_openings(lines: list[Line]) -> Iterator[tuple[Paragraph, Ending]]:
    """Each line as a paragraph, but a line that holds only part of a number or a label together with the next."""
    parts = []
    for line in lines:
        folded = fold(line.text)
        marker = parse_marker(folded) if line.is_item or not line.is_row else None
        parts.append(Paragraph.from_line(line, folded, marker))
    index = 0
    while index < len(parts):
        part = parts[index]
        if len(part.text) < 16 and index + 1 < len(parts) and _opening_is_cut(part, parts[index + 1]):
            index += 1
            part = Paragraph.join([part, parts[index]])
            part.marker = parse_marker(part.folded)
        yield part, lines[index].ending
        index += 1


def _opening_is_cut(first: Paragraph, second: Paragraph) -> bool:
    if first.is_row or second.is_row:
        return False
    both = first.folded + second.folded[:_ENOUGH]
    marker = parse_marker(both)
    if marker and marker.end > len(first.folded) and (first.marker is None or second.marker is None):
        return True
    if first.marker or second.marker:
        return False
    start, whole = first.words, both.replace(" ", "")
    label = cue("field", "{}:").match(whole)
    if label and label.end() > len(start):
        return not (is_field(second.words) and _NAMES_A_PARTY.search(start))
    return len(start) <= 2 and start.isascii() and is_formula(whole) and not is_formula(second.words)


def _awaits_number(draft: _Draft, part: Paragraph) -> bool:
    """Whether the number that opens the next line is one that the draft cites, or the end of its brackets."""
    if _AWAITS_NUMBER.search(draft.tail[-3:]):
        return True
    if is_field(draft.head) and draft.tail.endswith((":", ";")):
        # 经营范围：（一）…；（二）… is one entry.
        value = draft.head.partition(":")[2]
        return parse_marker(value) is not None if value else bool(_FIELD_WITH_ITEMS.fullmatch(draft.head))
    closes_bracket = part.marker is not None and part.marker.number.style.frame == ")"
    return closes_bracket and draft.tail.rfind("(") > draft.tail.rfind(")") and draft.tail[-1] not in "。;"


def _is_heading(draft: _Draft) -> bool:
    is_short = draft.ending not in (Ending.FULL, Ending.WRAPPED)
    return is_short and could_be_title(draft.head) and ends_with("title_ending", draft.head)


def _goes_on(draft: _Draft, part: Paragraph, words: str) -> bool:
    if part.is_row or draft.parts[-1].is_row or draft.ending is Ending.BROKEN_OFF:
        return False
    if not draft.head or _CLOSING_MARK.match(words):
        return True
    if _FINISHED.search(draft.tail[-4:]):
        return _goes_on_after_stop(draft, words)
    if _borders_back_matter(draft, part, words):
        return False
    if is_field(draft.head) or is_formula(draft.head):
        return _entry_goes_on(draft, words)
    if could_be_title(draft.head):
        return _title_goes_on(draft, words)
    # Whatever the layout says, an unfinished sentence goes on: a missing full stop is rarer than a converter's cut.
    return not (is_formula(words) and words[0].isascii() and not ends_with("dangling", draft.tail))


def _borders_back_matter(draft: _Draft, part: Paragraph, words: str) -> bool:
    if draft.ending in (Ending.FULL, Ending.WRAPPED):
        return False
    is_border = cue("signature_page").match(words) or annex_heading(part.folded) or annex_heading(draft.parts[0].folded)
    return bool(is_border) and not ends_with("dangling", draft.tail.rstrip("0123456789"))


def _goes_on_after_stop(draft: _Draft, words: str) -> bool:
    if _CUT_CLOCK_TIME.fullmatch(draft.tail[-2:] + words[:2]):
        return True
    if is_field(words) or is_formula(words):
        return False
    if is_field(draft.head) and (draft.tail.endswith(";") or cue("field", "{}:").fullmatch(draft.head)):
        return True
    return draft.ending is Ending.WRAPPED


def _entry_goes_on(draft: _Draft, words: str) -> bool:
    """After a field or a formula, neither of which ends with a stop."""
    unfinished = ends_with("dangling", draft.tail) and not draft.tail[-1].isdigit() and draft.tail[-1] != ","
    if is_field(words) or is_formula(words):
        return unfinished and bool(_AWAITS_NOUN.search(draft.tail))
    if draft.ending is Ending.WRAPPED or (draft.ending is Ending.FULL and not is_formula(draft.head)):
        return True
    if draft.ending is Ending.CLOSED and ";" not in draft.head:
        return False
    if draft.ending is Ending.SHORT and "=" in draft.head and words.endswith("。"):
        return False
    if ends_with("entry_ending", draft.tail) and (len(words) == 1 or cue("sentence_opening").match(words)):
        return cue("sentence_inside").match(words) is not None
    if len(words) > 4 and ends_with("title_ending", words) and topic_of_title(words) and is_field(draft.head):
        return unfinished
    is_sentence = len(words) > _SHORT_TITLE_LENGTH or _SENTENCE_MARK.search(words) is not None
    return unfinished or not (is_sentence and cue("sentence_opening").match(words))


def _title_goes_on(draft: _Draft, words: str) -> bool:
    """After a short line without punctuation: a heading, or the first words of a sentence.

    In doubt the lines are joined: a heading run into its text is a smaller harm than a limit cut in two.
    """
    title = draft.head
    if draft.parts[0].marker and bracketed_title(title) == title[1:-1]:
        return False
    ends_as_title = ends_with("title_ending", title)
    if draft.ending is Ending.WRAPPED or (ends_with("dangling", title) and not ends_as_title):
        return True
    if draft.ending is Ending.CLOSED or is_field(words) or is_formula(words):
        return False
    if cue("sentence_inside").match(words) or _OPEN_BRACKET.search(title):
        return True
    return _reads_as_sentence(draft, words, ends_as_title=ends_as_title)


def _reads_as_sentence(draft: _Draft, words: str, *, ends_as_title: bool) -> bool:
    """Where neither the layout nor the words at the break decide, by what the line and its neighbours say."""
    title = draft.head
    is_numbered = draft.parts[0].marker is not None
    says_something = cue("predicate").search(title) is not None
    if draft.ending is Ending.UNKNOWN and cue("party_opening").match(title):
        # In a heading, a party owns something: 基金管理人的更换.
        says_something = says_something or not _OWNS.search(title)
    is_doubtful = says_something or len(title) > _SHORT_TITLE_LENGTH or (draft.follows_sentence and not ends_as_title)
    if draft.ending is Ending.FULL and (says_something or draft.follows_sentence or not is_numbered):
        return True
    if words.endswith(";") and (is_doubtful or draft.follows_sentence or not ends_as_title):
        return True
    is_like_its_sibling = (
        draft.follows_heading
        and draft.ending is Ending.UNKNOWN
        and 3 < len(title) <= 8
        and not cue("sentence_opening").match(title)
    )
    if (draft.ending is Ending.SHORT or is_like_its_sibling) and not is_doubtful:
        return False
    if len(words) <= _SHORT_TITLE_LENGTH and could_be_title(words) and ends_with("title_ending", words):
        return True
    if is_numbered and says_something and draft.follows_sentence:
        return True
    opens_sentence = cue("sentence_opening").match(words) is not None
    if not is_numbered:
        # Before 在 or 按, the line would be the sentence's subject.
        return is_doubtful or not (ends_as_title and opens_sentence) or bool(cue("preposition").match(words))
    if draft.ending is Ending.FULL or is_doubtful:
        return not (ends_as_title and opens_sentence)
    return not (ends_as_title or (opens_sentence and not _ENDS_A_SUBJECT.search(title)))
