"""What happens after an event: the duties that the graph reaches from it, in steps that fit one screen."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

import networkx as nx

from extractor.analysis.graph.network import Graph, flow
from extractor.analysis.graph.rows import duty_key
from extractor.analysis.graph.statements import Statement, passage_of, read_statements
from extractor.analysis.graph.wording import events_covered, family
from extractor.model import Agreement, Clause, Deadline, Duty

_ROWS_ON_A_SCREEN = 9
_LAST_PHRASE = re.compile(r"(?<![^，,；;：:\s])[^，,；;：:\s]{1,24}$")
_SUCCESSION = re.compile("[新原]|临时")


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
    """The section in which it starts; `clauses` are all that its steps cite."""
    clauses: tuple[str, ...]
    triggers: tuple[Trigger, ...]
    steps: tuple[Step, ...]
    """In reading order, so each comes after the one that leads to it."""


@dataclass(frozen=True, slots=True)
class _Branch:
    trigger: Trigger
    steps: tuple[Step, ...]


def find_chains(agreement: Agreement, graph: Graph) -> list[Chain]:
    """In reading order. Conditions that name no known event come last, as chains of the event `other`."""
    sections: dict[tuple[str, str], list[_Branch]] = defaultdict(list)
    for branch in _StepMaker(agreement, graph).branches():
        sections[family(branch.trigger.event), passage_of(branch.steps[0].clause)].append(branch)
    ordered = sorted(sections.items(), key=lambda section: section[0][0] == "other")
    screens = [screen for _, branches in ordered for screen in _screens(branches)]
    return [_chain(number, agreement, screen) for number, screen in enumerate(screens, 1)]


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
        # A long procedure stays with the few lines that introduce it.
        if screen and rows > _ROWS_ON_A_SCREEN and not _is_lead_in(screen, branch):
            yield screen
            joined = [branch]
        screen = joined
    yield screen


def _is_lead_in(screen: list[_Branch], branch: _Branch) -> bool:
    is_procedure = any(step.link == "next_step" for step in branch.steps)
    return is_procedure and all(each.trigger == branch.trigger for each in screen)


def _chain(number: int, agreement: Agreement, branches: list[_Branch]) -> Chain:
    triggers = tuple(dict.fromkeys(branch.trigger for branch in branches))
    events = {trigger.event for trigger in triggers}
    steps = tuple(step for branch in branches for step in branch.steps)
    return Chain(
        number=number,
        fund_name=agreement.profile.fund_name,
        event=triggers[0].event if len(events) == 1 else family(triggers[0].event),
        clause=passage_of(steps[0].clause),
        clauses=tuple(dict.fromkeys(step.clause for step in steps)),
        triggers=triggers,
        steps=steps,
    )


def _with_subject(duty: Duty, start: int) -> int:
    """Where the step's words begin. They take in the subject where its lane does not say enough: 新任基金管理人."""
    subject = _LAST_PHRASE.search(duty.quote, 0, start)
    is_telling = subject and ("other" in duty.actors or _SUCCESSION.match(subject[0]))
    return subject.start() if subject and is_telling else start


def _is_reworded(duty: Duty) -> bool:
    return duty.action_text not in duty.quote


class _StepMaker:
    def __init__(self, agreement: Agreement, graph: Graph) -> None:
        self._flow = flow(graph)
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
                    reached = sorted({key, *nx.descendants(self._flow, key)}, key=self._ranks.__getitem__)
                    yield _Branch(trigger, tuple(self._steps(trigger, reached)))

    def _clause_with(self, words: str, clause: Clause) -> str:
        """An event's words stand in the clause of its duty, or in a heading above that."""
        while words not in clause.text and clause.parent in self._clauses:
            clause = self._clauses[clause.parent]
        return clause.path

    def _steps(self, trigger: Trigger, keys: list[str]) -> Iterator[Step]:
        heads = {trigger.key: trigger.key}
        for key in keys:
            source, kind = self._cause(key)
            heads[key] = heads[source] if kind == "accompanied_by" and self._runs_on(source, key) else key
        for head, members in groupby(keys, heads.__getitem__):
            source, kind = self._cause(head)
            yield self._step([self._statements[key] for key in members], heads[source], kind, trigger)

    def _cause(self, key: str) -> tuple[str, str]:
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
        condition = first.premise if first.premise != trigger.text else ""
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
