"""What happens after an event: the duties that the graph reaches from it, in steps that fit one screen."""

import re
from collections import defaultdict, deque
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

import networkx as nx

from extractor.analysis.graph.network import POINTERS, Graph, flow
from extractor.analysis.graph.rows import duty_key
from extractor.analysis.graph.statements import Statement, passage_of, read_statements
from extractor.analysis.graph.wording import events_covered, family
from extractor.model import Agreement, Clause, Deadline, Duty
from extractor.vocabulary import shape

_ROWS_ON_A_SCREEN = 9
_STEPS_OF_A_LEAD_IN = 2
_MOST_DUTIES = 60
"""No further pointer is followed from a chain that has this many."""
_LAST_PHRASE = re.compile(r"(?<![^，,；;：:\s])[^，,；;：:\s]{1,24}$")
_ONE_OF_ITS_LANE = shape("{succeeding}|.{0,3}(?:一方|[违守]约方)", "新任基金管理人")
_Cause = tuple[str, str]
"""The key of an event or a duty, and the kind of the edge from it."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Trigger:
    key: str
    """Its node in the graph."""
    event: str
    text: str
    clause: str


@dataclass(frozen=True, slots=True, kw_only=True)
class Step:
    """What one party does in one breath: one duty, or several that follow each other in a sentence."""

    key: str
    """The node of its first duty."""
    after: str
    """The key of the trigger or the step that leads to it."""
    link: str
    """How: an id of `edge_kinds`."""
    actors: tuple[str, ...]
    modality: str
    actions: tuple[str, ...]
    recipients: tuple[str, ...]
    condition: str | None
    """Its own condition, beyond the trigger's."""
    text: str
    deadlines: tuple[Deadline, ...]
    """Those that it must meet, and those that it sets for a recipient: each names its actors."""
    duties: tuple[int, ...]
    clause: str
    citation: str
    quote: str


@dataclass(frozen=True, slots=True, kw_only=True)
class Chain:
    number: int
    """Its place among the agreement's chains, from 1."""
    fund_name: str
    event: str
    clause: str
    """The section in which it starts; `clauses` are all that it cites."""
    clauses: tuple[str, ...]
    triggers: tuple[Trigger, ...]
    steps: tuple[Step, ...]
    """In reading order but for pointers, so each comes after the one that leads to it."""


@dataclass(frozen=True, slots=True)
class _Branch:
    trigger: Trigger
    steps: tuple[Step, ...]

    @property
    def start(self) -> str:
        """The clause in which it starts."""
        return self.trigger.clause if self.steps[0].link in POINTERS else self.steps[0].clause

    @property
    def has_pointer(self) -> bool:
        return any(step.link in POINTERS for step in self.steps)


def find_chains(agreement: Agreement, graph: Graph) -> list[Chain]:
    """In reading order. Conditions that name no known event come last, as chains of the event `other`."""
    sections: dict[tuple[str, str], list[_Branch]] = defaultdict(list)
    for branch in _StepMaker(agreement, graph).branches():
        sections[family(branch.trigger.event), _section(branch)].append(branch)
    ranks = {clause.path: rank for rank, clause in enumerate(agreement.clauses)}
    ordered = sorted(sections.items(), key=lambda section: (section[0][0] == "other", ranks[section[0][1]]))
    screens = [screen for _, branches in ordered for screen in _screens(branches)]
    return [_chain(number, agreement, screen) for number, screen in enumerate(screens, 1)]


def _section(branch: _Branch) -> str:
    """Breach of contract has a whole chapter, of a sentence or two a section."""
    return branch.start.partition(".")[0] if branch.trigger.event == "breach_of_contract" else passage_of(branch.start)


def select_chains(chains: list[Chain], event: str | None, clauses: set[str] | None) -> list[Chain]:
    """Chains of the event `other` are given only where they are asked for, by that name or by their clause."""
    if clauses is not None:
        chains = [chain for chain in chains if not clauses.isdisjoint(chain.clauses)]
    if event is None:
        return [chain for chain in chains if chain.event != "other" or clauses is not None]
    covered = events_covered(event)
    return [chain for chain in chains if any(trigger.event in covered for trigger in chain.triggers)]


def _screens(branches: list[_Branch]) -> Iterator[list[_Branch]]:
    screen: list[_Branch] = []
    for branch in branches:
        joined = [*screen, branch]
        rows = len({each.trigger for each in joined}) + sum(len(each.steps) for each in joined)
        # A long procedure stays with the few lines that introduce it. A pointer may lead to steps shown already.
        is_full = rows > _ROWS_ON_A_SCREEN and not _is_lead_in(screen, branch)
        if screen and (is_full or any(each.has_pointer for each in joined)):
            yield screen
            joined = [branch]
        screen = joined
    yield screen


def _is_lead_in(screen: list[_Branch], branch: _Branch) -> bool:
    is_procedure = any(step.link == "next_step" for step in branch.steps)
    is_short = sum(len(each.steps) for each in screen) <= _STEPS_OF_A_LEAD_IN
    return is_procedure and (is_short or all(each.trigger == branch.trigger for each in screen))


def _chain(number: int, agreement: Agreement, branches: list[_Branch]) -> Chain:
    triggers = tuple(dict.fromkeys(branch.trigger for branch in branches))
    events = {trigger.event for trigger in triggers}
    steps = tuple(step for branch in branches for step in branch.steps)
    return Chain(
        number=number,
        fund_name=agreement.profile.fund_name,
        event=triggers[0].event if len(events) == 1 else family(triggers[0].event),
        clause=_section(branches[0]),
        clauses=tuple(dict.fromkeys((branches[0].start, *(step.clause for step in steps)))),
        triggers=triggers,
        steps=steps,
    )


