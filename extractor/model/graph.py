"""The duty graph as rows, which is how the library keeps it."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True, kw_only=True)
class GraphNode:
    key: str
    """Unique in its agreement: `party:custodian`, `duty:17`, `event:passive_breach`, `limit:3`."""
    kind: str
    label: str | None = None
    """None for a duty or a limit, whose words are those of its fact."""
    fact: int | None = None
    """The `id` of that duty or limit."""


@dataclass(frozen=True, slots=True, kw_only=True)
class GraphEdge:
    source: str
    target: str
    kind: str
    clause: str


@dataclass(frozen=True, slots=True)
class GraphRows:
    nodes: tuple[GraphNode, ...]
    edges: tuple[GraphEdge, ...]
