"""Says of each change whether the new text's file tracks it, and under whose name."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from extractor.analysis.redline.blocks import Block
from extractor.analysis.redline.marking import Edit
from extractor.analysis.redline.model import Change, Substance, phrase
from extractor.analysis.redline.paragraphs import Passage
from extractor.analysis.redline.rejecting import At, accounts_of
from extractor.model import Annotation, Document
from extractor.vocabulary import Language
from extractor.vocabulary.markup import markup_phrase

Stamped = TypeVar("Stamped", Change, Substance)


class Tracking:
    def __init__(
        self,
        old: Document,
        new: Document,
        offered: Iterable[Annotation],
        marks: Mapping[Block, Sequence[Edit]],
        language: Language,
    ) -> None:
        """`offered` is the wording that we proposed for the old text. To accept that is no untracked change."""
        self._marks, self._language = marks, language
        self._accounts = accounts_of(old, new, offered) if new.markup and new.format != "pdf" else ()
        self._places: dict[Block, tuple[list[At], ...]] = {}
        self._held: dict[Block, tuple[bool, list[str]]] = {}

    def of_blocks(self, item: Stamped, blocks: Iterable[Block]) -> Stamped:
        """With all their edits. A paragraph that moved is one edit."""
        parts = [(each, [_whole(each)] if each.move is not None else self._marks[each]) for each in blocks]
        return self.of_edits(item, *parts)

    def of_edits(self, item: Stamped, *parts: tuple[Block, Sequence[Edit]]) -> Stamped:
        if not self._accounts:
            return item
        found = [self._verdict(block, edit) for block, edits in parts for edit in edits]
        untracked = any(is_untracked for is_untracked, _ in found)
        authors = tuple(dict.fromkeys(author for _, own in found for author in own))
        names = phrase("comma", self._language).join(
            each or markup_phrase("no_author", self._language) for each in authors
        )
        kind = ("partly_untracked" if authors else "untracked") if untracked else "tracked_by"
        text = phrase(kind, self._language, authors=names) if untracked or authors else ""
        return replace(item, untracked=untracked, authors=authors, tracking_text=text)

    def _verdict(self, block: Block, edit: Edit) -> tuple[bool, list[str]]:
        """Where words repeat, the redline may mark other characters than were changed. Then their paragraph tells."""
        is_untracked, authors = self._within(block, edit)
        if is_untracked or authors:
            return is_untracked, authors
        if block not in self._held:
            self._held[block] = self._within(block, _whole(block))
        is_untracked, authors = self._held[block]
        if is_untracked or not authors:
            return any(account.untracked for account in self._accounts), []
        return False, authors

    def _within(self, block: Block, edit: Edit) -> tuple[bool, list[str]]:
        if block not in self._places:
            self._places[block] = _places(block.old), _places(block.new)
        sides = zip(self._accounts, self._places[block], edit, strict=True)
        own = [(account, at) for account, places, span in sides for at in places[slice(*span)]]
        authors = dict.fromkeys(account.authors[at] for account, at in own if at in account.authors)
        return any(at in account.untracked for account, at in own), list(authors)


def _whole(block: Block) -> Edit:
    return Edit((0, len(block.old.text)), (0, len(block.new.text)))


def _places(passage: Passage) -> list[At]:
    return [(each.clause.path, each.offset + step) for each in passage.paragraphs for step in range(len(each.text) + 1)]
