"""Duties in reading order, each with the words that lead up to it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from extractor.analysis.graph.wording import CLOSING_SUBJECT, cue
from extractor.model import Clause, Duty
from extractor.text.normalise import NormalisedText, normalise
from extractor.vocabulary import shape

# Stray punctuation, a joining word, or the name of a step in a list: 提名：
_OPENING = shape(r"(?:[,;:、]|{but}|并且?|而且?)*(?:[^,:]{1,16}:(?![0-9]{2}))?", "但提名:")
_SHORTEST_PREMISE = 2


@dataclass(frozen=True, slots=True, eq=False)
class Statement:
    duty: Duty
    clause: Clause
    paragraph: int
    """With `sentence`, its rank in the agreement. Only sentences that hold a duty are counted."""
    sentence: int
    opens_sentence: bool
    premise: str
    """The agreement's own words since the last duty of the sentence, without the subject: its own condition."""
    lead: str
    """The premise, normalised."""
    text: str
    """The duty's words, normalised."""

    @property
    def passage(self) -> str:
        return passage_of(self.clause.path)


def passage_of(path: str) -> str:
    """The section of a chapter that holds a clause."""
    return ".".join(path.split(".")[:2])


def read_statements(duties: Iterable[Duty], clauses: Mapping[str, Clause]) -> list[Statement]:
    placed = [(paragraph_at(clauses[duty.clause], duty.start), duty) for duty in duties if duty.clause in clauses]
    statements: list[Statement] = []
    sentence, last = 0, None
    for paragraph, duty in sorted(placed, key=lambda each: (each[0], each[1].start, each[1].focus_start)):
        since = last.focus_end if last and (last.clause, last.start) == (duty.clause, duty.start) else None
        sentence += since is None
        premise = premise_of(duty.quote[(since or duty.start) - duty.start : duty.focus_start - duty.start])
        if not premise and duty.review == "added":
            premise = duty.condition or ""
        lead, text = normalise(premise), normalise(_own_words(duty, since))
        statements.append(
            Statement(duty, clauses[duty.clause], paragraph, sentence, since is None, premise, lead, text)
        )
        last = duty
    return statements


def _own_words(duty: Duty, since: int | None) -> str:
    """A duty's words can take in the duty before or after it, for the object that they share."""
    first = duty.start + duty.quote.rfind(duty.action_text, 0, duty.focus_start - duty.start + len(duty.action_text))
    if first < duty.start or duty.review == "added":  # A reviewer's words.
        return duty.action_text
    start = duty.focus_start if since and first < since else first
    return duty.quote[start - duty.start : duty.focus_end - duty.start]


def paragraph_at(clause: Clause, offset: int) -> int:
    index = min(clause.text.count("\n", 0, offset), len(clause.positions) - 1)
    return clause.positions[index] if clause.positions else 0


def premise_of(words: str) -> str:
    """The words before a duty, without their opening punctuation and the duty's subject."""
    if len(words) <= _SHORTEST_PREMISE:
        return words if cue("otherwise", words) else ""
    view = NormalisedText(words)
    subject, opening = CLOSING_SUBJECT.search(view.text), _OPENING.match(view.text)
    start, end = opening.end() if opening else 0, subject.start() if subject else len(view.text)
    return view.original_text(start, end) if end - start >= _SHORTEST_PREMISE else ""
