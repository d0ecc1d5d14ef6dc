import json
from dataclasses import replace

import igraph
import networkx as nx
import pytest
from lxml import etree

from extractor.export.chain_picture import chain_svg
from extractor.export.graph_files import graph_json, graphml
from extractor.export.party_picture import party_svg
from extractor.export.svg import width_of, wrap
from tests.duty_samples import library_of, samples
from tests.pictures import Picture

AWKWARD = '<b>&"甲"\x01]]>'


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    with library_of(tmp_path_factory.mktemp("graph"), *samples()) as opened:
        yield opened


@pytest.mark.parametrize("whole", [False, True], ids=["one fund", "library"])
def test_igraph_reads_the_graphml(library, tmp_path, whole):
    graph = library.library_graph() if whole else library.graph("青岚")
    graph.nodes["party:regulator"]["label"] = AWKWARD
    (tmp_path / "g.graphml").write_bytes(graphml(graph))
    read = igraph.Graph.Read_GraphML(str(tmp_path / "g.graphml"))
    assert read.is_directed()
    keys = read.vs["id"]
    assert keys == list(graph)
    assert sorted((keys[edge.source], keys[edge.target], edge["kind"], edge["clause"]) for edge in read.es) == sorted(
        (source, target, edge["kind"], edge.get("clause", "")) for source, target, edge in graph.edges(data=True)
    )
    edges = etree.parse(tmp_path / "g.graphml").iter("{*}edge")
    assert len({edge.get("id") for edge in edges}) == read.ecount()
    assert read.vs.find(id="party:regulator")["label"] == AWKWARD.replace("\x01", " ")


def test_the_json_gives_the_graph_back(library):
    graph = library.graph("青岚")
    assert nx.utils.graphs_equal(nx.node_link_graph(json.loads(graph_json(graph)), edges="edges"), graph)


def assert_readable(library, language, tallest):
    for fund in library.funds():
        drawn = {"parties": party_svg(library.party_map(fund), language)}
        drawn |= {chain.clause: chain_svg(chain, language) for chain in library.chains(fund)}
        for name, svg in drawn.items():
            picture = Picture(svg)
            assert picture.faults() == [], (fund.name, name)
            assert picture.height <= tallest, (fund.name, name)


@pytest.mark.parametrize("language", ["zh", "en"])
def test_nothing_collides_in_the_samples_pictures(library, language):
    assert_readable(library, language, 900)


def test_nothing_collides_in_real_pictures(tmp_path, real_agreement):
    with library_of(tmp_path, *map(real_agreement, ("puyin", "huaan", "sitfm"))) as library:
        assert_readable(library, "zh", 900)


def test_a_chain_shows_its_lanes_and_deadlines_and_links_each_box_and_arrow(library):
    (chain,) = library.chains("青岚", "breach")
    picture = Picture(chain_svg(chain, "en", link=lambda clause: f"/c?path={clause}&x"))
    assert {"Manager", "Custodian", "Regulator", "within 2 working days", "If not met"} <= set(picture.texts)
    assert len(picture.links) == len(chain.triggers) + 2 * len(chain.steps)
    assert set(picture.links) == {f"/c?path={clause}&x" for clause in chain.clauses}


def test_each_arrow_between_parties_has_its_count_and_link(library):
    parties = library.party_map("青岚")
    picture = Picture(party_svg(parties, link=lambda actor, recipient: f"{actor}/{recipient}"))
    for arrow in parties.arrows:
        assert f"{arrow.source}/{arrow.target}" in picture.links
        assert any(f"{arrow.count}项" in text for text in picture.texts)


def test_an_agreements_words_stay_text(library):
    (chain,) = library.chains("青岚", "breach")
    chain = replace(chain, fund_name=AWKWARD, steps=(replace(chain.steps[0], text=AWKWARD, quote=AWKWARD),))
    assert Picture(chain_svg(chain)).texts.count(AWKWARD.replace("\x01", " ")) == 2


def test_long_words_lose_their_middle():
    lines = wrap("甲" * 300 + "应予报告", 200, 10, 2)
    assert len(lines) == 2
    assert all(width_of(line, 10) <= 200 for line in lines)
    assert "…" in "".join(lines)
    assert lines[-1].endswith("应予报告")
