"""The duties that an agreement has and its peers have not, and the other way round.

An agreement has a duty if it has a sentence like the duty's, or one that holds the duty's own words, in a clause that
binds the same party in the same way. To call a duty absent is a strong claim, so a faint likeness is enough to prevent
it. To call it usual takes a closer one.
"""

import sqlite3
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from random import Random
from typing import NamedTuple

from extractor.analysis.graph.wording import ids_in
from extractor.model import Agreement, Duty
from extractor.model.graph import GraphRows
from extractor.store.connection import Database
from extractor.store.funds import Fund
from extractor.store.loading import load_agreement
from extractor.store.records import make_record
from extractor.store.similarity.index import Scope, SentenceIndex, Vector
from extractor.store.similarity.keys import key_of
from extractor.store.similarity.measure import NEARLY_THE_SAME, terms_of
from extractor.store.writing import add_agreement, add_fund
from extractor.text.normalise import normalise

# A duty is unusual if at most this share of the peers has it, and usual if more than half do.
_RARE = 0.1
_COMMON = 0.5
# Quotes for what it lacks are taken from so many peers. That none has a duty which most have is a chance of 1 in 1,000.
_QUOTED_PEERS = 10
_VAGUE_ACTIONS = ("other", "comply", "ensure")


class _Bar(NamedTuple):
    sentence: float
    """The least likeness of the sentences."""
    words: float
    """Or the least share of the duty's own terms."""


_MAY_HAVE, _HAS = _Bar(0.5, 0.6), _Bar(NEARLY_THE_SAME, 0.9)
_FEWEST_TERMS = 4


class _Claim(NamedTuple):
    party: str
    subject: str
    duty: Duty

    @property
    def wording(self) -> tuple[str, str, str]:
        return self.party, self.duty.modality, key_of(self.duty.quote)


@dataclass(frozen=True, slots=True, kw_only=True)
class PeerDuty:
    party: str
    modality: str
    action: str
    subject: str
    """An id of `subjects`."""
    peers_with: int
    fund: Fund
    """Whose `duty` is quoted: the fund's own for an extra duty, a peer's for one that it lacks."""
    duty: Duty
    peers_known: int = 0
    """The peers of which it is known: all but the summaries without it."""


@dataclass(frozen=True, slots=True, kw_only=True)
class PeerReport:
    fund: Fund
    peers: int
    extra: tuple[PeerDuty, ...]
    lacking: tuple[PeerDuty, ...]
    compared: int
    not_compared: int
    """The fund's duties that have no clear actor, action or subject."""


def compare_duties(
    fund: Fund, agreement: Agreement, peers: Iterable[tuple[Fund, Agreement]], party: str | None
) -> PeerReport:
    """For agreements that are in no library. They are put into one in memory."""
    db = Database(sqlite3.connect(":memory:", isolation_level=None), "memory")
    db.upgrade(create=True)
    given: dict[Fund, Fund] = {}
    for each, text in ((fund, agreement), *peers):
        number = add_agreement(db, add_fund(db, each.name), make_record(text, GraphRows((), ())), None)
        given[replace(each, agreement_id=number)] = each
    own, *others = given
    report = compare_stored_duties(db, own, others, party)
    db.close()
    extra, lacking = (
        [replace(each, fund=given[each.fund]) for each in found] for found in (report.extra, report.lacking)
    )
    return replace(report, fund=fund, extra=tuple(extra), lacking=tuple(lacking))


def compare_stored_duties(db: Database, fund: Fund, peers: Sequence[Fund], party: str | None) -> PeerReport:
    agreement = load_agreement(db, fund.agreement_id, ["duties"], all_clauses=True)
    index, claims = SentenceIndex(db), list(_claims(agreement))
    among = _Agreements(index, peers)
    extra: dict[tuple[str, str, str], PeerDuty] = {}
    for claim in claims:
        if party in (None, claim.party) and claim.wording not in extra:
            holders = among.having(claim, _MAY_HAVE, most=int(len(peers) * _RARE) + 1)
            if (known := among.known(holders)) and len(holders) <= known * _RARE:
                extra[claim.wording] = _listed(claim, fund, len(holders), known)
    lacking = _lacking(index, fund, among, _quoted(db, fund, agreement, peers, party))
    compared = len({claim.duty.id for claim in claims})
    return PeerReport(
        fund=fund,
        peers=len(peers),
        extra=tuple(extra.values()),
        lacking=tuple(sorted(lacking, key=lambda each: -each.peers_with)),
        compared=compared,
        not_compared=len(agreement.duties) - compared,
    )


