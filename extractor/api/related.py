"""Search by meaning. numpy and jieba are imported when it is first needed."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from extractor.api.core import Funds
from extractor.api.queries import QueryCalls
from extractor.errors import InputError
from extractor.store.search import count_texts
from extractor.store.search_index import without_marks
from extractor.vocabulary import Language, label

if TYPE_CHECKING:
    from extractor.store.related import RelatedHit


@dataclass(frozen=True, slots=True, kw_only=True)
class RelatedPage:
    words: tuple[str, ...]
    """What the query was cut into."""
    hits: tuple[RelatedHit, ...]
    has_more: bool
    suggestions: tuple[str, ...]
    """Where nothing was found, words that the texts do hold."""
    texts: int
    """The agreements that were searched."""
    summaries: int
    """Those of them that are only a prospectus's summary, and so may leave out what was asked for."""

    def extent_text(self, language: Language) -> str:
        said = label("search_phrases", "some_summaries" if self.summaries else "no_summaries", language)
        return said.format(texts=self.texts, summaries=self.summaries)


class RelatedCalls(QueryCalls):
    def search_related(
        self,
        query: str,
        funds: Funds = None,
        *,
        custodian: str | None = None,
        topic: str | None = None,
        party: str | None = None,
        modality: str | None = None,
        limit: int | None = 10,
        offset: int = 0,
    ) -> RelatedPage:
        """The sentences that answer a question or some words, best first. Those nearly the same are one hit."""
        from extractor.store.related import RelatedSearch

        if offset < 0 or (limit is not None and limit < 0):
            raise InputError("a search's limit and offset cannot be negative")
        with self._db.reading():
            asked = self._search(query, funds, custodian, topic, party, modality)
            search = RelatedSearch(self._db, asked)
            hits, has_more = search.page(limit, offset)
            texts, summaries = count_texts(self._db, asked)
            return RelatedPage(
                words=search.words,
                hits=tuple(hits),
                has_more=has_more,
                suggestions=() if hits or has_more or offset else search.suggestions(),
                texts=texts,
                summaries=summaries,
            )

    def query_as_meant(self, query: str) -> str:
        """For `search`: without its quotation marks and commas, unless some clause holds it as typed."""
        bare = without_marks(query)
        return bare if bare and bare != query and not self.search(query, limit=0).total else query
