"""Takes out quoted words, or whole clauses."""

from contextlib import suppress

from extractor.analysis.amending.places import subject_in
from extractor.analysis.amending.subjects import on_subject
from extractor.analysis.amending.task import Task
from extractor.analysis.amending.wording import (
    LEFT_OUT,
    Hit,
    UnplacedError,
    units_of,
)
from extractor.text.normalise import normalise
from extractor.vocabulary import shape

_RENUMBERING = shape(r"{renumbering}", "序号顺延")


class Deleting(Task):
    def carry_out(self) -> None:
        if self._old and not (self.where.is_exact and _is_only_a_number(self._old)):
            units = units_of(self._old)
            if not units or LEFT_OUT.search(normalise(self._old)):
                raise UnplacedError
            passages = self._passages(units[0]) if len(units) == 1 else [each for _, each in self._located(units)]
            hits = [hit for passage in passages for hit in passage]
            # A heading that is quoted to say where stays over what is left.
            going = {hit.piece for hit in hits}
            hits = [hit for hit in hits if not hit.piece.is_heading or going >= set(hit.piece.node.sentences())] or hits
        elif chosen := self._by_ordinal():
            hits = [*map(Hit.whole, chosen)]
        elif self.where.is_exact and self._is_all_on_its_subject():
            hits = [*map(Hit.whole, self._scope())]
        else:
            subject = self.where.subject
            self.named = [each.node for each in self._scope() if subject and subject in each.words] or self.named
            raise UnplacedError
        for hit in reversed(hits):
            self._editor.take_out(hit)
        if _RENUMBERING.search(normalise(self._instruction.clause.text[self._instruction.start :])):
            emptied = (hit.piece.node for hit in hits if not hit.piece.node.sentences())
            self._editor.shifted |= dict.fromkeys(node.parent for node in emptied if node.parent)

    def _is_all_on_its_subject(self) -> bool:
        """第8项关于股指期货的限制 is the whole item, but 第(二)款中关于股指期货的限制 is a part."""
        subject, node = self.where.subject, self.where.nodes[0]
        if not subject:
            return True
        own = [each for each in node.pieces if each.text]
        if "中" in self._head.rpartition("第")[2] or not own:
            return False
        with suppress(UnplacedError):
            return bool(on_subject(subject, [Hit.whole(own[0])]))
        return False


def _is_only_a_number(words: str) -> bool:
    return not subject_in(normalise(words))
