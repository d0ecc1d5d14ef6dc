"""An agreement's graph as the rows that the library keeps."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping

from extractor.analysis.graph.causes import Cause, Occasion, find_causes
from extractor.analysis.graph.pointers import Pointer, find_pointers
from extractor.analysis.graph.statements import Statement, read_statements
from extractor.model import Agreement, Duty, Limit
from extractor.model.graph import GraphEdge, GraphNode, GraphRows
from extractor.vocabulary import label

_ROLES = {"right": "may", "liability": "bears", "exemption": "exempt"}


def party_key(role: str) -> str:
    return f"party:{role}"


def duty_key(duty_id: int) -> str:
    return f"duty:{duty_id}"


def graph_rows(agreement: Agreement) -> GraphRows:
    clauses = {clause.path: clause for clause in agreement.clauses}
    statements = read_statements(agreement.duties, clauses)
    causes = find_causes(statements, clauses)
    pointers = list(find_pointers(agreement.cross_references, statements, causes, clauses))
    occasions = _occasion_keys((*causes.values(), *(pointer.source for pointer in pointers)))
    cures = [
        (statement.duty, cause)
        for statement, cause in causes.items()
        if isinstance(cause, Occasion) and cause.event in ("passive_breach", "downgrade")
    ]
    edges = [
        *(edge for duty in agreement.duties for edge in _party_edges(duty)),
        *(_cause_edge(statement, cause, occasions) for statement, cause in causes.items()),
        *dict.fromkeys(edge for pointer in pointers for edge in _pointer_edges(pointer, occasions)),
        *(edge for limit in agreement.limits for edge in _limit_edges(limit, cures, occasions)),
    ]
    nodes = [
        *_party_nodes(agreement, edges),
        *(GraphNode(key=key, kind="event", label=occasion.words) for occasion, key in occasions.items()),
        *(GraphNode(key=duty_key(duty.id), kind="duty", fact=duty.id) for duty in agreement.duties),
        *(GraphNode(key=f"limit:{limit.id}", kind="limit", fact=limit.id) for limit in agreement.limits),
    ]
    return GraphRows(tuple(nodes), tuple(edges))


def _occasion_keys(sources: Iterable[Cause | Statement]) -> dict[Occasion, str]:
    numbers: Counter[str] = Counter()
    keys = {}
    for occasion in dict.fromkeys(each for each in sources if isinstance(each, Occasion)):
        numbers[occasion.event] += 1
        keys[occasion] = f"event:{occasion.event}:{numbers[occasion.event]}"
    return keys


def _party_nodes(agreement: Agreement, edges: list[GraphEdge]) -> Iterator[GraphNode]:
    names = {"manager": agreement.profile.manager, "custodian": agreement.profile.custodian}
    names["fund"] = agreement.profile.fund_name
    ends = (key for edge in edges for key in (edge.source, edge.target) if key.startswith("party:"))
    for key in dict.fromkeys((party_key("manager"), party_key("custodian"), *ends)):
        role = key.partition(":")[2]
        yield GraphNode(key=key, kind="party", label=names.get(role) or label("parties", role, "zh"))


def _party_edges(duty: Duty) -> Iterator[GraphEdge]:
    key, kind = duty_key(duty.id), _ROLES.get(duty.modality, "owes")
    for actor in duty.actors:
        yield GraphEdge(source=party_key(actor), target=key, kind=kind, clause=duty.clause)
    for recipient in duty.recipients:
        yield GraphEdge(source=key, target=party_key(recipient), kind="owed_to", clause=duty.clause)


def _cause_edge(statement: Statement, cause: Cause, occasions: Mapping[Occasion, str]) -> GraphEdge:
    duty = statement.duty
    if isinstance(cause, Occasion):
        return GraphEdge(source=occasions[cause], target=duty_key(duty.id), kind="triggers", clause=duty.clause)
    return GraphEdge(
        source=duty_key(cause.source.duty.id), target=duty_key(duty.id), kind=cause.kind, clause=duty.clause
    )


def _pointer_edges(pointer: Pointer, occasions: Mapping[Occasion, str]) -> Iterator[GraphEdge]:
    if isinstance(pointer.source, Occasion):
        source, kind = occasions[pointer.source], "handled_under"
    else:
        source, kind = duty_key(pointer.source.duty.id), "refers_to"
    for target in pointer.targets:
        yield GraphEdge(source=source, target=duty_key(target.duty.id), kind=kind, clause=pointer.clause)


def _limit_edges(
    limit: Limit, cures: list[tuple[Duty, Occasion]], occasions: Mapping[Occasion, str]
) -> Iterator[GraphEdge]:
    key = f"limit:{limit.id}"
    bound = "fund" if limit.scope == "fund" else "manager"
    yield GraphEdge(source=key, target=party_key(bound), kind="binds", clause=limit.clause)
    if limit.cure in (None, "excluded", "unclear"):
        return
    curing = [(duty, occasion) for duty, occasion in cures if duty.clause == limit.cure_clause]
    # One clause can hold several cure rules, each for other limits.
    own = [cause for duty, cause in curing if limit.cure_text and _overlap(limit.cure_text, duty.quote)]
    for occasion in own or [cause for _, cause in curing if len(curing) == 1]:
        yield GraphEdge(source=key, target=occasions[occasion], kind="breached_in", clause=occasion.clause)


def _overlap(one: str, other: str) -> bool:
    return one in other or other in one
