"""Clause numbers that are skipped, repeated or out of order."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import replace

from extractor.analysis.checks.evidence import Flag, Reading, passage_at
from extractor.analysis.checks.phrasing import Words, sentences
from extractor.model import Clause
from extractor.structure.cues import fold
from extractor.structure.numbering import Style, parse_marker
from extractor.text.normalise import skeleton

_KEY_WORDS = 20
_ITEM_OPENING = re.compile(r"[。;:\n] *")


def numbering_faults(reading: Reading) -> Iterator[Flag]:
    for parent, clauses in reading.children.items():
        if parent is None and reading.document.kind == "prospectus":
            continue  # Only some of its chapters are read.
        for run in _lists(clauses if parent else reading.chapters, reading):
            yield from _faults(run, reading)


def number_of(clause: Clause) -> int:
    step = clause.path.rpartition(".")[2].partition("~")[0]
    return int(step) if step.isdecimal() else 0


def style_of(number: str) -> Style | None:
    marker = parse_marker(fold(number) + " 条款")
    return marker.number.style if marker else None


def _lists(clauses: list[Clause], reading: Reading) -> list[list[Clause]]:
    """Under one parent a new list begins wherever the numbers start again from one."""
    lists: list[list[Clause]] = []
    numbered = [clause for clause in clauses if clause.number and number_of(clause)]
    for clause in numbered:
        if not lists or (number_of(clause) == 1 and not _repeats_first(lists[-1], clause, reading)):
            lists.append([])
        lists[-1].append(clause)
    return lists


def _repeats_first(run: list[Clause], clause: Clause, reading: Reading) -> bool:
    """（1）（1） with none of the parent's words between them."""
    ranks = parent.positions if (parent := reading.clauses.get(clause.parent or "")) else ()
    leads_in = bisect_right(ranks, run[0].positions[0]) < bisect_left(ranks, clause.positions[0])
    return len(run) == 1 and run[0].number == clause.number and not leads_in


def _faults(run: list[Clause], reading: Reading) -> Iterator[Flag]:
    numbers = [number_of(clause) for clause in run]
    previous = 0
    first_places = {number: index for index, number in reversed(list(enumerate(numbers)))}
    for index, (clause, number) in enumerate(zip(run, numbers, strict=True)):
        following = numbers[index + 1] if index + 1 < len(run) else None
        before, is_repeated = run[index - 1] if index else None, first_places[number] < index
        if before and number != previous + 1 and following == previous + 2:
            # One slip in a list that is otherwise whole: 3, 3, 5.
            previous += 1
            yield _misnumbered(before, clause, is_repeated=is_repeated, due=previous)
            continue
        skipped = (
            [] if reading.document.is_summary else [n for n in range(previous + 1, number) if n not in first_places]
        )
        if before and number <= previous and _is_alike(before, clause):
            yield _misnumbered(before, clause, is_repeated=is_repeated, due=None)
        elif skipped and not _is_in_running_text(skipped[0], before, clause, reading):
            yield _skipped(before, clause, skipped)
        previous = number


def _is_alike(clause: Clause, other: Clause) -> bool:
    style, other_style = style_of(clause.number), style_of(other.number)
    return style is not None and other_style is not None and style.is_like(other_style)


def _is_in_running_text(number: int, before: Clause | None, clause: Clause, reading: Reading) -> bool:
    """The item is there, but stands in the text before it and not on a line of its own."""
    first = before or reading.clauses.get(clause.parent or "")
    style = style_of(clause.number)
    if first is None or style is None:
        return False
    start, end = (
        bisect_left(reading.by_position, each.positions[0], key=lambda other: other.positions[0])
        for each in (first, clause)
    )
    text = fold("\n".join(each.text for each in reading.by_position[start:end]))
    markers = (parse_marker(text, opening.end()) for opening in _ITEM_OPENING.finditer(text))
    return any(m and any(each.value == number and each.style.is_like(style) for each in m.readings) for m in markers)


def _skipped(before: Clause | None, clause: Clause, skipped: list[int]) -> Flag:
    lost = str(skipped[0]) if len(skipped) == 1 else f"{skipped[0]}–{skipped[-1]}"
    if before:
        zh = f"序号不连续：“{before.number}”之后即为“{clause.number}”，缺少序号{lost}。"
        en = f"The numbers jump from “{before.number}” to “{clause.number}”: item {lost} is skipped."
    else:
        zh = f"序号不连续：自“{clause.number}”开始，缺少序号{lost}。"
        en = f"The list begins at “{clause.number}”: item {lost} is skipped."
    if clause.parent:
        en = f"{en.removesuffix('.')} under {clause.parent}."
    return _flag("skipped_number", Words(zh, en), clause)


def _misnumbered(before: Clause, clause: Clause, *, is_repeated: bool, due: int | None) -> Flag:
    if is_repeated:
        message = Words(f"序号重复：“{clause.number}”出现了两次。", f"The number “{clause.number}” is printed twice.")
    else:
        zh = f"序号错乱：“{before.number}”之后为“{clause.number}”。"
        message = Words(zh, f"“{clause.number}” is out of order after “{before.number}”.")
    if due:
        message = sentences(message, Words(f"按前后顺序，此处的序号应为{due}。", f"By its place this is item {due}."))
    return _flag("repeated_number" if is_repeated else "misplaced_number", message, clause)


def _flag(rule: str, message: Words, clause: Clause) -> Flag:
    passage = passage_at(clause)
    passage = replace(passage, quote=clause.number + passage.quote, focus=clause.number)
    about = (skeleton(clause.text)[:_KEY_WORDS],)
    return Flag(rule=rule, severity="warning", message=message, about=about, passage=passage)
