"""Searching the clauses of every fund."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from extractor.store.editions import document_kinds
from extractor.store.funds import Fund
from extractor.store.labels import topic_label
from extractor.store.search import Hit, SearchFacets
from extractor.store.search_index import query_words
from extractor.vocabulary import label
from extractor.web.fund_ranges import is_ranges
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
    document = visit.text("document") or None
    query = visit.library.query_as_meant(typed, document=document)
    funds = _chosen_funds(visit) or None
    narrowing = {name: visit.text(name) or None for name in ("custodian", *_VOCABULARIES)}
    filters = narrowing | {"document": document}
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
        is_filtered=bool(funds or any(narrowing.values())),
        searched=_kinds_searched(document, funds),
        scopes=_scopes(visit, query, funds, narrowing),
        paging=paging,
        related=related,
        choosing={name: visit.query[name] for name in ("fund", "custodian") if name in visit.query},
        related_page=related_page,
        marked=lambda wording: runs(wording.text, hit_marks(wording.spans), 0),
    )


def _chosen_funds(visit: Visit) -> list[Fund]:
    """They need have no custody agreement."""
    names = [name for name in visit.query.get("fund", []) if name.strip()]
    return visit.chosen_funds if any(map(is_ranges, names)) else [*map(visit.leading_document, names)]


def _kinds_searched(document: str | None, funds: list[Fund] | None) -> set[str]:
    return {*document_kinds(document)} if document else {fund.kind for fund in funds or ()} or {"agreement"}


def _scopes(visit: Visit, query: str, funds: list[Fund] | None, narrowing: dict[str, Any]) -> dict[str, int]:
    """The hits in each kind of document that the library holds, and in all. Empty where it holds only agreements."""
    kinds = visit.library.kinds_held()
    if kinds in ([], ["agreement"]):
        return {}
    counts = visit.library.search_facets(query, funds, **narrowing, document="all").document
    return {kind: counts.get(kind, 0) for kind in kinds} | {"all": sum(counts.values())}


def _choices(visit: Visit, facets: SearchFacets, name: str) -> list[Choice]:
    def labelled(value: Any) -> str:
        if name == "fund":
            return visit.library.leading_document(value).name
        if name == "topic":
            return topic_label(value, visit.text("document") or "agreement", visit.language)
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
