"""A duty graph as GraphML, for Gephi, yEd or Cytoscape, and as node-link JSON."""

import io

import networkx as nx

from extractor.analysis.graph.network import Graph
from extractor.export.json_output import dumps
from extractor.export.svg import xml_text


def graphml(graph: Graph) -> bytes:
    # GraphML wants an edge's id to be unique in the file, and our keys are only so between two nodes.
    plain: Graph = nx.MultiDiGraph()
    plain.graph.update(_writable(graph.graph))
    plain.add_nodes_from((key, _writable(attributes)) for key, attributes in graph.nodes(data=True))
    for number, (source, target, attributes) in enumerate(graph.edges(data=True), 1):
        plain.add_edge(source, target, f"e{number}", **_writable(attributes))
    content = io.BytesIO()
    nx.write_graphml(plain, content)
    return content.getvalue()


def _writable(attributes: dict[str, object]) -> dict[str, object]:
    return {name: xml_text(value) if isinstance(value, str) else value for name, value in attributes.items()}


def graph_json(graph: Graph) -> bytes:
    """`networkx.node_link_graph(data, edges="edges")` reads it back."""
    return (dumps(nx.node_link_data(graph, edges="edges")) + "\n").encode()
