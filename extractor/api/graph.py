"""The duty graph. networkx is imported when a call first needs it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from extractor.api.core import Funds, LibraryCore
from extractor.errors import InputError, NotFoundError
from extractor.model import Agreement
from extractor.store.funds import FundRef
from extractor.store.labels import entry_id
from extractor.store.names import readable

if TYPE_CHECKING:
    from extractor.analysis.graph.chains import Chain
    from extractor.analysis.graph.institutions import Institution
    from extractor.analysis.graph.losses import Loss
    from extractor.analysis.graph.network import Graph
    from extractor.analysis.graph.peers import PeerReport
    from extractor.analysis.graph.relations import Owed, PartyMap


class GraphCalls(LibraryCore):
    """A party, event, topic, action or modality is an id of the vocabulary or its label. Reviews are applied."""

    def graph(self, fund: FundRef) -> Graph:
        """The agreement's parties, duties, events and limits as a `networkx.MultiDiGraph`."""
        return load_graph(self, fund)[1]

    def library_graph(self, funds: Funds = None) -> Graph:
        """The graphs of several funds as one, in which each institution is one node."""
        from extractor.analysis.graph.network import library_graph

        with self._db.reading():
            return library_graph((fund, self.graph(fund)) for fund in self._each(funds))

    def party_map(self, fund: FundRef) -> PartyMap:
        """The parties with their duties counted, and what each owes each other."""
        from extractor.analysis.graph.relations import map_parties

        return map_parties(*load_graph(self, fund))

    def owed(
        self,
        fund: FundRef,
        actor: str | None = None,
        recipient: str | None = None,
        *,
        topic: str | None = None,
        action: str | None = None,
        modality: str | None = None,
    ) -> Owed:
        """The duties of `actor` towards `recipient`, counted by topic, action and modality."""
        from extractor.analysis.graph.relations import find_owed

        filters = (("topic", "topics", topic), ("action", "actions", action), ("modality", "modalities", modality))
        wanted = {field: entry_id((name,), given, field) for field, name, given in filters if given}
        return find_owed(*load_graph(self, fund), _party(actor), _party(recipient), wanted)

    def chains(self, fund: FundRef, event: str | None = None, *, clause: str | None = None) -> list[Chain]:
        """What follows each known event, or this one. With `clause`, only the chains that cite it or one under it."""
        from extractor.analysis.graph.chains import find_chains, select_chains

        wanted = entry_id(("events",), event, "event") if event else None
        with self._db.reading():
            paths = {each.path for each in self.clauses(fund, clause)} if clause else None
            return select_chains(find_chains(*load_graph(self, fund)), wanted, paths)

    def losses(self, fund: FundRef, party: str | None = None) -> list[Loss]:
        """Who bears which loss and who is exempt, each with the case in which that holds."""
        from extractor.analysis.graph.losses import find_losses

        return find_losses(*load_graph(self, fund), _party(party))

    def peer_duties(self, fund: FundRef, peers: Funds = None, *, party: str | None = None) -> PeerReport:
        """The duties that this agreement has and its peers have not, and those that it lacks.

        The peers are by default all other funds whose whole agreement is in the library.
        """
        from extractor.analysis.graph.peers import compare_stored_duties

        with self._db.reading():
            own = self.fund(fund)
            others = [each for each in dict.fromkeys(self._each(peers)) if each != own]
            if peers is None:
                others = [each for each in others if each.id != own.id and not each.is_summary]
            if not others:
                raise InputError(f"{own.title}: has no peers to be compared with; ingest or name another agreement")
            return compare_stored_duties(self._db, own, others, _party(party))

    def institution(self, name: str) -> Institution:
        """A custodian's or a manager's funds, counterparts and duties. It is given by any part of its name."""
        from extractor.analysis.graph.institutions import describe_institution

        with self._db.reading():
            found = {fund.custodian_id: fund.custodian for fund in self.funds(custodian=name) if name}
            found = found or {fund.manager_id: fund.manager for fund in self.funds(manager=name) if name}
            if len(found) != 1:
                fitting = f"fits {len(found)}: {'; '.join(map(str, found.values()))}" if found else "fits none"
                raise NotFoundError(f"of the library's managers and custodians, '{readable(name)}' {fitting}")
            ((number, full_name),) = found.items()
            funds = (fund for fund in self.funds() if number in (fund.custodian_id, fund.manager_id))
            duties = ((fund, self.agreement(fund, kinds=["duties"]).duties) for fund in funds)
            return describe_institution(number or 0, full_name or name, duties)


def load_graph(library: LibraryCore, fund: FundRef) -> tuple[Agreement, Graph]:
    """The agreement and its graph, from one state of the library."""
    from extractor.analysis.graph.network import agreement_graph

    with library._db.reading():
        agreement = library.agreement(fund)
        return agreement, agreement_graph(agreement, library.graph_rows(fund))


def _party(name: str | None) -> str | None:
    return entry_id(("parties",), name, "party") if name else None
