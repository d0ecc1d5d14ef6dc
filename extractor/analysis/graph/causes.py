"""Gives each duty at most one cause: an event that triggers it, or an earlier duty that it follows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from extractor.analysis.graph.links import Link, adjacent_link, explicit_link
from extractor.analysis.graph.statements import Statement
from extractor.analysis.graph.wording import cue, events_in, family
from extractor.model import Clause
from extractor.text.normalise import NormalisedText, normalise
from extractor.vocabulary import shape

# The longest condition that is read as a case of the one before the semicolon: …；如交易已生效，则….
_LONGEST_SUBCASE = 16
_LONGEST_TITLE = 30
_SENTENCES_BACK = 6
# Events that a heading can name for all that stands under it: procedures, and mishaps where it says 处理.
_PROCEDURES = ("replacement", "overseas_custodian_replacement", "termination")
_MISHAPS = ("wrong_instruction", "failed_instruction", "shortfall", "pricing_error")
_BREACHES: dict[tuple[str, tuple[str, ...]], str] = {
    ("custodian_supervision", ("custodian",)): "breach",
    ("manager_supervision", ("manager",)): "custodian_breach",
}
_FINDS = shape("{discovering}", "托管人发现")
_FIRST_OF_CASES = shape(rf",{{if}}[^,]{{2,{_LONGEST_SUBCASE}}}$", "发现指令违规,如尚未成交")
# In 募集期结束时的名册 the event only says which register is meant.
_DATES_A_THING = shape(
    r"(?<![^,、])[^,、]*(?<![按及准])[时日]的(?![0-9一二三四五六七八九十次下第当前])(?=[^,]{2})", "合同终止时的名册"
)
_HEADS_STEPS = shape(r"(?:^|[^间和与及、]){link_cues.procedure}[^,]{0,6}$", "处理程序如下:")
_NAMES_THE_CONTRACT = shape("协议|合同|违约", "违反本协议的")
_NAMES_ITS_STEP = shape(r"^[^,:]{2,16}:", "提名:由托管人提名")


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
        self._lead_ins: dict[str, str] = {}
        self._untitled: dict[str, Occasion] = {}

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
        if title and family(title.event) in _PROCEDURES:
            return self._procedure_step(this, title)
        event = _event_of(this)
        if this.opens_sentence and (step := self._listed_step(this, title, event)):
            return step
        link = explicit_link(this, self._earlier)
        if link and not _starts_afresh(this, event, link) and not self._leads_from_nowhere(link, event):
            return link
        if event and not self._restates(this, event):
            return Occasion(event, _shared_premise(this, event), this.clause.path)
        link = adjacent_link(this, self._earlier)
        if link and self._is_telling(link):
            return link
        # Once the failure has been named, the clause goes on to when the custodian is not at fault.
        is_past_it = (
            title and title.event == "failed_instruction" and self._earlier and self._earlier[0].clause is this.clause
        )
        return self._subcase(this) or (None if is_past_it else title) or _plain_condition(this)

    def _leads_from_nowhere(self, link: Link, event: str | None) -> bool:
        """Failing in a standing duty is an event of its own: 托管人应监督…。托管人未尽监督职责的，…."""
        origin = self._origins.get(link.source)
        return bool(event) and link.kind == "if_unmet" and (origin is None or origin.event == "other")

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
        steps = self._list_of_steps(this.clause, is_titled=True)
        last = self._earlier[0] if self._earlier else None
        if last and not this.opens_sentence:
            return adjacent_link(this, self._earlier)
        if last and steps and steps is self._list_of_steps(last.clause, is_titled=True):
            return Link(last, "next_step")
        # Under a title for both parties, a clause can say which of them it is about.
        named = next((event for event in events_in(this.lead) if family(event) == "replacement"), title.event)
        if title.event == "replacement" and named != title.event:
            return Occasion(named, this.premise, this.clause.path)
        return self._origins.get(last, title) if last and last.paragraph == this.paragraph else title

    def _listed_step(self, this: Statement, title: Occasion | None, event: str | None) -> Cause | None:
        """An item of any other procedure, unless it speaks of an event of its own."""
        steps = self._list_of_steps(this.clause, is_titled=False)
        if not steps or (event and not (title and family(event) == family(title.event))):
            return None
        last = self._earlier[0] if self._earlier else None
        if last and steps is self._list_of_steps(last.clause, is_titled=False):
            in_the_item = self._earlier if last.clause is this.clause else []
            return explicit_link(this, in_the_item) or adjacent_link(this, in_the_item) or Link(last, "next_step")
        lead_in = _lead_in(steps)
        named = next(events_in(normalise(lead_in)), "other")
        return title or self._untitled.setdefault(steps.path, Occasion(named, lead_in, steps.path))

    def _list_of_steps(self, item: Clause, *, is_titled: bool) -> Clause | None:
        """The clause that introduces it as a step. Under the title of a procedure, less has to be said for that."""
        while (parent := self._clauses.get(item.parent or "")) and parent.parent:
            if parent.path not in self._lead_ins:
                self._lead_ins[parent.path] = normalise(_lead_in(parent))
            lead_in = self._lead_ins[parent.path]
            if not is_titled:
                return parent if not item.heading and _HEADS_STEPS.search(lead_in) else None
            if cue("procedure", lead_in) or _NAMES_ITS_STEP.match(normalise(item.text[:_LONGEST_TITLE])):
                return parent
            item = parent
        return None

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


def _lead_in(clause: Clause) -> str:
    """The last sentence before its items."""
    paragraphs = clause.text.split("\n")
    introducing = next((each for each in paragraphs if each.endswith(("：", ":"))), paragraphs[0])
    return introducing.rpartition("。")[2].rstrip("：:")


def _event_of(this: Statement) -> str | None:
    event = next(events_in(_DATES_A_THING.sub("", this.lead)), None) if this.lead else None
    # In the chapter on liability nobody is being supervised.
    is_a_breach = event in ("breach", "custodian_breach") and this.clause.topic == "liability"
    return "breach_of_contract" if is_a_breach and _NAMES_THE_CONTRACT.search(this.lead) else event


def _shared_premise(this: Statement, event: str) -> str:
    """Without the first of the cases that it goes on to tell apart: 如发现…，如尚未成交，则…；如已成交，则…."""
    case = _FIRST_OF_CASES.search(this.lead) if this.duty.quote.rstrip().endswith(("；", ";")) else None
    if case and event in events_in(this.lead[: case.start()]):
        return NormalisedText(this.premise).original_text(0, case.start())
    return this.premise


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
    return bool(_FINDS.search(before)) or event in events_in(before)


def _plain_condition(this: Statement) -> Occasion | None:
    """Whatever its words, what a supervisor finds and gives notice of, or wants corrected, is a breach."""
    if not (this.duty.condition and this.premise):
        return None
    breach = _BREACHES.get((this.clause.topic, this.duty.actors)) if this.duty.action in ("notify", "request") else None
    is_found = _FINDS.search(this.lead) or cue("correction", this.text)
    return Occasion(breach if breach and is_found else "other", this.premise, this.clause.path)
