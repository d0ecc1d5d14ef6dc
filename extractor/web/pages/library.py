"""The list of funds, and adding to it."""

from itertools import groupby
from pathlib import PureWindowsPath
from typing import Any

from datasette import Response

from extractor.read import has_markup
from extractor.read.limits import MAX_FILE_BYTES, MEGABYTE
from extractor.store.aliases import alias_key
from extractor.store.editions import KINDS
from extractor.store.funds import Fund
from extractor.store.institutions import bank_called, bank_of
from extractor.store.names import before_kind, name_in_title, spelling
from extractor.web.paging import Paging
from extractor.web.selection import fund_filters, select
from extractor.web.visit import Visit

_FUNDS_A_PAGE = 25
_NAMES_OFFERED = 20


def funds(visit: Visit) -> Any:
    selection = select(visit)
    found = _named_like(visit.text("name"), selection.funds)
    paging = Paging.of(visit, len(found), _FUNDS_A_PAGE)
    shown = paging.cut(found[::-1])
    return visit.html(
        "library.html",
        funds=shown,
        documents=_by_fund(visit.library.funds(*shown, document="all") if shown else []),
        without_agreement=_by_fund(_passing(visit, visit.library.without_agreement())),
        listed=" ".join(str(fund.id) for fund in found),
        held=" ".join(str(fund.id) for fund in visit.library.funds()),
        notices=visit.library.notices(),
        paging=paging,
        filters=selection.filters,
        drafts=_passing(visit, visit.library.drafts())[::-1],
        most_bytes=MAX_FILE_BYTES,
        most_megabytes=MAX_FILE_BYTES // MEGABYTE,
    )


def _passing(visit: Visit, listed: list[Fund]) -> list[Fund]:
    return _named_like(visit.text("name"), visit.library.funds(*listed, **fund_filters(visit))) if listed else []


def _by_fund(documents: list[Fund]) -> dict[int, list[Fund]]:
    return {fund_id: [*its_own] for fund_id, its_own in groupby(documents, key=lambda each: each.id)}


def names(visit: Visit) -> Any:
    """What an input for a fund offers as its name is typed."""
    found = _named_like(visit.text("name"), [*visit.library.funds(), *visit.library.without_agreement()])
    documents = (visit.library.documents(fund_id) for fund_id in [*_by_fund(found)][:_NAMES_OFFERED])
    return Response.json([each.title for held in documents for each in sorted(held, key=_newest_of_each_kind)])


def _newest_of_each_kind(fund: Fund) -> tuple[int, int]:
    return KINDS.index(fund.kind), -fund.version


def _named_like(text: str, among: list[Fund]) -> list[Fund]:
    """Each word is in the fund's name, a code or a short name, or is a short name of its custodian."""
    words = {alias_key(before_kind(word)): bank_called(word) for word in (name_in_title(text) or text).split()}

    def fits(fund: Fund) -> bool:
        names = " ".join(map(spelling, (fund.title.removesuffix(fund.suffix), *fund.codes, *fund.short_names)))
        return all(word in names or (bank and bank == bank_of(fund.custodian or "")) for word, bank in words.items())

    return [*filter(fits, among)] if words else among


def upload(visit: Visit) -> Any:
    """The request's body is one file. Unless `as` says `draft` or `signed`, its tracked changes and comments tell."""
    name = PureWindowsPath(visit.text("name")).name or "upload"
    standing = visit.text("as")
    is_draft = standing == "draft" if standing else has_markup(visit.body)
    return visit.html("_uploaded.html", outcomes=visit.library.ingest_bytes(name, visit.body, draft=is_draft))
