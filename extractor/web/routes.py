"""Which page answers which address under /DATABASE/-/."""

import re
from typing import Any

from datasette import Response
from datasette.utils import tilde_encode

from extractor.web import libraries
from extractor.web.answering import Page, view
from extractor.web.content_types import static_routes
from extractor.web.pages import (
    agreement,
    annotated,
    calendar,
    clause,
    compare,
    custodians,
    findings,
    graph,
    library,
    overview,
    precedents,
    queries,
    queue,
    reconcile,
    redline,
    review,
    search,
    source,
    supervision,
    versions,
)
from extractor.web.visit import RefusalError, Visit

_FUND = r"funds/(?P<fund>[0-9]{1,15})"
_CLAUSE = rf"{_FUND}/clauses/(?P<clause>[^/]+)"
_FACT = rf"{_FUND}/facts/(?P<kind>[a-z_]+)/(?P<number>[0-9]{{1,9}})"


def _download(*endings: str) -> str:
    return rf"(?:\.(?P<ending>{'|'.join(endings)}))?"


def _of_an_agreement(page: Page) -> Page:
    """For a page that holds the document against the rules for custody agreements, or against other ones."""

    def checked(visit: Visit) -> Any:
        if visit.fund.kind != "agreement":
            raise RefusalError("only_for_agreements", 404)
        return page(visit)

    return checked


def reading_pages() -> dict[str, Page]:
    return {
        "library": library.funds,
        "fund-names": library.names,
        "search": search.results,
        rf"compare{_download('xlsx', 'csv', 'html')}": compare.table,
        "compare/group": overview.group,
        rf"overview{_download('xlsx', 'csv', 'html')}": overview.every_item,
        rf"spread{_download('xlsx')}": overview.spread,
        "custodians": custodians.every,
        r"custodians/(?P<custodian>[0-9]{1,15})": custodians.one,
        rf"redline{_download('docx', 'html', 'json')}": redline.changes,
        r"redline\.table\.docx": redline.amendments,
        rf"calendar{_download('xlsx', 'ics')}": calendar.year,
        rf"findings{_download('xlsx')}": findings.by_rule,
        "queries": queries.questions,
        rf"queries/(?P<name>[a-z_]+){_download('xlsx')}": queries.answer,
        _FUND: agreement.full_text,
        rf"{_FUND}/facts{_download('xlsx')}": agreement.fact_list,
        rf"{_FUND}/findings{_download('docx', 'xlsx')}": _of_an_agreement(findings.findings),
        rf"{_FUND}/findings/count": _of_an_agreement(findings.count),
        rf"{_FUND}/precedents": _of_an_agreement(precedents.report),
        rf"{_FUND}/peers{_download('xlsx', 'csv', 'html')}": _of_an_agreement(compare.peers),
        rf"{_FUND}/reconcile{_download('docx', 'xlsx')}": _of_an_agreement(reconcile.rows),
        rf"{_FUND}/graph{_download('svg', 'graphml', 'json')}": graph.parties,
        rf"{_FUND}/graph/duties": graph.duties,
        rf"{_FUND}/graph/chains{_download('svg')}": graph.chains,
        rf"{_FUND}/graph/losses": graph.losses,
        rf"{_FUND}/graph/unusual": _of_an_agreement(graph.unusual_duties),
        rf"{_FUND}/deadlines{_download('xlsx', 'ics')}": calendar.after_event,
        rf"{_FUND}/holdings": supervision.form,
        rf"{_FUND}/queue": queue.points,
        rf"{_FUND}/decisions{_download('docx', 'xlsx')}": queue.summary,
        rf"{_CLAUSE}/request": queue.request_form,
        rf"{_FUND}/reviews": review.history,
        rf"{_FUND}/versions": versions.overview,
        rf"{_FUND}/profile/form": review.profile_form,
        rf"{_FUND}/annotated{_download('docx')}": annotated.download,
        rf"{_FUND}/original": versions.original,
        rf"{_FUND}/pages/(?P<page>[0-9]{{1,5}})\.png": source.picture,
        _CLAUSE: clause.panel,
        rf"{_CLAUSE}/source": source.pages,
        rf"{_CLAUSE}/elsewhere": redline.elsewhere,
        rf"{_CLAUSE}/form": review.adding_form,
        rf"{_FACT}/form": review.reviewing_form,
    }


def writing_pages() -> dict[str, Page]:
    return {
        "upload": library.upload,
        rf"{_FUND}/holdings/(?P<wanted>results|workbook|template)": supervision.test,
        rf"{_CLAUSE}/add": review.add,
        rf"{_FACT}/review": review.decide,
        rf"{_FUND}/reviews/(?P<review>[0-9]{{1,15}})/withdraw": review.withdraw,
        rf"{_FUND}/profile/review": review.decide_on_profile,
        rf"{_FUND}/findings/dismiss": findings.dismiss,
        rf"{_FUND}/precedents/choose": precedents.choose,
        rf"{_FUND}/decide": queue.decide,
        rf"{_CLAUSE}/comment": queue.comment,
        rf"{_FUND}/confirm": queue.confirm_facts,
        rf"{_FUND}/sign-off": queue.sign_off,
        rf"{_FUND}/standing": queue.set_standing,
        rf"{_FUND}/remove": versions.remove,
        rf"{_FUND}/merge": versions.merge,
        rf"{_FUND}/split": versions.split,
        rf"{_FUND}/rename": versions.rename,
        rf"{_FUND}/aliases/add": versions.add_alias,
        rf"{_FUND}/aliases/remove": versions.remove_alias,
    }


def routes(datasette: Any) -> list[tuple[str, Any]]:
    ours = libraries.names(datasette)
    found = [
        (rf"^/{re.escape(tilde_encode(datasette.get_database(name).route))}/-/{path}$", view(name, page, writes=writes))
        for name in ours
        for writes, pages in ((False, reading_pages()), (True, writing_pages()))
        for path, page in pages.items()
    ]
    if [name for name in datasette.databases if name != "_internal"] == ours[:1]:
        home = libraries.workbench_url(datasette, ours[0], "library")
        found.append((r"^/$", lambda: Response.redirect(home)))
    return [*found, *static_routes()]
