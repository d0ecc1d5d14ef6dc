"""Whether the conditions, or the exceptions, that two documents attach to one thing come to the same."""

from collections.abc import Iterable

from extractor.analysis.reconciliation.sides import Outcome, likeness_of
from extractor.analysis.redline import differ_only_in_wording
from extractor.language.tagging.quantities import find_quantities
from extractor.store.similarity.measure import ALIKE
from extractor.text.normalise import normalise, skeleton
from extractor.vocabulary import entries, shape

_FRAME = shape(r"{frames_a_proviso}", "但持有国债可以不受上述限制")
_ONLY_TAKES_PART = shape(r"{taking_part}", "本基金参与期货交易的")


def compare_qualifiers(
    ours: Iterable[str | None], theirs: Iterable[str | None], our_words: str, their_words: str
) -> Outcome:
    """`our_words` and `their_words` are the clauses, in which a qualifier may stand without having been read as one."""
    first, second = _telling(ours), _telling(theirs)
    one, other = _not_found(first, second, their_words), _not_found(second, first, our_words)
    if not (one or other):
        return "same"
    if not (one and other) or _marks(one) != _marks(other):
        return "differs"
    return "unsure" if likeness_of(_gist(one), _gist(other)) >= ALIKE else "differs"


def figures_in(text: str | None) -> frozenset[tuple[object, ...]]:
    return frozenset((each.low, each.value, each.unit) for each in find_quantities(normalise(text or "")))


def _telling(texts: Iterable[str | None]) -> list[str]:
    """That the fund trades futures is no condition of a limit on its futures."""
    pieces = (piece for text in texts for piece in (text or "").split("；"))
    return [text for text in dict.fromkeys(pieces) if text and not _ONLY_TAKES_PART.match(normalise(text))]


def _not_found(texts: list[str], among: list[str], words: str) -> str:
    gists, bare = set(map(_gist, among)), skeleton(words)

    def is_found(text: str) -> bool:
        return _gist(text) in gists or skeleton(text) in bare or any(differ_only_in_wording(text, x) for x in among)

    return "；".join(text for text in texts if not is_found(text))


def _gist(text: str) -> str:
    return skeleton(_FRAME.sub("", normalise(text)))


def _marks(text: str) -> tuple[object, ...]:
    """The figures and the instruments that it names."""
    words = normalise(text)
    return figures_in(text), {
        each.id for each in entries("instruments").values() if any(w in words for w in each.words)
    }
