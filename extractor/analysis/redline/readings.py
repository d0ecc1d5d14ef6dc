"""The limits, terms and other claims that differ, each at the spot whose edit made it differ."""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from extractor.analysis.redline.claims import Claim, claims_of, shown
from extractor.analysis.redline.favours import lean_of_figures
from extractor.analysis.redline.revisions import Revision
from extractor.analysis.redline.spans import Span, SpanIndex
from extractor.analysis.redline.spots import NEW, OLD, SIDES, Spot
from extractor.text.matching import without_twins
from extractor.vocabulary import Language


class Reading(NamedTuple):
    """What changed at a spot, on the two sides."""

    kind: str
    subject: str
    texts: tuple[str | None, str | None]
    clauses: tuple[str | None, str | None]
    leans: tuple[int, ...] = ()
    is_named: bool = True
    """Its subject is a name, and not the words around it."""


class SpotFinder:
    """Among the spots of one revision."""

    def __init__(self, spots: Sequence[Spot]) -> None:
        edits = [(spot, edit) for spot in spots for edit in spot.edits]
        self._indexes = [
            SpanIndex(((spot, edit[side]) for spot, edit in edits), lambda each: each[1]) for side in SIDES
        ]

    def at(self, side: int, span: Span) -> Spot | None:
        return next((spot for spot, _ in self._indexes[side].overlapping(span)), None)

    def in_sentence(self, side: int, span: Span) -> Spot | None:
        """A changed figure speaks for itself, so any other edit comes first."""
        found = [spot for spot, _ in self._indexes[side].overlapping((span[0] - 1, span[1])) if spot.sentences[side]]
        return min(found, key=lambda spot: spot.form == "swap", default=None)


_Placed = tuple[Spot, Claim]


def changed_claims(finders: Mapping[Revision, SpotFinder], language: Language) -> Iterator[tuple[Spot, Reading]]:
    stated: tuple[set[object], set[object]] = set(), set()
    unpaired: tuple[list[_Placed], list[_Placed]] = [], []
    for revision, finder in finders.items():
        sides = [claims_of(passage, language) for passage in revision.sides]
        for side in SIDES:
            stated[side].update(map(_content, sides[side]))
        if not revision.edits or (revision.block.new or revision.block.old).paragraphs[0].clause.topic == "parties":
            continue
        pairs, left = _paired(finder, *_without_equals(*sides))
        yield from (_reading(*pair, language) for pair in pairs)
        for side in SIDES:
            spots = ((finder.at(side, claim.focus), claim) for claim in left[side])
            unpaired[side].extend((spot, claim) for spot, claim in spots if spot and spot.form != "swap")
    # A term that is stated elsewhere now has neither gone nor come.
    gone, come = (
        [each for each in unpaired[side] if each[1].is_named and _content(each[1]) not in stated[1 - side]]
        for side in SIDES
    )
    yield from (_reading(*each, language) for each in _paired_anywhere(_once_each(gone), _once_each(come)))


def _paired(
    finder: SpotFinder, old: list[Claim], new: list[Claim]
) -> tuple[list[tuple[Spot, Claim, Claim]], tuple[list[Claim], list[Claim]]]:
    """With the claims that are left on each side."""
    pairs, gone, come, waiting = [], [], dict(enumerate(new)), _ranks_by_subject(new)
    for before in old:
        ranks = waiting[before.about]
        if ranks and (spot := _cause(finder, before, new[ranks[0]])):
            pairs.append((spot, before, come.pop(ranks.popleft())))
        else:
            gone.append(before)
    return pairs, (gone, list(come.values()))


def _cause(finder: SpotFinder, before: Claim, after: Claim) -> Spot | None:
    at_focus = finder.at(NEW, after.focus) or finder.at(OLD, before.focus)
    return at_focus or finder.in_sentence(NEW, after.sentence) or finder.in_sentence(OLD, before.sentence)


def _paired_anywhere(gone: list[_Placed], come: list[_Placed]) -> Iterator[tuple[Spot, Claim | None, Claim | None]]:
    left, waiting = dict(enumerate(come)), _ranks_by_subject(claim for _, claim in come)
    for spot, before in gone:
        if ranks := waiting[before.about]:
            its_spot, after = left.pop(ranks.popleft())
            yield its_spot, before, after
        else:
            yield spot, before, None
    yield from ((spot, None, claim) for spot, claim in left.values())


def _reading(spot: Spot, before: Claim | None, after: Claim | None, language: Language) -> tuple[Spot, Reading]:
    claim = after or before
    assert claim
    kind, with_basis, lean = claim.kind, True, 0
    if before and after:
        kind = "basis" if before.text == after.text else "figure" if kind == "limit" else kind
        with_basis = before.basis_key != after.basis_key
        lean = lean_of_figures(before.fact, after.fact) if before.fact and after.fact else 0
    old, new = (shown(each, language, with_basis=with_basis) if each else None for each in (before, after))
    clauses = before.clause if before else None, after.clause if after else None
    return spot, Reading(kind, claim.subject, (old, new), clauses, (lean,), claim.is_named)


def _content(claim: Claim) -> object:
    return claim.about, claim.text, claim.basis_key


def _without_equals(old: list[Claim], new: list[Claim]) -> tuple[list[Claim], list[Claim]]:
    """A deadline that keeps its figure is the same one, whatever verb was read beside it."""
    gone, come = without_twins(old, new, _content)
    return without_twins(gone, come, lambda claim: _content(claim) if claim.is_named else (claim.kind, claim.text))


def _ranks_by_subject(claims: Iterable[Claim]) -> defaultdict[object, deque[int]]:
    ranks: defaultdict[object, deque[int]] = defaultdict(deque)
    for rank, claim in enumerate(claims):
        ranks[claim.about].append(rank)
    return ranks


def _once_each(claims: list[_Placed]) -> list[_Placed]:
    first: dict[object, _Placed] = {}
    for spot, claim in claims:
        first.setdefault(_content(claim), (spot, claim))
    return list(first.values())
