"""A fund's profile and parties, the versions of its agreement, and their files; merging, splitting and renaming."""

from typing import Any

from extractor.model import TYPE_IN_DOUBT
from extractor.store.review_items import PROFILE_FIELDS
from extractor.web.visit import RefusalError, Visit


def overview(visit: Visit) -> Any:
    agreement = visit.library.agreement(visit.fund, kinds=[])
    return visit.html(
        "versions.html",
        profile=agreement.profile,
        machine=visit.library.agreement(visit.fund, kinds=[], reviewed=False).profile,
        fields=PROFILE_FIELDS,
        doubts=[notice for notice in agreement.document.notices if notice.code == TYPE_IN_DOUBT],
        versions=visit.library.versions(visit.fund),
        citations=visit.citations(visit.fund),
        renamings=visit.library.renamings(visit.fund),
        notices=visit.library.notices(visit.fund),
        review_count=len(visit.library.reviews(visit.fund)),
    )


def original(visit: Visit) -> Any:
    return visit.download(visit.fund.file_name, visit.original())


def remove(visit: Visit) -> Any:
    visit.library.remove(visit.fund, discard_reviews=bool(visit.entered("discard_reviews")))
    return visit.go_on(visit.links.page("library"))


def merge(visit: Visit) -> Any:
    pair = [visit.fund_named(visit.entered("other")), visit.fund]
    earlier, later = reversed(pair) if visit.entered("in_force") == "other" else pair
    return visit.go_on(visit.links.fund(visit.library.merge(earlier, later), "versions"))


def split(visit: Visit) -> Any:
    ticked = visit.form.get("version", [])
    numbers = [each.version for each in visit.library.versions(visit.fund) if str(each.version) in ticked]
    if not numbers:
        raise RefusalError("tick_a_version")
    return visit.go_on(visit.links.fund(visit.library.split(visit.fund, numbers), "versions"))


def rename(visit: Visit) -> Any:
    return visit.go_on(visit.links.fund(visit.library.rename(visit.fund, visit.entered("name")), "versions"))
