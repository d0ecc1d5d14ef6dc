"""A draft against its precedents, as data. Its labels are in one language."""

from dataclasses import dataclass
from typing import Literal

from extractor.analysis.redline.model import Segment
from extractor.store.funds import Fund
from extractor.vocabulary import Language, label

Status = Literal["accepted", "changed", "new"]
Difference = Literal["words", "chapter", "lead_in", "previous", "reference", "repeated"]
Choice = Literal["given", "remembered", "custodian"]


def phrase(phrase_id: str, language: Language, **blanks: object) -> str:
    return label("precedent_phrases", phrase_id, language).format(**blanks)


@dataclass(frozen=True, slots=True, kw_only=True)
class Precedent:
    title: str
    fund: Fund | None
    """None for a file."""
    is_model: bool = False
    """A file or a version of the draft's own fund: all that it has is expected."""
    compared: bool = True
    """Of many precedents, only those with the closest sentences are compared in full."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Source:
    """A sentence of a precedent."""

    title: str
    fund_id: int | None
    """With `version`, None for a file."""
    version: int | None
    clause: str
    citation: str
    quote: str
    wording: str
    """The `quote` with the draft's names for the fund and the parties, so that the other side may read it."""


@dataclass(frozen=True, slots=True, kw_only=True)
class HeldSentence:
    clause: str
    citation: str
    start: int
    end: int
    quote: str
    """The clause's `text[start:end]`."""
    is_heading: bool
    status: Status
    precedent: Source | None = None
    """Where it was accepted, or what it was changed from."""
    segments: tuple[Segment, ...] = ()
    """If `changed`: `removed` is what only the precedent has, and `added` what only the draft has."""
    difference: Difference | None = None
    """If `changed`: its `words`, or else what gives the same words another sense here."""
    note: str | None = None
    """Tells a difference that the segments do not show."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Lacking:
    """A sentence that precedents have, and to which nothing in the draft answers."""

    precedent: Source
    topic: str
    count: int
    """Of the precedents that were compared, those that have it or nearly the same."""
    is_expected: bool
    """More than half of them have it, or one that `is_model`."""
    after: str | None
    """The draft's clause that answers to what stands before it there."""


@dataclass(frozen=True, slots=True, kw_only=True)
class PrecedentReport:
    language: Language
    fund_name: str
    choice: Choice
    """How the precedents were chosen."""
    precedents: tuple[Precedent, ...]
    sentences: tuple[HeldSentence, ...]
    """In reading order. Empty if there is no precedent, since nothing is then known to be new."""
    lacking: tuple[Lacking, ...]
    """What is expected comes first, in the precedents' order; then the rest, the commonest first."""
    notes: tuple[str, ...]

    @property
    def compared(self) -> int:
        return sum(each.compared for each in self.precedents)

    @property
    def to_read(self) -> tuple[HeldSentence, ...]:
        return tuple(each for each in self.sentences if each.status != "accepted")

    @property
    def missed(self) -> tuple[Lacking, ...]:
        """What is lacking and was to be expected."""
        return tuple(each for each in self.lacking if each.is_expected)

    def count(self, status: Status) -> int:
        return sum(each.status == status for each in self.sentences)

    @property
    def summary(self) -> str:
        if not self.precedents:
            return phrase("no_precedent", self.language)
        counts = {status: self.count(status) for status in ("accepted", "changed", "new")}
        return phrase("counts", self.language, lacking=len(self.missed), **counts)
