"""Holds a draft against its precedents."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from extractor.analysis.precedents.lines import Line, Lines
from extractor.analysis.precedents.model import (
    Choice,
    HeldSentence,
    Lacking,
    Precedent,
    PrecedentReport,
    Source,
    phrase,
)
from extractor.analysis.precedents.pairing import Pairing, have_the_same_words
from extractor.analysis.precedents.setting import Shift, shift_of, turn_of
from extractor.analysis.redline.marking import find_edits, segments_of
from extractor.model import Agreement
from extractor.store.precedents import PrecedentText
from extractor.vocabulary import Language, label

_PARTICULARS = "parties"
_LONG_ENOUGH_TO_BE_FOUND = 8


def hold_against(
    draft: Agreement, precedents: Sequence[tuple[Precedent, PrecedentText | None]], choice: Choice, language: Language
) -> PrecedentReport:
    """A precedent without its text is only listed. Of two that are equally close, the first is cited."""
    listed = tuple(replace(each, compared=text is not None) for each, text in precedents)
    report = PrecedentReport(
        language=language,
        fund_name=draft.profile.fund_name,
        choice=choice,
        precedents=listed,
        sentences=(),
        lacking=(),
        notes=(),
    )
    if not precedents:
        return report
    own, texts = Lines(PrecedentText.of(draft)), {Lines(text): each for each, text in precedents if text}
    pairing = Pairing(own, [*texts])
    lacking = () if draft.document.is_summary else _lacking(own, texts, pairing)
    return replace(
        report,
        sentences=tuple(_held(line, pairing, texts, language) for line in own.in_order),
        lacking=tuple(sorted(lacking, key=lambda each: (0, 0) if each.is_expected else (1, -each.count))),
        notes=tuple(_notes(draft, report)),
    )


def _held(line: Line, pairing: Pairing, texts: Mapping[Lines, Precedent], language: Language) -> HeldSentence:
    held = HeldSentence(
        clause=line.clause.path,
        citation=line.clause.citation,
        start=line.start,
        end=line.end,
        quote=line.quote,
        is_heading=line.is_heading,
        status="new",
    )
    if (pair := pairing.closest(line)) is None:
        return held
    other = pair.precedent
    if pairing.is_accepted(pair):
        return replace(held, status="accepted", precedent=_source(other, texts, line.text))
    edits = find_edits(other.text.spelling.tokens(other.quote), line.text.spelling.tokens(line.quote))
    segments = segments_of(other.quote, line.quote, edits)
    held = replace(
        held, status="changed", precedent=_source(other, texts, line.text), segments=segments, difference="words"
    )
    is_same = have_the_same_words(line, other)
    shift = (shift_of(line, other) or Shift("repeated")) if is_same else turn_of(line, other)
    if shift is None:
        return held
    here, there = (phrase("quoted" if each else "nothing", language, words=each) for each in shift[1:])
    topic = label("topics", other.clause.topic, language)
    note = phrase(shift.difference, language, here=here, there=there, topic=topic)
    if is_same:
        return replace(held, difference=shift.difference, note=phrase("same_words", language, note=note))
    return replace(held, note=phrase("other_words", language, note=note))


def _source(line: Line, texts: Mapping[Lines, Precedent], draft: Lines) -> Source:
    precedent = texts[line.text]
    return Source(
        title=precedent.title,
        fund_id=precedent.fund.id if precedent.fund else None,
        version=precedent.fund.version if precedent.fund else None,
        clause=line.clause.path,
        citation=line.clause.citation,
        quote=line.quote,
        wording=line.text.spelling.renamed(line.quote, draft.names),
    )


def _lacking(draft: Lines, texts: Mapping[Lines, Precedent], pairing: Pairing) -> Iterator[Lacking]:
    lost = {line: after for text in texts for line, after in _lost(draft, text, pairing)}
    for line in [*lost]:
        if line in lost:
            # One of each precedent, and of its own precedent the sentence itself.
            alike = {each.text: each for each in reversed([line, *pairing.nearly_the_same(line)]) if each in lost}
            yield Lacking(
                precedent=_source(line, texts, draft),
                topic=line.clause.topic,
                count=len(alike),
                is_expected=2 * len(alike) > len(texts) or any(texts[each].is_model for each in alike),
                after=lost[line],
            )
            for each in alike.values():
                del lost[each]


def _lost(draft: Lines, text: Lines, pairing: Pairing) -> Iterator[tuple[Line, str | None]]:
    """Each with the draft's clause after which it would stand. One that the draft has joined to another is not lost."""
    reworded = "\n".join(line.words for line in draft.in_order if not text.has(line))
    after = None
    for line in text.in_order:
        if pair := pairing.partners.get(line):
            after = pair.line.clause.path
        elif line.clause.topic != _PARTICULARS and not (
            len(line.words) >= _LONG_ENOUGH_TO_BE_FOUND and line.words in reworded
        ):
            yield line, after


def _notes(draft: Agreement, report: PrecedentReport) -> Iterator[str]:
    language = report.language
    if report.compared < len(report.precedents):
        yield phrase("note_closest", language, count=report.compared, of=len(report.precedents))
    if draft.document.is_summary:
        yield phrase("note_summary", language)
    for notice in draft.document.notices:
        yield notice.message_zh if language == "zh" else notice.message
    yield phrase("note_accepted", language)
