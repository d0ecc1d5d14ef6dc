"""Searching the clauses of every fund."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from extractor.store.search import Hit, SearchFacets
from extractor.store.search_index import query_words
from extractor.vocabulary import label
from extractor.web.marked_text import Run, hit_marks, runs
from extractor.web.paging import Paging
from extractor.web.visit import Visit

_HITS_A_PAGE = 20
_RELATED_A_PAGE = 10
_MOST_CHOICES = 40
_CONTEXT = 70
_MOST_EXCERPTS = 3
_VOCABULARIES = {"topic": "topics", "party": "parties", "modality": "modalities"}


@dataclass(frozen=True, slots=True)
class Choice:
    value: str
    label: str
    count: int


def results(visit: Visit) -> Any:
    """The clauses that hold the words, and then the related sentences. A later page of either shows that part alone."""
    typed = visit.text("q")
    if not query_words(typed):
        return visit.html("search.html", hits=None)
    query = visit.library.query_as_meant(typed)
    funds = visit.chosen_funds or None
    filters = {name: visit.text(name) or None for name in ("custodian", *_VOCABULARIES)}
    facets = visit.library.search_facets(query, funds, **filters)
    paging = Paging.of(visit, sum(facets.fund.values()), _HITS_A_PAGE)
    related_page = visit.number("related")
    found = visit.library.search(
        query, funds, **filters, limit=0 if related_page else paging.size, offset=paging.offset
    )
    related = None
    if related_page or paging.number == 1:
        offset = max(related_page - 1, 0) * _RELATED_A_PAGE
        related = visit.library.search_related(
            typed, funds, **filters, limit=_RELATED_A_PAGE, offset=offset, language=visit.language
        )
    return visit.html(
        "search.html",
        query=query,
        hits=[(hit, list(_excerpts(hit))) for hit in found.hits],
        facets={name: _choices(visit, facets, name) for name in ("fund", "custodian", *_VOCABULARIES)},
        is_filtered=bool(funds or any(filters.values())),
        paging=paging,
        related=related,
        choosing={name: visit.query[name] for name in ("fund", "custodian") if name in visit.query},
        related_page=related_page,
        marked=lambda wording: runs(wording.text, hit_marks(wording.spans), 0),
    )


def _choices(visit: Visit, facets: SearchFacets, name: str) -> list[Choice]:
    def labelled(value: Any) -> str:
        if name == "fund":
            return visit.library.fund(value).name
        return label(_VOCABULARIES[name], value, visit.language) if name in _VOCABULARIES else str(value)

    counts = list(getattr(facets, name).items())[:_MOST_CHOICES]
    return [Choice(str(value), labelled(value), count) for value, count in counts]


def _excerpts(hit: Hit) -> Iterator[list[Run]]:
    """The hits with the words around them. Hits that lie close share one excerpt."""
    windows: list[tuple[int, int]] = []
    for start, end in hit.spans or [(0, 0)]:
        first, last = max(start - _CONTEXT, 0), min(end + _CONTEXT, len(hit.text))
        if windows and first <= windows[-1][1]:
            first = windows.pop()[0]
        windows.append((first, last))
    for first, last in windows[:_MOST_EXCERPTS]:
        cut = [Run("……", ())]
        words = runs(hit.text[first:last].replace("\n", "　"), hit_marks(hit.spans), first)
        yield [*(cut if first else []), *words, *(cut if last < len(hit.text) else [])]
