"""The redline of two agreements."""

import os
from dataclasses import replace
from pathlib import Path

from extractor.analysis.redline import ClauseFinder, Counterpart, Elsewhere, Redline, redline_of
from extractor.api.core import Funds, LibraryCore
from extractor.api.parsing import parse
from extractor.model import Agreement, Annotation
from extractor.store.decisions import load_decisions
from extractor.store.funds import Fund, FundRef
from extractor.store.loading import load_agreement, load_clauses
from extractor.store.names import readable
from extractor.vocabulary import Language

Text = Agreement | os.PathLike[str]
"""An agreement that is not in a library: parsed, or the `Path` of its file."""


def diff(old: Text | str, new: Text | str, *, language: Language = "zh") -> Redline:
    """What changed from one file to another, with no library."""
    texts = as_parsed(old), as_parsed(new)
    if texts[0].document.file_name == texts[1].document.file_name:
        texts = _with_its_folder(texts[0], old), _with_its_folder(texts[1], new)
    return redline_of(*texts, language)


class RedlineCalls(LibraryCore):
    def diff(self, old: FundRef | Text, new: FundRef | Text, *, language: Language = "zh") -> Redline:
        """What changed from `old` to `new`: two funds, two versions (`name@1`), or a fund and a file's `Path`."""
        (old_fund, old_agreement), (new_fund, new_agreement) = self._text(old), self._text(new)
        offered = self._offered(old_fund) if old_fund and new_agreement.document.markup else []
        return redline_of(old_agreement, new_agreement, language, (old_fund, new_fund), offered)

    def same_clause(self, fund: FundRef, clause: str, funds: Funds = None, limit: int | None = 20) -> list[Counterpart]:
        """The clause as the other funds have it, the closest first. A fund that has nothing like it is left out."""
        return list(self.elsewhere(fund, clause, funds, limit=limit).counterparts)

    def elsewhere(
        self, fund: FundRef, clause: str, funds: Funds = None, *, limit: int | None = 20, offset: int = 0
    ) -> Elsewhere:
        """A page of `same_clause`, with how many funds have the clause, lack it, or are only summaries."""
        with self._db.reading():
            own = self.fund(fund)
            wanted = self.clauses(own, clause)[0]
            finder = ClauseFinder(own, self._on_topic(own, wanted.topic), wanted)
            others = [other for other in self._each(funds) if other.agreement_id != own.agreement_id]
            matches = finder.matches(self._db, others)
        unknown = sum(each.is_summary for each in others) - sum(each.fund.is_summary for each in matches)
        return Elsewhere(
            counterparts=tuple(map(finder.counterpart, matches[offset:][:limit])),
            found=len(matches),
            lacking=len(others) - len(matches) - unknown,
            unknown=unknown,
        )

    def _text(self, given: FundRef | Text) -> tuple[Fund | None, Agreement]:
        if isinstance(given, Agreement | os.PathLike):
            return None, as_parsed(given)
        with self._db.reading():
            fund = self.fund(given)
            return fund, self.agreement(fund)

    def _offered(self, fund: Fund) -> list[Annotation]:
        """The wording that reviewers have requested for this version."""
        with self._db.reading():
            return [
                Annotation(each.spot.clause, each.spot.start, each.spot.end, each.opinion, each.reviewer, each.wording)
                for each in load_decisions(self._db, fund)
                if each.state == "requested" and not each.outdated
            ]

    def _on_topic(self, fund: Fund, topic: str) -> Agreement:
        sql = "SELECT path FROM clauses WHERE agreement_id = ? AND topic = ?"
        paths = [path for (path,) in self._db.rows(sql, [fund.agreement_id, topic])]
        facts = load_agreement(self._db, fund.agreement_id, ("limits", "terms"))
        return replace(
            facts, document=replace(facts.document, clauses=load_clauses(self._db, fund.agreement_id, paths))
        )


def _with_its_folder(agreement: Agreement, given: Text | str) -> Agreement:
    if isinstance(given, Agreement):
        return agreement
    name = readable(Path(*Path(given).parts[-2:]).as_posix())
    return replace(agreement, document=replace(agreement.document, file_name=name))


def as_parsed(given: Text | str) -> Agreement:
    return given if isinstance(given, Agreement) else parse(given)
