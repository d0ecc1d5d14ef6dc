"""Writes the entries of the lead."""

from collections.abc import Sequence
from typing import NamedTuple

from extractor.analysis.comparison import phrases
from extractor.analysis.redline.claims import duty_subject
from extractor.analysis.redline.favours import lean_of_lead_in, leans_of_words, party_of
from extractor.analysis.redline.kinds import duties_in, is_about_liability, kind_of, lone_cues, speaks_of_liability
from extractor.analysis.redline.model import Segment, Substance, phrase
from extractor.analysis.redline.paragraphs import Paragraph
from extractor.analysis.redline.placing import Displaced
from extractor.analysis.redline.quoting import Quoter, shortened
from extractor.analysis.redline.readings import Reading
from extractor.analysis.redline.spots import NEW, OLD, SIDES, Spot
from extractor.vocabulary import Language, entries, label

# These bind the fund, and neither party against the other.
_OF_THE_PORTFOLIO = {"limit", "instrument", "basis"}


class _Setting(NamedTuple):
    """The words that an entry is about."""

    words: Sequence[tuple[Segment, ...]]
    paragraph: Paragraph
    is_liability: bool


class EntryWriter:
    def __init__(self, language: Language) -> None:
        self._language, self._quoter = language, Quoter()

    def of_readings(self, spot: Spot, readings: Sequence[Reading]) -> Substance:
        first, setting = readings[0], self._setting(spot)
        leans = [lean for each in readings for lean in each.leans]
        is_settled = any(leans) and (first.kind != "position" or spot.form == "sentences")
        if not (is_settled or first.kind in _OF_THE_PORTFOLIO):
            leans += leans_of_words(spot)
        old, new = (self._listed([each.texts[side] for each in readings]) for side in SIDES)
        clauses = _clauses(spot)
        reading = first._replace(
            subject=phrases.listed(dict.fromkeys(each.subject for each in readings), self._language),
            texts=(old, new),
            clauses=(first.clauses[OLD] or clauses[OLD], first.clauses[NEW] or clauses[NEW]),
            leans=tuple(leans),
        )
        is_liability = setting.is_liability and not (first.is_named and all(first.texts))
        return self._entry(reading, setting._replace(is_liability=is_liability))

    def of_words(self, spot: Spot) -> Substance:
        kind, setting = kind_of(spot), self._setting(spot)
        subject = self._heading(setting.paragraph)
        old, new = ("".join(segment.text for segment in words) or None for words in setting.words)
        if spans := lone_cues(spot):
            subject = spot.passage(NEW).around(spot.span(NEW))
            old, new = (span and spot.passage(side).text[slice(*span)] for side, span in enumerate(spans))
        elif kind == "duty":
            duty = duties_in(spot, spot.main_side, spot.span(spot.main_side))[0][0]
            subject = duty_subject(duty, self._language)
            old, new = (text and label("modalities", duty.modality, self._language) for text in (old, new))
        reading = Reading(kind, subject, (old, new), _clauses(spot), tuple(leans_of_words(spot)), is_named=False)
        return self._entry(reading, setting)

    def of_moved_sentences(self, source: Spot, spot: Spot) -> Substance:
        old, new = source.paragraph(OLD), spot.paragraph(NEW)
        words = self._quoter.words(source, OLD), self._quoter.words(spot, NEW)
        is_liability = speaks_of_liability(source) or speaks_of_liability(spot)
        kind = "order" if source.revision is spot.revision else "place"
        return self._of_move(kind, old, new, _Setting(words, new, is_liability))

    def of_displaced(self, moved: Displaced) -> Substance:
        paragraphs = moved.old, moved.new
        words = [(Segment("same", shortened(each.text)),) for each in paragraphs]
        is_liability = any(is_about_liability(each, each.text) for each in paragraphs)
        return self._of_move(moved.kind, *paragraphs, _Setting(words, moved.new, is_liability))

    def _of_move(self, kind: str, old: Paragraph, new: Paragraph, setting: _Setting) -> Substance:
        before, after = (self._place(each, with_lead_in=kind == "place") for each in (old, new))
        subject, lean = self._heading(new), lean_of_lead_in(new) - lean_of_lead_in(old)
        return self._entry(
            Reading(kind, subject, (before, after), (old.clause.path, new.clause.path), (lean,)), setting
        )

    def _place(self, paragraph: Paragraph, *, with_lead_in: bool) -> str:
        if with_lead_in and paragraph.lead_in:
            return phrase("under", self._language, lead_in=shortened(paragraph.lead_in.text))
        return paragraph.clause.citation

    def _setting(self, spot: Spot) -> _Setting:
        words = [self._quoter.words(spot, side) for side in SIDES]
        return _Setting(words, spot.paragraph(spot.main_side), speaks_of_liability(spot))

    def _listed(self, texts: list[str | None]) -> str | None:
        """One for each reading, unless all say the same."""
        if len(set(texts)) == 1:
            return texts[0]
        return phrases.listed((text or phrase("nothing", self._language) for text in texts), self._language)

    def _heading(self, paragraph: Paragraph) -> str:
        above: Paragraph | None = paragraph
        while above and not above.clause.heading:
            above = above.lead_in
        return (above and above.clause.heading) or label("topics", paragraph.clause.topic, self._language)

    def _entry(self, reading: Reading, setting: _Setting) -> Substance:
        tier = "liability" if setting.is_liability else entries("substance_kinds")[reading.kind].group or ""
        favours = party_of(reading.leans)
        return Substance(
            kind=reading.kind,
            kind_text=label("substance_kinds", reading.kind, self._language),
            subject=reading.subject,
            before=reading.texts[OLD],
            after=reading.texts[NEW],
            old_clause=reading.clauses[OLD],
            new_clause=reading.clauses[NEW],
            tier=tier,
            tier_text=label("substance_tiers", tier, self._language),
            favours=favours,
            favours_text=phrases.phrase(f"favours_{favours}", self._language) if favours else "",
            heading=reading.subject if reading.is_named else self._heading(setting.paragraph),
            is_read=reading.is_named,
            old_words=setting.words[OLD],
            new_words=setting.words[NEW],
        )


def _clauses(spot: Spot) -> tuple[str | None, str | None]:
    old, new = (spot.paragraph(side).clause.path if spot.passage(side) else None for side in SIDES)
    return old, new
