"""Gives each duty at most one cause: an event that triggers it, or an earlier duty that it follows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from extractor.analysis.graph.links import Link, adjacent_link, explicit_link
from extractor.analysis.graph.statements import Statement
from extractor.analysis.graph.wording import cue, events_in, family
from extractor.model import Clause
from extractor.text.normalise import normalise

# The longest condition that is read as a case of the one before the semicolon: …；如交易已生效，则….
_LONGEST_SUBCASE = 16
_LONGEST_TITLE = 30
_SENTENCES_BACK = 6
# Events that a heading can name for all that stands under it: procedures, and mishaps where it says 处理.
_PROCEDURES = ("replacement", "overseas_custodian_replacement", "termination")
_MISHAPS = ("wrong_instruction", "shortfall", "pricing_error")
_BREACHES: dict[tuple[str, tuple[str, ...]], str] = {
    ("custodian_supervision", ("custodian",)): "breach",
    ("manager_supervision", ("manager",)): "custodian_breach",
}


@dataclass(frozen=True, slots=True, eq=False)
class Occasion:
    """An event, at one place that speaks of it."""

    event: str
    words: str
    clause: str


Cause = Occasion | Link


def find_causes(statements: Sequence[Statement], clauses: Mapping[str, Clause]) -> dict[Statement, Cause]:
    finder = _CauseFinder(clauses)
    for statement in statements:
        finder.read(statement)
    return finder.causes


class _CauseFinder:
    def __init__(self, clauses: Mapping[str, Clause]) -> None:
        self.causes: dict[Statement, Cause] = {}
        self._clauses = clauses
        self._earlier: list[Statement] = []
        self._origins: dict[Statement, Occasion] = {}
        self._titles: dict[str, Occasion | None] = {}

    def read(self, this: Statement) -> None:
        while self._earlier and not _is_within_reach(self._earlier[-1], this):
            self._earlier.pop()
        if cause := self._cause(this):
            self.causes[this] = cause
            if origin := cause if isinstance(cause, Occasion) else self._origins.get(cause.source):
                self._origins[this] = origin
        self._earlier.insert(0, this)

    def _cause(self, this: Statement) -> Cause | None:
        title = self._title(this.clause)
        if title and this.duty.quote.endswith(("：", ":")) and cue("procedure", this.text):
            return None  # 须依照如下程序进行： only announces the steps.
        if title and (step := self._procedure_step(this, title)):
            return step
        event = next(events_in(this.lead), None) if this.lead else None
        link = explicit_link(this, self._earlier)
        if link and not _starts_afresh(this, event, link):
            return link
        if event and not self._restates(this, event):
            return Occasion(event, this.premise, this.clause.path)
        link = adjacent_link(this, self._earlier)
        if link and self._is_telling(link):
            return link
        return self._subcase(this) or title or _plain_condition(this)

    def _restates(self, this: Statement, event: str) -> bool:
        """The event is the one that this sentence has been about so far."""
        origin = None if this.opens_sentence else self._origins.get(self._earlier[0])
        return origin is not None and family(origin.event) == family(event)

    def _is_telling(self, link: Link) -> bool:
        """That two duties share a sentence says something only where the first is itself set off by something."""
        return link.kind != "accompanied_by" or link.source in self.causes

    def _subcase(self, this: Statement) -> Occasion | None:
        last = self._earlier[0] if self._earlier else None
        if not last or last.paragraph != this.paragraph or last.duty.end != this.duty.start:
            return None
        origin = self._origins.get(last)
        runs_on = last.duty.quote.rstrip().endswith(("；", ";")) and 0 < len(this.lead) <= _LONGEST_SUBCASE
        return origin if runs_on and origin and origin.event != "other" else None

    def _procedure_step(self, this: Statement, title: Occasion) -> Cause | None:
        """Under the title of a procedure, the title is the event, whatever each item repeats of it."""
        if family(title.event) not in _PROCEDURES:
            return None
        parent = self._clauses.get(this.clause.parent or "")
        is_listed = parent and parent.parent and cue("procedure", normalise(parent.text))
        last = self._earlier[0] if self._earlier else None
        if last and not this.opens_sentence:
            return adjacent_link(this, self._earlier)
        if last and is_listed and last.clause.parent == this.clause.parent:
            return Link(last, "next_step")
        # Under a title for both parties, a clause can say which of them it is about.
        named = next((event for event in events_in(this.lead) if family(event) == "replacement"), title.event)
        if title.event == "replacement" and named != title.event:
            return Occasion(named, this.premise, this.clause.path)
        return self._origins.get(last, title) if last and last.paragraph == this.paragraph else title

    def _title(self, clause: Clause) -> Occasion | None:
        """The event that the nearest heading above names. Headings that repeat one event share its occasion."""
        if clause.path not in self._titles:
            parent = self._clauses.get(clause.parent or "")
            above = self._title(parent) if parent else None
            introduces = len(clause.text) <= _LONGEST_TITLE and clause.text.endswith(("：", ":"))
            words = clause.heading or (clause.text[:-1] if introduces else "")
            event = _titled_event(clause, normalise(words)) if words else None
            is_new = event is not None and (above is None or above.event != event)
            self._titles[clause.path] = Occasion(event, words, clause.path) if event and is_new else above
        return self._titles[clause.path]


def _titled_event(clause: Clause, title: str) -> str | None:
    if clause.parent is None:
        return "replacement" if clause.topic == "replacement" else None
    named = (*_PROCEDURES, *(_MISHAPS if cue("handling", title) else ()))
    return next((event for event in events_in(title) if family(event) in named), None)


def _is_within_reach(earlier: Statement, this: Statement) -> bool:
    same_chapter = earlier.clause.path.partition(".")[0] == this.clause.path.partition(".")[0]
    return same_chapter and this.sentence - earlier.sentence <= _SENTENCES_BACK


def _starts_afresh(this: Statement, event: str | None, link: Link) -> bool:
    """A premise that names an event, or its discovery, before a failure: 阻挠监督，…或经警告仍不改正的."""
    failure = cue("failure", this.lead)
    if not event or link.kind != "if_unmet" or not failure:
        return False
    before = this.lead[: failure.start()]
    return "发现" in before or event in events_in(before)


def _plain_condition(this: Statement) -> Occasion | None:
    """Whatever its words, what a supervisor finds and gives notice of, or wants corrected, is a breach."""
    if not (this.duty.condition and this.premise):
        return None
    breach = _BREACHES.get((this.clause.topic, this.duty.actors)) if this.duty.action in ("notify", "request") else None
    is_found = "发现" in this.lead or cue("correction", this.text)
    return Occasion(breach if breach and is_found else "other", this.premise, this.clause.path)
