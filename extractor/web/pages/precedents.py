"""What is new in a draft, and choosing the precedents that it is held against."""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import groupby
from typing import Any

from extractor.analysis.precedents.model import HeldSentence, Lacking, phrase
from extractor.store.funds import Fund
from extractor.store.precedents import PrecedentText
from extractor.web.paging import Paging
from extractor.web.visit import Visit

_SENTENCES_A_PAGE = 150


def report(visit: Visit) -> Any:
    held = visit.library.precedents(visit.fund, _chosen(visit, visit.query), language=visit.language)
    views: dict[str, Sequence[HeldSentence | Lacking]] = {
        "new": held.to_read,
        "lacking": held.missed,
        "rare": held.lacking[len(held.missed) :],
        "all": held.sentences,
    }
    view = visit.text("view") if visit.text("view") in views else "new"
    paging = Paging.of(visit, len(views[view]), _SENTENCES_A_PAGE)
    return visit.html(
        "precedents.html",
        report=held,
        funds={each.title: each.fund for each in held.precedents},
        counts={name: len(items) for name, items in views.items()},
        view=view,
        clauses=[[*run] for _, run in groupby(paging.cut(views[view]), _clause_of)],
        paging=paging,
        phrase=partial(phrase, language=visit.language),
    )


def choose(visit: Visit) -> Any:
    visit.library.remember_precedents(visit.fund, _chosen(visit, visit.form))
    return visit.go_on(visit.links.fund(visit.fund, "precedents"))


def _clause_of(each: HeldSentence | Lacking) -> object:
    return (each.precedent.title, each.precedent.clause) if isinstance(each, Lacking) else each.clause


def _chosen(visit: Visit, fields: Mapping[str, list[str]]) -> list[Fund | PrecedentText]:
    """A `file` is one of those remembered, by its name. No page opens a file of the server."""
    remembered = visit.library.remembered_precedents(visit.fund) if "file" in fields else []
    files = [each for each in remembered if isinstance(each, PrecedentText) and each.file_name in fields["file"]]
    return [*files, *(visit.fund_named(name) for name in fields.get("against", []) if name.strip())]
