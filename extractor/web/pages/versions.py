"""A fund's parties, the versions of its agreement, and their files."""

from typing import Any

from extractor.web.visit import Visit


def overview(visit: Visit) -> Any:
    return visit.html(
        "versions.html",
        profile=visit.library.agreement(visit.fund, kinds=[]).profile,
        versions=visit.library.versions(visit.fund),
        citations=visit.citations(visit.fund),
        review_count=len(visit.library.reviews(visit.fund)),
    )


def original(visit: Visit) -> Any:
    return visit.download(visit.fund.file_name, visit.original())


def remove(visit: Visit) -> Any:
    visit.library.remove(visit.fund, discard_reviews=bool(visit.entered("discard_reviews")))
    return visit.go_on(visit.links.page("library"))
