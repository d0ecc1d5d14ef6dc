"""A tagged sentence, which is what every rule reads."""

import re
from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple, TypedDict

from extractor.language.tagging.lexicon import Meaning
from extractor.language.tagging.quantities import Quantity
from extractor.model import Clause
from extractor.text.normalise import NormalisedText
from extractor.vocabulary import shape

Span = tuple[int, int]

_BRACKETED_RULE = shape(r"\(([^()]*(?:%|分之|{no_later})[^()]*)\)", "(其中港股不超过50%)")
_ONLY_JOINS = shape(r"…*,(?:{but}|{and_also}|{or}|{leads_into_phrase}|…)*", ",或者")
_ECHO = shape(r".{0,4}?\(不?[含包][^()]{0,12}\)", "以上(含10%)")


class Part(NamedTuple):
    """A word of the vocabulary where it stands in its sentence."""

    start: int
    end: int
    word: str
    meaning: Meaning


class Evidence(TypedDict):
    """The fields of a `Fact` that point at its words."""

    clause: str
    quote: str
    start: int
    end: int
    focus_start: int
    focus_end: int
    page: int | None
    line: int | None
    ocr: bool
    rule: str


@dataclass(eq=False, slots=True)
class Sentence:
    """Offsets count characters of the normalised `text`."""

    clause: Clause
    view: NormalisedText
    offset: int
    """Where the sentence starts in its clause's normalised view."""
    text: str
    paragraph: int
    position: int
    """Its paragraph's rank in the whole document."""
    all_parts: list[Part]
    quantities: list[Quantity]
    asides: list[Span]
    previous: "Sentence | None" = None
    """The one before it in the same clause."""
    run_start: "Sentence | None" = None
    """The first of the sentences that lead up to it with semicolons."""
    lead_in: "Sentence | None" = None
    """The one that introduces the list in which it stands."""
    understood: list[Span] = field(default_factory=list)
    """The stretches that facts account for. A figure outside them is unread."""
    bare: str = field(init=False)
    """The text with … for each character of an aside, and commas for brackets that hold a limit or a deadline."""
    parts: list[Part] = field(init=False)
    """The tagged words outside asides."""
    figures: list[Quantity] = field(init=False)
    """The quantities outside asides."""
    cues: set[str] = field(init=False)
    _part_starts: list[int] = field(init=False)

    def __post_init__(self) -> None:
        bare = self.text
        for start, end in self.asides:
            bare = bare[:start] + "…" * (end - start) + bare[end:]
        self.bare = _BRACKETED_RULE.sub(r",\1,", bare) if "(" in bare else bare
        self.parts = [part for part in self.all_parts if bare[part.start] != "…"] if self.asides else self.all_parts
        self.figures = [quantity for quantity in self.quantities if bare[quantity.start] != "…"]
        self.cues = {cue for part in self.parts for cue in part.meaning.cues}
        self._part_starts = [part.start for part in self.parts]

    @property
    def is_heading(self) -> bool:
        return self.paragraph == 0 and self.clause.heading is not None

    def parts_in(self, start: int, end: int) -> list[Part]:
        return self.parts[bisect_left(self._part_starts, start) : bisect_left(self._part_starts, end)]

    def cues_in(self, start: int, end: int) -> set[str]:
        return {cue for part in self.parts_in(start, end) for cue in part.meaning.cues}

    @property
    def opening(self) -> "Sentence | None":
        """The part before the semicolon, which this one may lean on for what it leaves out."""
        before = self.previous
        return before if before and before.paragraph == self.paragraph and before.text.endswith(";") else None

    def lead_ins(self) -> list["Sentence"]:
        """The sentences that introduce its list and the lists around that, nearest first."""
        chain, sentence = [], self.lead_in
        while sentence:
            chain.append(sentence)
            sentence = sentence.lead_in
        return chain

    def original(self, start: int, end: int) -> str:
        """The agreement's own characters for a stretch, without punctuation at its ends."""
        return self.view.original_text(self.offset + start, self.offset + end).strip(" ,，;；。:：、|≤≥")

    def pass_over(self, offsets: Iterable[int]) -> None:
        """Has the grammar step over the commas at these offsets, as it does over asides."""
        for offset in offsets:
            self.bare = self.bare[:offset] + "…" + self.bare[offset + 1 :]

    def locate(self, start: int, end: int) -> Span:
        """From offsets in the clause's own characters, as a fact has them, back to those of `text`."""

        def at(original: int) -> int:
            offsets = range(self.offset, self.offset + len(self.text))
            return bisect_left(offsets, original, key=lambda offset: self.view.original_span(offset, offset + 1)[0])

        return at(start), at(end)

    def describe(self, *spans: Span) -> str | None:
        """The words of some stretches, for a fact that holds them and so accounts for their figures."""
        if not spans:
            return None
        self.understood += spans
        runs: list[Span] = []
        for start, end in spans:  # Neighbours keep the word that joins them: 或者 and 且 mean different things.
            if runs and _ONLY_JOINS.fullmatch(self.bare, runs[-1][1], start):
                start = runs.pop()[0]
            runs.append((start, end))
        return "，".join(filter(None, (self.original(start, end) for start, end in runs))) or None

    def accounts_for(self, figure: Quantity) -> bool:
        return any(start <= figure.start < end for start, end in self.understood)

    def evidence(self, start: int, end: int, rule: str) -> Evidence:
        # A stop inside brackets does not end the sentence for the grammar, but it does end a quote.
        stops = [stop.end() for stop in re.finditer("[。;](?![”’])", self.text)] if self.asides else []
        first = max((stop for stop in stops if stop <= start), default=0)
        last = min((stop for stop in stops if stop >= end), default=len(self.text))
        quote_start, quote_end = self.view.original_span(self.offset + first, self.offset + last)
        focus_start, focus_end = self.view.original_span(self.offset + start, self.offset + end)
        place = self.clause.place_at(focus_start)
        return Evidence(
            clause=self.clause.path,
            quote=self.clause.text[quote_start:quote_end],
            start=quote_start,
            end=quote_end,
            focus_start=focus_start,
            focus_end=focus_end,
            page=place.page,
            line=place.line,
            ocr=place.ocr,
            rule=rule,
        )

    def read_figure(self, start: int, end: int, rule: str) -> Evidence:
        """Evidence for a fact that is the reading of these figures. It accounts for an echo such as (含10%) too."""
        echo = _ECHO.match(self.text, end)
        self.understood.append((start, echo.end() if echo else end))
        return self.evidence(start, end, rule)
