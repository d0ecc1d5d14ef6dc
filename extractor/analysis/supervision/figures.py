"""What a formula comes to: one figure, or one for each issuer, security or kind."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from extractor.analysis.supervision.ledger import Picked
from extractor.analysis.supervision.spans import Bound, Span


@dataclass(frozen=True)
class Part:
    name: str | None
    """None for all the holdings together."""
    span: Span
    """In the limit's unit."""
    rows: Picked
    amount: Span | None = None
    """Yuan."""
    netted: Picked = field(default_factory=Picked)


@dataclass(frozen=True)
class Figure:
    parts: list[Part] = field(default_factory=list)
    """The worst, and all that may be in breach. There are none if nothing could be measured."""
    base: Span | None = None
    needs: frozenset[str] = frozenset()
    lacking: Mapping[int, str] = field(default_factory=dict)
    """The rows that would need to say more, and what."""
    conventions: frozenset[str] = frozenset()
    is_idle: str | None = None
    """Why there is nothing to measure: an id of `supervision_phrases`."""

    def span(self, bound: Bound) -> Span | None:
        return bound.worst([part.span for part in self.parts]) if self.parts else None


def figure_of(
    parts: Iterable[Part], *picked: Picked, lacking: Mapping[int, str] | None = None, base: Span | None = None
) -> Figure:
    """With the needs and the conventions of all that was picked for it."""
    wanting = {at: need for each in picked for at, need in each.doubts.items()} | dict(lacking or {})
    needs = frozenset(wanting.values()).union(*(each.beyond for each in picked))
    return Figure(list(parts), base, needs, wanting, frozenset().union(*(each.conventions for each in picked)))


def unmeasured(*needs: str) -> Figure:
    return Figure(needs=frozenset(needs))


NONE_HELD = Figure(is_idle="none_held")
