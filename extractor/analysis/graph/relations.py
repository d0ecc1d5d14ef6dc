"""Who owes what to whom, and who bears which loss."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from extractor.analysis.graph.network import Graph, flow, origin_of
from extractor.analysis.graph.rows import duty_key, party_key
from extractor.analysis.graph.statements import Statement, premise_of, read_statements
from extractor.analysis.graph.wording import cue
from extractor.model import Agreement, Duty
from extractor.text.normalise import normalise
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


@dataclass(frozen=True, slots=True, kw_only=True)
class Loss:
    """A liability or an exemption, with the case in which it holds."""

    duty: Duty
    event: str | None
    """The known event that it follows from, if any."""
    case: str | None
    """The agreement's words for when it holds: those before it, and an event that they point back at."""
    listed_cases: tuple[str, ...]
    """The items under it, where it introduces a list: 下列情况下免责：."""
    citation: str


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


def find_losses(agreement: Agreement, graph: Graph, party: str | None) -> list[Loss]:
    statements = read_statements(agreement.duties, {clause.path: clause for clause in agreement.clauses})
    causes = flow(graph)
    return [
        _loss(statement, agreement, causes)
        for statement in statements
        if statement.duty.modality in ("liability", "exemption") and party in (None, *statement.duty.actors)
    ]


def _loss(statement: Statement, agreement: Agreement, causes: Graph) -> Loss:
    duty = statement.duty
    origin = origin_of(causes, duty_key(duty.id))
    own = premise_of(duty.quote[: duty.focus_start - duty.start])
    # 由此造成的损失 says nothing until the event of an earlier sentence is named with it.
    points_back = cue("resulting", normalise(own + duty.action_text)) or cue("otherwise", statement.lead)
    cases = [origin["label"] if origin and points_back and origin["label"] not in duty.quote else "", own]
    introduces = duty.quote.rstrip().endswith(("：", ":"))
    return Loss(
        duty=duty,
        event=origin["event"] if origin and origin["event"] != "other" else None,
        case=" … ".join(filter(None, cases)) or None,
        listed_cases=tuple(clause.text for clause in agreement.clauses if introduces and clause.parent == duty.clause),
        citation=statement.clause.citation,
    )