def _with_subject(duty: Duty, start: int) -> int:
    """Where the step's words begin. They take in the subject where its lane does not say enough: 新任…, 另一方."""
    subject = _LAST_PHRASE.search(duty.quote, 0, start)
    is_telling = subject and ("other" in duty.actors or _ONE_OF_ITS_LANE.match(subject[0]))
    return subject.start() if subject and is_telling else start


def _is_reworded(duty: Duty) -> bool:
    return duty.action_text not in duty.quote


class _StepMaker:
    def __init__(self, agreement: Agreement, graph: Graph) -> None:
        self._flow = flow(graph)
        self._pointers: dict[str, list[tuple[str, str, str]]] = defaultdict(list)
        for source, target, edge in graph.edges(data=True):
            if edge["kind"] in POINTERS:
                self._pointers[source].append((target, edge["kind"], edge["clause"]))
        self._clauses = {clause.path: clause for clause in agreement.clauses}
        statements = read_statements(agreement.duties, self._clauses)
        self._statements = {duty_key(each.duty.id): each for each in statements}
        self._ranks = {key: rank for rank, key in enumerate(self._statements)}
        self._deadlines: dict[int | None, list[Deadline]] = defaultdict(list)
        for deadline in agreement.deadlines:
            self._deadlines[deadline.duty].append(deadline)

    def branches(self) -> Iterator[_Branch]:
        """One for each duty that an event triggers, with all that follows from it."""
        triggers: dict[str, Trigger] = {}
        for key, statement in self._statements.items():
            for source, _, kind in self._flow.in_edges(key, keys=True):
                if kind == "triggers":
                    node = self._flow.nodes[source]
                    clause = self._clause_with(node["label"], statement.clause)
                    found = Trigger(key=source, event=node["event"], text=node["label"], clause=clause)
                    trigger = triggers.setdefault(source, found)
                    yield _Branch(trigger, tuple(self._steps(trigger, self._reached([(key, (source, kind))]))))
        for source, edges in self._pointers.items():
            if (node := self._flow.nodes[source])["kind"] == "event":
                trigger = Trigger(key=source, event=node["event"], text=node["label"], clause=edges[0][2])
                firsts = [(target, (source, kind)) for target, kind, _ in edges]
                yield _Branch(trigger, tuple(self._steps(trigger, self._reached(firsts))))

    def _reached(self, firsts: list[tuple[str, _Cause]]) -> dict[str, _Cause]:
        """Each duty once, with what leads to it here: in reading order, and then those that pointers lead to."""
        reached: dict[str, _Cause] = {}
        waiting = deque(firsts)
        while waiting and len(reached) < _MOST_DUTIES:
            first, cause = waiting.popleft()
            if first in reached:
                continue
            following = sorted(nx.descendants(self._flow, first) - reached.keys(), key=self._ranks.__getitem__)
            reached |= {first: cause} | {key: self._cause(key) for key in following}
            for key in (first, *following):
                waiting += ((target, (key, kind)) for target, kind, _ in self._pointers.get(key, ()))
        return reached

    def _clause_with(self, words: str, clause: Clause) -> str:
        """An event's words stand in the clause of its duty, or in a heading above that."""
        while words not in clause.text and clause.parent in self._clauses:
            clause = self._clauses[clause.parent]
        return clause.path

    def _steps(self, trigger: Trigger, causes: dict[str, _Cause]) -> Iterator[Step]:
        heads = {trigger.key: trigger.key}
        for key, (source, kind) in causes.items():
            heads[key] = heads[source] if kind == "accompanied_by" and self._runs_on(source, key) else key
        for head, members in groupby(causes, heads.__getitem__):
            source, kind = causes[head]
            yield self._step([self._statements[key] for key in members], heads[source], kind, trigger)

    def _cause(self, key: str) -> _Cause:
        source, _, kind = next(iter(self._flow.in_edges(key, keys=True)))
        return source, kind

    def _runs_on(self, source: str, key: str) -> bool:
        one, other = self._statements[source], self._statements[key]
        same_voice = (one.duty.actors, one.duty.modality) == (other.duty.actors, other.duty.modality)
        return same_voice and one.sentence == other.sentence and self._ranks[key] == self._ranks[source] + 1

    def _step(self, statements: list[Statement], after: str, link: str, trigger: Trigger) -> Step:
        first, duties = statements[0], [statement.duty for statement in statements]
        duty = first.duty
        start = duty.focus_start - duty.start
        condition = first.premise.removeprefix(trigger.text).lstrip("，, ") if link == "triggers" else first.premise
        # Words that run straight into the duty are read with it: 收到通知后应….
        if condition and duty.quote[:start].rstrip().endswith(condition):
            start, condition = duty.quote.rindex(condition, 0, start), ""
        else:
            start = _with_subject(duty, start)
        spoken = duty.quote[start : duties[-1].focus_end - duty.start]
        return Step(
            key=duty_key(duty.id),
            after=after,
            link=link,
            actors=duty.actors,
            modality=duty.modality,
            actions=tuple(dict.fromkeys(each.action for each in duties)),
            recipients=tuple(dict.fromkeys(party for each in duties for party in each.recipients)),
            condition=condition or None,
            # A reviewer's words are not in the quote.
            text="，".join(each.action_text for each in duties) if any(map(_is_reworded, duties)) else spoken,
            deadlines=tuple(deadline for each in duties for deadline in self._deadlines[each.id]),
            duties=tuple(each.id for each in duties),
            clause=duty.clause,
            citation=first.clause.citation,
            quote=duty.quote,
        )
