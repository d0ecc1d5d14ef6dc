"""How many funds divide: on every item, on one, and the funds of one group with their words."""

from typing import Any

from extractor.errors import NotFoundError
from extractor.export.comparison_files import comparison_file
from extractor.export.workbook import Sheet, workbook_bytes
from extractor.vocabulary import entries, label
from extractor.web.selection import Selection, choosing, funds_asked_for, select
from extractor.web.visit import Visit

_KINDS = ("fees", "limits", "terms", "deadlines", "positions")
_PLOTTED_FIRST = "custody_fee"
_FUNDS_AT_A_TIME = 10


def row_options(visit: Visit) -> dict[str, Any]:
    differences = bool(visit.text("differences"))
    return {"differences": differences, "items": visit.query.get("item", []), "language": visit.language}


def row_kinds(visit: Visit) -> dict[str, str]:
    return {kind: label("fact_kinds", kind, visit.language) for kind in _KINDS}


def every_item(visit: Visit, selection: Selection | None = None) -> Any:
    selection = selection or select(visit)
    overview = visit.library.overview(selection.funds, **row_options(visit))
    if ending := visit.part("ending"):
        title = label("comparison_phrases", "overview_title", visit.language)
        return visit.download(f"{title}.{ending}", comparison_file(overview, ending))
    return visit.html(
        "overview.html", overview=overview, selection=selection, kinds=row_kinds(visit), choosing=choosing(visit)
    )


def spread(visit: Visit) -> Any:
    selection = select(visit)
    key, is_download = visit.text("item") or _PLOTTED_FIRST, bool(visit.part("ending"))
    try:
        found = visit.library.spread(key, selection.funds, holders=is_download, language=visit.language)
    except NotFoundError:
        found = None
    if found and is_download:
        headings = [visit.say(f"column_{name}") for name in ("value", "fund_name", "citation", "review")]
        rows = [[bar.text, h.fund_name, h.clause, h.review_text] for bar in found.bars for h in bar.holders]
        return visit.download(f"{found.label}.xlsx", workbook_bytes([Sheet(found.label, headings, rows)]))
    lists = ("terms", "key_deadlines", "questions", "concepts")
    return visit.html(
        "spread.html",
        spread=found,
        item=key.partition(":")[0],
        items={each: label(name, each, visit.language) for name in lists for each in entries(name)},
        selection=selection,
        choosing=choosing(visit),
    )


def group(visit: Visit) -> Any:
    funds, offset = funds_asked_for(visit), visit.number("offset")
    key, answer = visit.text("item"), visit.text("answer")
    bar = visit.library.group(key, answer, funds, offset=offset, limit=_FUNDS_AT_A_TIME, language=visit.language)
    names = {holder.fund_name for holder in bar.holders}
    # By title, since two versions of one fund may be among them.
    return visit.html("_group.html", bar=bar, offset=offset, funds={f.title: f for f in funds if f.title in names})
