"""The grammar of a sentence, as the rules for facts see it."""

from bisect import bisect_right
from dataclasses import dataclass, field
from operator import attrgetter

from extractor.language.grammar.phrases import Phrase
from extractor.language.tagging.sentence import Part, Sentence, Span


@dataclass(slots=True)
class Predicate:
    phrase_index: int
    start: int
    """With `end`, the words that say what is to be done, from the modal on."""
    end: int
    actors: tuple[str, ...]
    modality: str
    verbs: list[Part]
    rule: str
    """How the actor was found."""
    conditions: list[Span] = field(default_factory=list)
    fronted: int | None = None
    """Where its words begin if an object or a negation stands before `start`: 对该损失不承担责任."""
    vouches: bool = False
    """The actor answers for a state of things (确保…), whatever verbs describe that."""

    @property
    def action(self) -> str:
        if self.vouches:
            return "ensure"
        return self.verbs[0].meaning.action or "other" if self.verbs else "other"

    @property
    def wording(self) -> Span:
        return self.start if self.fronted is None else min(self.fronted, self.start), self.end


@dataclass(frozen=True, slots=True)
class Inherited:
    """What a sentence can take from the one before it, or from the lead-in of its list."""

    actors: tuple[str, ...] = ()
    modality: str | None = None
    """Set for an item of a list of duties, which needs no modal word of its own."""
    circumstance: bool = False
    """Set for an item of a list of cases or things (下列情形, 下列文件), where a plain statement is no duty."""
    condition: str | None = None
    """The agreement's words for when the whole list, or the sentence that this one goes on from, holds."""


@dataclass(slots=True)
class Analysis:
    """A sentence with its grammar."""

    sentence: Sentence
    phrases: list[Phrase]
    predicates: list[Predicate]
    subject: tuple[str, ...]
    """Who is acting when the sentence ends, for a next one that leaves its subject out."""
    inherited: Inherited
    announcement: Predicate | None = None
    """A predicate that leaves to the items of its list what is to be done: 基金管理人负责："""

    def phrase_index(self, offset: int) -> int:
        return min(bisect_right(self.phrases, offset, key=attrgetter("end")), len(self.phrases) - 1)

    def phrase_at(self, offset: int) -> Phrase:
        return self.phrases[self.phrase_index(offset)]

    def condition_of(self, predicate: Predicate) -> str | None:
        outer, own = self.inherited.condition, self.sentence.describe(*predicate.conditions)
        return f"{outer}，{own}" if outer and own else outer or own
