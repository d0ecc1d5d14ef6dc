"""The duty graph: the parties, what each owes, the chains that follow events, and who bears which loss."""

from typing import Any

from markupsafe import Markup

from extractor.export.chain_picture import chain_svg
from extractor.export.graph_files import graph_json, graphml
from extractor.export.party_picture import party_svg
from extractor.vocabulary import label
from extractor.web.fact_cards import card
from extractor.web.paging import Paging
from extractor.web.visit import RefusalError, Visit

_GRAPH_FILES = {"graphml": graphml, "json": graph_json}
_DUTIES_A_PAGE = 100
_MOST_NAMED = 30
_DUTY_FILTERS = ("topic", "action", "modality")


def parties(visit: Visit) -> Any:
    fund, ending = visit.fund, visit.part("ending")
    file_name = visit.file_name(visit.say("tab_graph"), ending)
    if ending in _GRAPH_FILES:
        return visit.download(file_name, _GRAPH_FILES[ending](visit.library.graph(fund)))
    party_map = visit.library.party_map(fund)
    if ending:
        return visit.download(file_name, party_svg(party_map, visit.language))

    def link(actor: str, recipient: str | None) -> str:
        return visit.links.fund(fund, "graph/duties", actor=actor, recipient=recipient)

    return visit.html("graph_parties.html", picture=Markup(party_svg(party_map, visit.language, link)))


def duties(visit: Visit) -> Any:
    asked = {name: visit.text(name) or None for name in ("actor", "recipient", *_DUTY_FILTERS)}
    owed = visit.library.owed(visit.fund, **asked)
    paging = Paging.of(visit, len(owed.duties), _DUTIES_A_PAGE)
    return visit.html(
        "graph_duties.html",
        owed=owed,
        cards=[card("duties", duty, visit.language) for duty in paging.cut(owed.duties)],
        citations=visit.citations(visit.fund),
        paging=paging,
    )


def chains(visit: Visit) -> Any:
    fund = visit.fund
    found = visit.library.chains(fund)
    if number := visit.number("chain"):
        chain = next((each for each in found if each.number == number), None)
    else:
        chain = max(found, key=lambda each: (each.event == "breach", len(each.steps)), default=None)
    if chain is None and (number or visit.part("ending")):
        raise RefusalError("no_such_page", 404)
    if chain and visit.part("ending"):
        file_name = visit.file_name(f"{label('events', chain.event, visit.language)}-{chain.clause}", "svg")
        return visit.download(file_name, chain_svg(chain, visit.language))
    picture = chain and Markup(chain_svg(chain, visit.language, lambda path: visit.links.clause(fund, path)))
    return visit.html("graph_chains.html", chains=found, chain=chain, picture=picture)


def losses(visit: Visit) -> Any:
    return visit.html("graph_losses.html", losses=visit.library.losses(visit.fund, visit.text("party") or None))


def unusual_duties(visit: Visit) -> Any:
    """Against all whole agreements."""
    fund = visit.fund
    peers = [each for each in visit.library.funds() if each.id != fund.id and not each.is_summary]
    report = visit.library.peer_duties(fund, party=visit.text("party") or None) if peers else None
    quoted = {each.fund for each in (*report.extra, *report.lacking)} if report else set()
    citations = {each: visit.citations(each) for each in quoted}
    named = peers if len(peers) <= _MOST_NAMED else []
    return visit.html("graph_unusual.html", report=report, peers=named, citations=citations)
