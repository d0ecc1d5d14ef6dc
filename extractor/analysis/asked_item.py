"""Which position or term a query is about."""

from collections.abc import Callable, Mapping

from extractor.store.similarity.keys import key_of
from extractor.vocabulary import entries, label

# How much of the query an item's name must hold; what the best hit makes up by stating it; and the least even so.
_BY_NAME, _BY_HITS, _LEAST_OF_NAME = 0.6, 0.4, 0.25
_OF_AN_ANSWER = 0.85
_CLEAR_LEAD = 0.03


def item_asked_about(share_in: Callable[[str], float], in_hits: Mapping[str, float]) -> str | None:
    """None unless one item clearly leads.

    `share_in` says how much of the query a text holds. `in_hits` is, from 0 to 1, how well the hits state each item.
    """
    scores: dict[str, float] = {}
    for name in ("questions", "terms"):
        for entry in entries(name).values():
            answers = (f"{entry.zh}。{label('answers', each, 'zh')}" for each in entry.answers)
            share = max([share_in(key_of(entry.zh)), *(_OF_AN_ANSWER * share_in(key_of(each)) for each in answers)])
            if share >= _LEAST_OF_NAME:
                scores[entry.id] = share + _BY_HITS * in_hits.get(entry.id, 0)
    first, second = sorted([*scores.values(), 0, 0], reverse=True)[:2]
    return max(scores, key=scores.__getitem__) if first >= max(_BY_NAME, second + _CLEAR_LEAD) else None
