"""The duties that an agreement has and its peers have not, and the other way round.

Two duties are the same if party, modality, action and subject are. To call a duty absent is a strong claim, so it
is made only if none of a duty's verbs fits with any subject in its sentence. To call it usual, the subject must be the
duty's own.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from extractor.analysis.graph.wording import ids_in
from extractor.model import Agreement, Duty
from extractor.store.funds import Fund
from extractor.text.normalise import normalise

# A duty is unusual if at most this share of the peers has it, and usual if more than half do.
_RARE = 0.1
_COMMON = 0.5
_VAGUE_ACTIONS = ("other", "comply", "ensure")
# Drafters choose freely among the verbs of each pair.
_SAME_ACTION = {"reply": "notify", "send": "notify", "supervise": "review", "confirm": "review", "suspend": "refuse"}


class _Kind(NamedTuple):
    party: str
    modality: str
    action: str
    subject: str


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


@dataclass(frozen=True, slots=True, kw_only=True)
class PeerReport:
    fund: Fund
    peers: int
    extra: tuple[PeerDuty, ...]
    lacking: tuple[PeerDuty, ...]
    compared: int
    not_compared: int
    """The fund's duties that have no clear actor, action or subject."""


class _Reading:
    def __init__(self, agreement: Agreement) -> None:
        self.stated: dict[_Kind, Duty] = {}
        self.covered: set[_Kind] = set()
        self.plain: set[_Kind] = set()
        self.compared = 0
        self._headings = {clause.path: normalise(clause.heading or "") for clause in agreement.clauses}
        self.topics = {clause.path: clause.topic for clause in agreement.clauses}
        for duty in agreement.duties:
            self._read(duty)

    def _read(self, duty: Duty) -> None:
        text = normalise(duty.action_text)
        before = normalise(duty.quote[: duty.focus_start - duty.start])
        own = ids_in("subjects", text) or ids_in("subjects", before)[::-1]
        around = ids_in("subjects", normalise(duty.quote) + self._headings[duty.clause])
        actors = [actor for actor in duty.actors if actor not in ("fund", "other")]
        actions = {_SAME_ACTION.get(action, action) for action in (duty.action, *ids_in("actions", text))}
        self.covered.update(map(_Kind._make, product(actors, [duty.modality], actions, {*own, *around})))
        self.plain.update(map(_Kind._make, product(actors, [duty.modality], actions, own[:2])))
        if actors and own and duty.action not in _VAGUE_ACTIONS:
            self.compared += 1
            for actor in actors:
                action = _SAME_ACTION.get(duty.action, duty.action)
                self.stated.setdefault(_Kind(actor, duty.modality, action, own[0]), duty)


def compare_duties(
    fund: Fund, agreement: Agreement, peers: Iterable[tuple[Fund, Agreement]], party: str | None
) -> PeerReport:
    """Peers are read one at a time, so that a whole library can be given."""
    own = _Reading(agreement)
    may_have: Counter[_Kind] = Counter()
    have: Counter[_Kind] = Counter()
    examples: dict[_Kind, tuple[Fund, Duty]] = {}
    count = 0
    topics = set(own.topics.values())
    for peer, its_agreement in peers:
        count += 1
        reading = _Reading(its_agreement)
        may_have.update(reading.covered)
        have.update(reading.plain)
        for kind, duty in reading.stated.items():
            # A summary cannot be said to lack what stands in a chapter that it leaves out.
            if not fund.is_summary or reading.topics[duty.clause] in topics:
                examples.setdefault(kind, (peer, duty))

    extra = {kind: (fund, duty) for kind, duty in own.stated.items() if may_have[kind] <= count * _RARE}
    lacking = {kind: found for kind, found in examples.items() if have[kind] > count * _COMMON}
    lacking = {kind: found for kind, found in lacking.items() if kind not in own.covered}
    return PeerReport(
        fund=fund,
        peers=count,
        extra=tuple(_listed(extra, may_have, party)),
        lacking=tuple(sorted(_listed(lacking, have, party), key=lambda each: -each.peers_with)),
        compared=own.compared,
        not_compared=len(agreement.duties) - own.compared,
    )


def _listed(found: dict[_Kind, tuple[Fund, Duty]], holders: dict[_Kind, int], party: str | None) -> Iterator[PeerDuty]:
    for kind, (fund, duty) in found.items():
        if party in (None, kind.party):
            yield PeerDuty(
                party=kind.party,
                modality=kind.modality,
                action=duty.action,
                subject=kind.subject,
                peers_with=holders[kind],
                fund=fund,
                duty=duty,
            )
