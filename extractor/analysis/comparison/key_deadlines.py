"""Which of the compared time limits a deadline is."""

from collections.abc import Iterator, Sequence

from extractor.language.tagging.recipes import all_by_cues, patterns_of
from extractor.model import Deadline
from extractor.text.normalise import normalise
from extractor.vocabulary import entries, shape

_OWN, _OTHER = "◇", "◆"
_WORDS = {
    "words:register": shape("{matters.register}", "持有人名册"),
    "words:successor": shape("{matters.successor}", "新任托管人"),
}
_MONEY = {
    "money:subscription": shape("{matters.subscription_money}", "申购款"),
    "money:redemption": shape("{matters.redemption_money}", "净应付额"),
    "money:other": shape("{matters.other_money}", "转换款"),
}


def names_of(deadline: Deadline, topic: str, in_its_sentence: Sequence[Deadline], lists: Sequence[str]) -> list[str]:
    """The ids of the entries that fit it, in lists that are written as key_deadlines.toml is."""
    text = _with_marks(deadline, in_its_sentence)
    cues = {f"topic:{topic}", f"action:{deadline.action or 'none'}", *(f"actor:{each}" for each in deadline.actors)}
    cues |= {cue for cue, pattern in _WORDS.items() if pattern.search(text)} | _money_meant(text)
    return [name for each in lists for name in _fitting(each, cues, text)]


def _fitting(name: str, cues: set[str], text: str) -> Iterator[str]:
    by_recipe = set(all_by_cues(name, cues))
    for entry in entries(name).values():
        if (entry.id in by_recipe or not entry.when) and (
            not entry.patterns or patterns_of(name)[entry.id].search(text)
        ):
            yield entry.id


def _with_marks(own: Deadline, deadlines: Sequence[Deadline]) -> str:
    parts, end = [], 0
    # Time limits that touch, as in 下一工作日前及时, are one.
    apart = (each for each in deadlines if each.focus_start > own.focus_end + 1 or each.focus_end < own.focus_start - 1)
    for each in sorted((own, *apart), key=lambda deadline: deadline.focus_start):
        parts += [own.quote[end : each.focus_start - own.start], _OWN if each is own else _OTHER]
        end = each.focus_end - own.start
    return normalise("".join((*parts, own.quote[end:])))


def _money_meant(text: str) -> set[str]:
    """That which is named nearest to the time limit, and is not another time limit's."""
    if not any(pattern.search(text) for pattern in _MONEY.values()):
        return set()
    before, _, after = text.partition(_OWN)
    *earlier, opening = before.split(",")
    rest, *later = after.split(",")
    opening = opening.rpartition(_OTHER)[2]
    rest, next_limit, _ = rest.partition(_OTHER)
    # In 申购款于◇交收及赎回款于◆交收, what follows the limit leads up to the next one.
    own_phrase = (opening, rest) if next_limit else (rest, opening)
    is_fronted = len(rest) <= len("之前")
    for stretch in (*own_phrase, *(later[:1] if is_fronted else ()), *reversed(earlier)):
        if named := {cue for cue, pattern in _MONEY.items() if pattern.search(stretch)}:
            return named
    return set()
