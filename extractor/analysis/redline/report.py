"""Puts the redline together."""

from collections.abc import Iterator, Sequence

from extractor.analysis.redline.blocks import Block, blocks_of
from extractor.analysis.redline.changes import changes_of, marked_paragraphs
from extractor.analysis.redline.marking import Edit, find_edits, segments_of
from extractor.analysis.redline.model import Redline, Side, Substance, phrase
from extractor.analysis.redline.paragraphs import paragraphs_of
from extractor.analysis.redline.positions import changed_positions
from extractor.analysis.redline.references import Renumbering
from extractor.analysis.redline.spelling import Names, Spelling
from extractor.analysis.redline.substance import find_substance
from extractor.model import Agreement
from extractor.store.funds import Fund
from extractor.text.normalise import skeleton
from extractor.vocabulary import Language, entries

# Two funds' agreements differ in hundreds of duties, which would bury the rest.
_MOST_DUTIES = 30
_CHANGED_BY_A_WORD = {"modality", "actor", "negation"}


def redline_of(
    old: Agreement, new: Agreement, language: Language = "zh", funds: tuple[Fund | None, Fund | None] = (None, None)
) -> Redline:
    """`funds` says which stored funds the two are, if they are."""
    spelling = Spelling(
        Names(each.profile.fund_name, each.profile.manager, each.profile.custodian) for each in (old, new)
    )
    blocks = blocks_of(
        paragraphs_of(old, spelling, _outside(new, old)), paragraphs_of(new, spelling, _outside(old, new))
    )
    renumbering = Renumbering(blocks)
    edits = {block: _edits(block, spelling, renumbering) for block in blocks if not block.is_departure}
    marks = {block: segments_of(block.old.text, block.new.text, own) for block, own in edits.items()}
    places = {block: index for index, block in enumerate(blocks)}
    found = [*find_substance(edits, renumbering, language), *changed_positions(edits, language)]
    substance = sorted(found, key=lambda each: (_rank(each[1]), places[each[0]]))
    duties = sum(each.kind == "duty" for _, each in substance)
    too_many = [phrase("note_duties", language, count=duties)] if duties > _MOST_DUTIES else []
    return Redline(
        language=language,
        old=_side(old, funds[0], language),
        new=_side(new, funds[1], language),
        substance=tuple(each for _, each in substance if not (too_many and each.kind == "duty")),
        changes=tuple(changes_of(marks, substance, language)),
        paragraphs=tuple(marked_paragraphs(blocks, marks)),
        notes=(
            *_particulars(old, new, language),
            *_cautions(old, new, language),
            *too_many,
            *_stale(blocks, renumbering, language),
        ),
    )


def _rank(substance: Substance) -> tuple[bool, int]:
    """What was changed stands before what only came or went. A 不 or a party that came changes what was there."""
    came_or_went = None in (substance.before, substance.after) and substance.kind not in _CHANGED_BY_A_WORD
    return came_or_went, list(entries("substance_kinds")).index(substance.kind)


def _outside(summary: Agreement, other: Agreement) -> set[str]:
    """The topics that `other` has only because `summary` is one."""
    if not summary.document.is_summary:
        return set()
    return {clause.topic for clause in other.clauses} - {clause.topic for clause in summary.clauses}


def _edits(block: Block, spelling: Spelling, renumbering: Renumbering) -> list[Edit]:
    if block.old.key == block.new.key:
        return []
    if not (block.old and block.new):
        return [Edit((0, len(block.old.text)), (0, len(block.new.text)))]
    old_atoms, new_atoms = renumbering.atoms(block)
    return find_edits(spelling.tokens(block.old.text, old_atoms), spelling.tokens(block.new.text, new_atoms))


def _side(agreement: Agreement, fund: Fund | None, language: Language) -> Side:
    name, file = agreement.profile.fund_name, agreement.document.file_name
    version = fund.version if fund else None
    return Side(
        title=phrase(
            "version" if fund and fund.latest_version > 1 else "file", language, name=name, file=file, version=version
        ),
        fund_name=name,
        file_name=file,
        fund_id=fund.id if fund else None,
        version=version,
    )


def _particulars(old: Agreement, new: Agreement, language: Language) -> Iterator[str]:
    """New names are no changes of the clauses, but nobody should miss them."""
    for field in ("fund_name", "manager", "custodian", "date"):
        before, after = getattr(old.profile, field), getattr(new.profile, field)
        if before and after and skeleton(before) != skeleton(after):
            yield phrase("note_particular", language, field=phrase(field, language), before=before, after=after)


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
