"""Whether the same words mean in the draft what they meant in the precedent."""

from functools import lru_cache
from typing import NamedTuple

from extractor.analysis.precedents.lines import Line
from extractor.analysis.precedents.model import Difference
from extractor.analysis.redline.spelling import STAND_INS
from extractor.store.similarity.keys import CLOSES, OPENS, key_of
from extractor.store.similarity.measure import are_nearly_the_same, terms_of
from extractor.vocabulary import shape

_PARTY = (
    "(?P<overseas>{parties.overseas_custodian})"
    f"|(?P<manager>{{parties.manager}}|{STAND_INS['manager']})"
    f"|(?P<custodian>{{parties.custodian}}|{STAND_INS['custodian']})"
)
_PARTIES = shape(_PARTY, "托管人")
_SENSE = shape(
    f"{_PARTY}|(?P<exempt>{{modalities.exemption}})|(?P<banned>{{modalities.prohibition}})"
    f"|(?P<must>{{modalities.obligation}})|(?P<may>{{modalities.right}})|{{turns_a_list}}|{OPENS}.*?{CLOSES}",
    "管理人不得",
)
_LEANS = shape("{just_named}|(?<!应){leans_on_last}|^{opens_as_sequel}", "对此不负责")
_ORDERS = shape("{sets_an_order}", "按下列顺序清偿")
_LOOKS_BACK = shape("{looks_back}", "前款规定")
_SEMICOLONS = ("；", ";")
_SAYS_ENOUGH = 20
"""A sentence of fewer characters, such as 基金托管人不承担责任, takes its matter from the one before."""


class Shift(NamedTuple):
    difference: Difference
    here: str = ""
    there: str = ""


def shift_of(line: Line, precedent: Line) -> Shift | None:
    """What gives the words another sense than they had there, if anything."""
    if line.clause.topic != precedent.clause.topic:
        return Shift("chapter")
    here, there = _unanswered(line, precedent), _unanswered(precedent, line)
    if here or there:
        return Shift("lead_in", _quote(here or _nearest(line)), _quote(there or _nearest(precedent)))
    if not _follows_the_same(line, precedent):
        return Shift(
            "previous", _quote(_before(line) or line.previous), _quote(_before(precedent) or precedent.previous)
        )
    return _other_target(line, precedent)


def turn_of(line: Line, precedent: Line) -> Shift | None:
    """For words that differ anyway: only a lead-in of another sense is worth telling besides."""
    here, there = _nearest(line), _nearest(precedent)
    if here and there and here.leads_in and there.leads_in and _sense(here.words) != _sense(there.words):
        return Shift("lead_in", here.quote, there.quote)
    return None


def _unanswered(line: Line, other: Line) -> Line | None:
    """Its nearest lead-in or heading that the other lacks, unless that heading only names a matter."""
    for each in reversed(line.above):
        is_idle = each.is_heading and not each.leads_in and not _sense(each.words) and not other.text.has(each)
        if not is_idle and not any(_says_the_same(each, its) for its in other.above):
            return each
    return None


def _follows_the_same(line: Line, other: Line) -> bool:
    if not _PARTIES.search(line.words) and _speaker(line) != _speaker(other):
        return False
    one, another = _before(line), _before(other)
    if not (_leans(line) or _leans(other)) or one is another is None:
        return True
    return bool(one and another and _answers_to(one, another) and _first_party(one) == _first_party(another))


def _before(line: Line) -> Line | None:
    """Unless that is its heading or lead-in, which is weighed as such."""
    if line.previous is None:
        return line.previous_item if _is_in_sequence(line) else None
    return None if line.previous.is_heading or line.previous.leads_in else line.previous


def _is_in_sequence(item: Line) -> bool:
    """Its place in its list matters, as in the order of payment."""
    is_ordered = any(each.leads_in and _ORDERS.search(each.words) for each in item.above[-1:])
    return not item.is_heading and bool(is_ordered or _LOOKS_BACK.search(item.words))


def _leans(line: Line) -> bool:
    before = line.previous
    if before is None:
        return _is_in_sequence(line)
    if before.position == line.position and (before.quote.endswith(_SEMICOLONS) or len(line.words) < _SAYS_ENOUGH):
        return True
    is_curt = len(line.words) < _SAYS_ENOUGH and _PARTIES.search(line.words)
    return bool(is_curt or _LEANS.search(line.words))


def _speaker(line: Line) -> str | None:
    """The party that opens the nearest sentence of its paragraph with one."""
    each = line.previous
    while each and each.position == line.position:
        if party := _first_party(each):
            return party
        each = each.previous
    return None


def _other_target(line: Line, other: Line) -> Shift | None:
    ours, theirs = _targets(line), _targets(other)
    if len(ours) != len(theirs):
        return Shift("reference", *("、".join(at.clause.citation for at in side) for side in (ours, theirs)))
    for one, another in zip(ours, theirs, strict=True):
        if not (_answers_to if one.clause.path == another.clause.path else _says_the_same)(one, another):
            return Shift("reference", one.quote, another.quote)
    return None


def _targets(line: Line) -> list[Line]:
    """The first sentence of each clause that it points to."""
    return [at for each in line.references for path in each.targets for at in line.text.by_clause.get(path, [])[:1]]


def _says_the_same(one: Line, other: Line) -> bool:
    return _answers_to(one, other) and _sense(one.words) == _sense(other.words)


def _answers_to(one: Line, other: Line) -> bool:
    """Two sentences of one pattern are not each other's, if either text has them both."""
    if one.words == other.words:
        return True
    is_close = are_nearly_the_same(terms_of(one.key), terms_of(other.key))
    return is_close and not one.text.has(other) and not other.text.has(one)


@lru_cache(maxsize=4096)
def _sense(words: str) -> tuple[str, ...]:
    """Who, with what modality, from which figure: in their order, and each once."""
    return tuple(dict.fromkeys(each.lastgroup or each[0] for each in _SENSE.finditer(key_of(words))))


def _first_party(line: Line) -> str | None:
    found = _PARTIES.search(line.words)
    return found and found.lastgroup


def _nearest(line: Line) -> Line | None:
    return line.above[-1] if line.above else None


def _quote(line: Line | None) -> str:
    return line.quote if line else ""
