"""Funds side by side, one fund among its peers, and how one item's values are spread."""

from typing import Any

from extractor.analysis.comparison import Comparison, PeerReport
from extractor.errors import NotFoundError
from extractor.export.comparison_files import comparison_file
from extractor.export.comparison_grid import Grid, grid_of
from extractor.export.workbook import Sheet, workbook_bytes
from extractor.vocabulary import entries, label
from extractor.web.paging import Paging
from extractor.web.selection import select, survey
from extractor.web.visit import Visit

_FUNDS_A_PAGE = 50
_KINDS = ("fees", "limits", "terms", "deadlines", "positions")
_PLOTTED_FIRST = "custody_fee"


def table(visit: Visit) -> Any:
    selection = select(visit)
    context = {"selection": selection, "kinds": _kinds(visit)}
    if not selection.is_ready:
        return visit.html("compare.html", comparison=None, **context)
    against = visit.fund_named(visit.text("against")) if visit.text("against") else None
    comparison = visit.library.compare(selection.funds, against=against, **_options(visit))
    grid = grid_of(comparison, fund_per_row=False)
    if visit.part("ending"):
        return _download(visit, comparison, grid)
    paging = Paging.of(visit, len(comparison.funds), _FUNDS_A_PAGE)
    return visit.html(
        "compare.html",
        comparison=comparison,
        grid=grid,
        sections=_sections(comparison, grid),
        columns=paging.cut(list(enumerate(comparison.funds))),
        paging=paging,
        **context,
    )


def peers(visit: Visit) -> Any:
    fund = visit.fund
    surveyed = survey(visit, [each for each in visit.library.funds(fund_type=fund.fund_type) if each.id != fund.id])
    report = visit.library.peers(fund, surveyed.funds, **_options(visit))
    grid = grid_of(report)
    if visit.part("ending"):
        return _download(visit, report, grid)
    return visit.html(
        "peers.html", survey=surveyed, report=report, grid=grid, sections=_sections(report, grid), kinds=_kinds(visit)
    )


def _options(visit: Visit) -> dict[str, Any]:
    differences = bool(visit.text("differences"))
    return {"differences": differences, "items": visit.query.get("item", []), "language": visit.language}


def _kinds(visit: Visit) -> dict[str, str]:
    return {kind: label("fact_kinds", kind, visit.language) for kind in _KINDS}


def _sections(result: Comparison | PeerReport, grid: Grid) -> list[tuple[str, list[Any]]]:
    """Each row beside the line that draws it."""
    rows = iter(result.rows)
    return [(title, [(next(rows), line) for line in lines]) for title, lines in grid.sections]


def _download(visit: Visit, result: Comparison | PeerReport, grid: Grid) -> Any:
    ending = visit.part("ending")
    return visit.download(f"{grid.title}.{ending}", comparison_file(result, ending))


def spread(visit: Visit) -> Any:
    selection = select(visit)
    surveyed = survey(visit, selection.funds)
    key = visit.text("item") or _PLOTTED_FIRST
    try:
        found = visit.library.spread(key, surveyed.funds, language=visit.language)
    except NotFoundError:
        found = None
    if found and visit.part("ending"):
        headings = [visit.say(f"column_{name}") for name in ("value", "fund_name", "citation", "review")]
        rows = [[bar.text, h.fund_name, h.clause, h.review_text] for bar in found.bars for h in bar.holders]
        return visit.download(f"{found.label}.xlsx", workbook_bytes([Sheet(found.label, headings, rows)]))
    items = {each: label(name, each, visit.language) for name in ("terms", "concepts") for each in entries(name)}
    return visit.html(
        "spread.html",
        spread=found,
        item=key.partition(":")[0],
        items=items,
        funds={fund.id: fund for fund in surveyed.funds},
        survey=surveyed,
        filters=selection.filters,
    )
