"""References between clauses, across a renumbering."""

import re
from collections.abc import Iterable, Iterator

from extractor.analysis.redline.blocks import Block
from extractor.analysis.redline.paragraphs import Passage
from extractor.analysis.redline.spans import Span
from extractor.analysis.redline.spelling import NUMERAL
from extractor.model import Reference
from extractor.text.normalise import normalise

_NUMBERS = re.compile(f"{NUMERAL}|[A-Za-z①-⑳]")


class Renumbering:
    def __init__(self, blocks: Iterable[Block]) -> None:
        self._paths = {
            old.clause.path: block.new.paragraphs[0].clause.path
            for block in blocks
            if block.new
            for old in block.old.paragraphs[:1]
            if old.offset == 0
        }

    def now(self, reference: Reference) -> tuple[str | None, ...]:
        """Where the clauses that an old reference names stand in the new agreement."""
        return tuple(self._paths.get(target) for target in reference.targets)

    def atoms(self, block: Block) -> tuple[dict[Span, str], dict[Span, str]]:
        """On each side, the references that differ only in following the new numbers, with a key that they share."""
        old, new = {}, {}
        for (before, old_span), (after, new_span) in _paired(block):
            is_followed = bool(after.targets) and not after.missing and self.now(before) == after.targets
            if is_followed and _NUMBERS.sub("", normalise(before.focus)) == _NUMBERS.sub("", normalise(after.focus)):
                old[old_span] = new[new_span] = f"reference to {after.targets}"
        return old, new

    def stale(self, block: Block) -> Iterator[tuple[Reference, tuple[str, ...]]]:
        """The references that kept their numbers though their clauses did not, with those clauses' new paths."""
        for (before, _), (after, _) in _paired(block):
            now = tuple(path for path in self.now(before) if path)
            is_numbered = _NUMBERS.search(after.focus) and normalise(before.focus) == normalise(after.focus)
            if is_numbered and len(now) == len(before.targets) and not set(now) <= set(after.targets):
                yield after, now


def references_in(passage: Passage) -> list[tuple[Reference, Span]]:
    return [(fact, focus) for fact, focus, _ in passage.facts() if isinstance(fact, Reference)]


def _paired(block: Block) -> list[tuple[tuple[Reference, Span], tuple[Reference, Span]]]:
    old, new = references_in(block.old), references_in(block.new)
    return list(zip(old, new, strict=True)) if len(old) == len(new) else []