class _Agreements:
    def __init__(self, index: SentenceIndex, funds: Sequence[Fund], sentences: Vector | None = None) -> None:
        """`sentences` are theirs, where they are few enough to be worth naming."""
        self._index, self._sentences, self._count = index, sentences, len(funds)
        self._summaries = {each.agreement_id for each in funds if each.is_summary}
        ids = [each.agreement_id for each in funds]
        self._scope: Callable[[str, str], Scope] = cache(
            lambda party, modality: Scope(ids, party=party, modality=modality)
        )

    def having(self, claim: _Claim, bar: _Bar, most: int = -1) -> list[int]:
        scope = self._scope(claim.party, claim.duty.modality)
        return self._index.agreements_with(self.sentences(claim, bar), scope, most)

    def sentences(self, claim: _Claim, bar: _Bar) -> set[int]:
        found = set(self._index.like(terms_of(key_of(claim.duty.quote)), bar.sentence, self._sentences))
        words = terms_of(key_of(claim.duty.action_text))
        # A few words, such as 及时通知, stand in all sorts of sentences. That can leave a doubt, but is no proof.
        if bar is _MAY_HAVE or len(words) >= _FEWEST_TERMS:
            found.update(self._index.containing(words, bar.words, self._sentences))
        return found

    def known(self, holders: list[int]) -> int:
        """A summary cannot be said to lack a duty."""
        return self._count - len(self._summaries.difference(holders))


def _lacking(
    index: SentenceIndex, fund: Fund, peers: _Agreements, quoted: Iterable[tuple[Fund, _Claim]]
) -> Iterator[PeerDuty]:
    own = _Agreements(index, [fund], index.of_agreements([fund.agreement_id]))
    tried: set[tuple[str, ...]] = set()
    listed: dict[tuple[str, str], set[str]] = defaultdict(set)
    for peer, claim in quoted:
        party, modality, key = claim.wording
        if key in listed[party, modality] or (*claim.wording, claim.duty.action_text) in tried:
            continue
        tried.add((*claim.wording, claim.duty.action_text))
        if not own.having(claim, _MAY_HAVE, most=1):
            holders = peers.having(claim, _HAS)
            if len(holders) > peers.known(holders) * _COMMON:
                listed[party, modality] |= {key, *(each.key for each in index.sentences(peers.sentences(claim, _HAS)))}
                yield _listed(claim, peer, len(holders), peers.known(holders))


def _quoted(
    db: Database, fund: Fund, agreement: Agreement, peers: Sequence[Fund], party: str | None
) -> Iterator[tuple[Fund, _Claim]]:
    topics = {clause.topic for clause in agreement.clauses}
    whole = [each for each in peers if not each.is_summary] or peers
    for peer in whole if len(whole) <= _QUOTED_PEERS else Random(0).sample(whole, _QUOTED_PEERS):
        its = load_agreement(db, peer.agreement_id, ["duties"])
        # A summary cannot be said to lack what stands in a chapter that it leaves out.
        paths = {clause.path for clause in its.clauses if not fund.is_summary or clause.topic in topics}
        yield from ((peer, each) for each in _claims(its) if each.duty.clause in paths and party in (None, each.party))


def _claims(agreement: Agreement) -> Iterator[_Claim]:
    """The duties that have a clear party, action and subject."""
    for duty in agreement.duties:
        before = normalise(duty.quote[: duty.focus_start - duty.start])
        subjects = ids_in("subjects", normalise(duty.action_text)) or ids_in("subjects", before)[::-1]
        if subjects and duty.action not in _VAGUE_ACTIONS:
            yield from (_Claim(actor, subjects[0], duty) for actor in duty.actors if actor not in ("fund", "other"))


def _listed(claim: _Claim, fund: Fund, peers_with: int, peers_known: int) -> PeerDuty:
    return PeerDuty(
        party=claim.party,
        modality=claim.duty.modality,
        action=claim.duty.action,
        subject=claim.subject,
        peers_with=peers_with,
        fund=fund,
        duty=claim.duty,
        peers_known=peers_known,
    )
