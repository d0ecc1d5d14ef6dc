"""The networkx multigraph of one agreement or of several, built from the stored rows."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, TypeAlias

import networkx as nx

from extractor.analysis.graph.rows import party_key
from extractor.model import Agreement, Clause, Duty, Limit
from extractor.model.graph import GraphNode, GraphRows
from extractor.store.funds import Fund
from extractor.store.labels import quantity
from extractor.vocabulary import entries, label

if TYPE_CHECKING:
    Graph: TypeAlias = nx.MultiDiGraph[Any]
else:
    Graph = nx.MultiDiGraph

POINTERS = ("handled_under", "refers_to")


def agreement_graph(agreement: Agreement, rows: GraphRows) -> Graph:
    """Attributes are text or whole numbers, so that every file format can hold them. An edge's key is its kind."""
    clauses = {clause.path: clause for clause in agreement.clauses}
    facts: dict[tuple[str, int | None], Duty | Limit] = {("duty", duty.id): duty for duty in agreement.duties}
    facts |= {("limit", limit.id): limit for limit in agreement.limits}
    graph: Graph = nx.MultiDiGraph(name=agreement.profile.fund_name)
    for node in rows.nodes:
        fact = facts.get((node.kind, node.fact))
        graph.add_node(node.key, kind=node.kind, **(_fact_attributes(fact, clauses) if fact else _attributes(node)))
    for edge in rows.edges:
        citation = clauses[edge.clause].citation if edge.clause in clauses else edge.clause
        graph.add_edge(edge.source, edge.target, edge.kind, kind=edge.kind, clause=edge.clause, citation=citation)
    return graph


def _attributes(node: GraphNode) -> dict[str, Any]:
    return {"label": node.label or "", "role" if node.kind == "party" else "event": node.key.split(":")[1]}


def _fact_attributes(fact: Duty | Limit, clauses: dict[str, Clause]) -> dict[str, Any]:
    shared = {"fact": fact.id, "clause": fact.clause, "topic": clauses[fact.clause].topic, "quote": fact.quote}
    if isinstance(fact, Duty):
        return {"label": fact.action_text, "modality": fact.modality, "action": fact.action, **shared}
    bound = f"{label('concepts', fact.concept, 'zh')} {fact.comparator} {quantity(fact.value, fact.unit, 'zh')}"
    return {"label": bound, "concept": fact.concept, **shared}


def flow(graph: Graph) -> Graph:
    """The events and duties, with only the edges along which one leads to another. No duty has two causes."""
    kinds = {kind.id for kind in entries("edge_kinds").values() if kind.group in ("event_to_duty", "duty_to_duty")}
    kinds -= {*POINTERS}
    edges = [(source, target, kind) for source, target, kind in graph.edges(keys=True) if str(kind) in kinds]
    nodes = [(key, node) for key, node in graph.nodes(data=True) if node["kind"] in ("duty", "event")]
    causes: Graph = nx.MultiDiGraph()
    causes.add_nodes_from(nodes)
    causes.add_edges_from(edges)
    return causes


def origin_of(causes: Graph, key: str) -> dict[str, Any] | None:
    """The event from which a duty follows, in a graph made by `flow`."""
    events = (causes.nodes[each] for each in nx.ancestors(causes, key) if causes.nodes[each]["kind"] == "event")
    return next(events, None)


def library_graph(graphs: Iterable[tuple[Fund, Graph]]) -> Graph:
    """Several funds in one graph. An institution is one node in all of them, and so is the regulator."""
    whole: Graph = nx.MultiDiGraph()
    for fund, graph in graphs:
        own = f"fund:{fund.id}{fund.suffix}"
        whole.add_node(own, kind="fund", label=fund.title)
        keys = {key: f"{own}/{key}" for key in graph} | {party_key("fund"): own}
        keys[party_key("regulator")] = party_key("regulator")
        institutions = (
            ("manager", "manages", fund.manager_id, fund.manager),
            ("custodian", "keeps", fund.custodian_id, fund.custodian),
        )
        for role, kind, number, name in institutions:
            if number is not None:
                keys[party_key(role)] = f"institution:{number}"
                whole.add_node(f"institution:{number}", kind="institution", label=name)
                whole.add_edge(f"institution:{number}", own, kind, kind=kind, fund=fund.title)
        for key, attributes in graph.nodes(data=True):
            if keys[key] not in whole:
                whole.add_node(keys[key], **attributes, **({"fund": fund.title} if keys[key] != key else {}))
        for source, target, kind, attributes in graph.edges(keys=True, data=True):
            whole.add_edge(keys[source], keys[target], kind, **attributes, fund=fund.title)
    return whole
