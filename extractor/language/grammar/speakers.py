"""Follows who is acting through a sentence, so that a predicate without a subject gets the right one."""

from extractor.language.grammar import subjects
from extractor.language.grammar.analysis import Inherited
from extractor.language.grammar.mentions import SIGNATORIES, Mention, resolve
from extractor.language.grammar.phrases import Phrase
from extractor.language.grammar.stretches import Stretch
from extractor.language.tagging.sentence import Part, Sentence
from extractor.vocabulary import shape, words

Actors = tuple[tuple[str, ...], str]
"""Parties, and how they were found."""

_FINDS = shape(r"(?<!没有)(?<!未)(?<!未能){finding}", "发现")
_DEFAULTS = shape(r"{failing}|{defaulting}", "逾期未纠正")
_REACTIONS = ("report", "refuse", "suspend", "supervise")
"""What one party does about the other's default."""


class Speaker:
    def __init__(self, sentence: Sentence, inherited: Inherited) -> None:
        self._sentence = sentence
        self._inherited = inherited
        self.subject: tuple[str, ...] = ()
        self.is_a_thing = False
        self._rule = ""
        self._before: Actors = (), ""
        self._fallback: tuple[str, ...] = ()
        self._in_default = False
        self._only_bears = False
        self._has_acted = False

    def hear(self, mention: Mention, rule: str) -> None:
        self._before = (self.subject, self._rule) if self._has_acted else ((), "")
        known = self.actors()[0] if "same" in mention.parties else self.subject
        self.subject, self._rule = resolve(mention.parties, known), rule
        self.is_a_thing = self._in_default = self._only_bears = False

    def fall_back_on(self, mention: Mention) -> None:
        """It acts unless another is named."""
        self._fallback = resolve(mention.parties, ())

    def hear_in_condition(self, mention: Mention, condition: Phrase) -> bool:
        """The subject of a condition goes on as the subject, unless the sentence has one that has yet to act."""
        if "counterpart" in mention.parties and self.subject:
            return False  # 对方 is named from the side of whoever goes on acting.
        if self._inherited.modality and not self._has_acted:
            return False  # The list says who acts.
        finds = _FINDS.search(condition.text) and self._rule == "subject_in_condition"
        is_new_case = (
            self._has_acted and not condition.text.startswith(words("upon_consent")) and "fund" not in mention.parties
        )
        if self.subject not in ((), ("fund",)) and not (
            finds or is_new_case or (_FINDS.search(condition.text) and not self._has_acted)
        ):
            return False
        self.hear(mention, "subject_in_condition")
        is_one = len(mention.parties) == 1
        self._in_default = is_one and bool(_DEFAULTS.search(condition.text)) and not _FINDS.search(condition.text)
        self._has_acted = False
        return True

    def note_fault(self, condition: Phrase) -> None:
        if at_fault := subjects.party_at_fault(self._sentence, condition):
            self.fall_back_on(at_fault)

    def after_agent(self, modality: str | None) -> None:
        """An auditor does one step, and whoever bears a loss only bears it: neither takes over the sentence."""
        if self.subject == ("other",) and modality != "liability" and self._before[0]:
            self.subject, self._rule = self._before
        self._only_bears = modality == "liability"

    def actors(self) -> Actors:
        if self.subject:
            return self.subject, self._rule
        if self.is_a_thing:
            return (), "no_actor"
        if self._inherited.modality:
            return self._inherited.actors, "lead_in"
        if self._fallback:
            return self._fallback, "subject_in_condition"
        return self._inherited.actors, "elided_subject" if self._inherited.actors else "no_actor"

    def actors_of(self, stretch: Stretch, modality: str | None, verbs: list[Part], *, is_stated: bool) -> Actors:
        action = verbs[0].meaning.action if verbs else None
        if modality and not is_stated:
            reacts = modality in ("obligation", "right") and (action in _REACTIONS or modality == "right")
            earlier = self._before[0] or self._inherited.actors
            if self._only_bears and self._before[0] and modality != "liability" and action != "recover":
                (self.subject, self._rule), self._only_bears = self._before, False
            elif self._in_default and reacts and earlier:
                self.subject, self._rule, self._in_default = earlier, "elided_subject", False
        self._has_acted = self._has_acted or bool(modality)
        actors, rule = self.actors()
        if actors == ("fund",) and action == "appoint" and not is_stated and (named := self._last_signatory(stretch)):
            return named, "elided_subject"  # The fund calls no meeting.
        if modality and not is_stated and rule != "lead_in" and self._is_addressed(stretch, actors):
            self.subject, self._rule = resolve(("counterpart",), actors), "elided_subject"
            return self.actors()
        return actors, rule

    def _last_signatory(self, stretch: Stretch) -> tuple[str, ...]:
        """Of those that open a phrase before the stretch."""
        text = self._sentence.bare
        openers = (
            p for p in reversed(self._sentence.parts_in(0, stretch.start)) if not p.start or text[p.start - 1] == ","
        )
        return next(((party,) for part in openers if (party := part.meaning.party) and party in SIGNATORIES), ())

    def _is_addressed(self, stretch: Stretch, actors: tuple[str, ...]) -> bool:
        """Nobody sends to themselves: a subject left out before 向基金托管人 is the manager."""
        if len(actors) != 1 or actors[0] not in SIGNATORIES or self._sentence.clause.topic == "replacement":
            return False
        text = self._sentence.bare
        return any(
            mention.parties == actors
            and stretch.body <= mention.start < stretch.end
            and text.endswith(words("addressing"), 0, mention.start)
            and not text.startswith((*words("standing"), "指定", "的"), mention.start)
            and not subjects.only_describes(text, mention)
            for mention in stretch.phrase.mentions
        )
