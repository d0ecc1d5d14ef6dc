"""Search by meaning. numpy and jieba are imported when it is first needed."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from typing import TYPE_CHECKING

from extractor.analysis.asked_item import item_asked_about
from extractor.analysis.comparison import Spread
from extractor.analysis.comparison.spread import item_meant, tallied_spread
from extractor.api.comparison import ComparisonCalls
from extractor.api.core import Funds
from extractor.api.queries import QueryCalls, check_paging
from extractor.errors import NotFoundError
from extractor.store.columns import to_text
from extractor.store.funds import select_funds
from extractor.store.search import count_texts
from extractor.store.search_index import without_marks
from extractor.vocabulary import Language, label

if TYPE_CHECKING:
    from extractor.store.related import RelatedHit


@dataclass(frozen=True, slots=True)
class Answers:
    """How the funds divide on one position or term."""

    spread: Spread
    """Its bars have no holders; `Library.group` gives those."""
    custodians: dict[str, dict[str, int]]
    """By the `id` of each bar, how many of its funds each custodian keeps, the most first."""


@dataclass(frozen=True, slots=True, kw_only=True)
class RelatedPage:
    words: tuple[str, ...]
    """What the query was cut into."""
    about: Answers | None
    """On the first page, where the query is clearly about one position or term. It counts only custody agreements."""
    hits: tuple[RelatedHit, ...]
    has_more: bool
    suggestions: tuple[str, ...]
    """Where nothing was found, words that the texts do hold."""
    texts: int
    """The documents that were searched."""
    summaries: int
    """Those of them that are only a prospectus's summary, and so may leave out what was asked for."""

    def extent_text(self, language: Language) -> str:
        said = label("search_phrases", "some_summaries" if self.summaries else "no_summaries", language)
        return said.format(texts=self.texts, summaries=self.summaries)


class RelatedCalls(QueryCalls, ComparisonCalls):
    def search_related(
        self,
        query: str,
        funds: Funds = None,
        *,
        custodian: str | None = None,
        topic: str | None = None,
        party: str | None = None,
        modality: str | None = None,
        document: str | None = None,
        limit: int | None = 10,
        offset: int = 0,
        language: Language = "zh",
    ) -> RelatedPage:
        """The sentences that answer a question or some words, best first. Those nearly the same are one hit."""
        from extractor.store.related import RelatedSearch

        check_paging(limit, offset)
        with self._db.reading():
            asked = self._search(query, funds, custodian, topic, party, modality, document)
            search = RelatedSearch(self._db, asked)
            hits, has_more = search.page(limit, offset)
            texts, summaries = count_texts(self._db, asked)
            key = (
                None
                if offset or limit == 0
                else item_asked_about(query, search.ranking.share_in, search.items_stated())
            )
            return RelatedPage(
                about=self._answers(key, asked.agreement_ids, language) if key and texts else None,
                words=search.words,
                hits=tuple(hits),
                has_more=has_more,
                suggestions=() if hits or has_more or offset else search.suggestions(),
                texts=texts,
                summaries=summaries,
            )

    def query_as_meant(self, query: str, *, document: str | None = None) -> str:
        """For `search`: without its quotation marks and commas, unless some clause holds it as typed."""
        bare = without_marks(query)
        return bare if bare and bare != query and not self.search(query, document=document, limit=0).total else query

    def _answers(self, key: str, agreement_ids: list[int] | None, language: Language) -> Answers | None:
        chosen = "a.kind = 'agreement' AND a.id IN (SELECT value FROM json_each(?))"
        funds = self.funds() if agreement_ids is None else select_funds(self._db, chosen, [to_text(agreement_ids)])
        if not funds:
            return None
        tally = self._tally(funds, language)
        try:
            item = item_meant(key, tally)
        except NotFoundError:
            return None
        kept = {
            group.answer.id: Counter(fund.custodian for fund in tally.members(group.funds) if fund.custodian)
            for group in tally.groups(item)
        }
        return Answers(tallied_spread(item, tally), {bar: dict(counts.most_common()) for bar, counts in kept.items()})
