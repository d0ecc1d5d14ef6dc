"""Finds where a paragraph names other clauses, and reads the numbers named. It does not know the tree."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from extractor.structure.cues import cue
from extractor.structure.numbering import CHINESE_NUMERAL, CIRCLED, numeral_values
from extractor.vocabulary import shape

_MAX_RANGE = 100
_MAX_STEPS = 100
_CONTEXT = 24
_NUMERAL = rf"[0-9]{{1,3}}(?![0-9])|{CHINESE_NUMERAL}"
_BRACKETED = rf"{_NUMERAL}|[ivx]{{2,4}}|[A-Za-z]"
_UNIT = "部分|章|节|条(?!件)|款(?!项)|项(?!目)|目(?![标的前])|点"
_STEP = re.compile(
    rf"(?P<ordinal>第)?(?:(?P<decimal>[0-9]{{1,2}}(?:\.[0-9]{{1,2}}){{1,4}})|\((?P<enclosed>{_BRACKETED})\)"
    rf"|(?P<half>{_BRACKETED})\)|(?P<circled>{CIRCLED})|(?P<bare>{_NUMERAL}|[A-Za-z](?![A-Za-z])))(?P<unit>{_UNIT})?"
)
_LINK = re.compile(
    r"(?P<list>、|,(?=第?\()|以及|[和及与或]|和/或)|(?P<range>[至到~]|-{1,2})|(?P<down>中的|项下的?|[中的之下])|"
)
_ANCHOR = (
    r"(?P<agreement>(?:本(?:基金)?(?:托管)?(?:协议|合同)|《?(?:基金)?托管协议》?))|(?P<here>本(?:部分|[章节条款项]))"
    r"|(?P<above>上述|前述|以上|上列|上文|前文|[前上][款项条])|(?P<below>下列|下述|以下|下文)"
)
_ANCHOR_BEFORE = re.compile(rf"(?:{_ANCHOR})[中的之]{{0,2}}$")
_ABOVE_BEFORE_NAME = re.compile(r"(?:上述|前述)[\u4e00-\u9fff]{1,10}$")
_START = re.compile(
    rf"第|\((?:{_BRACKETED})\)|{CIRCLED}|(?<![0-9.(A-Za-z])[0-9]{{1,2}}(?=[).、和及至到~-])|(?<=述)[a-z一二三四五六七八九十]"
    r"|(?P<previous>(?<![提之目当此以日月年])(?:前一?|上一?)(?:款(?!项)|项(?![目下])|条(?![件款])))"
)

_Linked = list[tuple[str, re.Match[str]]]
_INSIDE = shape(r"中", "中第(2)项")
_EXCEPTS = shape(r"除$", "但除")


@dataclass(frozen=True, slots=True)
class Step:
    """One number of a citation. Its frame is `()`, `)`, or empty where it is cited without brackets."""

    readings: tuple[tuple[str, int], ...]
    frame: str
    unit: str | None
    numeral: str


@dataclass(frozen=True, slots=True)
class Mention:
    start: int
    end: int
    anchor: str | None
    """agreement (本协议), here (本章), above (上述), below (下列), previous (前款 with no number), or None."""
    anchor_words: str
    before: str
    """The words just before, which may name the list: 估值方法的."""
    chains: tuple[tuple[Step, ...], ...]
    """Each clause named, from its highest number down."""


def find_mentions(words: str) -> Iterator[Mention]:
    """In a normalised paragraph. Articles of laws and of other documents are left out."""
    position = 0
    while start := _START.search(words, position):
        position = start.end()
        if start["previous"]:
            inside = _INSIDE.match(words, position)
            if not _mention(words, _linked_steps(words, inside.end() if inside else position)):
                yield Mention(start.start(), start.end(), "previous", start[0], "", ())
            continue
        linked = _linked_steps(words, start.start())
        if mention := _mention(words, linked):
            position = mention.end
            if not _is_foreign(mention):
                yield mention
        elif len(linked) > 3:
            position = linked[-2][1].start()  # A long run of numbers is not read again from each of them.


def _mention(words: str, linked: _Linked) -> Mention | None:
    # A bare number is a clause's only if a word such as 项 comes after it.
    ends = [count for count, (_, step) in enumerate(linked, 1) if step["unit"] or not (step["bare"] or step["decimal"])]
    if not ends:
        return None
    linked = linked[: ends[-1]]
    start = linked[0][1].start()
    before = words[max(start - _CONTEXT, 0) : start]
    anchor = _ANCHOR_BEFORE.search(before)
    first, end = linked[0][1], linked[-1][1].end()
    has_unit = any(match["unit"] for _, match in linked)
    # The list's name can come between: 上述组合限制1-3项.
    points_back = _ABOVE_BEFORE_NAME.search(before) is not None and len(linked) > 1
    if first["bare"] or first["decimal"]:
        # 上述两项 counts clauses; 上述1、2项 names them.
        is_citation = has_unit and bool(
            first["ordinal"] or points_back or (anchor and (len(linked) > 1 or first["decimal"]))
        )
    else:
        introduced = anchor is not None and anchor.lastgroup in ("above", "here")
        is_citation = bool(has_unit or first["ordinal"] or introduced or points_back or _EXCEPTS.search(before))
    if not is_citation:
        return None
    if anchor is None:
        return Mention(start, end, None, "", before, _chains(linked))
    name = anchor.lastgroup or ""
    return Mention(start - len(anchor[0]), end, name, anchor[name], before[: anchor.start()], _chains(linked))


def _linked_steps(words: str, position: int) -> _Linked:
    """The numbers from `position` on, each with how it is linked to the one before: list, range or down."""
    linked: _Linked = []
    link = "down"
    while len(linked) < _MAX_STEPS and (step := _STEP.match(words, position)):
        if linked and link == "down" and (step["bare"] or step["decimal"]) and not step["ordinal"]:
            break
        linked.append((link, step))
        following = _LINK.match(words, step.end())
        assert following
        link, position = following.lastgroup or "down", following.end()
    return linked


def _step(match: re.Match[str], unit: str | None) -> Step:
    if decimal := match["decimal"]:
        return Step((("decimal", int(decimal.rpartition(".")[2])),), "", unit, decimal)
    numeral = match["enclosed"] or match["half"] or match["circled"] or match["bare"]
    frame = "()" if match["enclosed"] else ")" if match["half"] else ""
    return Step(tuple(numeral_values(numeral)), frame, unit, numeral)


def _chains(linked: _Linked) -> tuple[tuple[Step, ...], ...]:
    steps: list[tuple[str, Step]] = []
    unit = None
    for link, match in reversed(linked):
        # In 第1至第7项 the one unit serves both.
        unit = match["unit"] or unit
        steps.append((link, _step(match, unit)))
        unit = None if link == "down" else unit
    chains: list[tuple[Step, ...]] = []
    for link, step in reversed(steps):
        if not step.readings:
            continue
        if link == "down" or not chains:
            chains.append((*(chains.pop() if chains else ()), step))
            continue
        level = _level_of(step, chains[-1])
        between = _between(chains[-1][level], step) if link == "range" else []
        chains += [(*chains[-1][:level], sibling) for sibling in (*between, step)]
    return tuple(chains)


def _level_of(step: Step, chain: tuple[Step, ...]) -> int:
    """Which number of the last citation a further one stands beside: the likest, and of equals the lowest."""

    def likeness(level: int) -> tuple[bool, bool, int]:
        other = chain[level]
        return (other.frame, other.readings[0][0]) == (step.frame, step.readings[0][0]), other.unit == step.unit, level

    return max(range(len(chain)), key=likeness)


def _between(first: Step, last: Step) -> list[Step]:
    for script, low in first.readings:
        high = dict(last.readings).get(script, 0)
        if low < high <= low + _MAX_RANGE:
            prefix = first.numeral.rpartition(".")[0]
            return [
                replace(last, readings=((script, value),), numeral=f"{prefix}.{value}".lstrip("."))
                for value in range(low + 1, high)
            ]
    return []


def _is_foreign(mention: Mention) -> bool:
    if mention.anchor == "agreement":
        return False
    return mention.anchor is None and cue("other_document", "{}$").search(mention.before) is not None
