"""Which position or term a query is about."""

from collections.abc import Callable, Mapping

from extractor.store.similarity.keys import key_of
from extractor.vocabulary import Entry, entries, label

# How much of the query an item's name must hold; what the best hit makes up by stating it; and the least even so.
_BY_NAME, _BY_HITS, _LEAST_OF_NAME = 0.6, 0.4, 0.25
_OF_AN_ANSWER = 0.85
_CLEAR_LEAD = 0.03
# 托管费 is the name of 托管费率, but 指令 stands in too many names to mean one.
_MOST_OF_A_NAME, _MOST_NAMED = 0.7, 3


def item_asked_about(query: str, share_in: Callable[[str], float], in_hits: Mapping[str, float]) -> str | None:
    """None unless one item clearly leads.

    `share_in` says how much of the query a text holds. `in_hits` is, from 0 to 1, how well the hits state each item.
    """
    items, asked = [*entries("questions").values(), *entries("terms").values()], key_of(query)
    named = [each for each in items if asked in key_of(each.zh)]
    if nearly_whole := [each for each in named if len(asked) >= _MOST_OF_A_NAME * len(each.zh)]:
        return nearly_whole[0].id
    if len(named) > _MOST_NAMED:
        return None
    shares = {each.id: _share(each, share_in) for each in items}
    scores = {key: share + _BY_HITS * in_hits.get(key, 0) for key, share in shares.items() if share >= _LEAST_OF_NAME}
    first, second = sorted([*scores.values(), 0, 0], reverse=True)[:2]
    return max(scores, key=scores.__getitem__) if first >= max(_BY_NAME, second + _CLEAR_LEAD) else None


def _share(item: Entry, share_in: Callable[[str], float]) -> float:
    answers = (f"{item.zh}。{label('answers', each, 'zh')}" for each in item.answers)
    return max([share_in(key_of(item.zh)), *(_OF_AN_ANSWER * share_in(key_of(each)) for each in answers)])
