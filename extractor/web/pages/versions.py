"""A fund's profile and parties, the versions of its documents, and their files; its names; merging and splitting."""

from itertools import groupby
from typing import Any

from extractor.model import TYPE_IN_DOUBT
from extractor.store.funds import Fund
from extractor.store.review_items import PROFILE_FIELDS
from extractor.web.visit import RefusalError, Visit


def overview(visit: Visit) -> Any:
    agreement = visit.library.agreement(visit.fund, kinds=[])
    documents = visit.library.documents(visit.fund)
    return visit.html(
        "versions.html",
        profile=agreement.profile,
        machine=visit.library.agreement(visit.fund, kinds=[], reviewed=False).profile,
        fields=PROFILE_FIELDS,
        doubts=[notice for notice in agreement.document.notices if notice.code == TYPE_IN_DOUBT],
        versions=[each for each in documents if each.kind == visit.fund.kind],
        by_kind={kind: [*its_own][::-1] for kind, its_own in groupby(documents, key=lambda each: each.kind)},
        previous={each: visit.library.previous(each) for each in documents},
        removals={each: _removal(visit, each) for each in documents},
        citations=visit.citations(visit.fund),
        aliases=visit.library.aliases(visit.fund),
        renamings=visit.library.renamings(visit.fund),
        notices=visit.library.notices(visit.fund),
    )


def _removal(visit: Visit, document: Fund) -> tuple[list[Fund], int]:
    """The other documents that would go with it, and the count of reviews that would be lost."""
    going = visit.library.removed_with(document)
    return going[1:], len(visit.library.reviews(going))


def original(visit: Visit) -> Any:
    return visit.download(visit.fund.file_name, visit.original())


def remove(visit: Visit) -> Any:
    visit.library.remove(visit.fund, discard_reviews=bool(visit.entered("discard_reviews")))
    return visit.go_on(visit.links.page("library"))


def merge(visit: Visit) -> Any:
    pair = [visit.leading_document(visit.entered("other")), visit.fund]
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


def add_alias(visit: Visit) -> Any:
    visit.library.add_alias(visit.fund, visit.entered("alias"), share_class=visit.entered("share_class"))
    return visit.go_on("")


def remove_alias(visit: Visit) -> Any:
    visit.library.remove_alias(visit.fund, visit.entered("alias"))
    return visit.go_on("")
