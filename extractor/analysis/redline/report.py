"""Puts the redline together."""

from collections.abc import Iterable, Iterator, Sequence

from extractor.analysis.redline.blocks import Block, blocks_of
from extractor.analysis.redline.changes import changes_of, marked_paragraphs
from extractor.analysis.redline.marking import segments_of
from extractor.analysis.redline.model import Redline, Side, phrase
from extractor.analysis.redline.paragraphs import paragraphs_of
from extractor.analysis.redline.references import Renumbering
from extractor.analysis.redline.revisions import marks_of, revisions_of
from extractor.analysis.redline.spelling import Names, Spelling
from extractor.analysis.redline.substance import find_substance
from extractor.analysis.redline.tracking import Tracking
from extractor.model import Agreement, Annotation
from extractor.store.funds import Fund
from extractor.text.normalise import skeleton
from extractor.vocabulary import Language, label


def redline_of(
    old: Agreement,
    new: Agreement,
    language: Language = "zh",
    funds: tuple[Fund | None, Fund | None] = (None, None),
    offered: Iterable[Annotation] = (),
) -> Redline:
    """`funds` says which stored funds the two are, if they are. `offered` is the wording that we proposed."""
    spelling = Spelling(
        Names(each.profile.fund_name, each.profile.manager, each.profile.custodian) for each in (old, new)
    )
    blocks = blocks_of(
        paragraphs_of(old, spelling, _outside(new, old)), paragraphs_of(new, spelling, _outside(old, new))
    )
    renumbering = Renumbering(blocks)
    edits = {block: marks_of(block, spelling, renumbering) for block in blocks if not block.is_departure}
    marks = {block: segments_of(block.old.text, block.new.text, own) for block, own in edits.items()}
    tracking = Tracking(old.document, new.document, offered, edits, language)
    substance = find_substance(revisions_of(edits, spelling, renumbering), renumbering, tracking, language)
    particulars = list(_particulars(old, new))
    return Redline(
        language=language,
        old=_side(old, funds[0], language),
        new=_side(new, funds[1], language),
        substance=tuple(each for _, each in substance),
        changes=tuple(changes_of(marks, substance, tracking, language)),
        paragraphs=tuple(marked_paragraphs(blocks, marks)),
        notes=(
            *(
                phrase("note_particular", language, field=phrase(field, language), before=before, after=after)
                for field, before, after in particulars
            ),
            *_cautions(old, new, language),
            *_stale(blocks, renumbering, language),
        ),
        renamed=tuple(each for each in particulars if each[0] != "date"),
    )


def _outside(summary: Agreement, other: Agreement) -> set[str]:
    """The topics that `other` has only because `summary` is one."""
    if not summary.document.is_summary:
        return set()
    return {clause.topic for clause in other.clauses} - {clause.topic for clause in summary.clauses}


def _side(agreement: Agreement, fund: Fund | None, language: Language) -> Side:
    name, file = agreement.profile.fund_name, agreement.document.file_name
    version = fund.version if fund else None
    kind = agreement.document.kind
    said = (
        name
        if kind == "agreement"
        else phrase("with_kind", language, name=name, kind=label("documents", kind, language))
    )
    return Side(
        title=phrase(
            "version" if fund and fund.latest_version > 1 else "file", language, name=said, file=file, version=version
        ),
        fund_name=name,
        file_name=file,
        fund_id=fund.id if fund else None,
        version=version,
        kind=kind,
    )


def _particulars(old: Agreement, new: Agreement) -> Iterator[tuple[str, str, str]]:
    """New names are no changes of the clauses, but nobody should miss them."""
    for field in ("fund_name", "manager", "custodian", "date"):
        before, after = getattr(old.profile, field), getattr(new.profile, field)
        if before and after and skeleton(before) != skeleton(after):
            yield field, before, after


def _cautions(old: Agreement, new: Agreement, language: Language) -> Iterator[str]:
    yield phrase("note_ignored", language)
    if old.document.is_summary or new.document.is_summary:
        yield phrase("note_summary", language)
    for document in (old.document, new.document):
        for notice in document.notices:
            message = notice.message_zh if language == "zh" else notice.message
            yield phrase("note_notice", language, file=document.file_name, message=message)


def _stale(blocks: Sequence[Block], renumbering: Renumbering, language: Language) -> Iterator[str]:
    for block in blocks:
        for reference, targets in renumbering.stale(block):
            blanks = {"clause": reference.clause, "words": reference.focus, "targets": ", ".join(targets)}
            yield phrase("note_stale_reference", language, **blanks)
