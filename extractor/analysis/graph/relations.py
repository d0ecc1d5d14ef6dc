"""Who owes what to whom."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from extractor.analysis.graph.losses import Loss as Loss  # Released under this module's name.
from extractor.analysis.graph.losses import find_losses as find_losses
from extractor.analysis.graph.network import Graph
from extractor.analysis.graph.rows import duty_key, party_key
from extractor.model import Agreement, Duty
from extractor.vocabulary import entries


@dataclass(frozen=True, slots=True, kw_only=True)
class PartyDuties:
    role: str
    name: str | None
    """The institution, for the manager and the custodian."""
    by_modality: dict[str, int]


@dataclass(frozen=True, slots=True, kw_only=True)
class Arrow:
    """The duties and rights by which one party tells, sends, gives or pays another something."""

    source: str
    target: str
    count: int
    by_action: dict[str, int]
    clauses: tuple[str, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class PartyMap:
    fund_name: str
    parties: tuple[PartyDuties, ...]
    arrows: tuple[Arrow, ...]
    unattributed: int
    """Duties whose actor the text does not make clear."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Owed:
    actor: str | None
    recipient: str | None
    duties: tuple[Duty, ...]
    by_topic: dict[str, int]
    by_action: dict[str, int]
    by_modality: dict[str, int]


def counted(values: Iterable[str]) -> dict[str, int]:
    """The commonest first."""
    return dict(Counter(values).most_common())


def duties_of(graph: Graph, actor: str) -> list[str]:
    key = party_key(actor)
    return list(graph.successors(key)) if key in graph else []


def recipients_of(graph: Graph, duty: str, actor: str) -> list[str]:
    """Where both parties must tell each other, neither owes it to itself."""
    targets = (graph.nodes[target]["role"] for _, target, kind in graph.out_edges(duty, keys=True) if kind == "owed_to")
    return [role for role in targets if role != actor]


def map_parties(agreement: Agreement, graph: Graph) -> PartyMap:
    names = {"manager": agreement.profile.manager, "custodian": agreement.profile.custodian}
    roles = [role for role in entries("parties") if party_key(role) in graph]
    between: dict[tuple[str, str], list[dict[str, str]]] = defaultdict(list)
    parties = []
    for role in roles:
        duties = duties_of(graph, role)
        modalities = Counter(graph.nodes[duty]["modality"] for duty in duties)
        by_modality = {modality: modalities[modality] for modality in entries("modalities") if modalities[modality]}
        parties.append(PartyDuties(role=role, name=names.get(role), by_modality=by_modality))
        for duty in duties:
            for recipient in recipients_of(graph, duty, role):
                between[role, recipient].append(graph.nodes[duty])
    arrows = (
        Arrow(
            source=source,
            target=target,
            count=len(duties),
            by_action=counted(duty["action"] for duty in duties),
            clauses=tuple(dict.fromkeys(duty["clause"] for duty in duties)),
        )
        for (source, target), duties in between.items()
    )
    return PartyMap(
        fund_name=agreement.profile.fund_name,
        parties=tuple(parties),
        arrows=tuple(sorted(arrows, key=lambda arrow: -arrow.count)),
        unattributed=sum(not duty.actors for duty in agreement.duties),
    )


def find_owed(
    agreement: Agreement, graph: Graph, actor: str | None, recipient: str | None, wanted: dict[str, str]
) -> Owed:
    """`wanted` holds the topic, action and modality that are asked for."""
    keys = {
        duty
        for role in ([actor] if actor else entries("parties"))
        for duty in duties_of(graph, role)
        if recipient is None or recipient in recipients_of(graph, duty, role)
        if wanted.items() <= graph.nodes[duty].items()
    }
    duties = tuple(duty for duty in agreement.duties if duty_key(duty.id) in keys)
    return Owed(
        actor=actor,
        recipient=recipient,
        duties=duties,
        by_topic=counted(graph.nodes[duty_key(duty.id)]["topic"] for duty in duties),
        by_action=counted(duty.action for duty in duties),
        by_modality=counted(duty.modality for duty in duties),
    )
